import { InputError } from "../../../emulator/errors.ts";
import { type Alignment, alignments, SURE } from "./align.ts";
import { gainBetween, HOP, judge, type Parting } from "./judge.ts";
import { TRACK_RATE, type Track, type TrackSamples, tracksOf, warp } from "./track.ts";

/** How far two recordings may differ and still agree. */
export interface CompareOptions {
  /** The most by which the spectra of any 85 ms may differ, in dB against that sound. Default: -15. */
  readonly toleranceDb?: number;
  /** The most by which the speeds may differ. Default: 0.2. */
  readonly speedPercent?: number;
  /** The most by which the levels may differ. Default: any. */
  readonly gainDb?: number;
  /** The most by which the starts may differ. Default: any. */
  readonly offsetSeconds?: number;
  /** The first of each recording's sound is left out, as circuits click when they are turned on. Default: 0.05. */
  readonly settleSeconds?: number;
  /** The most sound that one may have before the other begins or after it ends. Default: 0.05. */
  readonly missingSeconds?: number;
  /** Default: each channel if both have as many, and otherwise the mix. */
  readonly channel?: "left" | "right" | "mix";
}

/** One way in which two recordings differ. */
export interface Difference {
  readonly kind: "silence" | "speed" | "gain" | "offset" | "missing" | "dropout" | "spectrum";
  /** Into A. */
  readonly seconds: number;
  readonly message: string;
}

/** How recording B stands to recording A. */
export interface Comparison {
  readonly ok: boolean;
  /** Positive if B is later. */
  readonly offsetSeconds: number;
  /** Positive if B is louder. */
  readonly gainDb: number;
  /** Above 1 if B is faster. */
  readonly speed: number;
  readonly inverted: boolean;
  /** The largest difference between the spectra, to hold against `toleranceDb`. Null if nothing differs or sounds. */
  readonly differenceDb: number | null;
  /** The time of the first of `differences`. */
  readonly partsAtSeconds: number | null;
  /** The first of each kind, in order of time. */
  readonly differences: readonly Difference[];
}

/** A comparison, and for a picture of it the channel that tells most: A's, and B's laid over it. */
export interface Overlay {
  readonly comparison: Comparison;
  readonly a: Float32Array;
  readonly b: Float32Array;
  readonly rate: number;
}

type Limits = Required<Omit<CompareOptions, "channel">>;

export const USUAL_LIMITS: Limits = {
  toleranceDb: -15,
  speedPercent: 0.2,
  gainDb: Infinity,
  offsetSeconds: Infinity,
  settleSeconds: 0.05,
  missingSeconds: 0.05,
};

const HIGHEST_HZ = 10_000;
const FADE = 0.004 * TRACK_RATE;
/** A recording that is cut off in mid-sound ends in a click. */
const LAST_CLICK = 0.02 * TRACK_RATE;

/** Adding 0 makes 0 of -0. */
const round = (value: number, digits: number): number => Number(value.toFixed(digits)) + 0;

export function overlay(a: TrackSamples, b: TrackSamples, options: CompareOptions = {}): Overlay {
  const limits = limitsOf(options);
  const mixesOf = ({ channels }: TrackSamples): number[][] => {
    const all = [...Array(channels).keys()];
    const { channel = a.channels === b.channels && channels <= 2 ? undefined : "mix" } = options;
    if (channel === undefined) return all.map((each) => [each]);
    if (!["left", "right", "mix"].includes(channel)) throw new InputError(`channel must be left, right or mix`);
    return [channel === "mix" ? all : [channel === "left" ? 0 : Math.min(1, channels - 1)]];
  };
  const pair = new Pair(tracksOf(a, mixesOf(a)), tracksOf(b, mixesOf(b)), limits, Math.min(a.rate, b.rate));
  return pair.best();
}

function limitsOf(options: CompareOptions): Limits {
  const limits = { ...USUAL_LIMITS };
  for (const name of Object.keys(limits) as (keyof Limits)[]) {
    const value = options[name] ?? limits[name];
    const [sound, range] = name === "toleranceDb" ? [value < 0, "below 0"] : [value >= 0, "from 0 up"];
    if (typeof value !== "number" || !sound) throw new InputError(`${name} must be a number ${range}, not ${value}`);
    limits[name] = value;
  }
  return limits;
}

/** Two recordings, channel by channel. They are aligned by A's loudest. */
class Pair {
  private readonly lead: number;
  private readonly hertz: number;

