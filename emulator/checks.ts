// Checks of what a library user passes in. Each throws an InputError that names the mistake.

import { InputError } from "./errors.ts";
import { didYouMean } from "./near-miss.ts";

/** `name` is how the caller knows the value: `boot: options.volume`. */
export type Check = (value: unknown, name: string) => void;

/** A check for every field of `T`, so that a new option cannot go without. */
export type Checks<T> = { readonly [K in keyof T]-?: Check };

/** Unlike `instanceof`, this knows arrays that another realm made. */
export const classOf = (value: unknown): string => Object.prototype.toString.call(value).slice(8, -1);

function describe(value: unknown): string {
  if (typeof value === "string") return `the string ${JSON.stringify(value.slice(0, 40))}`;
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return String(value);
  return `${/^[AEIO]/.test(classOf(value)) ? "an" : "a"} ${classOf(value)}`;
}

export function mistake(name: string, wanted: string, value: unknown, wayOut: string = ""): InputError {
  return new InputError(`${name} must be ${wanted}, not ${describe(value)}${wayOut}`);
}

export function must(wanted: string, holds: (value: unknown) => boolean): Check {
  return (value, name) => {
    if (!holds(value)) throw mistake(name, wanted, value);
  };
}

export const anything: Check = () => {};
export const aString: Check = must("a string", (value) => typeof value === "string");
export const aFunction: Check = must("a function", (value) => typeof value === "function");
export const aFlag: Check = must("true or false", (value) => typeof value === "boolean" || value === 0 || value === 1);
export const aCode: Check = must(
  "a code of four characters at most",
  (value) => typeof value === "string" && value.normalize("NFC").length <= 4,
);

export function aNumber(min: number, max: number = Number.MAX_VALUE): Check {
  const range = max >= Number.MAX_VALUE ? `from ${min} up` : `from ${min} to ${max}`;
  return must(`a number ${range}`, (value) => typeof value === "number" && value >= min && value <= max);
}

export function aWholeNumber(min: number, max: number): Check {
  const holds = (value: unknown): boolean => Number.isInteger(value) && Number(value) >= min && Number(value) <= max;
  return must(`a whole number from ${min} to ${max}`, holds);
}

/** What fits `size` bytes, with a sign or without. As in C, a fraction is cut off, and true and null are 1 and 0. */
export function bitsOf(size: number): Check {
  const [min, max] = [-(2 ** (8 * size - 1)), 2 ** (8 * size) - 1];
  return must(`a number from ${min} to ${max}`, (value) =>
    typeof value === "number" ? value > min - 1 && value < max + 1 : typeof value === "boolean" || value === null,
  );
}

export function oneOf(choices: readonly string[]): Check {
  return (value, name) => {
    if (choices.includes(value as string)) return;
    const wayOut = typeof value === "string" ? `.${didYouMean(value, choices)}` : "";
    throw mistake(name, choices.map((choice) => `"${choice}"`).join(" or "), value, wayOut === "." ? "" : wayOut);
  };
}

export function maybe(check: Check): Check {
  return (value, name) => (value === undefined || value === null ? undefined : check(value, name));
}

/** `check`, for all but the values of one type. */
export function unless(type: "number" | "function" | "string", check: Check): Check {
  return (value, name) => (typeof value === type ? undefined : check(value, name));
}

const TO_BYTES: Readonly<Record<string, string>> = {
  String: "; if that is a path, read the file first",
  URL: "; read the file first",
  ArrayBuffer: "; pass new Uint8Array(buffer)",
  Promise: "; await it",
};

export const someBytes: Check = (value, name) => {
  if (!/^Uint8(Clamped)?Array$/.test(classOf(value)))
    throw mistake(name, "a Uint8Array", value, TO_BYTES[classOf(value)]);
};

/** A `ByteSource` may stand in for the bytes. */
export const aFile: Check = (value, name) => {
  const { read, length } = Object(value);
  if (typeof read !== "function" || typeof length !== "number") someBytes(value, name);
};

export function listOf(check: Check, wanted: string = "a list"): Check {
  return (value, name) => {
    if (!Array.isArray(value)) throw mistake(name, wanted, value);
    for (const [index, item] of value.entries()) check(item, `${name}[${index}]`);
  };
}

/** An object with these fields, and perhaps others. */
export function having(checks: Readonly<Record<string, Check>>, wanted: string = "an object"): Check {
  return (value, name) => {
    if (classOf(value) !== "Object") throw mistake(name, wanted, value);
    for (const key in checks) checks[key]((value as Record<string, unknown>)[key], `${name}.${key}`);
  };
}

/** An object with these fields and no others. */
export function only(checks: Readonly<Record<string, Check>>): Check {
  const known = having(checks);
  return (value, name) => {
    for (const [key, given] of classOf(value) === "Object" ? Object.entries(value as object) : []) {
      if (Object.hasOwn(checks, key) || given === undefined) continue;
      const keys = Object.keys(checks);
      throw new InputError(`${name} has no field "${key}".${didYouMean(key, keys) || ` It has ${keys.join(", ")}.`}`);
    }
    known(value, name);
  };
}

/** An object with some of these fields and no others, or nothing. */
export function options<T = Record<string, unknown>>(checks: Checks<T>): Check {
  const given = only(Object.fromEntries(Object.entries<Check>(checks).map(([key, check]) => [key, maybe(check)])));
  return (value, name) => (value === undefined ? undefined : given(value, name));
}

export const aResource: Check = having(
  {
    type: aCode,
    id: aWholeNumber(-32768, 32767),
    name: maybe(aString),
    attributes: maybe(aWholeNumber(0, 255)),
    data: someBytes,
  },
  "a resource",
);
export const someResources: Check = listOf(aResource, "a list of resources, as resourcesOf(bytes) gives");

/** Interleaved samples must make whole frames. */
export function checkFrames({ length }: ArrayLike<number>, channels: number, name: string): void {
  if (length % channels !== 0)
    throw new InputError(`${name}: ${length} samples are not whole frames of ${channels} channels`);
}
