import { TICKS_PER_SECOND } from "../../devices/time.ts";
import { hex } from "../../emulator/hex.ts";
import { describeEvent } from "../../emulator/trace/text.ts";
import type { Heard } from "../../roms-free/host/heard.ts";
import {
  cents,
  channelOf,
  duration,
  excerpt,
  level,
  pitch,
  type Signal,
  type Span,
  sounds,
  trimmed,
} from "./measure.ts";

/** A matcher's result. Its message serves `.not` as well. */
export interface Verdict {
  pass: boolean;
  message(): string;
}

/** The part of what was heard that a matcher judges. `from` and `to` are seconds into it. */
export interface Part extends Span {
  /** `line` unless told. */
  tap?: "dac" | "line";
  /** `left` unless told. */
  channel?: "left" | "right";
}

/** `claim` completes "expected the sound to ...", and `finding` completes "but ...". */
export function verdict(pass: boolean, claim: string, finding: () => string): Verdict {
  return { pass, message: () => `expected the sound ${pass ? "not " : ""}to ${claim}, but ${finding()}` };
}

/** Throws, so that a slip fails with `.not` too. */
export function requireHeard(received: unknown): Heard {
  if (typeof received === "object" && received !== null && "dac" in received) return received as Heard;
  throw new TypeError("this matcher needs what mac.run() returns");
}

function signalOf(received: unknown, part: Part): Signal {
  const heard = requireHeard(received);
  const chosen = excerpt(channelOf(heard[part.tap ?? "line"], part.channel === "right" ? 1 : 0), part);
  if (chosen.samples.length > 0) return chosen;
  throw new RangeError(`that part of the sound is empty: ${heard.seconds.toFixed(4)} s were heard`);
}

function silence(received: unknown): string {
  const causes = requireHeard(received).silentBecause;
  return causes.length > 0 ? `it is silent: ${causes.join("; ")}` : "it is silent";
}

export function toHavePitch(received: unknown, hz: number, options: Part & { cents?: number } = {}): Verdict {
  const { cents: tolerance = 5 } = options;
  const actual = pitch(signalOf(received, options));
  const error = cents(actual, hz);
  return verdict(Math.abs(error) <= tolerance, `have a pitch within ${tolerance} cents of ${hz} Hz`, () =>
    Number.isNaN(actual)
      ? silence(received)
      : `it is ${actual.toFixed(2)} Hz, ${Math.abs(error).toFixed(1)} cents ${error < 0 ? "flat" : "sharp"}`,
  );
}

export function toHaveDuration(received: unknown, seconds: number, options: Part & { within?: number } = {}): Verdict {
  const { within = 0.02 } = options;
  const actual = duration(signalOf(received, options));
  return verdict(Math.abs(actual - seconds) <= within, `last ${seconds} s, give or take ${within}`, () =>
    actual === 0 ? silence(received) : `it lasts ${actual.toFixed(4)} s`,
  );
}

export function toHaveLevel(received: unknown, db: number, options: Part & { within?: number } = {}): Verdict {
  const { within = 1 } = options;
  const actual = level(trimmed(signalOf(received, options)));
  return verdict(Math.abs(actual - db) <= within, `have a level of ${db} dB, give or take ${within}`, () =>
    Number.isFinite(actual) ? `it is at ${actual.toFixed(2)} dB` : silence(received),
  );
}

export function toBeSilent(received: unknown, options: Part & { threshold?: number } = {}): Verdict {
  const [first] = sounds(signalOf(received, options), options);
  const time = (seconds: number): string => (seconds + (options.from ?? 0)).toFixed(4);
  return verdict(first === undefined, "be silent", () =>
    first === undefined ? silence(received) : `it sounds from ${time(first.from)} to ${time(first.to)} s`,
  );
}

export function toHaveUnderruns(received: unknown, count?: number): Verdict {
  const heard = requireHeard(received);
  const pass = count === undefined ? heard.underruns > 0 : heard.underruns === count;
  return verdict(pass, count === undefined ? "have underruns" : `have ${count} underruns`, () => {
    const first = heard.events.find((event) => event.kind === "underrun");
    const seconds = first && ((first.tick - heard.start) / TICKS_PER_SECOND).toFixed(4);
    return `it has ${heard.underruns}${first ? `, the first at ${seconds} s` : ""}`;
  });
}

export function toPlayBytes(received: unknown, bytes: ArrayLike<number>, options: { within?: number } = {}): Verdict {
  if (bytes.length === 0) throw new RangeError("toPlayBytes needs at least one byte");
  const { samples, rate, channels } = requireHeard(received).dac;
  const { within = Number.POSITIVE_INFINITY } = options;
  const wanted = Buffer.from(Uint8Array.from(bytes));
  const played = Buffer.from(samples.buffer, samples.byteOffset, samples.length);
  const find = (length: number): number => {
    let at = played.indexOf(wanted.subarray(0, length));
    while (at > 0 && at % channels !== 0) at = played.indexOf(wanted.subarray(0, length), at + 1);
    return at;
  };
  const time = (index: number): number => Math.floor(index / channels) / rate;
  const start = find(wanted.length);
  const claim = `hold these ${wanted.length} bytes${options.within === undefined ? "" : ` within ${within} s`}`;
  return verdict(start >= 0 && time(start) <= within, claim, () => {
    if (start >= 0) return `they start at ${time(start).toFixed(4)} s`;
    let found = 0;
    for (let step = 2 ** Math.floor(Math.log2(wanted.length)); step >= 1; step /= 2) {
      if (found + step < wanted.length && find(found + step) >= 0) found += step;
    }
    if (found === 0) return `not even the first, ${hex(wanted[0], 2)}, reached the converter`;
    const at = find(found) + found;
    const instead = at < played.length ? `is ${hex(played[at], 2)}` : "is past the end of the run";
    return `byte ${found}, at ${time(at).toFixed(4)} s, ${instead} and should be ${hex(wanted[found], 2)}`;
  });
}

type Values = number | readonly number[];

function toHaveAccessed(heard: Heard, access: string, device: string, register: string, values: Values): Verdict {
  const same = (a: string, b: string): boolean => a.toLowerCase() === b.toLowerCase();
  const all = heard.events.filter((event) => event.kind === "register").filter((event) => event.access === access);
  const chosen = all.filter((event) => same(event.device, device) && same(event.register, register));
  const wanted = [values].flat();
  const pass = chosen.some((_, start) => wanted.every((value, i) => chosen[start + i]?.value === value));
  const list = (items: readonly string[]): string => items.slice(0, 12).join(", ") + (items.length > 12 ? ", ..." : "");
  const what = wanted.length > 0 ? ` with ${list(wanted.map((value) => hex(value, 2)))}` : "";
  const message = (): string => {
    const names = [...new Set(all.map((event) => `${event.device} ${event.register}`))];
    const finding =
      chosen.length > 0 ? `saw ${list(chosen.map(describeEvent))}` : `saw ${access}s of ${list(names) || "nothing"}`;
    return `expected ${pass ? "no" : "a"} ${access} of ${device} ${register}${what}, but ${finding}`;
  };
  return { pass, message };
}

export function toHaveWritten(received: unknown, device: string, register: string, values: Values = []): Verdict {
  return toHaveAccessed(requireHeard(received), "write", device, register, values);
}

export function toHaveRead(received: unknown, device: string, register: string, values: Values = []): Verdict {
  return toHaveAccessed(requireHeard(received), "read", device, register, values);
}