  constructor(
    private readonly a: readonly Track[],
    private readonly b: readonly Track[],
    private readonly limits: Limits,
    lowestRate: number,
  ) {
    // Nearly equal sides must not be chosen between by chance.
    this.lead = a.length > 1 && a[1].loud * b[1].loud > 2 * a[0].loud * b[0].loud ? 1 : 0;
    this.hertz = Math.min(HIGHEST_HZ, 0.4 * lowestRate);
  }

  best(): Overlay {
    const [a, b] = [this.a[this.lead], this.b[this.lead]];
    if (a.loud === 0 || b.loud === 0) return this.withSilence();
    let best: { overlay: Overlay; flaws: number; likeness: number } | undefined;
    for (const alignment of alignments(a, b)) {
      // Where the waveforms do not fit, another alignment could only do better by comparing less.
      if (best !== undefined && alignment.likeness < SURE) continue;
      const next = { ...this.under(alignment), likeness: alignment.likeness };
      // The likelier alignment stands unless another is clearly better.
      if (best === undefined || next.flaws < 0.8 * best.flaws) best = next;
      else if (next.flaws <= best.flaws && next.likeness > best.likeness + 0.02) best = next;
      if (best.flaws === 0 && best.likeness > 0.98) break;
    }
    return best?.overlay ?? this.withSilence();
  }

  private withSilence(): Overlay {
    const [inA, inB] = [this.a, this.b].map((tracks) => tracks.find(({ loud }) => loud > 0));
    const sounding = inA ?? inB;
    const message = inA && inB ? "A and B sound on different sides" : `${inA ? "B" : "A"} is silent`;
    const differences: Difference[] = sounding
      ? [{ kind: "silence", seconds: sounding.first / TRACK_RATE, message }]
      : [];
    const figures = { offsetSeconds: 0, gainDb: 0, speed: 1, inverted: false, differenceDb: null };
    const [a, b] = [inA ?? this.a[0], inB ?? this.b[0]];
    return { comparison: verdict(figures, differences), a: a.samples, b: b.samples, rate: TRACK_RATE };
  }

  /** `flaws` is about how many samples differ or are missing. */
  private under({ position, speed, inverted }: Alignment): { overlay: Overlay; flaws: number } {
    const { limits, hertz, lead } = this;
    const [a, b] = [this.a[lead], this.b[lead]];
    const { length } = a.samples;
    const [startInB, endInB] = [position(0), position(length)];
    const inA = (sample: number): number => ((sample - startInB) * length) / (endInB - startInB);

    const settle = Math.min(limits.settleSeconds * TRACK_RATE, (a.last - a.first) / 4, (b.last - b.first) / 4);
    const lastClick = Math.min(LAST_CLICK, settle);
    const leftOut = [
      [-Infinity, Math.max(0, inA(0))],
      [Math.min(length, inA(b.samples.length)) - lastClick, Infinity],
      ...[a.first, inA(b.first)].map((first) => [first - FADE, first + settle]),
      ...[a.last, inA(b.last)].map((last) => [last - lastClick, last + FADE]),
    ];
    const laid = this.b.map(({ samples }) => warp(samples, length, position));
    const sides = this.a.map(({ samples }, side) => [without(samples, leftOut), without(laid[side], leftOut)]);
    const gain = gainBetween(sides[lead][0], sides[lead][1], hertz) ?? b.loud / a.loud;
    const scaled = (samples: Float32Array): Float32Array => samples.map((x) => (inverted ? -x : x) / gain);
    const loud = Math.max(...this.a.map((track) => track.loud));
    const judgements = sides.map(([x, y]) => judge(x, scaled(y), loud, hertz, limits.toleranceDb));

    const offsetSeconds = round((position(a.onset) - a.onset) / TRACK_RATE, 6);
    const gainDb = round(20 * Math.log10(gain), 2);
    const percent = 100 * (speed - 1);
    const differences: Difference[] = [];
    const note = (kind: Difference["kind"], at: number, message: string): void =>
      void differences.push({ kind, seconds: round(Math.max(0, at) / TRACK_RATE, 3), message });
    if (Math.abs(percent) > limits.speedPercent) {
      note("speed", a.onset, `B is ${Math.abs(percent).toFixed(2)}% ${percent > 0 ? "faster" : "slower"}`);
    }
    if (Math.abs(gainDb) > limits.gainDb) {
      note("gain", a.onset, `B is ${Math.abs(gainDb)} dB ${gainDb > 0 ? "louder" : "quieter"}`);
    }
    if (Math.abs(offsetSeconds) > limits.offsetSeconds) {
      note("offset", a.onset, `B is ${Math.abs(offsetSeconds)} s ${offsetSeconds > 0 ? "later" : "earlier"}`);
    }
    const missing = this.missing(startInB, endInB, inA(0), inA(b.samples.length));
    for (const { at, samples, message } of missing)
      note("missing", at, `${(samples / TRACK_RATE).toFixed(2)} s of ${message}`);
    const firsts = judgements.flatMap(({ partings }, side) => (partings.length > 0 ? { ...partings[0], side } : []));
    const [first] = firsts.sort((x, y) => x.at - y.at);
    if (first) note(first.kind, first.at, describe(first, firsts, sides.length));

    const worstDb = Math.max(...judgements.map((judgement) => judgement.worstDb));
    const differenceDb = Number.isFinite(worstDb) ? round(worstDb, 1) : null;
    const comparison = verdict({ offsetSeconds, gainDb, speed: round(speed, 6), inverted, differenceDb }, differences);
    const shown = first?.side ?? lead;
    const parted = judgements.flatMap(({ partings }) => partings).filter(({ kind }) => kind === "spectrum").length;
    const flaws = (first ? 1 : 0) + parted * HOP + missing.reduce((sum, { samples }) => sum + samples, 0);
    return { overlay: { comparison, a: this.a[shown].samples, b: scaled(laid[shown]), rate: TRACK_RATE }, flaws };
  }

