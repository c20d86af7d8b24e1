// Plain WAV files. A browser would decode one whole, at several times its size in memory.

import { textOf, viewOf } from "./bytes.ts";
import { FULL_SCALE, folded, type Layout, type Samples, type Sound, toInt16 } from "./sound.ts";

const INTEGERS = 1;
const FLOATS = 3;
const EXTENSIBLE = 0xfffe;
const MOST_CHUNKS = 200;
const MOST_CHANNELS = 64;

type Reader = (view: DataView, at: number) => number;

/** By kind and bits. */
const READERS: Record<string, Reader> = {
  [`${INTEGERS} 8`]: (view, at) => view.getUint8(at) / 128 - 1,
  [`${INTEGERS} 16`]: (view, at) => view.getInt16(at, true) / FULL_SCALE,
  [`${INTEGERS} 24`]: (view, at) =>
    ((view.getInt8(at + 2) << 16) | view.getUint16(at, true)) / 2 ** 23,
  [`${INTEGERS} 32`]: (view, at) => view.getInt32(at, true) / 2 ** 31,
  [`${FLOATS} 32`]: (view, at) => view.getFloat32(at, true),
  [`${FLOATS} 64`]: (view, at) => view.getFloat64(at, true),
};

interface Encoding extends Layout {
  readonly width: number; // bytes of one sample
  readonly reader: Reader;
}

export interface Wav extends Encoding {
  readonly start: number; // bytes
  readonly length: number; // samples
}

function encodingIn(format: DataView): Encoding | undefined {
  if (format.byteLength < 16) return;
  const field = (at: number) => format.getUint16(at, true);
  const kind = field(0) === EXTENSIBLE && format.byteLength >= 26 ? field(24) : field(0);
  const [channels, width, reader] = [field(2), field(14) / 8, READERS[`${kind} ${field(14)}`]];
  if (!reader || !channels || channels > MOST_CHANNELS || field(12) !== channels * width) return;
  return { rate: format.getUint32(4, true), channels, width, reader };
}

/** Nothing for any other file, and for a WAV that is compressed. */
export async function wavHeader(file: Blob): Promise<Wav | undefined> {
  if (!/^(RIFF|RF64).{4}WAVE/s.test(textOf(await viewOf(file, 0, 12)))) return;
  let encoding: Encoding | undefined;
  for (let at = 12, count = 0; at + 8 <= file.size && count < MOST_CHUNKS; count++) {
    const head = await viewOf(file, at, 8);
    const [name, size, start] = [textOf(head).slice(0, 4), head.getUint32(4, true), at + 8];
    if (name === "fmt ") encoding = encodingIn(await viewOf(file, start, Math.min(size, 40)));
    if (name === "data" && encoding) {
      // A recorder that was cut off leaves a size of 0, or one that is too large.
      const bytes = Math.min(size || Infinity, file.size - start);
      const length = Math.floor(bytes / (encoding.channels * encoding.width));
      return { ...encoding, start, length };
    }
    at = start + size + (size % 2);
  }
}

export function wavSound(file: Blob, wav: Wav): Sound {
  const { rate, length, channels, width, reader } = wav;
  const stride = channels * width;
  const kept = Array.from({ length: Math.min(channels, 2) }, () => new Int16Array(length));
  const channelOf = (view: DataView, channel: number) => {
    const samples = new Float32Array(view.byteLength / stride);
    for (let i = 0; i < samples.length; i++)
      samples[i] = reader(view, i * stride + channel * width);
    return samples;
  };
  async function read(start: number, end: number): Promise<Samples[]> {
    const view = await viewOf(file, wav.start + start * stride, (end - start) * stride);
    // The usual kind needs no conversion.
    if (width === 2 && channels <= 2) {
      const frames = new Int16Array(view.buffer);
      return kept.map((side, channel) => {
        for (let i = start, at = channel; i < end; i++, at += channels)
          side[i] = frames[at] as number;
        return side.slice(start, end);
      });
    }
    const sides = folded(Array.from({ length: channels }, (_, each) => channelOf(view, each)));
    for (const [index, side] of sides.entries()) kept[index]?.set(toInt16(side), start);
    return sides;
  }
  return { rate, length, kept, read };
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
