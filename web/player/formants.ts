// Puts back the formants that resampling has moved, so that the voice is still the singer's. Each
// frequency of a grain is given the level that the spectrum's envelope had there before.

import { clamp } from "../music/numbers.ts";
import { harmonicSpacing, noiseFloor, peakEnvelope } from "./envelope.ts";
import { Fft } from "./fft.ts";
import type { Stereo } from "./tape.ts";

const LOWEST_HZ = 80; // of the voice in the recording
const HIGHEST_HZ = 1000;
const DB = Math.LN10 / 10; // as a natural logarithm of power
const MOST_BOOST = 24 * DB;
const MOST_CUT = 30 * DB;
const OVER_NOISE = 11 * DB; // a bin so far over the floor is as likely a harmonic as not
const SILENCE = 1e-12; // power
// Where the window is under a half, it no longer bounds a filtered grain. The ceiling leaves room
// for that, so the sum of two grains stays within full scale.
const LEAST_WINDOW = 0.5;
const CEILING = 0.94;

export class Formants {
  private readonly fft: Fft;
  private readonly window: Float32Array; // used twice, which makes a Hann window
  private readonly periods: readonly [number, number]; // samples

  /** For grains of `size` samples, whose frequencies have been multiplied by `ratio`. */
  constructor(
    size: number,
    rate: number,
    private readonly ratio: number,
  ) {
    this.fft = new Fft(size);
    this.window = new Float32Array(size).map((_, i) => Math.sin((Math.PI * i) / size));
    this.periods = [Math.round(rate / ratio / HIGHEST_HZ), Math.round(rate / ratio / LOWEST_HZ)];
  }

  /** The gain that gives a bin the level that an outline had there before it was moved. */
  private gainBack(outline: Float32Array, bin: number): number {
    const wanted = outline[Math.min(Math.round(bin * this.ratio), outline.length - 1)] as number;
    return Math.exp(clamp(wanted - (outline[bin] as number), -MOST_CUT, MOST_BOOST) / 2);
  }

  /** For each bin. Together they leave the grain as loud as it is. */
  private gainsFor(power: Float32Array): Float32Array {
    const { length } = power;
    const levels = new Float32Array(length);
    for (let k = 0; k < length; k++) levels[k] = Math.log((power[k] as number) + SILENCE);
    const spacing = harmonicSpacing(power, this.fft, this.periods);
    const [peaks, floor] = [peakEnvelope(levels, spacing), noiseFloor(levels, spacing)];
    const gains = new Float32Array(length);
    let before = SILENCE;
    let after = SILENCE;
    for (let k = 0; k < length; k++) {
      // Noise rises no more than the floor asks, or a disc's hiss would swell at each formant.
      const ofVoice = this.gainBack(peaks, k);
      const ofNoise = Math.min(this.gainBack(floor, k), ofVoice);
      const below = levels[Math.max(k - 1, 0)] as number;
      const above = levels[Math.min(k + 1, length - 1)] as number;
      const overFloor = Math.max(below, levels[k] as number, above) - (floor[k] as number);
      const gain = ofNoise + (ofVoice - ofNoise) / (1 + Math.exp(2 * (OVER_NOISE - overFloor)));
      gains[k] = gain;
      before += power[k] as number;
      after += (power[k] as number) * gain * gain;
    }
    const level = Math.sqrt(before / after);
    for (let k = 0; k < length; k++) gains[k] = (gains[k] as number) * level;
    return gains;
  }

  private fade(grain: Stereo, scale: number): void {
    const { window } = this;
    for (const side of grain) {
      for (let i = 0; i < side.length; i++) {
        side[i] = (side[i] as number) * (window[i] as number) * scale;
      }
    }
  }

  /** The gain, 1 or less, at which a grain that has been faded once does not clip. */
  private headroom(grain: Stereo): number {
    let peak = CEILING;
    for (const side of grain) {
      for (let i = 0; i < side.length; i++) {
        const bound = Math.max(this.window[i] as number, LEAST_WINDOW);
        peak = Math.max(peak, Math.abs(side[i] as number) / bound);
      }
    }
    return CEILING / peak;
  }

  /** The grain with its formants back in place, faded in and out. */
  restored(grain: Stereo): Stereo {
    const { fft } = this;
    const { size } = fft;
    const sides: Stereo = [grain[0].slice(), grain[1].slice()];
    const [left, right] = sides;
    this.fade(sides, 1);
    // Both sides get the same gains, so they go through as the two parts of one complex signal.
    fft.transform(left, right);
    const power = new Float32Array(size / 2 + 1);
    for (let k = 0; k < size; k++) {
      const bin = Math.min(k, size - k);
      power[bin] = (power[bin] as number) + (left[k] as number) ** 2 + (right[k] as number) ** 2;
    }
    const gains = this.gainsFor(power);
    for (let k = 0; k < size; k++) {
      const gain = (gains[Math.min(k, size - k)] as number) / size;
      left[k] = (left[k] as number) * gain;
      right[k] = (right[k] as number) * gain;
    }
    fft.transform(right, left);
    this.fade(sides, this.headroom(sides));
    return sides;
  }
}
