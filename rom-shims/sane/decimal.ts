// Between numbers, SANE's decimal records and text.

import { bool, i16, pascalString, u8 } from "../../emulator/media/fields.ts";
import { record, type Values } from "../../emulator/media/record.ts";
import { isNegative } from "./formats.ts";

const MOST_DIGITS = 19;
const LONGEST_TEXT = 80;

/** The value is `sig` × 10^`exp`. A `sig` that starts with I is infinite, and one with N or ? is no number. */
export const Decimal = record({ sgn: bool, unused: u8, exp: i16, sig: pascalString(21) });
/** `digits` counts those after the point if `fixed`, and otherwise all. */
export const DecForm = record({ fixed: bool, digits: i16 });

type Parts = Omit<Values<typeof Decimal>, "unused">;
type Form = Values<typeof DecForm>;

const within = (x: number, least: number, most: number): number => Math.min(Math.max(x, least), most);

export function toDecimal(x: number, { fixed, digits }: Form): Parts {
  const [sgn, size] = [isNegative(x), Math.abs(x)];
  if (size === 0) return { sgn, exp: 0, sig: "0" };
  if (!Number.isFinite(x)) return { sgn, exp: 0, sig: Number.isNaN(x) ? "N4000" : "I" };
  if (!fixed) {
    const [mantissa, power] = size.toExponential(within(digits, 1, MOST_DIGITS) - 1).split("e");
    const sig = mantissa.replace(".", "");
    return { sgn, exp: Number(power) - sig.length + 1, sig };
  }
  const text = (digits < 0 ? size / 10 ** -digits : size).toFixed(within(digits, 0, 100));
  const sig = text.replace(".", "").replace(/^0+(?=.)/, "");
  return { sgn, exp: -digits, sig: sig.length > MOST_DIGITS || sig.includes("e") ? "?" : sig };
}

export function fromDecimal({ sgn, exp, sig }: Parts): number {
  const size = sig[0] === "I" ? Infinity : sig === "" || sig[0] === "0" ? 0 : Number(`${sig}e${exp}`);
  return sgn ? -size : size;
}

/** Dec2Str. */
export function formatDecimal({ sgn, exp, sig }: Parts, { fixed, digits }: Form): string {
  const sign = sgn ? "-" : fixed ? "" : " ";
  if (!/^\d+$/.test(sig)) return sig[0] === "I" ? `${sign}INF` : sig[0] === "N" ? `${sign}NAN(000)` : "?";
  const [figures, power] = sig[0] === "0" ? ["0", 0] : [sig, exp];
  let text: string;
  if (fixed) {
    const places = Math.max(0, digits, -power);
    const all = (figures + "0".repeat(power + places)).padStart(places + 1, "0");
    text = places === 0 ? all : `${all.slice(0, -places)}.${all.slice(-places)}`;
  } else {
    const [rest, scale] = [figures.padEnd(digits, "0").slice(1), power + figures.length - 1];
    text = `${figures[0]}${rest && `.${rest}`}e${scale < 0 ? "" : "+"}${scale}`;
  }
  return sign.length + text.length > LONGEST_TEXT ? "?" : sign + text;
}

const NUMBER = /^[ \t]*([+-]?)(?:(inf)|nan(?:\(\d*\))?|(?=\.?\d)(\d*)\.?(\d*)(?:e([+-]?\d+))?)/i;
const PREFIX = /^[ \t]*[+-]?(?:i(?:nf?)?|n(?:a(?:n(?:\(\d*\)?)?)?)?|\.?|(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d*)?)$/i;

/** Str2Dec: the longest number that `text` starts with, and whether all of `text` could begin one. */
export function scanDecimal(text: string): { decimal: Parts; length: number; validPrefix: boolean } {
  const [match = "", sign, infinite, whole, fraction = "", power = "0"] = NUMBER.exec(text) ?? [];
  const figures = whole === undefined ? (infinite ? "I" : "N4011") : (whole + fraction).replace(/^0+(?=.)/, "");
  const sig = figures.slice(0, MOST_DIGITS);
  const exp = within(Number(power) - fraction.length + figures.length - sig.length, -0x7fff, 0x7fff);
  return { decimal: { sgn: sign === "-", exp, sig }, length: match.length, validPrefix: PREFIX.test(text) };
}
