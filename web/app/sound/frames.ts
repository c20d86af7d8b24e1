// Damage in a bare stream of frames: MP3, AAC or FLAC. Mediabunny steps over a little of it without
// a word, and takes more of it for the end of the file.

import type { EncodedPacket } from "mediabunny";
import { textAt, textOf, viewOf } from "../../formats/bytes.ts";
import { type Track, trackOf, unlessDamaged } from "./track.ts";

const WINDOW = 1 << 19; // bytes in memory at a time
const MARK = 2048; // bytes by which a frame is known
const LEAST_JUNK = 8; // bytes
const LONGEST_TAG_LEAD = 44; // bytes before the word in a Xing frame
const LONGEST_HEADER = 16; // bytes
const PROOF = 4; // frames in a row, which do not come about by chance
/** What stands between files that were joined. */
const TAG = /ID3|TAG|Xing|Info|VBRI/;

/** Follows the packets through the bytes of their file. */
export class FrameFollower {
  private text = "";
  private textStart = 0;
  private isFirst = true;

  /** `position` is in bytes, and moves to the end of each packet. */
  constructor(
    private readonly track: Track,
    public position: number,
  ) {}

  /** Says whether junk lay before it. */
  async pass({ data }: EncodedPacket): Promise<boolean> {
    const { isFirst, position } = this;
    this.isFirst = false;
    // Mediabunny ends a FLAC packet where the next begins.
    const follows = !isFirst && this.track.container === "flac";
    const start = follows ? position : await this.find(data);
    this.position = start + data.length;
    if (isFirst || start - position < LEAST_JUNK) return false;
    return !TAG.test(await textAt(this.track.file, position, LONGEST_TAG_LEAD));
  }

  private async find(frame: Uint8Array): Promise<number> {
    const { file } = this.track;
    // Some encoders write frames a byte short.
    const mark = textOf(frame.subarray(0, Math.min(frame.length - 1, MARK)));
    for (let from = Math.max(this.position - 1, 0); from < file.size; from += WINDOW - MARK) {
      let found = this.text.indexOf(mark, from - this.textStart);
      if (found < 0) {
        [this.text, this.textStart] = [await textAt(file, from, WINDOW), from];
        found = this.text.indexOf(mark);
      }
      if (found >= 0) return this.textStart + found;
    }
    return file.size;
  }
}

/** In s. A FLAC frame holds its own number, or its first sample's, coded as UTF-8 is. */
function flacTime({ first, rate }: Track): number {
  const [, sync = 0, , , lead = 0, ...rest] = first.data.subarray(0, LONGEST_HEADER);
  const ones = Math.clz32(~lead << 24);
  const more = rest.slice(0, Math.max(ones - 1, 0));
  const number = more.reduce((sum, byte) => 64 * sum + (byte & 63), lead & (127 >> ones));
  return sync & 1 ? number / rate : number * first.duration;
}

async function goesOn({ packets, first }: Track): Promise<boolean> {
  const far = await unlessDamaged(packets.getPacket(first.timestamp + PROOF * first.duration));
  return (far?.sequenceNumber ?? 0) >= PROOF - 1;
}

/** Whether a frame of this track may begin with these bytes. It spares Mediabunny most tries. */
function isLike(bytes: Uint8Array, at: number, { container, first }: Track): boolean {
  const [, second = 0, third = 0] = first.data;
  if (container !== "flac") return ((bytes[at + 1] ?? 0) & 0xe6) === (second & 0xe6);
  return bytes[at + 1] === second && ((bytes[at + 2] ?? 0) & 15) === (third & 15);
}

export interface Rest {
  readonly track: Track;
  readonly position: number; // bytes
  /** In s: when it starts. Only FLAC's frames know. */
  readonly time?: number;
}

/** The frames that come after a byte of the file and after a time, as a track of their own. */
export async function restAfter(whole: Track, from: number, time: number): Promise<Rest | null> {
  const { file, container, config } = whole;
  const isFlac = container === "flac";
  const header = isFlac ? [config?.description as Uint8Array<ArrayBuffer>] : [];
  for (let start = from; start < file.size; start += WINDOW) {
    const bytes = new Uint8Array((await viewOf(file, start, WINDOW)).buffer);
    for (let at = bytes.indexOf(0xff); at >= 0; at = bytes.indexOf(0xff, at + 1)) {
      if (!isLike(bytes, at, whole)) continue;
      const position = start + at;
      const track = await trackOf(new Blob([...header, file.slice(position)]));
      if (track?.container !== container || !(await goesOn(track))) continue;
      if (!isFlac) return { track, position };
      if (flacTime(track) > time) return { track, position, time: flacTime(track) };
    }
  }
  return null;
}
