// Joins sounds: where the formants stand at each boundary, and when voicing and noise switch.
import type { Phoneme } from "../phonemes.ts";
import type { Allophone } from "./allophones.ts";
import { type Acoustics, acousticsOf, B1, F1, isPlosive, type Manner, NEUTRAL, type TractShape } from "./sounds.ts";

/** The formants at a boundary, and the milliseconds for which they bend the segment. */
export interface Edge {
  readonly shape: TractShape;
  readonly reach: number;
}

/** One phoneme, ready to be played. Times are milliseconds at the natural pace. */
export interface Segment {
  readonly phoneme: Phoneme;
  readonly acoustics: Acoustics;
  readonly milliseconds: number;
  /** The length without > and < marks. */
  readonly unmarked: number;
  readonly first: TractShape;
  readonly last: TractShape;
  readonly entry: Edge;
  readonly exit: Edge;
  /** Voicing at the start and at the end. */
  readonly voicing: readonly [number, number];
  /** Breath takes the place of voicing until `lag`. */
  readonly lag: number;
  readonly aspiration: number;
  /** A stop is shut until this time. */
  readonly release: number;
  readonly noise: number;
  /** At even steps from its start to its end, from -1 to 1 of the pitch modulation. */
  pitch: readonly number[];
}

/** At a boundary the sound of higher rank sets the formants. */
const RANK: Record<Manner, number> = { silence: 0, vowel: 1, approximant: 2, nasal: 3, fricative: 4, stop: 4 };
/** A stop that follows silence needs no time to close. */
const INITIAL_CLOSURE = 6;
/** The puff after a stop that ends a phrase. */
const FINAL_RELEASE = 30;
/** Each > mark multiplies a length by this, and each < divides it. */
const STRETCH = 1.4;
const MOST_STRETCHES = 8;

const isOpen = ({ manner }: Acoustics): boolean => manner === "vowel" || manner === "approximant";
const isObstruent = ({ manner }: Acoustics): boolean => manner === "stop" || manner === "fricative";

function pulled({ locus, pull }: Acoustics, towards: TractShape): TractShape {
  return locus.map((value, track) => value + pull[track] * (towards[track] - value));
}

/** The edge of `own`, whose near end has `shape`, against `other`, whose near end has `otherShape`. */
function edgeOf(own: Acoustics, shape: TractShape, other: Acoustics, otherShape: TractShape): Edge {
  if (!isOpen(own)) {
    const meetsVowel = isOpen(other) && own.manner !== "silence";
    if (own.manner === "nasal") return { shape: meetsVowel ? pulled(own, otherShape) : shape, reach: 12 };
    return { shape: pulled(own, meetsVowel ? otherShape : NEUTRAL), reach: 0 };
  }
  if (other.manner === "silence") return { shape, reach: 0 };
  if (RANK[other.manner] > RANK[own.manner]) return { shape: pulled(other, shape), reach: other.reach };
  if (RANK[other.manner] < RANK[own.manner]) return { shape: pulled(own, otherShape), reach: own.reach / 2 };
  return { shape: shape.map((value, track) => (value + otherShape[track]) / 2), reach: 55 };
}

/** How long the stop before a sound keeps the voice off. After s, as in "spin", it hardly does. */
function lagBefore(sounds: readonly Allophone[], at: number): number {
  const stop = sounds[at - 1];
  if (stop === undefined || !isOpen(sounds[at].acoustics)) return 0;
  const afterS = stop.index > 0 && sounds[at - 2].sound === "s";
  return stop.acoustics.lag * (afterS ? 0.15 : stop.stressed ? 1 : stop.onset ? 0.55 : 0.3);
}

function loudnessOf({ word, stressed, phone, acoustics }: Allophone): number {
  if (acoustics.manner !== "vowel") return 1;
  if (word.prominence === "+" && phone.stress === 1) return 1.2;
  return stressed && word.prominence !== "~" ? 1 : 0.75;
}

function segmentOf(sounds: readonly Allophone[], at: number, duration: number, fades: boolean): Segment {
  const { acoustics: own, phone, onset, sound } = sounds[at];
  const before = sounds[at - 1]?.acoustics ?? acousticsOf("silence");
  const after = sounds[at + 1]?.acoustics ?? acousticsOf("silence");
  const exit = edgeOf(own, own.last, after, after.first);
  const entry = sound === "h" && !isOpen(before) ? exit : edgeOf(own, own.first, before, before.last);

  // Behind a constriction the upper formants go straight from one neighbour to the next.
  const behind = (edge: Edge): TractShape =>
    own.locus.map((value, track) => (track >= B1 || (track === F1 && own.voicing > 0) ? value : edge.shape[track]));
  const first = isObstruent(own) ? behind(entry) : own.first;
  const last = isObstruent(own) ? behind(exit) : own.last;

  const lag = lagBefore(sounds, at);
  const final = after.manner === "silence";
  let milliseconds = duration + 0.6 * lag;
  let release = 0;
  if (own.manner === "stop") {
    const burst = Math.min(own.burst, 0.7 * duration);
    release = before.manner === "silence" ? INITIAL_CLOSURE : duration - burst;
    milliseconds = release + burst + (final ? FINAL_RELEASE : 0);
  }
  const stretch = STRETCH ** Math.max(-MOST_STRETCHES, Math.min(MOST_STRETCHES, phone.stretch));

  // The folds keep going behind a constriction only with the help of voiced neighbours.
  const level = own.voicing * loudnessOf(sounds[at]);
  const start = isObstruent(own) && before.voicing === 0 ? level * 0.5 : level;
  const end = isObstruent(own) && after.voicing === 0 ? level * 0.3 : final && fades ? level * 0.35 : level;
  const endsWord = sounds[at + 1]?.index === 0;
  const muffled = after.manner === "stop" || after.manner === "nasal" || (endsWord && after.manner !== "vowel");
  const unreleased = isPlosive(own) && !onset && muffled;
  return {
    phoneme: phone.phoneme,
    acoustics: own,
    milliseconds: milliseconds * stretch,
    unmarked: milliseconds,
    first,
    last,
    entry,
    exit,
    voicing: [start, end],
    lag,
    aspiration: lag > 0 ? before.aspiration : own.aspiration,
    release: release * stretch,
    noise: unreleased ? 0.4 : own.manner === "stop" && !onset ? 0.7 : 1,
    pitch: [0, 0],
  };
}

/** A phrase that `fades` dies away on its last sound. */
export function segmentsOf(sounds: readonly Allophone[], durations: readonly number[], fades: boolean): Segment[] {
  return sounds.map((_, at) => segmentOf(sounds, at, durations[at], fades));
}

export function silentSegment(milliseconds: number): Segment {
  const edge = { shape: NEUTRAL, reach: 0 };
  return {
    phoneme: "%",
    acoustics: acousticsOf("silence"),
    milliseconds,
    unmarked: milliseconds,
    first: NEUTRAL,
    last: NEUTRAL,
    entry: edge,
    exit: edge,
    voicing: [0, 0],
    lag: 0,
    aspiration: 0,
    release: 0,
    noise: 0,
    pitch: [0, 0],
  };
}
