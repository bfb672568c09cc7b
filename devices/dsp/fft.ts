/** Cooley and Tukey's transform of `size` points, a power of two, in place. */
export class Fft {
  private readonly cosines: Float64Array;
  private readonly sines: Float64Array;

  constructor(readonly size: number) {
    this.cosines = new Float64Array(size / 2).map((_, i) => Math.cos((2 * Math.PI * i) / size));
    this.sines = new Float64Array(size / 2).map((_, i) => -Math.sin((2 * Math.PI * i) / size));
  }

  /** With its arguments exchanged this is the inverse, times `size`. */
  transform(real: Float64Array, imaginary: Float64Array): void {
    const { cosines, sines, size } = this;
    for (let i = 0, reversed = 0; i < size; i++) {
      if (i < reversed) {
        const x = real[i];
        const y = imaginary[i];
        real[i] = real[reversed];
        imaginary[i] = imaginary[reversed];
        real[reversed] = x;
        imaginary[reversed] = y;
      }
      let bit = size >> 1;
      for (; reversed & bit; bit >>= 1) reversed ^= bit;
      reversed |= bit;
    }
    for (let half = 1, stride = size >> 1; half < size; half <<= 1, stride >>= 1) {
      for (let group = 0; group < size; group += 2 * half) {
        for (let a = group, b = group + half, turn = 0; a < group + half; a++, b++, turn += stride) {
          const x = real[b] * cosines[turn] - imaginary[b] * sines[turn];
          const y = real[b] * sines[turn] + imaginary[b] * cosines[turn];
          real[b] = real[a] - x;
          imaginary[b] = imaginary[a] - y;
          real[a] += x;
          imaginary[a] += y;
        }
      }
    }
  }
}
