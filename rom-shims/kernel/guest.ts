import type { Bus } from "../../emulator/bus/bus.ts";
import type { Cpu } from "../../emulator/cpu/cpu.ts";
import type { Memory } from "../../emulator/memory.ts";
import type { Kernel } from "./kernel.ts";

/**
 * All that guest software has of the machine: timed accesses, the processor's registers, and the kernel's services.
 * No chip can be reached through it, and no memory for free.
 */
export interface Guest extends Omit<Kernel, "bus" | "cpu" | "loop" | "observers"> {
  readonly bus: Memory & Pick<Bus, "writeEach">;
  readonly cpu: Pick<Cpu, "r" | "sr" | "cacr" | "setAddressMode" | "jump" | "returnFromException">;
}

/**
 * RAM without time, for the three managers that keep the system's own tables there: Memory, Resource and Device.
 * Each changes them in one step, which no interrupt may see half done, and then pays for the whole.
 */
export type Ram = Pick<Bus, "ramView" | "debug" | "bytes" | "store">;
