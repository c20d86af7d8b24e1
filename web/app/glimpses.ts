// Short windows at even steps through a recording, gathered while it is analysed. With them, the
// spectrogram of an hour is drawn without decoding the hour again.

import { type Samples, toInt16 } from "./sound/sound.ts";

export class Glimpses {
  private readonly windows: Int16Array[][] = [];
  private length = 0; // samples so far

  /** `step` is in s, and longer than the `size` samples of a window. */
  constructor(
    readonly step: number,
    readonly size: number,
    private readonly rate: number,
  ) {}

  /** The first sample of the window around a time. */
  startAt(time: number): number {
    return Math.round(time * this.rate) - (this.size >> 1);
  }

  /** The next block. */
  add(sides: readonly Samples[]): void {
    const end = this.length + (sides[0]?.length ?? 0);
    for (let index = Math.max(this.windows.length - 1, 0); ; index++) {
      const start = this.startAt(index * this.step);
      if (start >= end) break;
      const window = this.windows[index] ?? sides.map(() => new Int16Array(this.size));
      this.windows[index] = window;
      const offset = start - this.length;
      for (const [channel, side] of sides.entries()) {
        const part = side.subarray(Math.max(offset, 0), Math.max(offset + this.size, 0));
        if (!part.length) continue;
        window[channel]?.set(
          part instanceof Int16Array ? part : toInt16(part),
          Math.max(-offset, 0),
        );
      }
    }
    this.length = end;
  }

  /** Lets go of the other channels, which become empty. */
  keepOnly(channels: readonly number[]): void {
    const none = new Int16Array();
    for (const [index, window] of this.windows.entries())
      this.windows[index] = window.map((side, channel) =>
        channels.includes(channel) ? side : none,
      );
  }

  /** Each channel around a time, if that is on a step. */
  at(time: number): Int16Array[] | undefined {
    const index = Math.round(time / this.step);
    return Math.abs(index * this.step - time) * this.rate < 1 ? this.windows[index] : undefined;
  }
}
