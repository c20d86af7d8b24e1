// The SHA-256 of a file, by which a recording is known. pyhost/jondo/_base/digest.py gives the same.
// The browser's own crypto.subtle takes only a whole file at once, and a WAV may be gigabytes.

import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex } from "@noble/hashes/utils.js";

const BLOCK_BYTES = 1 << 20; // some milliseconds of work; the page runs while the next is read

export async function digestOf(file: Blob, signal?: AbortSignal): Promise<string> {
  const hash = sha256.create();
  for (let start = 0; start < file.size; start += BLOCK_BYTES) {
    signal?.throwIfAborted();
    hash.update(new Uint8Array(await file.slice(start, start + BLOCK_BYTES).arrayBuffer()));
  }
  return bytesToHex(hash.digest());
}
