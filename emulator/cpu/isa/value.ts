import type { Size } from "../bus-controller.ts";

/** A signed 32-bit integer in generated code: known already, or a JavaScript name or parenthesised expression. */
export type Value = number | string;

// These fold what is known, so that the translator sees the target of a branch as a number.

export function add(a: Value, b: Value): Value {
  if (typeof a === "number" && typeof b === "number") return (a + b) | 0;
  return b === 0 ? a : `(${a} + ${b} | 0)`;
}

export function signExtend(value: Value, size: Size): Value {
  const shift = 32 - 8 * size;
  if (typeof value === "number") return (value << shift) >> shift;
  return shift === 0 ? value : `(${value} << ${shift} >> ${shift})`;
}

/** A long is left as it is. */
export function zeroExtend(value: Value, size: Size): Value {
  if (size === 4) return value;
  return typeof value === "number" ? value & maskOf(size) : `(${value} & ${maskOf(size)})`;
}

export function joinWords(high: Value, low: Value): Value {
  if (typeof high === "number" && typeof low === "number") return (high << 16) | (low & 0xffff);
  return `(${high} << 16 | ${low} & 65535)`;
}

export function maskOf(size: Size): number {
  return size === 4 ? -1 : (1 << (8 * size)) - 1;
}
