// The alert sounds of our own making. `npm run build:68k` stores their samples, which take longer to make than to play.
import { SAMPLE_RATE } from "../../devices/time.ts";

/** Seconds in which a partial rises. */
const ATTACK = 0.004;

/** Adds a dying sine that starts at `start` seconds. Each of its samples follows from the two before it. */
function addPartial(sums: Float64Array, start: number, hertz: number, level: number, decay: number): void {
  const age = (index: number): number => index / SAMPLE_RATE - start;
  const at = (index: number): number =>
    level * Math.exp(-decay * age(index)) * Math.sin(2 * Math.PI * hertz * age(index));
  const radius = Math.exp(-decay / SAMPLE_RATE);
  const [gain, loss] = [2 * radius * Math.cos((2 * Math.PI * hertz) / SAMPLE_RATE), radius * radius];
  const first = Math.floor(start * SAMPLE_RATE) + 1;
  const risen = (start + ATTACK) * SAMPLE_RATE;
  for (let index = first, before = at(first - 1), value = at(first); index < sums.length; index++) {
    sums[index] += index < risen ? (value * age(index)) / ATTACK : value;
    const next = gain * value - loss * before;
    before = value;
    value = next;
  }
}

/** A struck bar: each note has three partials, of which the higher die sooner. It ends in silence. */
function strikes(seconds: number, notes: readonly (readonly [start: number, hertz: number])[]): Uint8Array {
  const partials = [
    { ratio: 1, level: 1, decay: 3.5 },
    { ratio: 2, level: 0.35, decay: 7 },
    { ratio: 4, level: 0.15, decay: 14 },
  ];
  const sums = new Float64Array(Math.round(seconds * SAMPLE_RATE));
  for (const [start, hertz] of notes) {
    for (const { ratio, level, decay } of partials) addPartial(sums, start, ratio * hertz, level, decay);
  }
  const peak = 88 / Math.sqrt(notes.length);
  const samples = new Uint8Array(sums.length);
  for (let index = 0; index < sums.length; index++) {
    samples[index] = 0x80 + Math.round(peak * sums[index] * Math.min(1, (seconds - index / SAMPLE_RATE) / 0.15));
  }
  return samples;
}

// biome-ignore format: a line for each sound
export const STRUCK_BARS: Record<string, Uint8Array> = {
  bar: strikes(0.5, [[0, 880]]),
  chime: strikes(1.6, [[0, 349.23], [0.14, 440], [0.28, 523.25], [0.42, 783.99]]),
  twoBars: strikes(0.7, [[0, 659.26], [0.18, 523.25]]),
};
