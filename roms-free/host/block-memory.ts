// Guest memory as a library user holds it.

import { readBytes, writeBytes } from "../../emulator/media/fields.ts";
import type { Memory } from "../../emulator/memory.ts";

/** Guest memory, by the number or by the block. */
export interface BlockMemory extends Memory {
  /** A copy of `length` bytes, up to 16 MB. */
  readBytes(address: number, length: number): Uint8Array;
  /** Stores bytes from an address on. As with `write8`, only RAM takes them. */
  writeBytes(address: number, bytes: Uint8Array): void;
}

export function withBlocks(memory: Memory): BlockMemory {
  return {
    ...memory,
    readBytes: (address, length) => readBytes(memory, address, length),
    writeBytes: (address, bytes) => writeBytes(memory, address, bytes),
  };
}
