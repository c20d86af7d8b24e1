// A tape run faster or slower, which moves its pitch, its formants and its times alike.

import type { Stereo, Tape } from "./tape.ts";

const CROSSINGS = 6; // of the windowed sinc, on each side
const PHASES = 256; // places between two samples
const CUTOFF = 0.9; // of the highest frequency that both rates hold

export class ResampledTape implements Pick<Tape, "read"> {
  private readonly reach: number; // samples of the recording, on each side
  private readonly kernels: Float32Array[];

  /** Its sample `n` is the recording's sample `n * ratio`. */
  constructor(
    private readonly tape: Tape,
    private readonly ratio: number,
  ) {
    const band = CUTOFF / Math.max(ratio, 1);
    const reach = Math.ceil(CROSSINGS / band);
    this.reach = reach;
    this.kernels = Array.from({ length: PHASES }, (_, phase) => {
      const kernel = new Float32Array(2 * reach).map((_, tap) => {
        const x = Math.PI * (tap + 1 - reach - (phase + 0.5) / PHASES);
        return (Math.sin(x * band) / x) * Math.cos(x / reach / 2) ** 2;
      });
      const sum = kernel.reduce((a, b) => a + b);
      return kernel.map((weight) => weight / sum);
    });
  }

  read(start: number, length: number): Stereo | null {
    const { ratio, reach, kernels } = this;
    const first = Math.floor(start * ratio);
    const source = this.tape.read(first + 1 - reach, Math.ceil(length * ratio) + 2 * reach + 1);
    if (!source) return null;
    const [fromLeft, fromRight] = source;
    const [left, right] = [new Float32Array(length), new Float32Array(length)];
    for (let i = 0; i < length; i++) {
      const at = (start + i) * ratio - first;
      const whole = Math.floor(at);
      const kernel = kernels[Math.floor((at - whole) * PHASES) % PHASES] as Float32Array;
      let leftSum = 0;
      let rightSum = 0;
      for (let tap = 0; tap < kernel.length; tap++) {
        const weight = kernel[tap] as number;
        leftSum += weight * (fromLeft[whole + tap] as number);
        rightSum += weight * (fromRight[whole + tap] as number);
      }
      left[i] = leftSum;
      right[i] = rightSum;
    }
    return [left, right];
  }
}
