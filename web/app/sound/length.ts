// How long a track is: what its packets hold, and what its framing promises.

import { textAt, textOf, viewOf } from "../../formats/bytes.ts";
import { endOf, type Track, unlessDamaged } from "./track.ts";

export const MAX_MINUTES = 120;
/** With a second for the encoder's padding. */
export const MAX_SECONDS = MAX_MINUTES * 60 + 1;

const SAMPLE_S = 300;
const LONGEST_OGG_PAGE = 65307; // bytes
const MP3_DECODER_DELAY = 529; // samples
const LAST_PICTURE_S = 1; // a video's last frame may not say how long it stays

const claimedSeconds = (track: Track) => unlessDamaged(track.audio.getDurationFromMetadata());

/** What the file would last if it were all like its first minutes. */
async function extrapolatedSeconds({ packets, file }: Track): Promise<number> {
  let bytes = 0;
  for await (const packet of packets.packets(undefined, undefined, { metadataOnly: true })) {
    bytes += packet.byteLength;
    if (endOf(packet) > SAMPLE_S) return (endOf(packet) * file.size) / bytes;
  }
  return 0;
}

/** By the packets, of which none is decoded. It stops counting soon after the limit. */
export async function countedSeconds(track: Track): Promise<number> {
  const { packets, first, container } = track;
  // A FLAC's frames are found only by reading every byte, and its header is seldom wrong.
  const claimed = container === "flac" && (await claimedSeconds(track));
  if (claimed && claimed <= MAX_SECONDS) return claimed;
  if (claimed && ((await unlessDamaged(extrapolatedSeconds(track))) ?? 0) > MAX_SECONDS)
    return claimed;
  const limit = first.timestamp + MAX_SECONDS;
  const last = await unlessDamaged(packets.getPacket(limit, { metadataOnly: true }));
  return endOf(last ?? first) - first.timestamp;
}

/** A header's word is enough to let a file in, but never to refuse it. */
export async function seemsTooLong(track: Track): Promise<boolean> {
  const claimed = (await claimedSeconds(track)) ?? Infinity;
  return claimed > MAX_SECONDS && (await countedSeconds(track)) > MAX_SECONDS;
}

export interface Ending {
  /** In s on the track's clock: where a whole file's sound ends, before the encoder's padding. */
  readonly end?: number;
  /** The file ends before its framing does. */
  readonly isCut?: boolean;
}

/** In bytes, of the tag that opens a file. */
async function id3Size(file: Blob): Promise<number> {
  const head = await viewOf(file, 0, 10);
  if (!/^ID3.{7}/s.test(textOf(head))) return 0;
  return 10 + [6, 7, 8, 9].reduce((size, at) => 128 * size + head.getUint8(at), 0);
}

/** Without a Xing header, an MP3's length is a guess. LAME's part of it gives the padding. */
async function mp3Ending(track: Track): Promise<Ending> {
  const frame = await viewOf(track.file, await id3Size(track.file), 200);
  const header = /^(.{13,36}(?:Xing|Info))(?:(.{4,116}?)(?:LAME|Lavf|Lavc).{20})?/s;
  const [whole, opening = "", fields] = header.exec(textOf(frame)) ?? [];
  const countsFrames = whole && frame.getUint32(opening.length) & 1;
  const claimed = countsFrames && (await claimedSeconds(track));
  if (!claimed) return {};
  const padding = fields ? frame.getUint16(whole.length - 2) & 0xfff : 0;
  return { end: claimed - Math.max(padding - MP3_DECODER_DELAY, 0) / track.rate };
}

/** Samples that an Opus decoder must drop. */
export function preSkipOf({ codec, config }: Track): number {
  const header = config?.description;
  if (codec !== "opus" || !(header instanceof Uint8Array)) return 0;
  return (header[10] ?? 0) + 256 * (header[11] ?? 0);
}

/** A whole file's last page is complete, is marked as the last, and counts the samples. */
async function oggEnding(track: Track): Promise<Ending> {
  const { file, rate } = track;
  const start = Math.max(file.size - LONGEST_OGG_PAGE, 0);
  const at = (await textAt(file, start, LONGEST_OGG_PAGE)).lastIndexOf("OggS\0");
  if (at < 0) return {};
  const page = await viewOf(file, start + at, LONGEST_OGG_PAGE);
  if (page.byteLength < 27 || !(page.getUint8(5) & 4)) return { isCut: true };
  const segments = page.getUint8(26);
  const sizes = new Uint8Array(page.buffer).subarray(27, 27 + segments);
  if (page.byteLength < sizes.reduce((sum, size) => sum + size, 27 + segments))
    return { isCut: true };
  return { end: (Number(page.getBigInt64(6, true)) - preSkipOf(track)) / rate };
}

/** Its header gives only the length of the longest track. */
async function matroskaEnding(track: Track): Promise<Ending> {
  const { input } = track.audio;
  const claimed = await claimedSeconds(track);
  if (!claimed) return {};
  if ((await input.getTracks()).length === 1) return { end: claimed };
  return {
    isCut: ((await unlessDamaged(input.computeDuration())) ?? 0) < claimed - LAST_PICTURE_S,
  };
}

export async function endingOf(track: Track): Promise<Ending> {
  if (track.container === "mp3") return await mp3Ending(track);
  if (track.container === "ogg") return await oggEnding(track);
  if (track.container === "matroska") return await matroskaEnding(track);
  return { end: (await claimedSeconds(track)) ?? undefined };
}
