import type { Size } from "../bus-controller.ts";
import type { CpuType } from "../registers.ts";
import type { Emitter } from "./emitter.ts";
import type { InstructionStream } from "./stream.ts";

/** One decoded instruction: how it is written, and what it does. */
export interface Instruction {
  /** Undefined for a word that starts no instruction. */
  readonly name: string | undefined;
  readonly size?: Size;
  readonly operands: readonly { toString(): string }[];
  /** The 68020's clocks in the cache case, without those of its addressing modes. */
  readonly cost: number;
  readonly privileged?: boolean;
  /** Its steps, in the order of the 68000's bus cycles. */
  run(e: Emitter): void;
}

/** The opcode's fields, by the letters that the pattern gives them. */
export type Fields = Readonly<Record<string, number>>;

export interface InstructionDescription {
  /** The 16 bits of the opcode: digits are fixed, letters name fields, and spaces are for the reader. */
  readonly pattern: string;
  readonly since: CpuType;
  /** Calls `reject` if the fields make no such instruction. */
  readonly decode: (fields: Fields, stream: InstructionStream) => Instruction;
}

export function instruction(pattern: string, decode: InstructionDescription["decode"]): InstructionDescription {
  return { pattern, since: "68000", decode };
}

export function instruction68020(pattern: string, decode: InstructionDescription["decode"]): InstructionDescription {
  return { pattern, since: "68020", decode };
}

export const REJECTED = Symbol("not this instruction");

export function reject(): never {
  throw REJECTED;
}

/** The usual two-bit size field. */
export function sizeOf(field: number): Size {
  return ([1, 2, 4] as const)[field] ?? reject();
}
