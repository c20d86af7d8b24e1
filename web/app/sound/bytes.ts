// Reading a part of a file, so that a large one need not be in memory.

export async function viewOf(file: Blob, start: number, size: number): Promise<DataView> {
  return new DataView(await file.slice(start, start + size).arrayBuffer());
}

/** One character for each byte of ASCII, and some other for each of the rest. */
export const textOf = (view: DataView): string => new TextDecoder("latin1").decode(view);
