import type { Size } from "../bus-controller.ts";
import type { Emitter } from "./emitter.ts";
import { signExtend, type Value } from "./value.ts";

// X, N, V and C are set when negative, and Z is set when `notZ` is 0. Operands come sign-extended, so one formula
// serves bytes, words and longs.

/** By the four-bit condition field. */
export const CONDITIONS: readonly { readonly name: string; readonly holds: string | boolean }[] = [
  { name: "t", holds: true },
  { name: "f", holds: false },
  { name: "hi", holds: "(C >= 0 && notZ !== 0)" },
  { name: "ls", holds: "(C < 0 || notZ === 0)" },
  { name: "cc", holds: "(C >= 0)" },
  { name: "cs", holds: "(C < 0)" },
  { name: "ne", holds: "(notZ !== 0)" },
  { name: "eq", holds: "(notZ === 0)" },
  { name: "vc", holds: "(V >= 0)" },
  { name: "vs", holds: "(V < 0)" },
  { name: "pl", holds: "(N >= 0)" },
  { name: "mi", holds: "(N < 0)" },
  { name: "ge", holds: "((N ^ V) >= 0)" },
  { name: "lt", holds: "((N ^ V) < 0)" },
  { name: "gt", holds: "((N ^ V) >= 0 && notZ !== 0)" },
  { name: "le", holds: "((N ^ V) < 0 || notZ === 0)" },
];

/** N and Z from the value, V and C clear. */
export function test(e: Emitter, value: Value): Value {
  const result = e.let(value);
  e.emit(`N = notZ = ${result}; V = C = 0;`);
  return result;
}

/** `extend` takes X in, and can only clear Z. `compare` leaves X alone. */
export type Variant = "plain" | "extend" | "compare";

export function sum(e: Emitter, size: Size, d: Value, s: Value, variant: Variant = "plain"): Value {
  const r = e.let(signExtend(`(${d} + ${s}${variant === "extend" ? " + (X >>> 31)" : ""} | 0)`, size));
  e.emit(`V = (${s} ^ ${r}) & (${d} ^ ${r}); C = ${s} & ${d} | ~${r} & (${s} | ${d});`);
  return finish(e, r, variant);
}

export function difference(e: Emitter, size: Size, d: Value, s: Value, variant: Variant = "plain"): Value {
  const r = e.let(signExtend(`(${d} - ${s}${variant === "extend" ? " - (X >>> 31)" : ""} | 0)`, size));
  e.emit(`V = (${s} ^ ${d}) & (${r} ^ ${d}); C = ${s} & ${r} | ~${d} & (${s} | ${r});`);
  return finish(e, r, variant);
}

function finish(e: Emitter, result: Value, variant: Variant): Value {
  e.emit(`N = ${result}; notZ ${variant === "extend" ? "|=" : "="} ${result};`);
  if (variant !== "compare") e.emit("X = C;");
  return result;
}
