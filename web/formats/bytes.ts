// Reading a part of a file, so that a large one need not be in memory.

const LATIN_1 = new TextDecoder("latin1");
const AHEAD = 2 << 20; // bytes

export async function viewOf(file: Blob, start: number, size: number): Promise<DataView> {
  return new DataView(await file.slice(start, start + size).arrayBuffer());
}

/** One character for each byte of ASCII, and some other for each of the rest. */
export const textOf = (bytes: DataView | Uint8Array): string => LATIN_1.decode(bytes);

export async function textAt(file: Blob, start: number, size: number): Promise<string> {
  return textOf(await viewOf(file, start, size));
}

/** Reads more than is asked for while the reads follow on, since each costs a browser much. */
export function readingAhead(file: Blob): (start: number, end: number) => Promise<Uint8Array> {
  let held = { start: 0, end: 0, bytes: new Uint8Array() };
  return async (start, end) => {
    if (start < held.start || end > held.end) {
      const followsOn = start > held.start && start <= held.end;
      const size = Math.max(end - start, followsOn ? AHEAD : 0);
      const bytes = new Uint8Array(await file.slice(start, start + size).arrayBuffer());
      held = { start, end: start + bytes.length, bytes };
    }
    return held.bytes.slice(start - held.start, end - held.start);
  };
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
