// A recording in one or two channels.

export type Samples = Float32Array | Int16Array;

export interface Layout {
  readonly rate: number; // Hz
  readonly channels: number;
}

export interface Sound {
  readonly rate: number; // Hz
  readonly length: number; // samples
  /** For playing and drawing. It is whole once every sample has been read. */
  readonly kept: readonly Samples[];
  /** At full precision, for the core, in arrays of their own. */
  read(start: number, end: number): Promise<Samples[]>;
}

export const FULL_SCALE = 32768; // of an Int16Array

export function toInt16(samples: Float32Array): Int16Array<ArrayBuffer> {
  const whole = new Int16Array(samples.length);
  for (let i = 0; i < whole.length; i++) {
    const value = (samples[i] as number) * FULL_SCALE;
    whole[i] = Math.max(-FULL_SCALE, Math.min(value, FULL_SCALE - 1));
  }
  return whole;
}

/** Deals more than two channels out to left and right in turn, as Python does. In place. */
export function folded(channels: readonly Float32Array[]): Float32Array[] {
  const sides = channels.slice(0, 2);
  if (channels.length <= 2) return sides;
  const share = 1 / Math.ceil(channels.length / 2);
  for (const [index, side] of sides.entries()) {
    const dealt = channels.filter((_, each) => each % 2 === index);
    for (let i = 0; i < side.length; i++) {
      let sum = 0;
      for (const channel of dealt) sum += channel[i] as number;
      side[i] = sum * share;
    }
  }
  return sides;
}
