// JSON as a text editor may leave it. Python's reader forgives the same.

import { decodeText } from "./text.ts";

/** Throws if it is not JSON. */
export function parseJson(bytes: Uint8Array): unknown {
  const text = decodeText(bytes, false);
  try {
    return JSON.parse(text);
  } catch {
    // Deleting the last note's line leaves a comma behind. No string holds a raw line end.
    return JSON.parse(text.replace(/,(?=[ \t]*[\r\n]\s*[\]}])/g, " "));
  }
}
