// Reading a part of a file, so that a large one need not be in memory.

const LATIN_1 = new TextDecoder("latin1");

export async function viewOf(file: Blob, start: number, size: number): Promise<DataView> {
  return new DataView(await file.slice(start, start + size).arrayBuffer());
}

/** One character for each byte of ASCII, and some other for each of the rest. */
export const textOf = (bytes: DataView | Uint8Array): string => LATIN_1.decode(bytes);

export async function textAt(file: Blob, start: number, size: number): Promise<string> {
  return textOf(await viewOf(file, start, size));
}

export function joined(parts: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(parts.reduce((size, part) => size + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}
