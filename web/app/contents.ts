// What scripts/build_web.py put in the page.

import { fromBase64 } from "../page.ts";

export function pageText(id: "version" | "licences"): string {
  return document.querySelector<HTMLTemplateElement>(`#${id}`)?.content.textContent ?? "";
}

export function unpacked(name: "worker" | "core" | "demo"): Promise<ArrayBuffer> {
  const text = document.getElementById(`packed-${name}`)?.textContent ?? "";
  const packed = new Blob([fromBase64(text)]).stream();
  return new Response(packed.pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
}
