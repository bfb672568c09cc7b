import { LINES_PER_FRAME, TICKS_PER_SAMPLE } from "../../../devices/time.ts";
import type { Model } from "../../../emulator/models/model.ts";
import type { Timing } from "../../../sound-manager/validator/report.ts";
import type { WatchedCall } from "./watch/watcher.ts";

/** The samples that a FIFO gives between two refills. */
const HALF_FIFO = 512;

/** Counts the processor cycles of each kind of call. */
export class Stopwatch {
  /** The cycles between two refills of the sound hardware. */
  readonly deadline: number;
  private readonly calls = new Map<string, { count: number; worst: number; total: number; urgent: boolean }>();

  constructor(private readonly model: Model) {
    const refill = model.has.soundBuffer ? LINES_PER_FRAME : HALF_FIFO;
    this.deadline = Math.round((refill * TICKS_PER_SAMPLE) / model.ticksPerCycle);
  }

  get timings(): Timing[] {
    return [...this.calls].map(([call, { count, worst, total, urgent }]) => {
      return { call, count, worst, mean: Math.round(total / count), deadline: urgent ? this.deadline : null };
    });
  }

  /** Enters a call that ended at the tick `now`, and returns its cycles. */
  time({ name, start, nestedTicks, interruptTime }: WatchedCall, now: number): number {
    const cycles = Math.round((now - start - nestedTicks) / this.model.ticksPerCycle);
    // All the selectors of one routine count as one kind.
    const call = name.replace(/ '.*/s, "");
    const sums = this.calls.get(call) ?? { count: 0, worst: 0, total: 0, urgent: false };
    this.calls.set(call, sums);
    sums.count++;
    sums.worst = Math.max(sums.worst, cycles);
    sums.total += cycles;
    sums.urgent ||= interruptTime === true;
    return cycles;
  }
}
