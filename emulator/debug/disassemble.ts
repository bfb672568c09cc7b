import { decode } from "../cpu/isa/decode.ts";
import { InstructionStream } from "../cpu/isa/stream.ts";
import type { CpuType } from "../cpu/registers.ts";
import { hex } from "../hex.ts";
import type { Memory } from "../memory.ts";

/** One instruction, as text. */
export interface Disassembly {
  readonly text: string;
  /** In bytes. */
  readonly length: number;
}

const SUFFIX = { 1: ".b", 2: ".w", 4: ".l" } as const;

/** One instruction in Motorola's syntax, or `dc.w` for a word that starts none. Pass `bus.debug` as the memory. */
export function disassemble(memory: Pick<Memory, "read16">, address: number, type: CpuType): Disassembly {
  const stream = new InstructionStream(type, address, (offset) => memory.read16(address + offset));
  const { name, size, operands } = decode(stream);
  if (name === undefined) return { text: `dc.w    ${hex(stream.opcode, 4)}`, length: 2 };
  const mnemonic = name + (size ? SUFFIX[size] : "");
  return { text: `${mnemonic.padEnd(7)} ${operands.join(",")}`.trimEnd(), length: stream.length };
}
