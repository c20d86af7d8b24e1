// What Python put in the page: see `write_page` in pyhost/jondo/_render/page.

import { type PieceLayout, PieceTape, type Tape } from "./player/tape.ts";

export function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  const characters = atob(text);
  const bytes = new Uint8Array(characters.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = characters.charCodeAt(i);
  return bytes;
}

const textOf = (id: string): string => document.getElementById(id)?.textContent ?? "";

export async function pageData<Data>(): Promise<Data> {
  const packed = new Blob([fromBase64(textOf("data"))]).stream();
  return await new Response(packed.pipeThrough(new DecompressionStream("gzip"))).json();
}

/** A recording of the page, or nothing if the page was made without it. */
export function pageTape(name: string): Tape | undefined {
  const pieces = [...document.querySelectorAll<HTMLElement>("script.sound")]
    .filter((piece) => piece.dataset.name === name)
    .map((piece) => () => fromBase64(piece.textContent ?? "").buffer);
  const layout: PieceLayout = JSON.parse(textOf("tape"));
  return pieces.length ? new PieceTape(layout, pieces) : undefined;
}