  /** Sound that one has where the other was not being recorded, if it is more than is allowed. */
  private missing(startInB: number, endInB: number, startInA: number, endInA: number): Missing[] {
    const [a, b] = [this.a[this.lead], this.b[this.lead]];
    const allowed = this.limits.missingSeconds * TRACK_RATE;
    const most = (tracks: readonly Track[], from: number, to: number): number =>
      Math.max(...tracks.map((track) => track.soundBetween(from, to)));
    const starts = [
      { at: a.first, samples: most(this.a, 0, startInA), message: "A's sound come before B begins" },
      { at: 0, samples: most(this.b, 0, startInB), message: "B's sound come before A begins" },
    ];
    const ends = [
      { at: endInA, samples: most(this.a, endInA, Infinity), message: "A's sound come after B ends" },
      { at: a.samples.length, samples: most(this.b, endInB, Infinity), message: "B's sound come after A ends" },
    ];
    // Of two runs that were stopped after the same time, the later one loses its end.
    const sameLength = Math.abs(a.samples.length - b.samples.length) <= USUAL_LIMITS.missingSeconds * TRACK_RATE;
    const spared = sameLength ? a.soundBetween(startInA, endInA) : 0;
    const beyond = ({ samples }: Missing, limit: number): boolean => samples > limit;
    return [
      ...starts.filter((part) => beyond(part, allowed)),
      ...ends.filter((part) => beyond(part, Math.max(allowed, spared))),
    ];
  }
}

interface Missing {
  readonly at: number;
  readonly samples: number;
  readonly message: string;
}

function describe({ message, side }: Parting & { side: number }, all: readonly Parting[], sides: number): string {
  return sides > 1 && all.length === 1 ? `${message} on the ${side === 0 ? "left" : "right"}` : message;
}

function verdict(figures: Omit<Comparison, "ok" | "partsAtSeconds" | "differences">, found: Difference[]): Comparison {
  const differences = found.toSorted((x, y) => x.seconds - y.seconds);
  return { ok: found.length === 0, ...figures, partsAtSeconds: differences[0]?.seconds ?? null, differences };
}

/** A copy that fades out around each of `stretches`. */
function without(samples: Float32Array, stretches: readonly (readonly number[])[]): Float32Array {
  const copy = samples.slice();
  for (const [from, to] of stretches) {
    for (let i = Math.max(0, Math.ceil(from - FADE)); i < Math.min(copy.length, to + FADE); i++) {
      copy[i] *= Math.max(0, from - i, i - to) / FADE;
    }
  }
  return copy;
}

/** A comparison in a line. */
export function describeComparison({ offsetSeconds, gainDb, speed, inverted, differenceDb }: Comparison): string {
  const signed = (value: number, digits: number): string => (value < 0 ? "" : "+") + value.toFixed(digits);
  const figures = `offset ${signed(offsetSeconds, 5)} s, gain ${signed(gainDb, 2)} dB${inverted ? " inverted" : ""}`;
  const difference = differenceDb === null ? "" : `, largest difference ${differenceDb.toFixed(1)} dB`;
  return `${figures}, speed ${signed(100 * (speed - 1), 3)}%${difference}`;
}
