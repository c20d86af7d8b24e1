// Arrays for blocks of sound, used again and again. New ones pile up faster than a browser
// collects them, by some 60 MB.

import { BLOCK, type Samples } from "./sound.ts";

/** A block, and the packets before it on which a decoder settles. */
const CAPACITY = BLOCK + 50_001; // samples
const MOST_SPARE = 8;

const spare: ArrayBufferLike[] = [];

/** Of silence. */
export function floats(length: number): Float32Array {
  if (length > CAPACITY || length < BLOCK / 2) return new Float32Array(length);
  const buffer = spare.pop() ?? new Float32Array(CAPACITY).buffer;
  return new Float32Array(buffer, 0, length).fill(0);
}

/** Nobody may use them afterwards. */
export function recycle(arrays: readonly Samples[]): void {
  for (const buffer of new Set(arrays.map((array) => array.buffer))) {
    const isOurs = buffer.byteLength === CAPACITY * Float32Array.BYTES_PER_ELEMENT;
    if (isOurs && spare.length < MOST_SPARE) spare.push(buffer);
  }
}
