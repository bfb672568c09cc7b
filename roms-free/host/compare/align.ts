// Ways of laying B over A. A steady tone fits at every cycle and a tune at every repeat, so there are several to try.
import { Fft } from "../../../devices/dsp/fft.ts";
import { Spectrometer } from "../../../emulator/trace/spectrometer.ts";
import { TRACK_RATE, type Track, warp } from "./track.ts";

export interface Alignment {
  /** Where in B a sample of A lies. */
  readonly position: (sample: number) => number;
  /** Of B, against A. */
  readonly speed: number;
  readonly inverted: boolean;
  /** How well the waveforms typically fit, up to 1. */
  readonly likeness: number;
}

/** B, slowed by the speed that is being tried, is `lag` samples later than A at sample `at`. */
interface Fit {
  readonly at: number;
  readonly lag: number;
  /** The correlation, from -1 to 1. */
  readonly score: number;
}

const ms = (milliseconds: number): number => (milliseconds * TRACK_RATE) / 1000;

const WIDEST_SPEED = 0.12;
const SPEED_STEP = 0.0002;
const SPECTRUM = 8192;
const SPECTRUM_BLOCKS = 40;
const NEAR = ms(25);
const ANCHOR = ms(500);
const SEARCHED = 2 ** 20 - ANCHOR;
const FOLLOWED = ms(50);
/** A correlation above this is no chance. */
export const SURE = 0.7;

/** The likeliest first. */
export function* alignments(a: Track, b: Track): Generator<Alignment> {
  for (const speed of new Set([speedBySpectra(a, b), 1])) {
    const length = Math.floor(b.samples.length * speed);
    const slowed = speed === 1 ? b.samples : warp(b.samples, length, (index) => index / speed);
    const onset = Math.round(b.onset * speed);
    yield follow(a, slowed, speed, fitOnsets(a.samples, a.onset, slowed, onset));
    yield follow(a, slowed, speed, search(a.samples, a.onset, slowed));
    const { at, lag, score } = search(slowed, onset, a.samples);
    yield follow(a, slowed, speed, { at: at + lag, lag: -lag, score });
  }
}

export function median(values: readonly number[]): number | undefined {
  return values.toSorted((x, y) => x - y)[values.length >> 1];
}

/** The stretch that best lays the peaks of one long-term spectrum on those of the other. */
function speedBySpectra(a: Track, b: Track): number {
  const spectrometer = new Spectrometer(SPECTRUM, 2 * SPECTRUM);
  const span = Math.min(a.last - a.onset, b.last - b.onset, (SPECTRUM_BLOCKS * SPECTRUM) / 2);
  const [ofA, ofB] = [a, b].map(({ samples, onset }) => {
    const sum = new Float64Array(SPECTRUM);
    for (let at = -SPECTRUM / 4; at < Math.max(0, span - SPECTRUM / 2); at += SPECTRUM / 2) {
      const amplitudes = spectrometer.amplitudes(samples, onset + at);
      for (let bin = 0; bin < SPECTRUM; bin++) sum[bin] += amplitudes[bin];
    }
    // Only the peaks tell: the slopes between them are those of filters.
    return sum.map((level, bin) => level - ((sum[bin - 12] ?? level) + (sum[bin + 12] ?? level)) / 2);
  });
  const bins = Math.ceil(0.85 * SPECTRUM) | 0;
  let best = { speed: 1, score: 0 };
  for (let step = -WIDEST_SPEED / SPEED_STEP; step <= WIDEST_SPEED / SPEED_STEP; step++) {
    const speed = 1 + step * SPEED_STEP;
    let product = 0;
    let energy = 0;
    for (let bin = 0; bin < bins; bin++) {
      const whole = (bin * speed) | 0;
      const level = ofB[whole] + (ofB[whole + 1] - ofB[whole]) * (bin * speed - whole);
      product += ofA[bin] * level;
      energy += level * level;
    }
    if (product / Math.sqrt(energy) > best.score) best = { speed, score: product / Math.sqrt(energy) };
  }
  // Following the waveform measures a small difference better.
  return Math.abs(best.speed - 1) < 2.5 * SPEED_STEP ? 1 : best.speed;
}

function correlation(a: Float32Array, at: number, length: number, b: Float32Array, lag: number): number {
  let [product, energyA, energyB] = [0, 0, 0];
  for (let i = at; i < at + length; i++) {
    const x = i >= 0 && i < a.length ? a[i] : 0;
    const y = i + lag >= 0 && i + lag < b.length ? b[i + lag] : 0;
    product += x * y;
    energyA += x * x;
    energyB += y * y;
  }
  return product / Math.sqrt(energyA * energyB) || 0;
}

/** The top of the cosine through three scores, of which the middle one is the largest in size. */
function peakOf(at: number, lag: number, before: number, score: number, after: number): Fit {
  const turn = Math.acos((before + after) / (2 * score));
  const phase = Math.atan((after - before) / (2 * score * Math.sin(turn)));
  return Math.abs(phase / turn) <= 1
    ? { at, lag: lag + phase / turn, score: score / Math.cos(phase) }
    : { at, lag, score };
}

