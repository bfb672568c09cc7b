import type { Size } from "../bus-controller.ts";
import { modify } from "./addressing.ts";
import { type InstructionDescription, instruction, sizeOf } from "./description.ts";
import type { Emitter } from "./emitter.ts";
import { test } from "./flags.ts";
import { ALTERABLE, dataRegister, MEMORY, Operand } from "./operand.ts";
import { signExtend, type Value, zeroExtend } from "./value.ts";

/** Shifts `value` by `count`, which is 0 to 63, and sets the flags. JavaScript's shifts count only to 31. */
type Shift = (e: Emitter, size: Size, value: Value, count: Value) => Value;

/** A count of 0 leaves C clear and X alone. */
function shiftOut(e: Emitter, count: Value, statement: string): void {
  e.when(typeof count === "number" || `${count} !== 0`, () => e.emit(statement));
}

function ifCountBelow(limit: number, count: Value, then: Value, otherwise: Value): string {
  if (typeof count === "number") return `(${count < limit ? then : otherwise})`;
  return `(${count} < ${limit} ? ${then} : ${otherwise})`;
}

const lsl: Shift = (e, size, value, count) => {
  const result = test(e, signExtend(ifCountBelow(32, count, `${value} << ${count}`, 0), size));
  shiftOut(e, count, `X = C = ${ifCountBelow(33, count, `${value} << ${32 - 8 * size} << ${count} - 1`, 0)};`);
  return result;
};

const asl: Shift = (e, size, value, count) => {
  const result = lsl(e, size, value, count);
  // The sign changed on the way if shifting back does not restore the value.
  e.emit(`V = -(${ifCountBelow(32, count, `${result} >> ${count}`, 0)} !== ${value}) | 0;`);
  return result;
};

const lsr: Shift = (e, size, value, count) => {
  const bits = zeroExtend(value, size);
  const result = test(e, signExtend(ifCountBelow(32, count, `${bits} >>> ${count} | 0`, 0), size));
  shiftOut(e, count, `X = C = ${ifCountBelow(33, count, `${bits} >>> ${count} - 1 << 31`, 0)};`);
  return result;
};

const asr: Shift = (e, _, value, count) => {
  const result = test(e, `(${value} >> ${ifCountBelow(32, count, count, 31)})`);
  shiftOut(e, count, `X = C = ${value} >> ${ifCountBelow(32, count, `${count} - 1`, 31)} << 31;`);
  return result;
};

export function rotateLeft(value: Value, size: Size, count: Value): Value {
  const bits = zeroExtend(value, size);
  const places = `(${count} & ${8 * size - 1})`;
  return signExtend(`(${bits} << ${places} | ${bits} >>> ${8 * size} - ${places})`, size);
}

const rol: Shift = (e, size, value, count) => {
  const result = test(e, rotateLeft(value, size, count));
  shiftOut(e, count, `C = ${result} << 31;`);
  return result;
};

const ror: Shift = (e, size, value, count) => {
  const result = test(e, rotateLeft(value, size, `(64 - ${count})`));
  shiftOut(e, count, `C = ${result};`);
  return result;
};

function throughX(step: (bits: string, size: Size) => { out: Value; rest: Value }): Shift {
  return (e, size, value, count) => {
    const bits = e.variable(value);
    const { out, rest } = step(bits, size);
    e.emit(`for (let i = 0; i < ${count}; i++) { C = ${out}; ${bits} = ${signExtend(rest, size)}; X = C; }`);
    const result = test(e, bits);
    e.emit("C = X;");
    return result;
  };
}

const roxl = throughX((bits) => ({ out: bits, rest: `(${bits} << 1 | X >>> 31)` }));
const roxr = throughX((bits, size) => ({
  out: `${bits} << 31`,
  rest: `(${zeroExtend(bits, size)} >>> 1 | X >>> 31 << ${8 * size - 1})`,
}));

/** By the type and direction fields, with the 68020's clocks for a constant count, a count in a register, and memory. */
const SHIFTS = [
  { name: "asr", shift: asr, costs: [6, 6, 5] },
  { name: "asl", shift: asl, costs: [8, 8, 6] },
  { name: "lsr", shift: lsr, costs: [4, 6, 5] },
  { name: "lsl", shift: lsl, costs: [4, 6, 5] },
  { name: "roxr", shift: roxr, costs: [12, 12, 5] },
  { name: "roxl", shift: roxl, costs: [12, 12, 5] },
  { name: "ror", shift: ror, costs: [8, 8, 7] },
  { name: "rol", shift: rol, costs: [8, 8, 7] },
] as const;

export const shifts: readonly InstructionDescription[] = [
  instruction("1110 cccl ss r tt ddd", ({ c, l, s, r: inRegister, t, d }, stream) => {
    const { name, shift, costs } = SHIFTS[2 * t + l];
    const size = sizeOf(s);
    const operand = dataRegister(stream, d, size);
    const run = (e: Emitter): void => {
      const count = inRegister ? e.let(`d${c} & 63`) : c || 8;
      const base = size === 4 ? 4 : 2;
      const clocks = typeof count === "number" ? base + 2 * count : `(${base} + 2 * ${count})`;
      modify(e, operand, clocks, (value) => shift(e, size, value, count));
    };
    return { name, size, operands: [inRegister ? `d${c}` : `#${c || 8}`, operand], cost: costs[inRegister], run };
  }),

  instruction("1110 0ttt 11 eeeeee", ({ t, e: field }, stream) => {
    const { name, shift, costs } = SHIFTS[t];
    const operand = new Operand(stream, field, 2, MEMORY & ALTERABLE);
    const run = (e: Emitter): void => modify(e, operand, 0, (value) => shift(e, 2, value, 1));
    return { name, size: 2, operands: [operand], cost: costs[2], run };
  }),
];
