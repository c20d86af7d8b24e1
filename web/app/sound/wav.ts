// WAV files: their header, their plain samples, and a take as one.

import { textAt, textOf, viewOf } from "../../formats/bytes.ts";
import { type Pcm, pcmOf, pcmSides } from "./pcm.ts";
import { evenBlocks, type Sound } from "./sound.ts";
import { soundWords } from "./words.ts";

const INTEGERS = 1;
const EXTENSIBLE = 0xfffe;
const MPEG_KINDS = [0x50, 0x55];
const MOST_CHUNKS = 200;
const MOST_CHANNELS = 64;
const PADDING = 4096; // bytes that writers may leave after the sound
/** In MB. A program that writes to a pipe puts about 2 or 4 GB for a size that it cannot know. */
const UNKNOWN_SIZES = [0x7ff, 0x800, 0xfff];

interface Format {
  readonly rate: number; // Hz
  readonly channels: number;
  /** Nothing if the sound is compressed. */
  readonly pcm?: Pcm;
  readonly isMpeg: boolean;
}

export interface Wav extends Format {
  readonly data: Blob;
  readonly isCut: boolean;
  /** The sound goes on past the size in the header. */
  readonly runsOn: boolean;
}

function formatIn(chunk: DataView): Format | undefined {
  if (chunk.byteLength < 16) return;
  const field = (at: number) => chunk.getUint16(at, true);
  const kind = field(0) === EXTENSIBLE && chunk.byteLength >= 26 ? field(24) : field(0);
  const [channels, bits] = [field(2), field(14)];
  if (!channels || channels > MOST_CHANNELS) return;
  const integers = bits === 8 ? "pcm-u8" : `pcm-s${bits}`;
  const pcm = pcmOf({ 1: integers, 3: `pcm-f${bits}`, 6: "alaw", 7: "ulaw" }[kind]);
  return {
    rate: chunk.getUint32(4, true),
    channels,
    pcm: pcm && field(12) === channels * pcm.width ? pcm : undefined,
    isMpeg: MPEG_KINDS.includes(kind),
  };
}

/** As in pyhost/jondo/_audio/headers.py. A recorder that was cut off leaves a wrong size. */
async function soundChunk(file: Blob, start: number, size: number) {
  const end = start + size;
  const left = file.size - end;
  const isCut = left < -1 && !UNKNOWN_SIZES.includes(Math.floor(size / 2 ** 20));
  let runsOn = false;
  if (left > PADDING) {
    const next = end + (size % 2);
    const fits = (await viewOf(file, next + 4, 4)).getUint32(0, true) <= left;
    const isChunk = fits && /^[ -~]{4}/.test(await textAt(file, next, 4));
    runsOn = !isChunk && !/^\0?(ID3|TAG|APETAGEX)/.test(await textAt(file, end, 9));
  }
  return { data: file.slice(start, runsOn || !size ? file.size : end), isCut, runsOn };
}

/** Nothing for any other file. */
export async function wavHeader(file: Blob): Promise<Wav | undefined> {
  if (!/^(RIFF|RF64|BW64).{4}WAVE/s.test(await textAt(file, 0, 12))) return;
  let format: Format | undefined;
  let longSize = 0;
  for (let at = 12, count = 0; at + 8 <= file.size && count < MOST_CHUNKS; count++) {
    const head = await viewOf(file, at, 8);
    const [name, size, start] = [textOf(head).slice(0, 4), head.getUint32(4, true), at + 8];
    const body = await viewOf(file, start, Math.min(size, 40));
    if (name === "fmt ") format = formatIn(body);
    if (name === "ds64" && body.byteLength >= 16) longSize = Number(body.getBigUint64(8, true));
    if (name === "data" && format)
      return { ...format, ...(await soundChunk(file, start, longSize || size)) };
    at = start + size + (size % 2);
  }
}

export function wavSound(name: string, wav: Wav, pcm: Pcm): Sound {
  const { rate, channels, data } = wav;
  const stride = channels * pcm.width;
  const length = Math.floor(data.size / stride);
  const read = async (start: number, end: number) =>
    pcmSides(await viewOf(data, start * stride, (end - start) * stride), pcm, channels);
  const warnings = [];
  if (wav.isCut) warnings.push(() => soundWords().truncated(name, length / rate));
  if (wav.runsOn) warnings.push(() => soundWords().runsOn(name));
  return {
    rate,
    channels: Math.min(channels, 2),
    expectedSeconds: length / rate,
    warnings,
    blocks: () => evenBlocks(length, read),
  };
}

/** One channel of 16 bits. */
export function wavFile(pieces: Int16Array<ArrayBuffer>[], rate: number, name: string): File {
  const bytes = pieces.reduce((sum, piece) => sum + piece.byteLength, 0);
  const parts = [
    ...["RIFF", Uint32Array.of(36 + bytes), "WAVE"],
    ...["fmt ", Uint32Array.of(16), Uint16Array.of(INTEGERS, 1)],
    ...[Uint32Array.of(rate, 2 * rate), Uint16Array.of(2, 16)],
    ...["data", Uint32Array.of(bytes)],
  ];
  return new File([...parts, ...pieces], name, { type: "audio/wav" });
}
