// JSON as a text editor may leave it. Python's reader forgives the same.

function fromUtf32(bytes: Uint8Array, isLittleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  let text = "";
  for (let at = 4; at + 4 <= bytes.length; at += 4) {
    text += String.fromCodePoint(view.getUint32(at, isLittleEndian));
  }
  return text;
}

/** By the byte order mark, or else by where the first character, which is ASCII, has its zero. */
function decoded(bytes: Uint8Array): string {
  const [first, second, third, fourth] = bytes;
  if (first === 0xff && third === 0 && fourth === 0) return fromUtf32(bytes, true);
  if (first === 0 && second === 0 && third === 0xfe) return fromUtf32(bytes, false);
  if (first === 0xfe || first === 0) return new TextDecoder("utf-16be").decode(bytes);
  return new TextDecoder(first === 0xff || second === 0 ? "utf-16le" : "utf-8").decode(bytes);
}

/** Throws if it is not JSON. */
export function parseJson(bytes: Uint8Array): unknown {
  const text = decoded(bytes);
  try {
    return JSON.parse(text);
  } catch {
    // Deleting the last note's line leaves a comma behind. No string holds a raw line end.
    return JSON.parse(text.replace(/,(?=[ \t]*[\r\n]\s*[\]}])/g, " "));
  }
}
