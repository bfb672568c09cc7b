import { Fft } from "../../devices/dsp/fft.ts";

/** The four-term Blackman-Harris window, whose side lobes are at -92 dB. */
const WINDOW_TERMS = [0.35875, -0.48829, 0.14128, -0.01168];

const FLOOR_DB = -200;

/** Measures the spectra of blocks of `length` samples, padded to `size`, a power of two. */
export class Spectrometer {
  private readonly window: Float64Array;
  private readonly fft: Fft;
  private readonly real: Float64Array;
  private readonly imaginary: Float64Array;

  constructor(length: number, size: number = length) {
    this.window = new Float64Array(length).fill(WINDOW_TERMS[0]);
    for (let k = 1; k < WINDOW_TERMS.length; k++) {
      for (let i = 0; i < length; i++)
        this.window[i] += WINDOW_TERMS[k] * Math.cos((2 * Math.PI * k * (i + 0.5)) / length);
    }
    this.fft = new Fft(size);
    this.real = new Float64Array(size);
    this.imaginary = new Float64Array(size);
  }

  /** The level of each bin below half the sample rate, in dB against a full-scale sine. DC is taken out first. */
  measure(samples: ArrayLike<number>): Float64Array {
    const levels = this.amplitudes(samples);
    for (let bin = 0; bin < levels.length; bin++) levels[bin] = Math.max(FLOOR_DB, 20 * Math.log10(levels[bin]));
    return levels;
  }

  /** The same in `count` bands of equal musical width, from `lowest` to `highest`, both as shares of the sample rate. */
  measureBands(samples: ArrayLike<number>, lowest: number, highest: number, count: number): Float64Array {
    const levels = this.measure(samples);
    const ratio = (highest / lowest) ** (1 / count);
    let low = lowest * this.fft.size;
    return new Float64Array(count).map(() => {
      const bin = Math.min(Math.floor(low), levels.length - 2);
      // A band that is narrower than a bin lies between two.
      let level = levels[bin] + (levels[bin + 1] - levels[bin]) * Math.min(1, low - bin);
      low *= ratio;
      for (let next = bin + 1; next < low && next < levels.length; next++) level = Math.max(level, levels[next]);
      return level;
    });
  }

  /** The bins as amplitudes, for the block that starts at `start`. Beyond its ends, `samples` is silent. */
  amplitudes(samples: ArrayLike<number>, start: number = 0): Float64Array {
    const { window, real, imaginary } = this;
    const gain = Math.max(1, window.length) * WINDOW_TERMS[0];
    const [from, to] = [Math.max(0, -start), Math.min(window.length, samples.length - start)];
    real.fill(0);
    imaginary.fill(0);
    let sum = 0;
    for (let i = from; i < to; i++) {
      real[i] = samples[start + i] * window[i];
      sum += real[i];
    }
    for (let i = 0; i < window.length; i++) real[i] -= (sum / gain) * window[i];
    this.fft.transform(real, imaginary);
    const amplitudes = new Float64Array(real.length / 2);
    for (let bin = 0; bin < amplitudes.length; bin++) {
      amplitudes[bin] = (2 * Math.sqrt(real[bin] ** 2 + imaginary[bin] ** 2)) / gain;
    }
    return amplitudes;
  }
}