/** The best of the peaks among `scores`, which start at lag `first`. Each sample from `likely` counts `penalty` less. */
function bestPeak(at: number, first: number, scores: ArrayLike<number>, likely: number, penalty: number): Fit {
  const worth = ({ lag, score }: Fit): number => Math.abs(score) - penalty * Math.abs(lag - likely);
  let best: Fit = { at, lag: likely, score: 0 };
  for (let i = 1; i < scores.length - 1; i++) {
    if (Math.abs(scores[i]) <= Math.abs(scores[i - 1]) || Math.abs(scores[i]) < Math.abs(scores[i + 1])) continue;
    const peak = peakOf(at, first + i, scores[i - 1], scores[i], scores[i + 1]);
    if (worth(peak) > worth(best)) best = peak;
  }
  return best;
}

/** The silence before the onset is what tells one cycle from the next. */
function fitOnsets(a: Float32Array, onsetA: number, b: Float32Array, onsetB: number): Fit {
  const first = onsetB - onsetA - NEAR;
  const scores = Array.from({ length: 2 * NEAR }, (_, i) => correlation(a, onsetA - NEAR, 3 * NEAR, b, first + i));
  const best = bestPeak(onsetA, first, scores, onsetB - onsetA, 0.01 / NEAR);
  return Math.abs(best.score) > SURE / 2 ? best : { at: onsetA, lag: onsetB - onsetA, score: 0 };
}

/** Finds the start of one recording's sound anywhere early in the other, which may have begun sooner. */
function search(a: Float32Array, onset: number, b: Float32Array): Fit {
  const anchor = a.subarray(onset, onset + ANCHOR);
  const searched = b.subarray(0, SEARCHED);
  const fft = new Fft(2 ** Math.ceil(Math.log2(searched.length + ANCHOR)));
  const [[realA, imaginaryA], [real, imaginary]] = [anchor, searched].map((samples) => {
    const parts = [new Float64Array(fft.size), new Float64Array(fft.size)];
    parts[0].set(samples);
    fft.transform(parts[0], parts[1]);
    return parts;
  });
  for (let bin = 0; bin < fft.size; bin++) {
    const x = real[bin];
    real[bin] = x * realA[bin] + imaginary[bin] * imaginaryA[bin];
    imaginary[bin] = imaginary[bin] * realA[bin] - x * imaginaryA[bin];
  }
  fft.transform(imaginary, real);

  const energyOf = (samples: Float32Array): number => samples.reduce((sum, sample) => sum + sample ** 2, 0);
  const energyA = energyOf(anchor);
  const least = 1e-9 * energyOf(searched);
  let energy = energyOf(searched.subarray(0, anchor.length));
  const scores = real.subarray(0, searched.length).map((product, at) => {
    const score = product / fft.size / Math.sqrt(energyA * Math.max(energy, least));
    energy += (searched[at + anchor.length] ?? 0) ** 2 - searched[at] ** 2;
    return score || 0;
  });
  return bestPeak(onset, -onset, scores, 0, 0.01 / SEARCHED);
}

/** Follows the lag from where it was found to the end, as the two clocks drift apart. */
function follow(a: Track, b: Float32Array, speed: number, start: Fit): Alignment {
  const sign = start.score < 0 ? -1 : 1;
  const fits: Fit[] = [];
  const drift = (): number => {
    const apart = Math.max(1, Math.min(10, fits.length >> 1));
    const slopes = fits.slice(apart).map(({ at, lag }, i) => (lag - fits[i].lag) / (at - fits[i].at));
    return median(slopes) ?? 0;
  };
  const scores: number[] = [];
  let slope = 0;
  for (let at = Math.max(0, Math.round(start.at)) + FOLLOWED; at + FOLLOWED <= a.last; at += FOLLOWED) {
    if (a.soundBetween(at, at + FOLLOWED) < FOLLOWED / 10) continue;
    const last = fits.at(-1) ?? start;
    const expected = Math.round(last.lag + slope * (at - last.at));
    const score = (lag: number): number => sign * correlation(a.samples, at, FOLLOWED, b, lag);
    let lag = expected;
    const direction = score(lag + 1) > score(lag) ? 1 : -1;
    while (Math.abs(lag - expected) < ms(1) && score(lag + direction) > score(lag)) lag += direction;
    const fit = peakOf(at + FOLLOWED / 2, lag, score(lag - 1), score(lag), score(lag + 1));
    scores.push(fit.score);
    if (fit.score > SURE) fits.push(fit);
    if (fits.length === 20) slope = drift();
  }
  slope = drift();

  const knots = [start, ...fits];
  let knot = 0;
  const position = (sample: number): number => {
    while (knot > 0 && knots[knot].at > sample) knot--;
    while (knot + 1 < knots.length && knots[knot + 1].at <= sample) knot++;
    const from = knots[knot];
    const to = sample >= from.at ? knots[knot + 1] : undefined;
    const rise = to ? (to.lag - from.lag) / (to.at - from.at) : slope;
    return (sample + from.lag + rise * (sample - from.at)) / speed;
  };
  return {
    position,
    speed: speed / (1 + slope),
    inverted: sign < 0,
    likeness: median(scores) ?? Math.abs(start.score),
  };
}
