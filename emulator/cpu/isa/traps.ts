import { Vector } from "../vectors.ts";
import { chargeAddress, literal, load, locate } from "./addressing.ts";
import {
  type Instruction,
  type InstructionDescription,
  instruction,
  instruction68020,
  reject,
  sizeOf,
} from "./description.ts";
import type { Emitter } from "./emitter.ts";
import { CONDITIONS, test } from "./flags.ts";
import { CONTROL, DATA, immediate, Operand, registerName } from "./operand.ts";
import { signExtend, zeroExtend } from "./value.ts";

/** An exception in place of the instruction, whose own address goes in the frame. */
function refusal(name: string | undefined, vector: number, operands: string[] = []): Instruction {
  const run = (e: Emitter): void => {
    e.useCpu();
    e.idle(4);
    e.raise(vector, e.pc);
  };
  return { name, operands, cost: 0, run };
}

/** What a word does that no description claims. No coprocessor answers line F. */
export function unassigned(opcode: number): Instruction {
  const line = opcode >> 12;
  return refusal(undefined, line === 0xa ? Vector.lineA : line === 0xf ? Vector.lineF : Vector.illegalInstruction);
}

function unimplemented(name: string, operands: Instruction["operands"]): Instruction {
  const run = (e: Emitter): void => {
    e.useCpu();
    e.emit(`runtime.unimplemented("${name}", ${e.pc});`);
  };
  return { name, operands, cost: 0, run };
}

/** Instructions whose business is to cause exceptions. */
export const traps: readonly InstructionDescription[] = [
  instruction("0100 1010 1111 1100", () => refusal("illegal", Vector.illegalInstruction)),
  // No hardware answers the breakpoint cycle.
  instruction68020("0100 1000 0100 1nnn", ({ n }) => refusal("bkpt", Vector.illegalInstruction, [`#${n}`])),

  // Module calls need access control hardware that no Macintosh has, and the 68030 dropped them.
  instruction68020("0000 0110 1100 rrrr", ({ r }) => unimplemented("rtm", [registerName(r)])),
  instruction68020("0000 0110 11 eeeeee", ({ e: field }, stream) =>
    unimplemented("callm", [immediate(stream, 1), new Operand(stream, field, 4, CONTROL)]),
  ),

  instruction("0100 1110 0100 nnnn", ({ n }) => {
    const run = (e: Emitter): void => {
      e.useCpu();
      e.idle(4);
      e.raise(Vector.trap + n, e.next);
    };
    return { name: "trap", operands: [`#${n}`], cost: 0, run };
  }),

  instruction("0100 1110 0111 0110", () => {
    const run = (e: Emitter): void => {
      e.when("V < 0", () => e.raise(Vector.trapv, e.next));
      e.prefetch();
    };
    return { name: "trapv", operands: [], cost: 4, run };
  }),

  instruction68020("0101 cccc 11111 mmm", ({ c, m }, stream) => {
    const { name, holds } = CONDITIONS[c];
    const size = m === 2 ? 2 : m === 3 ? 4 : m === 4 ? undefined : reject();
    const run = (e: Emitter): void => {
      if (size) literal(e, size);
      e.when(holds, () => e.raise(Vector.trapv, e.next));
    };
    return { name: `trap${name}`, size, operands: size ? [immediate(stream, size)] : [], cost: 4 + (size ?? 0), run };
  }),

  instruction("0100 ddd1 w0 eeeeee", ({ d, w, e: field }, stream) => {
    const size = w ? 2 : stream.is68000 ? reject() : 4;
    const source = new Operand(stream, field, size, DATA);
    const run = (e: Emitter): void => {
      const bound = load(e, source);
      const value = test(e, signExtend(`d${d}`, size));
      e.idle(6);
      e.when(`${value} < 0 || ${value} > ${bound}`, () => {
        // The 68000 looks at the lower bound second, and only if its comparison with the upper one gave neither N nor V.
        e.idle(`(${bound} - ${value} >>> 15 ? 2 : 4)`);
        e.raise(Vector.chk, e.next);
      });
      e.prefetch();
    };
    return { name: "chk", size, operands: [source, `d${d}`], cost: 8, run };
  }),

  instruction68020("0000 0ss0 11 eeeeee", ({ s, e: field }, stream) => {
    const size = sizeOf(s);
    const word = stream.select(0xf800);
    const register = registerName(word >> 12);
    const checks = (word & 0x800) !== 0;
    const bounds = new Operand(stream, field, size, CONTROL);
    const run = (e: Emitter): void => {
      e.extension();
      chargeAddress(e, bounds);
      const address = locate(e, bounds);
      const lower = e.read(address, size);
      const upper = e.read(`${address} + ${size} | 0`, size);
      // Measured from the lower bound, one comparison serves signed and unsigned ranges alike.
      const compared = register.startsWith("a") ? 4 : size;
      const distance = e.let(zeroExtend(`(${register} - ${lower} | 0)`, compared));
      const span = e.let(zeroExtend(`(${upper} - ${lower} | 0)`, compared));
      e.emit(`notZ = ${distance} !== 0 & ${distance} !== ${span}; C = -(${distance} >>> 0 > ${span} >>> 0) | 0;`);
      e.when(checks && "C < 0", () => e.raise(Vector.chk, e.next));
    };
    return { name: checks ? "chk2" : "cmp2", size, operands: [bounds, register], cost: 20, run };
  }),
];
