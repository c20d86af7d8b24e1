// A lesson's ZIP archive. Sound goes in and comes out as slices of a Blob, and is never all in memory.
// fflate's own readers need the whole archive at once, or guess where a stored file ends.

import { Inflate, Zip, ZipDeflate, ZipPassThrough } from "fflate";
import { viewOf } from "./bytes.ts";
import {
  LessonError,
  MOST_BYTES,
  MOST_DIRECTORY_BYTES,
  mostUnpacked,
  within,
} from "./lesson-limits.ts";

const BLOCK_BYTES = 1 << 20;
const PACKED_BLOCK_BYTES = 1 << 14; // may swell a thousand times
const MOST_IDLE_BYTES = 1 << 18; // fflate copies all that follows a stream's end at each push
const [STORED, DEFLATED] = [0, 8];
const ENCRYPTED = 1;
/** The marks of ZIP's records, and their bytes before any name. */
const LOCAL = { mark: 0x04034b50, bytes: 30 };
const CENTRAL = { mark: 0x02014b50, bytes: 46 };
const END = { mark: 0x06054b50, bytes: 22 };
const LONGEST_TEXT = 0xffff;
/** The same for every file, so that the same lesson gives the same bytes. */
const MODIFIED = new Date(2000, 0, 1);

export interface Entry {
  readonly name: string;
  readonly flags: number;
  readonly method: number;
  readonly crc: number;
  readonly packedSize: number;
  readonly size: number;
  readonly offset: number; // of its local record
}

const nameAt = (view: DataView, at: number, length: number): string =>
  new TextDecoder().decode(new Uint8Array(view.buffer).subarray(at, at + length));

async function* blocksOf(file: Blob, bytes: number): AsyncGenerator<Uint8Array> {
  for (let start = 0; start < file.size; start += BLOCK_BYTES) {
    const read = new Uint8Array(await file.slice(start, start + BLOCK_BYTES).arrayBuffer());
    for (let at = 0; at < read.length; at += bytes) yield read.subarray(at, at + bytes);
  }
}

/** The name of the file that is at `offset`, and where its bytes start. Nothing if none is. */
export async function localRecord(file: Blob, offset: number) {
  const view = await viewOf(file, offset, LOCAL.bytes);
  if (view.byteLength < LOCAL.bytes || view.getUint32(0, true) !== LOCAL.mark) return;
  const [length, extra] = [view.getUint16(26, true), view.getUint16(28, true)];
  const name = nameAt(await viewOf(file, offset + LOCAL.bytes, length), 0, length);
  return { name, start: offset + LOCAL.bytes + length + extra };
}

async function directoryOf(file: Blob): Promise<DataView> {
  const from = Math.max(0, file.size - END.bytes - LONGEST_TEXT);
  const tail = await viewOf(file, from, file.size - from);
  for (let at = tail.byteLength - END.bytes; at >= 0; at--) {
    if (tail.getUint32(at, true) !== END.mark) continue;
    const [size, offset] = [tail.getUint32(at + 12, true), tail.getUint32(at + 16, true)];
    within(size, [MOST_DIRECTORY_BYTES, "bytes"], "ZIP");
    if (offset + size > from + at) throw new LessonError("damaged", "ZIP");
    return await viewOf(file, offset, size);
  }
  throw new LessonError("cutOff");
}

/** By name. Only the archive's directory is read. */
export async function entriesOf(file: Blob): Promise<Map<string, Entry>> {
  const view = await directoryOf(file);
  const entries = new Map<string, Entry>();
  for (let at = 0; at < view.byteLength; ) {
    const short = (field: number) => view.getUint16(at + field, true);
    const long = (field: number) => view.getUint32(at + field, true);
    if (at + CENTRAL.bytes > view.byteLength || long(0) !== CENTRAL.mark) {
      throw new LessonError("damaged", "ZIP");
    }
    const name = nameAt(view, at + CENTRAL.bytes, short(28));
    if (entries.has(name)) throw new LessonError("damaged", "ZIP");
    entries.set(name, {
      name,
      flags: short(8),
      method: short(10),
      crc: long(16),
      packedSize: long(20),
      size: long(24),
      offset: long(42),
    });
    at += CENTRAL.bytes + short(28) + short(30) + short(32);
  }
  return entries;
}

export function checkSizes(packedBytes: number, files: Iterable<{ size: number }>): void {
  within(packedBytes, [MOST_BYTES, "bytes"]);
  const unpacked = [...files].reduce((sum, it) => sum + it.size, 0);
  within(unpacked, [mostUnpacked(packedBytes), "bytes"]);
}

async function inflated(packed: Blob, { name, size }: Entry): Promise<Blob> {
  const parts: Blob[] = [];
  let left = size;
  let idle = 0; // packed bytes since the last that gave any
  const inflate = new Inflate((block) => {
    if (!block.length) return;
    left -= block.length;
    idle = 0;
    parts.push(new Blob([block]));
  });
  const push = (block: Uint8Array, isLast: boolean) => {
    idle += block.length;
    try {
      inflate.push(block, isLast);
    } catch {
      throw new LessonError("damaged", name);
    }
    if (left < 0 || idle > MOST_IDLE_BYTES) throw new LessonError("damaged", name);
  };
  for await (const block of blocksOf(packed, PACKED_BLOCK_BYTES)) push(block, false);
  push(new Uint8Array(), true);
  return new Blob(parts);
}

/** fflate gives its CRC-32 only to a file that is being packed. */
async function crcOf(content: Blob): Promise<number> {
  const member = new ZipPassThrough("");
  member.ondata = () => {};
  for await (const block of blocksOf(content, BLOCK_BYTES)) member.push(block);
  member.push(new Uint8Array(), true);
  return member.crc >>> 0;
}

/** Checked against its size and its CRC. */
export async function unpack(file: Blob, entry: Entry): Promise<Blob> {
  const { name, method } = entry;
  const local = await localRecord(file, entry.offset);
  if (local?.name !== name || entry.flags & ENCRYPTED || ![STORED, DEFLATED].includes(method)) {
    throw new LessonError("damaged", name);
  }
  const packed = file.slice(local.start, local.start + entry.packedSize);
  const content = method === STORED ? packed : await inflated(packed, entry);
  if (content.size !== entry.size || (await crcOf(content)) !== entry.crc) {
    throw new LessonError("damaged", name);
  }
  return content;
}

/** In order. Those whose names end in ".json" are deflated. */
export async function pack(files: ReadonlyMap<string, Blob>, type: string): Promise<Blob> {
  const parts: BlobPart[] = [];
  let stored: Blob | undefined; // while its blocks go by, for their CRC
  const zip = new Zip((error, block) => {
    if (error) throw error;
    if (!stored) parts.push(block);
  });
  for (const [name, content] of files) {
    const isText = name.endsWith(".json");
    const member = isText ? new ZipDeflate(name) : new ZipPassThrough(name);
    member.mtime = MODIFIED;
    zip.add(member);
    member.push(new Uint8Array()); // brings out its local record
    stored = isText ? undefined : content;
    for await (const block of blocksOf(content, BLOCK_BYTES)) member.push(block);
    if (stored) parts.push(stored);
    stored = undefined;
    member.push(new Uint8Array(), true);
  }
  zip.end();
  return new Blob(parts, { type });
}
