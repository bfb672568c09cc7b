import { hex } from "../../hex.ts";
import { literal, locate, moveRegister, overwrite, push, setRegister } from "./addressing.ts";
import { type InstructionDescription, instruction, instruction68020 } from "./description.ts";
import type { Emitter } from "./emitter.ts";
import { CONDITIONS } from "./flags.ts";
import { ALTERABLE, CONTROL, DATA, immediate, Operand } from "./operand.ts";
import type { InstructionStream } from "./stream.ts";
import { add, joinWords, signExtend, type Value } from "./value.ts";

/** A branch's displacement: `byte` from the opcode, or else one or two extension words. */
class Displacement {
  constructor(
    private readonly stream: InstructionStream,
    readonly words: number,
    private readonly byte: number = 0,
  ) {
    stream.skip(words);
  }

  target(e: Emitter): Value {
    const distance =
      this.words === 2 ? joinWords(e.take(), e.take()) : this.words ? signExtend(e.take(), 2) : this.byte;
    return e.let(add(add(e.pc, 2), distance));
  }

  toString(): string {
    return hex(this.stream.address + 2 + this.byte + this.stream.numberAt(2, this.words));
  }
}

function branchDisplacement(stream: InstructionStream, byte: number): Displacement {
  if (byte === 0xff && !stream.is68000) return new Displacement(stream, 2);
  return new Displacement(stream, byte === 0 ? 1 : 0, (byte << 24) >> 24);
}

const BRANCH_SIZES = [1, 2, 4] as const;

/** With no refill to hide behind, the 68000's address arithmetic shows as idle time. */
function jumpTarget(e: Emitter, operand: Operand): Value {
  e.cost(operand.index ? 6 : operand.mode.startsWith("d(") ? 4 : 2);
  const target = locate(e, operand, false);
  if (operand.words === 1) e.idle(operand.index ? 4 : 2);
  return target;
}

function returnFromSubroutine(e: Emitter, discarded: Value): void {
  const target = e.read("a7", 4);
  moveRegister(e, "a7", add(discarded, 4));
  e.jump(target);
}

/** Branches, jumps, calls and conditions. */
export const control: readonly InstructionDescription[] = [
  instruction("0110 0001 dddddddd", ({ d }, stream) => {
    const displacement = branchDisplacement(stream, d);
    const run = (e: Emitter): void => {
      const target = displacement.target(e);
      e.idle(2);
      push(e, e.next);
      e.expectReturn();
      e.faultPc = target;
      e.jump(target);
    };
    return { name: "bsr", size: BRANCH_SIZES[displacement.words], operands: [displacement], cost: 7, run };
  }),

  instruction("0110 cccc dddddddd", ({ c, d }, stream) => {
    const { name, holds } = CONDITIONS[c];
    const displacement = branchDisplacement(stream, d);
    const run = (e: Emitter): void => {
      const target = displacement.target(e);
      e.idle(2);
      e.when(holds, () => {
        e.cost(2);
        e.jump(target);
      });
      if (holds === true) return;
      e.idle(2);
      if (displacement.words > 0) {
        e.cost(2);
        e.refill();
      }
      e.prefetch();
    };
    const size = BRANCH_SIZES[displacement.words];
    return { name: holds === true ? "bra" : `b${name}`, size, operands: [displacement], cost: 4, run };
  }),

  instruction("0101 cccc 11001 ddd", ({ c, d }, stream) => {
    const displacement = new Displacement(stream, 1);
    const run = (e: Emitter): void => {
      const target = displacement.target(e);
      e.idle(2);
      e.faultPc = e.next;
      e.when(CONDITIONS[c].holds, () => e.idle(2));
      e.when(CONDITIONS[c ^ 1].holds, () => {
        const count = e.let(`d${d} - 1 & 65535`);
        const decrement = (): void => setRegister(e, `d${d}`, 2, count);
        e.when(`${count} !== 65535`, () => e.jump(target, decrement));
        // The 68000 has begun to follow the branch by the time it sees that the count has run out.
        e.abandonFetch(target);
        decrement();
        e.cost(4);
      });
      e.refill();
      e.prefetch();
    };
    return { name: `db${CONDITIONS[c].name}`, operands: [`d${d}`, displacement], cost: 6, run };
  }),

  instruction("0101 cccc 11 eeeeee", ({ c, e: field }, stream) => {
    const { name, holds } = CONDITIONS[c];
    const operand = new Operand(stream, field, 1, DATA & ALTERABLE);
    const run = (e: Emitter): void => {
      const value = e.let(`${holds} ? -1 : 0`);
      overwrite(e, operand, `(${value} & 2)`, () => value);
    };
    return { name: `s${name}`, operands: [operand], cost: operand.inRegister ? 4 : 6, run };
  }),

  instruction("0100 1110 11 eeeeee", ({ e: field }, stream) => {
    const operand = new Operand(stream, field, 4, CONTROL);
    return { name: "jmp", operands: [operand], cost: 4, run: (e) => e.jump(jumpTarget(e, operand)) };
  }),

  instruction("0100 1110 10 eeeeee", ({ e: field }, stream) => {
    const operand = new Operand(stream, field, 4, CONTROL);
    const run = (e: Emitter): void => {
      const target = jumpTarget(e, operand);
      e.expectReturn();
      e.faultPc = e.next;
      e.jump(target, () => push(e, e.next));
    };
    return { name: "jsr", operands: [operand], cost: 5, run };
  }),

  instruction("0100 1110 0111 0101", () => ({
    name: "rts",
    operands: [],
    cost: 10,
    run: (e) => returnFromSubroutine(e, 0),
  })),

  instruction68020("0100 1110 0111 0100", (_, stream) => {
    const run = (e: Emitter): void => returnFromSubroutine(e, literal(e, 2));
    return { name: "rtd", operands: [immediate(stream, 2)], cost: 10, run };
  }),

  instruction("0100 1110 0111 0001", () => ({ name: "nop", operands: [], cost: 2, run: (e) => e.prefetch() })),
];
