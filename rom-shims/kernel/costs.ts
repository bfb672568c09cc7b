import type { CostColumn, MeasuredLoop, ModelName } from "../../emulator/models/model.ts";
import { MODELS } from "../../emulator/models/models.ts";

/** Processor cycles for one unit of work, with its RAM accesses, on each model. */
export type Cost = Readonly<Record<ModelName, number>>;

export function cyclesOn(model: ModelName, cost: Cost): number {
  return cost[model];
}

function row(cycles: (column: CostColumn) => number): Cost {
  return Object.fromEntries(Object.values(MODELS).map(({ name, costs }) => [name, cycles(costs)])) as Cost;
}

/** Measured on a 68k loop in tests/rom-shims/calibration, which holds it within 15%. */
function measured(loop: MeasuredLoop): Cost {
  return row((column) => column.measured[loop]);
}

/** Counted, not measured: on a 68000 with no video beside it, and on a II. */
function estimate(mc68000: number, mc68020: number): Cost {
  return row((column) => countedOn(column, mc68000, mc68020));
}

function countedOn({ counted }: CostColumn, mc68000: number, mc68020: number): number {
  return counted.factor * { mc68000, mc68020 }[counted.on];
}

/** What TypeScript guests pay for computing. Their accesses to chips and to record fields are timed by the bus. */
export const costs = {
  // Control flow
  routine: estimate(60, 30),
  trapDispatch: estimate(120, 60),
  interruptDispatch: row((column) => column.interruptDispatch ?? countedOn(column, 200, 110)),
  /** Bookkeeping of a few dozen instructions: one queue element, one command, one selector. */
  step: estimate(300, 130),

  // Memory, per byte or block
  copyByte: measured("copyByte"),
  clearByte: measured("clearByte"),
  heapBlock: estimate(90, 40),

  // Drawing
  /** Clipping and setting up, before the first pixel. */
  drawCall: estimate(2000, 1000),
  drawRow: estimate(120, 60),
  /** One pass over one byte of pixels. */
  drawByte: estimate(8, 3),
  regionEdge: estimate(60, 30),

  // Sound, per sample
  /** The loop around one store to a chip or the sound buffer, without the store. */
  outputSample: measured("outputSample"),
  fetchSample: measured("fetchSample"),
  resampleSample: measured("resampleSample"),
  interpolateSample: measured("interpolateSample"),
  scaleSample: measured("scaleSample"),
  mixSample: measured("mixSample"),
  clipSample: measured("clipSample"),
  convertSample: measured("convertSample"),
  fourToneSample: measured("fourToneSample"),
  expandMace3Sample: measured("expandMace3Sample"),
  expandMace6Sample: measured("expandMace6Sample"),
  compressMaceSample: estimate(260, 140),
  expandImaSample: measured("expandImaSample"),
  expandLawSample: measured("expandLawSample"),

  // Speech: the budget of a table-driven synthesizer, which is all that a 68000 has time for
  speechSample: estimate(80, 60),
  /** Looking up, timing and intoning one phoneme. */
  speechPhoneme: estimate(4000, 1800),
} as const satisfies Record<string, Cost>;
