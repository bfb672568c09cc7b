// Where two aligned tracks part. Only magnitudes count, so that the phase of an analog filter does not.
import { Spectrometer } from "../../../emulator/trace/spectrometer.ts";
import { median } from "./align.ts";
import { envelopeOf, STEP, TRACK_RATE } from "./track.ts";

/** 85 ms, which tells a low note from the next. */
const BLOCK = 2048;
export const HOP = BLOCK / 8;
/** Quiet parts are judged as if they were this share of the loud ones' power, or hiss would count. */
const FLOOR = 10 ** (-15 / 10);
/** A dropout is this far below the other recording. */
const DROPOUT = 10 ** (-15 / 20);

export interface Parting {
  readonly at: number;
  readonly kind: "spectrum" | "dropout";
  readonly message: string;
}

export interface Judgement {
  /** The largest difference between the spectra of a block, in dB against that block. */
  readonly worstDb: number;
  /** In order of time, with one for each block that differs. */
  readonly partings: readonly Parting[];
}

function powerOf(values: Float32Array): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i] * values[i];
  return sum;
}

/** B's level over A's, in the typical block in which both sound. */
export function gainBetween(a: Float32Array, b: Float32Array, hertz: number): number | undefined {
  const spectrometer = new Spectrometer(BLOCK);
  const hop = Math.max(HOP, Math.ceil(a.length / 500));
  const powers = Array.from({ length: Math.ceil(a.length / hop) }, (_, block) =>
    [a, b].map((samples) => powerOf(band(spectrometer, samples, block * hop, hertz))),
  );
  const [loudA, loudB] = [0, 1].map((side) => Math.max(...powers.map((pair) => pair[side])));
  const ratios = powers.filter(([x, y]) => x > loudA / 100 && y > loudB / 100).map(([x, y]) => Math.sqrt(y / x));
  return median(ratios);
}

function band(spectrometer: Spectrometer, samples: Float32Array, centre: number, hertz: number): Float32Array {
  return new Float32Array(
    spectrometer.amplitudes(samples, centre - BLOCK / 2).subarray(0, (hertz * BLOCK) / TRACK_RATE),
  );
}

/** `a` and `b` have one length and one level, of which `loud` is the RMS. Frequencies up to `hertz` count. */
export function judge(a: Float32Array, b: Float32Array, loud: number, hertz: number, toleranceDb: number): Judgement {
  const spectrometer = new Spectrometer(BLOCK);
  // A sine of RMS 1 has amplitudes whose squares add up to 4, given the window's width.
  const floor = 4 * loud ** 2 * FLOOR;
  const partings: Parting[] = [];
  let worstDb = -Infinity;
  for (let at = 0; at < a.length; at += HOP) {
    const [ofA, ofB] = [band(spectrometer, a, at, hertz), band(spectrometer, b, at, hertz)];
    const error = powerOf(ofA.map((amplitude, bin) => amplitude - ofB[bin]));
    const against = Math.max(powerOf(ofA), powerOf(ofB)) + floor;
    // Hiss or dither that one has and the other lacks is let off, up to a point.
    const hiss = error > 10 ** (toleranceDb / 10) * against ? Math.abs(hissIn(ofA) - hissIn(ofB)) : 0;
    const db = 10 * Math.log10(Math.max(0, error - Math.min(1.5 * hiss, floor / 3)) / against);
    worstDb = Math.max(worstDb, db);
    if (db > toleranceDb) partings.push({ at, kind: "spectrum", message: "the sounds differ" });
  }

  const [levelsA, levelsB] = [envelopeOf(a), envelopeOf(b)];
  const gaps = [...dropouts(levelsA, levelsB, loud, "A drops out"), ...dropouts(levelsB, levelsA, loud, "B drops out")];
  // A dropout is the better name, and has the better time, for the blocks that it reaches into.
  const start = (parting: Parting): number => parting.at - (parting.kind === "spectrum" ? 0 : BLOCK / 2);
  return { worstDb, partings: [...partings, ...gaps].sort((x, y) => start(x) - start(y)) };
}

/** The power of white noise that would give these amplitudes' median. Tones hardly move that. */
function hissIn(amplitudes: Float32Array): number {
  return (amplitudes.toSorted()[amplitudes.length >> 1] ** 2 * amplitudes.length) / Math.LN2;
}

/** Gaps too short to show in a block. The other track must sound a step to either side too, or a late edge would be one. */
function dropouts(levels: Float32Array, others: Float32Array, loud: number, message: string): Parting[] {
  const found: Parting[] = [];
  for (let step = 1; step < levels.length - 1; step++) {
    const other = Math.min(others[step - 1], others[step], others[step + 1]);
    const fresh = step * STEP >= (found.at(-1)?.at ?? -HOP) + HOP;
    if (fresh && other ** 2 > loud ** 2 * FLOOR && levels[step] < other * DROPOUT)
      found.push({ at: step * STEP, kind: "dropout", message });
  }
  return found;
}
