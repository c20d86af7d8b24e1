// Slower at the same pitch, by overlapping grains whose waveforms match (WSOLA; Verhelst and
// Roelands, 1993). The browser's own would run on another clock than the notes.

import type { Stereo, Tape } from "./tape.ts";

export const HOP = 1024; // samples; a grain is two
const SEARCH = 400; // samples either way, which covers a period of the lowest voice
const SIDES = [0, 1] as const;
export const FADE_IN = new Float32Array(HOP).map(
  (_, i) => Math.sin((Math.PI / 2) * (i / HOP)) ** 2,
);

/** Where in `samples` the waveform is most like `tail`. */
function bestMatch(samples: Stereo, tail: Stereo): number {
  let best = SEARCH;
  let bestScore = 0;
  for (let lag = 0; lag <= 2 * SEARCH; lag += 2) {
    let product = 0;
    let energy = 1e-9;
    for (const side of SIDES) {
      const [ahead, behind] = [samples[side], tail[side]];
      for (let i = 0; i < HOP; i += 7) {
        const sample = ahead[lag + i] ?? 0;
        product += sample * (behind[i] ?? 0);
        energy += sample * sample;
      }
    }
    const score = product / Math.sqrt(energy);
    if (score > bestScore) [best, bestScore] = [lag, score];
  }
  return best;
}

export class Stretcher {
  private tail: Stereo = [new Float32Array(HOP), new Float32Array(HOP)];

  constructor(
    private readonly tape: Tape,
    private readonly speed: number,
  ) {}

  /** The next hop of both sides, or null if the tape is not ready. At full speed it is a copy. */
  next(position: number): Stereo | null {
    const start = Math.round(position + HOP * (this.speed - 1));
    const samples = this.tape.read(start - SEARCH, 2 * (HOP + SEARCH));
    if (!samples) return null;
    const lag = this.speed === 1 ? SEARCH : bestMatch(samples, this.tail);
    const overlapped = (side: 0 | 1) => {
      const [grain, tail] = [samples[side].subarray(lag), this.tail[side]];
      this.tail[side] = grain.subarray(HOP, 2 * HOP);
      return FADE_IN.map((share, i) => share * (grain[i] ?? 0) + (1 - share) * (tail[i] ?? 0));
    };
    return [overlapped(0), overlapped(1)];
  }
}
