// What can be wrong with a steady tone. Samples are offset binary, from 0 to 255.
import { cents, tones } from "../../emulator/trace/tones.ts";

export interface Waveform {
  readonly samples: ArrayLike<number> & Iterable<number>;
  readonly rate: number;
}

export interface Flaw {
  readonly kind: "silent" | "signed" | "torn" | "pitch";
  readonly actual: string;
}

/** Taking 22,254 Hz for 22,050 is 16 cents. */
const MOST_CENTS = 12;
const LEAST_SWING = 3;
/** A sound is noise if so many peaks lie within so many decibels of each other. */
const [PEAKS, NOISE_DB] = [16, 10];
/** In a shorter period, the samples of a bright wave differ too much from one turn to the next. */
const SHORTEST_PERIOD = 20;

export function swingOf(samples: Iterable<number>): number {
  let [least, most] = [Infinity, -Infinity];
  for (const sample of samples) [least, most] = [Math.min(least, sample), Math.max(most, sample)];
  return Math.max(0, most - least);
}

/** The times that a slope runs off one end of the range and on at the other, if the sound is smoother taken as signed. */
function wrapsIn({ samples }: Waveform): number {
  let [wraps, roughness, asSigned] = [0, 0, 0];
  for (let at = 2; at < samples.length; at++) {
    const [before, step] = [samples[at - 1] - samples[at - 2], samples[at] - samples[at - 1]];
    const signedStep = (samples[at] ^ 0x80) - (samples[at - 1] ^ 0x80);
    roughness += step ** 2;
    asSigned += signedStep ** 2;
    // A loud square wave jumps as far, but not from a slope.
    const isSlope =
      before * signedStep > 0 && Math.abs(before) < 64 && Math.abs(signedStep) <= 2 * Math.abs(before) + 1;
    if (Math.abs(step) > 192 && isSlope) wraps++;
  }
  return asSigned < roughness / 2 ? wraps : 0;
}

/** Where a wave that has been repeating stops doing so. Noise and beats never start, and an envelope is too gentle. */
function tearsIn({ samples, rate }: Waveform, hz: number): number[] {
  const period = rate / hz;
  if (period < SHORTEST_PERIOD) return [];
  const [near, far] = [Math.floor(period - 0.05), Math.ceil(period + 0.05)];
  const slack = Math.max(6, swingOf(samples) / 10);
  const tears: number[] = [];
  for (let at = far, steady = 0; at < samples.length; at++) {
    const earlier = [samples[at - near], samples[at - near - 1], samples[at - far]];
    const repeats = samples[at] >= Math.min(...earlier) - slack && samples[at] <= Math.max(...earlier) + slack;
    if (!repeats && steady > 1.5 * period) tears.push(at);
    steady = repeats ? steady + 1 : 0;
  }
  return tears;
}

/** The first thing that keeps a take from being an unbroken tone of `hz`. Noise passes. */
export function flawOf(take: Waveform, hz: number): Flaw | undefined {
  const { samples, rate } = take;
  if (swingOf(samples) < LEAST_SWING) return { kind: "silent", actual: "there is no sound" };
  const wraps = wrapsIn(take);
  if (wraps > 2) {
    const actual = `the wave wraps around ${wraps} times in ${samples.length} samples, as signed or overflowing ones do`;
    return { kind: "signed", actual };
  }

  const found = tones({ samples: Float32Array.from(samples, (sample) => sample / 128 - 1), rate }, PEAKS);
  const [strongest] = found;
  const isNoise = found.length === PEAKS && found[PEAKS - 1].db > strongest.db - NOISE_DB;
  if (!strongest || isNoise) return undefined;
  const own = found.find((tone) => tone.db > strongest.db - 20 && Math.abs(cents(tone.hz, hz)) <= MOST_CENTS);
  const tears = tearsIn(take, own?.hz ?? hz);
  if (tears.length > 0) {
    const where = tears.slice(0, 3).join(", ") + (tears.length > 3 ? " and more" : "");
    return { kind: "torn", actual: `the wave breaks off at sample ${where}, of ${samples.length}` };
  }
  if (own && cents(strongest.hz, hz) >= -MOST_CENTS) return undefined;
  return { kind: "pitch", actual: `${hz.toFixed(1)} Hz came out as ${strongest.hz.toFixed(1)} Hz` };
}
