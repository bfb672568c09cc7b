import type { CpuType } from "../registers.ts";

/** Bits of an extension word that decide what an instruction does, and are more than data to it. */
export interface Selector {
  readonly offset: number;
  readonly mask: number;
  readonly value: number;
}

/** The words of one instruction, as its description decodes them. */
export class InstructionStream {
  readonly opcode: number;
  readonly is68000: boolean;
  /** The interpreter keeps a handler for each set of values that these take. */
  readonly selectors: Selector[] = [];
  /** Bytes decoded so far. */
  length = 2;

  constructor(
    type: CpuType,
    /** Like `wordAt`, only for the instruction's text: one handler serves every address and all data. */
    readonly address: number,
    readonly wordAt: (offset: number) => number,
  ) {
    this.opcode = wordAt(0);
    this.is68000 = type === "68000";
  }

  /** Passes over extension words, and returns the offset of the first. */
  skip(words: number): number {
    this.length += 2 * words;
    return this.length - 2 * words;
  }

  /** Bits of the next extension word, or of the one at `offset`. */
  select(mask: number, offset: number = this.skip(1)): number {
    const value = this.wordAt(offset) & mask;
    this.selectors.push({ offset, mask, value });
    return value;
  }

  /** The signed number in 0, 1 or 2 words. */
  numberAt(offset: number, words: number): number {
    if (words === 0) return 0;
    const high = this.wordAt(offset) << 16;
    return words === 1 ? high >> 16 : high | this.wordAt(offset + 2);
  }
}
