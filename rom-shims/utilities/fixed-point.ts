// Fixed is 16.16 and Fract is 2.30. Results are rounded to the nearest, and pinned when they do not fit.

import { fixed, i16, i32, u32 } from "../../emulator/media/fields.ts";
import { ONE } from "../../emulator/media/fixed.ts";
import { record } from "../../emulator/media/record.ts";
import type { Guest } from "../kernel/guest.ts";
import { arg, out } from "../kernel/parameters.ts";
import { pascal } from "../kernel/signature.ts";

export const FRACT_ONE = 2 ** 30;
const [SMALLEST, LARGEST] = [-(2 ** 31), 2 ** 31 - 1];

/** Halves go away from zero. */
export function toLong(value: number): number {
  return Math.min(Math.max(Math.sign(value) * Math.round(Math.abs(value)), SMALLEST), LARGEST) | 0;
}

/** a × b ÷ c, through a product that a double could not hold. */
function scale(a: number, b: number, c: number): number {
  if (c === 0) return a < 0 ? SMALLEST : LARGEST;
  const [product, divisor] = [BigInt(Math.abs(a)) * BigInt(Math.abs(b)), BigInt(Math.abs(c))];
  return toLong(Math.sign(a * b * c) * Number((2n * product + divisor) / (2n * divisor)));
}

export const Int64Bit = record({ hiLong: i32, loLong: u32 });
const unary = (name: string, trap: number) => pascal(name, [arg("x", i32)], i32, { trap });
const binary = (name: string, trap: number) => pascal(name, [arg("a", i32), arg("b", i32)], i32, { trap });
const toWord = (name: string, trap: number) => pascal(name, [arg("x", i32)], i16, { trap });

export const fixedPointRoutines = {
  FixRatio: pascal("FixRatio", [arg("numer", i16), arg("denom", i16)], fixed, { trap: 0xa869 }),
  FixMul: binary("FixMul", 0xa868),
  FixDiv: binary("FixDiv", 0xa84d),
  FixRound: toWord("FixRound", 0xa86c),
  FixATan2: binary("FixATan2", 0xa818),
  FracMul: binary("FracMul", 0xa84a),
  FracDiv: binary("FracDiv", 0xa84b),
  FracSqrt: unary("FracSqrt", 0xa849),
  FracSin: unary("FracSin", 0xa848),
  FracCos: unary("FracCos", 0xa847),
  Long2Fix: unary("Long2Fix", 0xa83f),
  Fix2Long: unary("Fix2Long", 0xa840),
  Fix2Frac: unary("Fix2Frac", 0xa841),
  Frac2Fix: unary("Frac2Fix", 0xa842),
  HiWord: toWord("HiWord", 0xa86a),
  LoWord: toWord("LoWord", 0xa86b),
  LongMul: pascal("LongMul", [arg("a", i32), arg("b", i32), out("product", Int64Bit)], undefined, { trap: 0xa867 }),
};

export function installFixedPointTraps(guest: Guest): void {
  guest.traps.installAll(fixedPointRoutines, {
    FixRatio: (numer, denom) =>
      denom === 0 ? (numer < 0 ? -LARGEST : LARGEST) : toLong(Math.trunc((numer * ONE) / denom)),
    FixMul: (a, b) => scale(a, b, ONE),
    FixDiv: (a, b) => scale(a, ONE, b),
    FixRound: (x) => Math.min(toLong(x / ONE), 0x7fff),
    FixATan2: (x, y) => toLong(Math.atan2(y, x) * ONE),
    FracMul: (a, b) => scale(a, b, FRACT_ONE),
    FracDiv: (a, b) => scale(a, FRACT_ONE, b),
    // Both the argument and the result are unsigned.
    FracSqrt: (x) => Math.round(Math.sqrt((x >>> 0) * FRACT_ONE)) | 0,
    FracSin: (x) => toLong(Math.sin(x / ONE) * FRACT_ONE),
    FracCos: (x) => toLong(Math.cos(x / ONE) * FRACT_ONE),
    Long2Fix: (x) => toLong(x * ONE),
    Fix2Long: (x) => toLong(x / ONE),
    Fix2Frac: (x) => scale(x, FRACT_ONE, ONE),
    Frac2Fix: (x) => scale(x, ONE, FRACT_ONE),
    HiWord: (x) => x >> 16,
    LoWord: (x) => x,
    LongMul(a, b, product): void {
      product.value = { hiLong: Number((BigInt(a) * BigInt(b)) >> 32n), loLong: Math.imul(a, b) };
    },
  });
}
