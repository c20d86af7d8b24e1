// Slower at the same pitch, by overlapping grains whose waveforms match (WSOLA; Verhelst and
// Roelands, 1993). The browser's own would run on another clock than the notes. For another key,
// the grains are cut from a resampled tape.

import { ResampledTape } from "./resampled-tape.ts";
import type { Stereo, Tape } from "./tape.ts";

/** How a recording is played. Both are 1 for the recording as it is. */
export interface Manner {
  readonly speed: number;
  readonly ratio: number; // of the frequencies
}

const HOP_S = 0.023; // or the nearest power of two in samples; a grain is two
const SEARCH_S = 400 / 44100; // either way, which covers a period of the lowest voice
const SIDES = [0, 1] as const;

export class Stretcher {
  readonly hop: number; // samples
  readonly fadeIn: Float32Array<ArrayBuffer>;
  private readonly search: number; // samples
  private readonly source: Pick<Tape, "read">;
  private tail: Stereo;

  constructor(
    tape: Tape,
    private readonly manner: Manner,
  ) {
    const { speed, ratio } = manner;
    const hop = 2 ** Math.round(Math.log2(HOP_S * tape.rate));
    this.hop = hop;
    this.fadeIn = new Float32Array(hop).map((_, i) => Math.sin((Math.PI / 2) * (i / hop)) ** 2);
    this.search = speed === ratio ? 0 : Math.round((SEARCH_S * tape.rate) / ratio);
    this.source = ratio === 1 ? tape : new ResampledTape(tape, ratio);
    this.tail = [new Float32Array(hop), new Float32Array(hop)];
  }

  /** Where in `samples` the waveform is most like the last grain's tail. */
  private bestMatch(samples: Stereo): number {
    const { hop, search, tail } = this;
    let best = search;
    let bestScore = 0;
    for (let lag = 0; lag <= 2 * search; lag += 2) {
      let product = 0;
      let energy = 1e-9;
      for (const side of SIDES) {
        const [ahead, behind] = [samples[side], tail[side]];
        for (let i = 0; i < hop; i += 7) {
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

  /** The next hop of both sides, or null if the tape is not ready. */
  next(position: number): Stereo | null {
    const { hop, search, fadeIn } = this;
    const { speed, ratio } = this.manner;
    const middle = Math.round((position + hop * speed) / ratio);
    const samples = this.source.read(middle - hop - search, 2 * (hop + search));
    if (!samples) return null;
    const lag = this.bestMatch(samples);
    const overlapped = (side: 0 | 1) => {
      const [grain, tail] = [samples[side].subarray(lag), this.tail[side]];
      this.tail[side] = grain.subarray(hop, 2 * hop);
      return fadeIn.map((share, i) => share * (grain[i] ?? 0) + (1 - share) * (tail[i] ?? 0));
    };
    return [overlapped(0), overlapped(1)];
  }
}
