import type { AddressWindow } from "../../bus/address-map.ts";
import type { Bus } from "../../bus/bus.ts";
import { decode } from "../isa/decode.ts";
import type { Instruction } from "../isa/description.ts";
import { InstructionStream } from "../isa/stream.ts";
import type { CpuType } from "../registers.ts";

export interface Decoded {
  readonly address: number;
  readonly length: number;
  readonly instruction: Instruction;
}

/** The longest instruction has 11 words, and the 68000's queue runs two ahead. */
const REACH = 26;

/** The memory that code may be translated from: RAM and ROM, where a fetch does nothing but take time. */
export class CodeMemory {
  constructor(
    readonly bus: Bus,
    readonly type: CpuType,
  ) {}

  /** Undefined where only the bus can say what a fetch does. */
  kindAt(address: number): "ram" | "rom" | undefined {
    const window = this.windowAt(address);
    return address & 1 || window?.onAccess ? undefined : window?.memory;
  }

  windowAt(address: number): AddressWindow | undefined {
    return this.bus.decoder.find(address);
  }

  word(address: number): number {
    return this.bus.debug.read16(address);
  }

  decode(address: number): Decoded | undefined {
    if (!this.kindAt(address) || this.windowAt(address) !== this.windowAt(address + REACH)) return undefined;
    const stream = new InstructionStream(this.type, address, (offset) => this.word(address + offset));
    const instruction = decode(stream);
    return { address, length: stream.length, instruction };
  }

  /** Where in RAM the word at `address` lies, if it does. */
  ramOffset(address: number): number | undefined {
    const window = this.windowAt(address);
    return window?.memory === "ram" ? this.bus.memoryOffset(window, address) : undefined;
  }
}
