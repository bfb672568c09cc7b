import { TICKS_PER_SECOND } from "../../devices/time.ts";
import { ii } from "./macintosh-ii.ts";
import { INPUT_CARD, MB, type Model } from "./model.ts";

/**
 * What the IIci, the LC III and the Quadra 700 have in common. The 68020's integer core stands in for their 68030 and
 * 68040, and Gestalt says so, which keeps programs away from the instructions that it lacks.
 */
export const FAST = {
  cpu: "68020",
  ticksPerCycle: TICKS_PER_SECOND / 25_000_000,
  memoryWidth: 32,
  screen: { width: 640, height: 480 },
  romBase: 0x40800000,
  // All that 24-bit addresses reach.
  ramSize: 8 * MB,
  channels: 2,
  via1: 0x50f00000,
  via1PortA: { output: 0, direction: 0x10 },
  asc: 0x50f14000,
  egret: 0,
  inputCard: INPUT_CARD,
  has: { ...ii.has, waveTables: false, realVia2: false, tickFromVia2: false, mmuAddressing: true },
  // The dispatch is fitted to ASCTester's count of interrupts on a real LC III.
  costs: { ...ii.costs, interruptDispatch: 220 },
} as const satisfies Partial<Model>;

export const FAST_IDENTITY = { romVersion: 0x67c, processor: 3, mmu: 0 } as const;
