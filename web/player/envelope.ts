// The outline of a voice's spectrum. Levels are natural logarithms of power, one for each bin.

import type { Fft } from "./fft.ts";

const AS_PERIODIC = 0.8; // of the best period's correlation: a shorter one that has it is taken

/**
 * The bins from one harmonic to the next, by autocorrelation, for a period within limits in
 * samples. `power` goes up to half the sample rate.
 */
export function harmonicSpacing(
  power: Float32Array,
  fft: Fft,
  [shortest, longest]: readonly [number, number],
): number {
  const { size } = fft;
  const correlation = new Float32Array(size);
  // Of magnitudes, since in powers one strong harmonic would pass for the pitch.
  for (let k = 1; k < power.length; k++) correlation[k] = Math.sqrt(power[k] as number);
  fft.transform(correlation, new Float32Array(size));
  const candidates = correlation.subarray(shortest, Math.min(longest, size / 2));
  const enough = AS_PERIODIC * candidates.reduce((a, b) => Math.max(a, b));
  const first = candidates.findIndex((value) => value >= enough);
  let lag = Math.max(first, 0);
  while ((candidates[lag + 1] ?? -Infinity) > (candidates[lag] as number)) lag++;
  return size / (shortest + lag);
}

/** Straight lines between the highest bins around each harmonic, and level beyond them. */
export function peakEnvelope(levels: Float32Array, spacing: number): Float32Array {
  const envelope = new Float32Array(levels.length);
  let last = 0;
  for (let edge = spacing / 2; edge < levels.length - 1; edge += spacing) {
    const end = Math.min(edge + spacing, levels.length);
    let peak = Math.ceil(edge);
    for (let k = peak; k < end; k++) {
      if ((levels[k] as number) > (levels[peak] as number)) peak = k;
    }
    const from = levels[last || peak] as number;
    const slope = ((levels[peak] as number) - from) / (peak - last);
    for (let k = last; k <= peak; k++) envelope[k] = from + slope * (k - last);
    last = peak;
  }
  return envelope.fill(envelope[last] as number, last);
}

/** The mean level over the width of one harmonic, which lies near the noise between them. */
export function noiseFloor(levels: Float32Array, spacing: number): Float32Array {
  const { length } = levels;
  const reach = Math.round(spacing / 2);
  const sums = new Float64Array(length + 1);
  for (let k = 0; k < length; k++) sums[k + 1] = (sums[k] as number) + (levels[k] as number);
  const floor = new Float32Array(length);
  for (let k = 0; k < length; k++) {
    const from = Math.max(k - reach, 0);
    const to = Math.min(k + reach + 1, length);
    floor[k] = ((sums[to] as number) - (sums[from] as number)) / (to - from);
  }
  return floor;
}
