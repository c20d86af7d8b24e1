// Samples that need no decoder, as in a WAV file or a camera's video.

import { FULL_SCALE, folded, type Samples } from "./sound.ts";

export interface Pcm {
  readonly width: number; // bytes of one sample
  readonly read: (view: DataView, at: number) => number;
}

/** The two laws of G.711, the telephone's. */
function muLaw(byte: number): number {
  const code = ~byte;
  const size = ((((code & 15) << 3) + 132) << ((code >> 4) & 7)) - 132;
  return (code & 128 ? -size : size) / FULL_SCALE;
}

function aLaw(byte: number): number {
  const code = byte ^ 0x55;
  const [step, exponent] = [((code & 15) << 4) + 8, (code >> 4) & 7];
  const size = exponent ? (step + 256) << (exponent - 1) : step;
  return (code & 128 ? size : -size) / FULL_SCALE;
}

function inOrder(suffix: string, isLittle: boolean): Record<string, Pcm> {
  const [high, low] = isLittle ? [2, 0] : [0, 1];
  const int24 = (view: DataView, at: number) =>
    (view.getInt8(at + high) << 16) | view.getUint16(at + low, isLittle);
  return {
    [`pcm-s16${suffix}`]: { width: 2, read: (view, at) => view.getInt16(at, isLittle) / 2 ** 15 },
    [`pcm-s24${suffix}`]: { width: 3, read: (view, at) => int24(view, at) / 2 ** 23 },
    [`pcm-s32${suffix}`]: { width: 4, read: (view, at) => view.getInt32(at, isLittle) / 2 ** 31 },
    [`pcm-f32${suffix}`]: { width: 4, read: (view, at) => view.getFloat32(at, isLittle) },
    [`pcm-f64${suffix}`]: { width: 8, read: (view, at) => view.getFloat64(at, isLittle) },
  };
}

const KINDS: Record<string, Pcm> = {
  "pcm-u8": { width: 1, read: (view, at) => view.getUint8(at) / 128 - 1 },
  "pcm-s8": { width: 1, read: (view, at) => view.getInt8(at) / 128 },
  ulaw: { width: 1, read: (view, at) => muLaw(view.getUint8(at)) },
  alaw: { width: 1, read: (view, at) => aLaw(view.getUint8(at)) },
  ...inOrder("", true),
  ...inOrder("be", false),
};

/** By Mediabunny's name for the codec. */
export const pcmOf = (codec?: string | null): Pcm | undefined => KINDS[codec ?? ""];

export function pcmChannels(view: DataView, { width, read }: Pcm, count: number): Float32Array[] {
  const stride = count * width;
  return Array.from({ length: count }, (_, channel) => {
    const samples = new Float32Array(Math.floor(view.byteLength / stride));
    for (let i = 0; i < samples.length; i++) samples[i] = read(view, i * stride + channel * width);
    return samples;
  });
}

/** Of a view of a whole buffer. The usual kind needs no conversion. */
export function pcmSides(view: DataView, pcm: Pcm, channels: number): Samples[] {
  if (pcm !== pcmOf("pcm-s16") || channels > 2) return folded(pcmChannels(view, pcm, channels));
  const frames = new Int16Array(view.buffer);
  return Array.from({ length: channels }, (_, channel) => {
    const side = new Int16Array(frames.length / channels);
    for (let i = 0; i < side.length; i++) side[i] = frames[i * channels + channel] as number;
    return side;
  });
}
