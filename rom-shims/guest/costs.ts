import type { ModelName } from "../../emulator/models/model.ts";

/** Processor cycles for one unit of work, with its RAM accesses: on a 68000 with no video beside it, and on a II. */
export type Cost = readonly [mc68000: number, mc68020: number];

/** How much longer the same code takes when video shares the RAM (Plus, SE) or the bus is half as wide (LC). */
const SLOWDOWN: Record<ModelName, number> = { plus: 1.3, se: 1.12, ii: 1, lc: 1.2 };

export function cyclesOn(model: ModelName, cost: Cost): number {
  return cost[model === "plus" || model === "se" ? 0 : 1] * SLOWDOWN[model];
}

/** What TypeScript guests pay for computing. Their accesses to chips and to record fields are timed by the bus. */
export const costs = {
  // Control flow
  routine: [60, 30],
  trapDispatch: [120, 60],
  interruptDispatch: [200, 110],
  /** Bookkeeping of a few dozen instructions: one queue element, one command, one selector. */
  step: [300, 130],

  // Memory, per byte or block
  copyByte: [6, 2.5],
  clearByte: [3.5, 1.5],
  heapBlock: [90, 40],

  // Sound, per sample
  /** The loop around one store to a chip or the sound buffer, without the store. */
  outputSample: [20, 8],
  fetchSample: [22, 14],
  resampleSample: [40, 22],
  interpolateSample: [130, 60],
  scaleSample: [20, 14],
  mixSample: [26, 16],
  clipSample: [30, 16],
  convertSample: [30, 16],
  fourToneSample: [130, 70],
  expandMace3Sample: [130, 70],
  expandMace6Sample: [130, 70],
  compressMaceSample: [260, 140],
  expandImaSample: [150, 80],
  expandLawSample: [40, 22],
} as const satisfies Record<string, Cost>;
