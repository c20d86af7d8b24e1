// Text as any editor may have saved it. pyhost/jondo/_formats/content.py takes the same encodings.

function fromUtf32(bytes: Uint8Array, isLittleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  let text = "";
  for (let at = 4; at + 4 <= bytes.length; at += 4) {
    text += String.fromCodePoint(view.getUint32(at, isLittleEndian));
  }
  return text;
}

/**
 * By the byte order mark, or else by where the first character has its zero. What is then not
 * UTF-8 is read as Windows-1252 if it `mayBeWindows`.
 */
export function decodeText(bytes: Uint8Array, mayBeWindows = true): string {
  const [first, second, third, fourth] = bytes;
  if (first === 0xff && third === 0 && fourth === 0) return fromUtf32(bytes, true);
  if (first === 0 && second === 0 && third === 0xfe) return fromUtf32(bytes, false);
  if (first === 0xfe || first === 0) return new TextDecoder("utf-16be").decode(bytes);
  if (first === 0xff || second === 0) return new TextDecoder("utf-16le").decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: mayBeWindows }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}
