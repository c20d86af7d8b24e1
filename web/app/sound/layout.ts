// A compressed file's rate and channels. A browser tells neither: it decodes to whatever rate it is
// asked for, and only the file's own gives the samples that Python would read. It also keeps an
// encoder's delay that the file does not declare, which Python takes off.

import { textOf, viewOf } from "./bytes.ts";
import type { Layout } from "./sound.ts";

export interface Coding extends Layout {
  /** Samples that come before time 0 in what the browser decodes. */
  readonly delay?: number;
}

/** As in pyhost/jondo/_audio/container.py. At 11 kHz, that of MP3 is a tenth of a second. */
const USUAL_DELAYS = { mp3: 1105, mp2: 481, aac: 1024 };
const WAV_DELAYS: Record<number, number> = { 80: USUAL_DELAYS.mp2, 85: USUAL_DELAYS.mp3 };
const USUAL: Layout = { rate: 48000, channels: 2 };
const HEAD_BYTES = 8192;
const MOST_INDEX_BYTES = 32 << 20;
const MOST_BOXES = 100;
const MPEG_1_RATES = [44100, 48000, 32000];
const MPEG_DIVISORS = [4, 0, 2, 1]; // by version: 2.5, none, 2 and 1
const AAC_RATES = [
  96000, 88200, 64000, 48000, 44100, 32000, 24000, 22050, 16000, 12000, 11025, 8000,
];

function flac(head: DataView, mark: number): Layout {
  const bits = head.getUint32(mark + 18);
  return { rate: bits >>> 12, channels: ((bits >> 9) & 7) + 1 };
}

function ogg(head: DataView, text: string): Layout | undefined {
  const vorbis = text.indexOf("\x01vorbis");
  const opus = text.indexOf("OpusHead");
  if (opus >= 0) return { rate: 48000, channels: head.getUint8(opus + 9) };
  if (vorbis < 0) return text.includes("fLaC") ? flac(head, text.indexOf("fLaC")) : undefined;
  return { rate: head.getUint32(vorbis + 12, true), channels: head.getUint8(vorbis + 11) };
}

function compressedWav(head: DataView, text: string): Coding | undefined {
  const format = text.indexOf("fmt ");
  if (format < 0) return;
  const [kind, channels] = [head.getUint16(format + 8, true), head.getUint16(format + 10, true)];
  return { rate: head.getUint32(format + 12, true), channels, delay: WAV_DELAYS[kind] };
}

/** In its first frame, after the header and the side information. */
const declaresDelay = (frame: string): boolean =>
  /^.{13,36}(Xing|Info).{4,116}(LAME|Lavf|Lavc)/s.test(frame);

/** MP3, or bare AAC. */
function mpeg(head: DataView, text: string): Coding | undefined {
  let at = 0;
  while (head.getUint8(at) === 0) at++; // padding after a tag
  const bits = head.getUint32(at);
  if (bits >>> 21 !== 0x7ff) return;
  const isAac = ((bits >> 17) & 3) === 0;
  if (isAac)
    return {
      rate: AAC_RATES[(bits >> 10) & 15] ?? 0,
      channels: (bits >> 6) & 7,
      delay: USUAL_DELAYS.aac,
    };
  const rate =
    (MPEG_1_RATES[(bits >> 10) & 3] ?? 0) / (MPEG_DIVISORS[(bits >> 19) & 3] || Infinity);
  const usual = ((bits >> 17) & 3) === 1 ? USUAL_DELAYS.mp3 : USUAL_DELAYS.mp2;
  const delay = declaresDelay(text.slice(at)) ? 0 : usual;
  return { rate, channels: ((bits >> 6) & 3) === 3 ? 1 : 2, delay };
}

async function mp4(file: Blob): Promise<Coding | undefined> {
  for (let at = 0, count = 0; count < MOST_BOXES; count++) {
    const box = await viewOf(file, at, 16);
    const size = box.getUint32(0) === 1 ? Number(box.getBigUint64(8)) : box.getUint32(0);
    if (textOf(box).startsWith("moov", 4)) {
      const index = await viewOf(file, at, Math.min(size, MOST_INDEX_BYTES));
      const text = textOf(index);
      const entry = text.search(/(mp4a|alac|fLaC|Opus)\0{6}/);
      if (entry < 0) return;
      const isBareAac = text.startsWith("mp4a", entry) && !/elst|iTunSMPB/.test(text);
      const delay = isBareAac ? USUAL_DELAYS.aac : 0;
      return { rate: index.getUint16(entry + 28), channels: index.getUint16(entry + 20), delay };
    }
    at += size;
  }
}

async function declared(file: Blob): Promise<Coding | undefined> {
  let head = await viewOf(file, 0, HEAD_BYTES);
  if (textOf(head).startsWith("ID3")) {
    const tagSize = [6, 7, 8, 9].reduce((size, at) => 128 * size + head.getUint8(at), 0);
    head = await viewOf(file, 10 + tagSize, HEAD_BYTES);
  }
  const text = textOf(head);
  if (text.startsWith("fLaC")) return flac(head, 0);
  if (text.startsWith("WAVE", 8)) return compressedWav(head, text);
  if (text.startsWith("OggS")) return ogg(head, text);
  return text.startsWith("ftyp", 4) ? await mp4(file) : mpeg(head, text);
}

/** The usual one where the header is of another kind, or damaged: the browser may still cope. */
export async function layoutOf(file: Blob): Promise<Coding> {
  const found = await declared(file).catch(() => undefined);
  return found && found.rate >= 4000 && found.channels > 0 ? found : USUAL;
}
