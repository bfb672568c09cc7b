import type { Size } from "../bus-controller.ts";
import { literal, load, modify, moveRegister, setRegister, stepRegister } from "./addressing.ts";
import { type InstructionDescription, instruction, instruction68020, sizeOf } from "./description.ts";
import type { Emitter } from "./emitter.ts";
import { difference, sum } from "./flags.ts";
import { ALTERABLE, DATA, dataRegister, immediate, Operand, predecrement } from "./operand.ts";
import { add, joinWords, signExtend, type Value } from "./value.ts";

type Operation = (e: Emitter, size: Size, destination: Value, source: Value) => Value;

const addExtended: Operation = (e, size, d, s) => sum(e, size, d, s, "extend");
const subtractExtended: Operation = (e, size, d, s) => difference(e, size, d, s, "extend");

// The chip works in binary and then corrects each digit. N and V, undefined in the manual, come from that correction.

const addDecimal: Operation = (e, _, d, s) => {
  const binary = e.let(`(${d} & 255) + (${s} & 255) + (X >>> 31)`);
  const units = e.let(`(${d} & 15) + (${s} & 15) + (X >>> 31) > 9 ? 6 : 0`);
  e.emit(`X = C = 0x99 - ${binary};`);
  const result = e.let(signExtend(`(${binary} + ${units} + (C < 0 ? 0x60 : 0))`, 1));
  e.emit(`N = ${result}; notZ |= ${result}; V = ~${binary} << 24 & ${result};`);
  return result;
};

const subtractDecimal: Operation = (e, _, d, s) => {
  const binary = e.let(`(${d} & 255) - (${s} & 255) - (X >>> 31)`);
  const units = e.let(`(${d} & 15) - (${s} & 15) - (X >>> 31) < 0 ? 6 : 0`);
  e.emit(`X = C = ${binary} - ${units};`);
  const result = e.let(signExtend(`(${binary} - ${units} - (${binary} < 0 ? 0x60 : 0))`, 1));
  e.emit(`N = ${result}; notZ |= ${result}; V = ${binary} << 24 & ~${result};`);
  return result;
};

/** Working down through memory, the 68000 reads a long's low word first. */
function readDownwards(e: Emitter, operand: Operand): Value {
  const { register, size } = operand;
  if (size < 4 || !e.is68000) {
    stepRegister(e, operand);
    return e.read(register, size);
  }
  const low = e.read(add(register, -2), 2);
  stepRegister(e, operand);
  return e.let(joinWords(e.read(register, 2), low));
}

/** The two forms that chain through X: register to register, and -(Ay) to -(Ax). */
function chained(pattern: string, name: string, operation: Operation): InstructionDescription {
  return instruction(pattern, ({ x, s, m, y }, stream) => {
    const decimal = s === undefined;
    const size = decimal ? 1 : sizeOf(s);
    const [source, destination] = [y, x].map((number) => (m ? predecrement : dataRegister)(stream, number, size));
    const inRegisters = (e: Emitter): void =>
      modify(e, destination, decimal ? 2 : size === 4 ? 4 : 0, (old) => operation(e, size, old, load(e, source)));
    const inMemory = (e: Emitter): void => {
      e.idle(2);
      e.faultPc = add(e.pc, 4);
      const value = readDownwards(e, source);
      const result = operation(e, size, readDownwards(e, destination), value);
      const split = size === 4 && e.is68000;
      if (split) e.write(add(destination.register, 2), 2, result);
      e.prefetch();
      e.write(destination.register, split ? 2 : size, split ? `(${result} >> 16)` : result);
    };
    const cost = decimal ? (m ? 16 : 4) : m ? 12 : 2;
    return {
      name,
      size: decimal ? undefined : size,
      operands: [source, destination],
      cost,
      run: m ? inMemory : inRegisters,
    };
  });
}

/** PACK and UNPK. Memory is reached a byte at a time, the low one first. */
function repack(
  code: string,
  name: string,
  from: 1 | 2,
  convert: (value: Value, adjustment: Value) => Value,
): InstructionDescription {
  const to = from === 1 ? 2 : 1;
  return instruction68020(`1000 xxx1 ${code} 00myyy`, ({ x, m, y }, stream) => {
    const [source, destination] = [y, x].map((number) => (m ? predecrement : dataRegister)(stream, number, 1));
    const run = (e: Emitter): void => {
      const adjustment = literal(e, 2);
      if (!m) {
        setRegister(e, destination.register, to, convert(source.register, adjustment));
        return;
      }
      const low = readDownwards(e, source);
      const result = e.let(convert(from === 1 ? low : `(${readDownwards(e, source)} << 8 | ${low} & 255)`, adjustment));
      for (let byte = 0; byte < to; byte++) {
        moveRegister(e, destination.register, -destination.step);
        e.write(destination.register, 1, `(${result} >> ${8 * byte})`);
      }
    };
    return { name, operands: [source, destination, immediate(stream, 2)], cost: m ? 13 : from === 1 ? 8 : 6, run };
  });
}

/** Multiple-precision and decimal arithmetic. */
export const extendedInstructions: readonly InstructionDescription[] = [
  chained("1101 xxx1 ss 00myyy", "addx", addExtended),
  chained("1001 xxx1 ss 00myyy", "subx", subtractExtended),
  chained("1100 xxx1 00 00myyy", "abcd", addDecimal),
  chained("1000 xxx1 00 00myyy", "sbcd", subtractDecimal),

  instruction("0100 1000 00 eeeeee", ({ e: field }, stream) => {
    const operand = new Operand(stream, field, 1, DATA & ALTERABLE);
    const run = (e: Emitter): void => modify(e, operand, 2, (old) => subtractDecimal(e, 1, 0, old));
    return { name: "nbcd", operands: [operand], cost: 6, run };
  }),

  repack(
    "01",
    "pack",
    2,
    (value, adjustment) => `(${add(value, adjustment)} >> 4 & 0xf0 | ${add(value, adjustment)} & 15)`,
  ),
  repack("10", "unpk", 1, (value, adjustment) => add(`(${value} << 4 & 0xf00 | ${value} & 15)`, adjustment)),
];
