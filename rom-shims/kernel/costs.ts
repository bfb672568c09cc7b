import type { ModelName } from "../../emulator/models/model.ts";

/** Processor cycles for one unit of work, with its RAM accesses, on the Plus, SE, II and LC. */
export type Cost = readonly [plus: number, se: number, ii: number, lc: number];

const COLUMN = { plus: 0, se: 1, ii: 2, lc: 3 } as const;

export function cyclesOn(model: ModelName, cost: Cost): number {
  return cost[COLUMN[model]];
}

/**
 * A cost that was counted, not measured: on a 68000 with no video beside it, and on a II. The factors are typical of the
 * measured rows, for video sharing the RAM (Plus, SE) and for a bus half as wide (LC).
 */
function estimate(mc68000: number, mc68020: number): Cost {
  return [1.45 * mc68000, 1.2 * mc68000, mc68020, 1.2 * mc68020];
}

/**
 * What TypeScript guests pay for computing. Their accesses to chips and to record fields are timed by the bus.
 * Rows of four are measured on the 68k loops in tests/rom-shims/calibration, which holds them within 15%.
 */
export const costs = {
  // Control flow
  routine: estimate(60, 30),
  trapDispatch: estimate(120, 60),
  interruptDispatch: estimate(200, 110),
  /** Bookkeeping of a few dozen instructions: one queue element, one command, one selector. */
  step: estimate(300, 130),

  // Memory, per byte or block
  copyByte: [8, 6.5, 2.7, 4.7],
  clearByte: [5, 4, 1.4, 2.4],
  heapBlock: estimate(90, 40),

  // Sound, per sample
  /** The loop around one store to a chip or the sound buffer, without the store. */
  outputSample: [21, 17, 7, 7],
  fetchSample: [20, 16, 11, 11],
  resampleSample: [40, 32, 18, 18],
  interpolateSample: [172, 152, 76, 76],
  scaleSample: [40, 32, 21, 21],
  mixSample: [33, 26, 18, 18],
  clipSample: [40, 32, 21, 21],
  convertSample: [39, 32, 17, 17],
  fourToneSample: [213, 178, 89, 89],
  expandMace3Sample: [211, 174, 77, 77],
  expandMace6Sample: [210, 183, 102, 122],
  compressMaceSample: estimate(260, 140),
  expandImaSample: [131, 113, 54, 58],
  expandLawSample: [53, 45, 25, 25],

  // Speech: the budget of a table-driven synthesizer, which is all that a 68000 has time for
  speechSample: estimate(80, 60),
  /** Looking up, timing and intoning one phoneme. */
  speechPhoneme: estimate(4000, 1800),
} as const satisfies Record<string, Cost>;
