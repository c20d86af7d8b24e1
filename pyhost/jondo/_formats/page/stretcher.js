// Slower at the same pitch, by overlapping grains whose waveforms match (WSOLA; Verhelst and
// Roelands, 1993). The browser's own would run on another clock than the notes.

const HOP = 1024; // samples; a grain is two
const SEARCH = 400; // samples either way, which covers a period of the lowest voice
const FADE_IN = new Float32Array(HOP).map((_, i) => Math.sin((Math.PI / 2) * (i / HOP)) ** 2);

/** Where in `samples` the waveform is most like `tail`. */
function bestMatch(samples, tail) {
  let best = SEARCH;
  let bestScore = 0;
  for (let lag = 0; lag <= 2 * SEARCH; lag += 2) {
    let product = 0;
    let energy = 1e-9;
    for (let side = 0; side < 2; side++) {
      const [a, b] = [samples[side], tail[side]];
      for (let i = 0; i < HOP; i += 7) {
        product += a[lag + i] * b[i];
        energy += a[lag + i] ** 2;
      }
    }
    const score = product / Math.sqrt(energy);
    if (score > bestScore) [best, bestScore] = [lag, score];
  }
  return best;
}

class Stretcher {
  constructor(tape, speed) {
    Object.assign(this, { tape, speed, tail: [0, 1].map(() => new Float32Array(HOP)) });
  }

  /** The next hop of both sides, or null if the tape is not ready. At full speed it is a copy. */
  next(position) {
    const start = Math.round(position + HOP * (this.speed - 1));
    const samples = this.tape.read(start - SEARCH, 2 * (HOP + SEARCH));
    if (!samples) return null;
    const { tail } = this;
    const lag = this.speed === 1 ? SEARCH : bestMatch(samples, tail);
    this.tail = samples.map((side) => side.subarray(lag + HOP, lag + 2 * HOP));
    return samples.map((side, s) =>
      FADE_IN.map((share, i) => share * side[lag + i] + (1 - share) * tail[s][i]),
    );
  }
}
