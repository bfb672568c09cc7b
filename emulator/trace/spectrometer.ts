/** The four-term Blackman-Harris window, whose side lobes are at -92 dB. */
const WINDOW_TERMS = [0.35875, -0.48829, 0.14128, -0.01168];

const FLOOR_DB = -200;

/** Measures the spectra of blocks of `length` samples, padded to `size`, a power of two. */
export class Spectrometer {
  private readonly window: Float64Array;
  private readonly cosines: Float64Array;
  private readonly sines: Float64Array;
  private readonly real: Float64Array;
  private readonly imaginary: Float64Array;

  constructor(
    length: number,
    private readonly size: number = length,
  ) {
    this.window = new Float64Array(length).map((_, i) =>
      WINDOW_TERMS.reduce((sum, term, k) => sum + term * Math.cos((2 * Math.PI * k * (i + 0.5)) / length), 0),
    );
    this.cosines = new Float64Array(size / 2).map((_, i) => Math.cos((2 * Math.PI * i) / size));
    this.sines = new Float64Array(size / 2).map((_, i) => -Math.sin((2 * Math.PI * i) / size));
    this.real = new Float64Array(size);
    this.imaginary = new Float64Array(size);
  }

  /** The level of each bin below half the sample rate, in dB against a full-scale sine. DC is taken out first. */
  measure(samples: ArrayLike<number>): Float64Array {
    const { window, real, imaginary, size } = this;
    const gain = Math.max(1, window.length) * WINDOW_TERMS[0];
    const mean = window.reduce((sum, weight, i) => sum + weight * samples[i], 0) / gain;
    real.fill(0);
    imaginary.fill(0);
    for (let i = 0, reversed = 0; i < window.length; i++) {
      real[reversed] = (samples[i] - mean) * window[i];
      let bit = size >> 1;
      for (; reversed & bit; bit >>= 1) reversed ^= bit;
      reversed |= bit;
    }
    this.transform();
    return new Float64Array(size / 2).map((_, bin) =>
      Math.max(FLOOR_DB, 10 * Math.log10((4 * (real[bin] ** 2 + imaginary[bin] ** 2)) / gain ** 2)),
    );
  }

  /** The same in `count` bands of equal musical width, from `lowest` to `highest`, both as shares of the sample rate. */
  measureBands(samples: ArrayLike<number>, lowest: number, highest: number, count: number): Float64Array {
    const levels = this.measure(samples);
    const ratio = (highest / lowest) ** (1 / count);
    let low = lowest * this.size;
    return new Float64Array(count).map(() => {
      const bin = Math.min(Math.floor(low), levels.length - 2);
      // A band that is narrower than a bin lies between two.
      let level = levels[bin] + (levels[bin + 1] - levels[bin]) * Math.min(1, low - bin);
      low *= ratio;
      for (let next = bin + 1; next < low && next < levels.length; next++) level = Math.max(level, levels[next]);
      return level;
    });
  }

  /** Cooley and Tukey's butterflies, in place, on input in bit-reversed order. */
  private transform(): void {
    const { real, imaginary, cosines, sines, size } = this;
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
