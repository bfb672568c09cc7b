import { access, setRegister } from "./addressing.ts";
import { type InstructionDescription, instruction, instruction68020, sizeOf } from "./description.ts";
import type { Emitter } from "./emitter.ts";
import { difference, test } from "./flags.ts";
import { ALTERABLE, DATA, MEMORY, Operand, registerName } from "./operand.ts";
import { signExtend } from "./value.ts";

/** The registers in an extension word of CAS or CAS2. */
function casRegisters(word: number): { compare: string; update: string; pointer: string } {
  return { compare: `d${word & 7}`, update: `d${(word >> 6) & 7}`, pointer: registerName(word >> 12) };
}

/** Instructions that read and write in one indivisible bus cycle. */
export const multiprocessor: readonly InstructionDescription[] = [
  instruction("0100 1010 11 eeeeee", ({ e: field }, stream) => {
    const operand = new Operand(stream, field, 1, DATA & ALTERABLE);
    const run = (e: Emitter): void => {
      const place = access(e, operand);
      if (operand.inMemory) e.idle(2);
      place.store(`(${test(e, place.value)} | 0x80)`);
      e.prefetch();
    };
    // Motorola's 12 and a calculated address, less the 2 that `access` charges beyond that.
    return { name: "tas", operands: [operand], cost: operand.inRegister ? 4 : 10, run };
  }),

  instruction68020("0000 1ss0 11 eeeeee", ({ s, e: field }, stream) => {
    const size = sizeOf(s - 1);
    const { compare, update } = casRegisters(stream.select(0x01c7));
    const operand = new Operand(stream, field, size, MEMORY & ALTERABLE);
    const run = (e: Emitter): void => {
      e.extension();
      const place = access(e, operand);
      difference(e, size, place.value, signExtend(compare, size), "compare");
      e.when("notZ === 0", () => place.store(update));
      e.when("notZ !== 0", () => setRegister(e, compare, size, place.value));
    };
    return { name: "cas", size, operands: [compare, update, operand], cost: 15, run };
  }),

  instruction68020("0000 11s0 1111 1100", ({ s }, stream) => {
    const size = s ? 4 : 2;
    const pair = [casRegisters(stream.select(0xf1c7)), casRegisters(stream.select(0xf1c7))];
    const run = (e: Emitter): void => {
      e.longExtension();
      const values = pair.map(({ pointer }) => e.read(pointer, size));
      const compare = (i: number): void =>
        void difference(e, size, values[i], signExtend(pair[i].compare, size), "compare");
      compare(0);
      e.when("notZ === 0", () => compare(1));
      for (const { pointer, update } of pair) e.when("notZ === 0", () => e.write(pointer, size, update));
      // If both compare registers are the same one, it keeps the first operand.
      for (const i of [1, 0]) e.when("notZ !== 0", () => setRegister(e, pair[i].compare, size, values[i]));
    };
    const [a, b] = pair;
    const operands = [`${a.compare}:${b.compare}`, `${a.update}:${b.update}`, `(${a.pointer}):(${b.pointer})`];
    return { name: "cas2", size, operands, cost: 25, run };
  }),
];
