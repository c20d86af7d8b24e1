// Slower at the same pitch, by overlapping grains whose waveforms match (WSOLA; Verhelst and
// Roelands, 1993). The browser's own would run on another clock than the notes. For another key,
// the grains are cut from a resampled tape, and their formants are put back.

import { Formants } from "./formants.ts";
import { ResampledTape } from "./resampled-tape.ts";
import type { Stereo, Tape } from "./tape.ts";

/** How a recording is played. Both are 1 for the recording as it is. */
export interface Manner {
  readonly speed: number;
  readonly ratio: number; // of the frequencies
}

const HOP_S = 0.023; // or the nearest power of two in samples; a grain is two
const SEARCH_S = 400 / 44100; // either way, which covers a period of the lowest voice
// The share of its score that a match loses at the end of the search. Without it, the sound strays
// there and stays, early or late.
const STRAYING = 0.3;
// About so many lags in a hop are tried, each on about so many samples.
const LAGS = 512;
const POINTS = 140;
const SIDES = [0, 1] as const;

const both = (side: (index: 0 | 1) => Stereo[0]): Stereo => [side(0), side(1)];

export class Stretcher {
  readonly hop: number; // samples
  readonly fadeIn: Float32Array<ArrayBuffer>;
  private readonly search: number; // samples
  private readonly source: Pick<Tape, "read">;
  private readonly formants?: Formants;
  private tail: Stereo; // the last grain's second half, as it was read
  private fading: Stereo; // and as it is heard

  constructor(
    tape: Tape,
    private readonly manner: Manner,
  ) {
    const { speed, ratio } = manner;
    const hop = 2 ** Math.round(Math.log2(HOP_S * tape.rate));
    this.hop = hop;
    this.fadeIn = new Float32Array(hop).map((_, i) => Math.sin((Math.PI / 2) * (i / hop)) ** 2);
    // Where the tape runs at the very speed that is wanted, the grains already match.
    this.search = speed === ratio ? 0 : Math.round((SEARCH_S * tape.rate) / ratio);
    this.source = ratio === 1 ? tape : new ResampledTape(tape, ratio);
    this.tail = [new Float32Array(hop), new Float32Array(hop)];
    this.fading = this.tail;
    if (ratio !== 1) this.formants = new Formants(2 * hop, tape.rate, ratio);
  }

  /** Where in `samples` the waveform is most like the last grain's tail. */
  private bestMatch(samples: Stereo): number {
    const { hop, search, tail } = this;
    const [lagStep, step] = [Math.ceil(hop / LAGS), Math.floor(hop / POINTS) || 1];
    let best = search;
    let bestScore = 0;
    for (let lag = 0; lag <= 2 * search; lag += lagStep) {
      let product = 0;
      let energy = 1e-9;
      for (const side of SIDES) {
        const [ahead, behind] = [samples[side], tail[side]];
        for (let i = 0; i < hop; i += step) {
          const sample = ahead[lag + i] ?? 0;
          product += sample * (behind[i] ?? 0);
          energy += sample * sample;
        }
      }
      const score = (product / Math.sqrt(energy)) * (1 - STRAYING * (lag / search - 1) ** 2);
      if (score > bestScore) [best, bestScore] = [lag, score];
    }
    return best;
  }

  private faded(grain: Stereo[0]): Stereo[0] {
    const { hop, fadeIn } = this;
    return grain.map((sample, i) => sample * (fadeIn[i] ?? 1 - (fadeIn[i - hop] ?? 0)));
  }

  /** The next hop of both sides, or null if the tape is not ready. */
  next(position: number): Stereo | null {
    const { hop, search, fading } = this;
    const { speed, ratio } = this.manner;
    const middle = Math.round((position + hop * speed) / ratio);
    const samples = this.source.read(middle - hop - search, 2 * (hop + search));
    if (!samples) return null;
    const lag = search ? this.bestMatch(samples) : 0;
    const grain = both((side) => samples[side].subarray(lag, lag + 2 * hop));
    const heard = this.formants?.restored(grain) ?? both((side) => this.faded(grain[side]));
    this.tail = both((side) => grain[side].subarray(hop));
    this.fading = both((side) => heard[side].subarray(hop));
    return both((side) => fading[side].map((sample, i) => sample + (heard[side][i] ?? 0)));
  }
}
