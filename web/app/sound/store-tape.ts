// The stored sound as the player reads it.

import type { Stereo, Tape } from "../../player/tape.ts";
import { FULL_SCALE, SURE_RATES } from "./sound.ts";
import type { SoundStore } from "./store.ts";

const [LOWEST_RATE, HIGHEST_RATE] = SURE_RATES;

export class StoreTape implements Tape {
  readonly rate: number;
  onError?: () => void;
  /** Samples of the recording for each that is played: a half, or a power of two. */
  private readonly stride: number;
  private hasFailed = false;

  constructor(private readonly store: SoundStore) {
    const halvings = Math.max(Math.ceil(Math.log2(store.rate / HIGHEST_RATE)), 0);
    this.stride = store.rate < LOWEST_RATE ? 0.5 : 2 ** halvings;
    this.rate = store.rate / this.stride;
  }

  prepare(sample: number): void {
    this.load(Math.floor(sample * this.stride), 1);
  }

  read(start: number, length: number): Stereo | null {
    const { stride } = this;
    const first = Math.floor(start * stride);
    const count = Math.ceil(length * stride) + 2;
    const sides = this.store.peek(first, count);
    if (!sides) this.load(first, count);
    if (!sides && !this.hasFailed) return null;
    const side = (samples: Int16Array = new Int16Array(count)) =>
      new Float32Array(length).map((_, i) => {
        // The mean of the samples that it spans, or of the two that it lies between.
        const at = (start + i) * stride - first;
        const [from, to] = [Math.floor(at), Math.ceil(at) + Math.ceil(stride)];
        let sum = 0;
        for (let each = from; each < to; each++) sum += samples[each] as number;
        return sum / (to - from) / FULL_SCALE;
      });
    return [side(sides?.[0]), side(sides?.at(-1))];
  }

  /** It fails if the file has been moved or changed. Then the notes play over silence. */
  private load(start: number, length: number): void {
    if (this.hasFailed) return;
    this.store.read(start, length).catch(() => {
      if (!this.hasFailed) this.onError?.();
      this.hasFailed = true;
    });
  }
}
