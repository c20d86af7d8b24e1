// A recording in one or two channels, which is read a block at a time.

export type Samples = Float32Array | Int16Array;

export interface Block {
  /** At full precision, for the core, in arrays of their own. */
  readonly sides: Samples[];
  /** The same samples once more, so that nobody need keep them. */
  readonly again: () => Promise<Samples[]>;
}

export interface Sound {
  readonly rate: number; // Hz
  readonly channels: number; // 1 or 2
  /** In s. The blocks may turn out to hold more or less. */
  readonly expectedSeconds: number;
  /** What to tell the user of the file. Complete once the blocks are read. */
  readonly warnings: readonly (() => string)[];
  blocks(): AsyncIterable<Block>;
}

export const BLOCK = 1 << 18; // samples, roughly
/** In Hz. A browser need offer no other rates, and Firefox refuses some. */
export const SURE_RATES = [8000, 96000] as const;
export const FULL_SCALE = 32768; // of an Int16Array

export function toInt16(samples: Float32Array): Int16Array<ArrayBuffer> {
  const whole = new Int16Array(samples.length);
  for (let i = 0; i < whole.length; i++) {
    const value = (samples[i] as number) * FULL_SCALE;
    whole[i] = Math.max(-FULL_SCALE, Math.min(value, FULL_SCALE - 1));
  }
  return whole;
}

/** Blocks that `read` takes from anywhere in a sound of `length` samples. */
export async function* evenBlocks(
  length: number,
  read: (start: number, end: number) => Promise<Samples[]>,
): AsyncGenerator<Block> {
  for (let start = 0; start < length; start += BLOCK) {
    const again = () => read(start, Math.min(start + BLOCK, length));
    yield { sides: await again(), again };
  }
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
