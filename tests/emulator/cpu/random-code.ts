import type { CpuType } from "../../../emulator/cpu/cpu.ts";
import { DESCRIPTIONS } from "../../../emulator/cpu/isa/decode.ts";
import { disassemble } from "../../../emulator/debug/disassemble.ts";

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

/** The bits of the first extension words that are not reserved. */
const MEANINGFUL: readonly [RegExp, number[]][] = [
  [/^(chk2|cmp2|moves)/, [0xf800]],
  [/^cas2/, [0xf1c7, 0xf1c7]],
  [/^cas/, [0x01c7]],
  [/^(mul|div).l?\.l/, [0x7c07]],
  [/^bf(tst|chg|clr|set)/, [0x0fff]],
  [/^bf/, [0x7fff]],
  [/^(b(tst|chg|clr|set)|callm) +#/, [0x00ff]],
];

/** A draw among descriptions finds RTS as often as MOVE, so a third of the draws are among all opcodes instead. */
export const ALL_PATTERNS = [
  ...DESCRIPTIONS.map(({ pattern }) => pattern),
  ...Array<string>(50).fill("xxxx xxxx xx eeeeee"),
];

/** A legal instruction. Many of its extension words are small, which keeps addresses near their registers. */
export function randomInstruction(
  random: Random,
  type: CpuType,
  address = 0,
  patterns = ALL_PATTERNS,
): RandomInstruction {
  // The full formats of the indexed modes are too rare to be left to chance.
  const indexed = random.below(4) === 0;
  const fullFormat = (): number => (random.long() & 0xfef7) | 0x100;
  const extension = (): number =>
    indexed
      ? random.pick([fullFormat(), fullFormat(), 0, 0, 0, 4, 8, 0xffff, 0xffe2])
      : random.long() & random.pick([0xffff, 0xffff, 0xf73e, 0x1ffe, 0x3e, 0]);
  for (;;) {
    const pattern = random.pick(patterns).replaceAll(" ", "");
    let opcode = Number.parseInt(
      pattern.replace(/[a-z]/g, () => String(random.below(2))),
      2,
    );
    if (indexed && pattern.endsWith("eeeeee"))
      opcode = (opcode & ~0o77) | (random.below(4) ? 0o60 + random.below(8) : 0o73);
    const { words, text } = instructionIn([opcode, ...Array.from({ length: 10 }, extension)], type, address);
    if (text.startsWith("dc.w")) continue;
    const masks = MEANINGFUL.find(([mnemonic]) => mnemonic.test(text))?.[1] ?? [];
    return { text, words: words.map((word, i) => word & (masks[i - 1] ?? 0xffff)) };
  }
}
