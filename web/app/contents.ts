// What scripts/build_web.py put in the page.

import { Problem } from "./problem.ts";
import { words } from "./words.ts";

type Packed = "worker" | "core" | "demo" | "mediabunny" | "click-mp3" | "click-aac";

const FIRST_DIGIT = 40; // the character code of the digit 0

export function pageText(id: "version" | "licences"): string {
  return document.querySelector<HTMLTemplateElement>(`#${id}`)?.content.textContent ?? "";
}

/** Five digits for four bytes. "~" stands for "<", which could end the element. */
function fromBase85(text: string, size: number): Uint8Array<ArrayBuffer> {
  const digits = text.replaceAll("~", "<");
  const view = new DataView(new ArrayBuffer((digits.length / 5) * 4));
  for (let at = 0; at < digits.length; at += 5) {
    let word = 0;
    for (let i = at; i < at + 5; i++) word = 85 * word + digits.charCodeAt(i) - FIRST_DIGIT;
    view.setUint32((at / 5) * 4, word);
  }
  return new Uint8Array(view.buffer, 0, size);
}

export function unpacked(name: Packed): Promise<ArrayBuffer> {
  const element = document.getElementById(`packed-${name}`);
  const bytes = fromBase85(element?.textContent ?? "", Number(element?.dataset.size));
  const packed = new Blob([bytes]).stream();
  return new Response(packed.pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
}

export async function unpackedModule<Module>(name: Packed): Promise<Module> {
  try {
    const script = new Blob([await unpacked(name)], { type: "text/javascript" });
    return await import(URL.createObjectURL(script));
  } catch {
    throw new Problem(() => words().oldBrowser);
  }
}
