// `macsnd/vitest`: importing this adds the matchers to vitest's `expect`.
import { expect } from "vitest";
import type { CompareOptions } from "../../roms-free/host/compare/compare.ts";
import type { Comparable } from "../../roms-free/host/compare/sounds.ts";
import type { ValidateOptions } from "../../roms-free/host/validator/validate.ts";
import { toMatchGolden } from "./golden-matcher.ts";
import { toSoundLike } from "./likeness-matcher.ts";
import {
  type Part,
  toBeSilent,
  toHaveDuration,
  toHaveLevel,
  toHavePitch,
  toHaveRead,
  toHaveUnderruns,
  toHaveWritten,
  toPlayBytes,
} from "./matchers.ts";
import { toBeValid } from "./valid-matcher.ts";

export type { Part } from "./matchers.ts";
export type { Signal, SoundingOptions, Span, Tone } from "./measure.ts";
export {
  cents,
  channelOf,
  duration,
  excerpt,
  level,
  onsets,
  peak,
  pitch,
  signal,
  sounds,
  spectrum,
  tones,
} from "./measure.ts";

/** Matchers for what `mac.run()` returns. Times are seconds. */
export interface SoundMatchers {
  /** The fundamental is within `cents`, 5 unless told, of `hz`. */
  toHavePitch(hz: number, options?: Part & { cents?: number }): void;
  /** From the first sound to the last is `seconds`, give or take `within`, 0.02 unless told. */
  toHaveDuration(seconds: number, options?: Part & { within?: number }): void;
  /** While it sounds, the RMS level against a full-scale sine is `db`, give or take `within`, 1 unless told. */
  toHaveLevel(db: number, options?: Part & { within?: number }): void;
  /** Nothing moves by more than `threshold`, -60 dB unless told. */
  toBeSilent(options?: Part & { threshold?: number }): void;
  /** The hardware ran dry `count` times, or at all. */
  toHaveUnderruns(count?: number): void;
  /** These bytes entered the converter in a row, starting no later than `within`. */
  toPlayBytes(bytes: ArrayLike<number>, options?: { within?: number }): void;
  /** The register was written: with any value, with this one, or with these in a row. */
  toHaveWritten(device: string, register: string, values?: number | readonly number[]): void;
  /** The register was read: with any result, with this one, or with these in a row. */
  toHaveRead(device: string, register: string, values?: number | readonly number[]): void;
  /** Once aligned, it is the same sound as `reference`, as `macsnd compare` judges. Rate and level may differ. */
  toSoundLike(reference: Comparable, options?: CompareOptions): void;
  /** The sound is that of `goldens/NAME.wav` beside the test file. The tap is `dac` unless told. */
  toMatchGolden(name: string, options?: { tap?: "dac" | "line" }): void;
}

/** The matcher that `macsnd/vitest` adds for resources and files. */
export interface ValidityMatchers {
  /** `validate` finds no error in these resources, or in this file's bytes; with `warnings: false`, no warning either. */
  toBeValid(options?: ValidateOptions & { warnings?: boolean }): void;
}

declare module "vitest" {
  // Its type parameters differ between vitest 4 and 5. All have defaults, so they may be left out.
  interface Matchers extends SoundMatchers, ValidityMatchers {}
}

expect.extend({
  toBeSilent,
  toBeValid,
  toHaveDuration,
  toHaveLevel,
  toHavePitch,
  toHaveRead,
  toHaveUnderruns,
  toHaveWritten,
  toMatchGolden,
  toPlayBytes,
  toSoundLike,
});
