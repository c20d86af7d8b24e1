// How loud a microphone is.

export const CLIPPING = 0.99; // of full scale
export const WARNING_S = 2; // for which a singer is told of it

/** 1 at full scale. */
export const peakOf = (samples: Int16Array): number =>
  samples.reduce((peak, sample) => Math.max(peak, Math.abs(sample)), 0) / 32768;
