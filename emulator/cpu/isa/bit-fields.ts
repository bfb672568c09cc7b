import { chargeAddress, locate, setRegister } from "./addressing.ts";
import { type InstructionDescription, instruction68020 } from "./description.ts";
import type { Emitter } from "./emitter.ts";
import { test } from "./flags.ts";
import { ALTERABLE, CONTROL, Operand, onlyModes } from "./operand.ts";
import { rotateLeft } from "./shifts.ts";
import type { Value } from "./value.ts";

/** A field moved to the top of a long, so that its first bit is the sign. */
interface Field {
  readonly bits: Value;
  readonly offset: Value;
  readonly width: Value;
  /** Bits below the field: how far to shift it down. */
  readonly spare: Value;
}

interface Operation {
  readonly name: string;
  /** In a register, and in memory. */
  readonly costs: readonly [number, number];
  /** What goes to the instruction's data register. */
  readonly extract?: (field: Field) => Value;
  /** The new field, at the top of a long. */
  readonly replace?: (field: Field, register: string) => Value;
}

const OPERATIONS: readonly Operation[] = [
  { name: "bftst", costs: [6, 11] },
  { name: "bfextu", costs: [8, 13], extract: ({ bits, spare }) => `${bits} >>> ${spare} | 0` },
  { name: "bfchg", costs: [12, 16], replace: ({ bits }) => `~${bits}` },
  { name: "bfexts", costs: [8, 13], extract: ({ bits, spare }) => `${bits} >> ${spare}` },
  { name: "bfclr", costs: [12, 16], replace: () => 0 },
  { name: "bfffo", costs: [18, 24], extract: (f) => `${f.offset} + Math.min(Math.clz32(${f.bits}), ${f.width}) | 0` },
  { name: "bfset", costs: [12, 16], replace: () => -1 },
  { name: "bfins", costs: [10, 14], replace: ({ spare }, register) => `(${register} << ${spare})` },
];

/** The 32 bits that start at a field, and the way to invert some of them. */
interface Span {
  readonly bits: Value;
  invert(changes: Value): void;
}

function inRegister(e: Emitter, register: string, offset: Value): Span {
  return {
    bits: rotateLeft(register, 4, offset),
    invert: (changes) => e.emit(`${register} ^= ${rotateLeft(changes, 4, `(32 - ${offset})`)};`),
  };
}

/** A field covers up to five bytes. Three are reached as a long. */
function inMemory(e: Emitter, base: Value, offset: Value, width: Value): Span {
  const address = e.let(`${base} + (${offset} >> 3) | 0`);
  const skipped = e.let(`${offset} & 7`);
  const end = e.let(`${skipped} + ${width}`);
  const pieces = [
    { size: 1, needed: `${end} <= 8` },
    { size: 2, needed: `${end} > 8 && ${end} <= 16` },
    { size: 4, needed: `${end} > 16` },
  ] as const;
  const head = e.variable(0);
  const tail = e.variable(0);
  for (const { size, needed } of pieces)
    e.when(needed, () => e.emit(`${head} = ${e.read(address, size)} << ${32 - 8 * size};`));
  e.when(`${end} > 32`, () => e.emit(`${tail} = ${e.read(`${address} + 4 | 0`, 1)} & 255;`));
  return {
    bits: `(${head} << ${skipped} | ${tail} >> 8 - ${skipped})`,
    invert(changes: Value): void {
      const changed = e.let(`${head} ^ ${changes} >>> ${skipped}`);
      for (const { size, needed } of pieces)
        e.when(needed, () => e.write(address, size, `(${changed} >> ${32 - 8 * size})`));
      e.when(`${end} > 32`, () => e.write(`${address} + 4 | 0`, 1, `(${tail} ^ ${changes} << 8 - ${skipped})`));
    },
  };
}

export const bitFields: readonly InstructionDescription[] = [
  instruction68020("1110 1ttt 11 eeeeee", ({ t, e: eaField }, stream) => {
    const { name, costs, extract, replace } = OPERATIONS[t];
    const word = stream.select(0x7fff);
    const register = `d${word >> 12}`;
    const offsetGiven = word & 0x800 ? `d${(word >> 6) & 7}` : (word >> 6) & 31;
    const widthGiven = word & 0x20 ? `d${word & 7}` : word & 31 || 32;
    const operand = new Operand(stream, eaField, 4, onlyModes("Dn") | (replace ? CONTROL & ALTERABLE : CONTROL));

    const run = (e: Emitter): void => {
      e.extension();
      chargeAddress(e, operand);
      const offset = e.let(offsetGiven);
      const width = typeof widthGiven === "number" ? widthGiven : e.let(`(${widthGiven} - 1 & 31) + 1`);
      const spare = `(32 - ${width})`;
      const mask = `(-1 << ${spare})`;
      const span = operand.inRegister
        ? inRegister(e, operand.register, offset)
        : inMemory(e, locate(e, operand), offset, width);
      const field = { bits: test(e, `(${span.bits} & ${mask})`), offset, width, spare };
      if (extract) setRegister(e, register, 4, extract(field));
      if (!replace) return;
      const replacement = e.let(`${replace(field, register)} & ${mask}`);
      if (name === "bfins") test(e, replacement);
      span.invert(e.let(`${field.bits} ^ ${replacement}`));
    };
    const place = { toString: (): string => `${operand}{${offsetGiven}:${widthGiven}}` };
    const operands = name === "bfins" ? [register, place] : extract ? [place, register] : [place];
    return { name, operands, cost: costs[operand.inRegister ? 0 : 1], run };
  }),
];
