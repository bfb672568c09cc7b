import { kFemale, kMale, kNeuter } from "../constants.ts";

/** The speech attributes in the book's units, under the names of their embedded commands. */
export interface Attributes {
  /** Words per minute. */
  rate: number;
  /** Speech pitch: 60 is middle C, and a unit is a semitone. */
  pbas: number;
  /** The most that the pitch strays from `pbas`, in semitones. */
  pmod: number;
  /** Amplitude, from 0 to 1. */
  volm: number;
}

export interface SpeechVoice {
  readonly id: number;
  readonly name: string;
  readonly comment: string;
  readonly gender: number;
  readonly age: number;
  readonly defaults: Readonly<Attributes>;
  /** Multiplies every resonance: a shorter vocal tract has higher ones. */
  readonly tract: number;
  /** The part of each period for which the vocal folds are open. Less is harsher. */
  readonly openQuotient: number;
  /** Breath noise mixed into the voicing. */
  readonly breathiness: number;
  /** Decibels that the voicing loses at 3 kHz. */
  readonly tilt: number;
  /** Brings the loudest vowels near full scale. */
  readonly gain: number;
}

/** The first is the system default voice. */
export const VOICES: readonly SpeechVoice[] = [
  {
    id: 1,
    name: "Walter",
    comment: "Every word I say goes through the sound chip.",
    gender: kMale,
    age: 40,
    defaults: { rate: 160, pbas: 45, pmod: 6, volm: 1 },
    tract: 1,
    openQuotient: 0.62,
    breathiness: 0.035,
    tilt: 0,
    gain: 1.35,
  },
  {
    id: 2,
    name: "Nora",
    comment: "I am made of a buzz, a hiss and a few resonances.",
    gender: kFemale,
    age: 32,
    defaults: { rate: 160, pbas: 55, pmod: 6, volm: 1 },
    tract: 1.15,
    openQuotient: 0.7,
    breathiness: 0.08,
    tilt: 2,
    gain: 1.3,
  },
  {
    id: 3,
    name: "Toby",
    comment: "When I grow up, I want sixteen bits.",
    gender: kMale,
    age: 9,
    defaults: { rate: 155, pbas: 60, pmod: 5, volm: 1 },
    tract: 1.27,
    openQuotient: 0.62,
    breathiness: 0.06,
    tilt: 1,
    gain: 1.2,
  },
  {
    id: 4,
    name: "Unit",
    comment: "One pitch is enough for any message.",
    gender: kNeuter,
    age: 1,
    defaults: { rate: 150, pbas: 40, pmod: 0, volm: 1 },
    tract: 0.95,
    openQuotient: 0.3,
    breathiness: 0,
    tilt: 0,
    gain: 1.45,
  },
];

const LIMITS: Record<keyof Attributes, readonly [number, number]> = {
  rate: [50, 500],
  pbas: [12, 96],
  pmod: [0, 127],
  volm: [0, 1],
};

/** The lowest and highest value that the synthesizer can honour. */
export function limitsOf(attribute: keyof Attributes): readonly [number, number] {
  return LIMITS[attribute];
}

/** The book has a synthesizer take the closest value that it can. */
export function nearestSupported(attribute: keyof Attributes, value: number): number {
  const [lowest, highest] = LIMITS[attribute];
  return Math.max(lowest, Math.min(highest, value));
}
