import { Spectrometer } from "./spectrometer.ts";

/** One channel of sound, with full scale at ±1. */
export interface Signal {
  readonly samples: Float32Array;
  readonly rate: number;
}

/** A frequency, and its level in dB against a full-scale sine. */
export interface HeardTone {
  hz: number;
  db: number;
}

/** The longest transform. More adds time and no precision that matters. */
const LONGEST_TRANSFORM = 1 << 16;

/** How far `hz` is above `reference`, in hundredths of a semitone. */
export function cents(hz: number, reference: number): number {
  return 1200 * Math.log2(hz / reference);
}

/** Level in dB at each multiple of `binHz`, from the middle of a long signal. Leakage stays below -92 dB. */
export function spectrum({ samples, rate }: Signal): { binHz: number; db: Float64Array } {
  const length = Math.min(samples.length, LONGEST_TRANSFORM);
  const start = (samples.length - length) >> 1;
  // Padding to twice the length makes the interpolation between bins good to a thousandth of one.
  const size = 2 ** Math.ceil(Math.log2(Math.max(2, length)) + 1);
  return { binHz: rate / size, db: new Spectrometer(length, size).measure(samples.subarray(start, start + length)) };
}

/** The `count` strongest frequencies, strongest first. */
export function tones(sound: Signal, count: number = 1): HeardTone[] {
  const { binHz, db } = spectrum(sound);
  const found: HeardTone[] = [];
  for (let bin = 1; bin < db.length - 1; bin++) {
    const [left, centre, right] = [db[bin - 1], db[bin], db[bin + 1]];
    if (!(centre > left && centre >= right)) continue;
    const offset = (left - right) / (2 * (left - 2 * centre + right));
    found.push({ hz: (bin + offset) * binHz, db: centre - ((left - right) * offset) / 4 });
  }
  return found.sort((a, b) => b.db - a.db).slice(0, count);
}
