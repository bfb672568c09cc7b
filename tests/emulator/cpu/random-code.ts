import type { CpuType } from "../../../emulator/cpu/cpu.ts";
import { disassemble } from "../../../emulator/cpu/disassemble.ts";
import { DESCRIPTIONS } from "../../../emulator/cpu/isa/decode.ts";

/** Marsaglia's xorshift. */
export class Random {
  private state: number;

  constructor(seed: number) {
    this.state = Math.imul(seed + 1, 0x9e3779b1);
  }

  long(): number {
    this.state ^= this.state << 13;
    this.state ^= this.state >>> 17;
    this.state ^= this.state << 5;
    return this.state;
  }

  below(limit: number): number {
    return Math.floor(((this.long() >>> 0) / 2 ** 32) * limit);
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.below(choices.length)];
  }

  /** A long that is often near the edge of a byte, a word or a long. */
  operand(): number {
    const edge = this.pick([0, 0, 0x20, 0x80, 0x100, 0x8000, 0x10000, 0x80000000]) + this.below(5) - 2;
    return this.pick([this.long(), this.long(), this.long() >> this.below(32), edge | 0]);
  }
}

export interface RandomInstruction {
  readonly words: number[];
  readonly text: string;
}

export function instructionIn(words: readonly number[], type: CpuType, address = 0): RandomInstruction {
  const { text, length } = disassemble({ read16: (at) => words[(at - address) / 2] ?? 0 }, address, type);
  return { words: words.slice(0, length / 2), text };
}

/** A legal instruction. Many of its extension words are small and even, which keeps addresses near their registers. */
export function randomInstruction(random: Random, type: CpuType, address = 0): RandomInstruction {
  for (;;) {
    // A draw among descriptions finds RTS as often as MOVE. A draw among opcodes brings out the addressing modes.
    const pattern = random.below(3) ? random.pick(DESCRIPTIONS).pattern.replaceAll(" ", "") : "x".repeat(16);
    const opcode = Number.parseInt(
      pattern.replace(/[a-z]/g, () => String(random.below(2))),
      2,
    );
    const extension = (): number => random.long() & random.pick([0xffff, 0xffff, 0xf73e, 0x1ffe, 0x3e, 0]);
    const instruction = instructionIn([opcode, ...Array.from({ length: 10 }, extension)], type, address);
    if (!instruction.text.startsWith("dc.w")) return instruction;
  }
}
