// The discrete Fourier transform, for lengths that are a power of two.

export class Fft {
  private readonly cos: Float64Array;
  private readonly sin: Float64Array;
  private readonly reversed: Uint32Array;

  constructor(readonly size: number) {
    const angles = new Float64Array(size / 2).map((_, i) => (-2 * Math.PI * i) / size);
    this.cos = angles.map(Math.cos);
    this.sin = angles.map(Math.sin);
    this.reversed = new Uint32Array(size);
    for (let i = 1; i < size; i++) {
      this.reversed[i] = ((this.reversed[i >> 1] as number) + (i & 1) * size) >> 1;
    }
  }

  /** In place. With the two parts exchanged it is the inverse, times the size. */
  transform(real: Float32Array, imag: Float32Array): void {
    const { size, cos, sin, reversed } = this;
    for (let i = 0; i < size; i++) {
      const j = reversed[i] as number;
      if (j <= i) continue;
      const re = real[i] as number;
      const im = imag[i] as number;
      real[i] = real[j] as number;
      imag[i] = imag[j] as number;
      real[j] = re;
      imag[j] = im;
    }
    for (let half = 1, step = size / 2; half < size; half *= 2, step >>= 1) {
      for (let k = 0; k < half; k++) {
        const c = cos[k * step] as number;
        const s = sin[k * step] as number;
        for (let i = k, j = k + half; i < size; i += 2 * half, j += 2 * half) {
          const re = (real[j] as number) * c - (imag[j] as number) * s;
          const im = (real[j] as number) * s + (imag[j] as number) * c;
          real[j] = (real[i] as number) - re;
          imag[j] = (imag[i] as number) - im;
          real[i] = (real[i] as number) + re;
          imag[i] = (imag[i] as number) + im;
        }
      }
    }
  }
}
