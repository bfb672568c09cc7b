import { TICKS_PER_SECOND } from "../../devices/time.ts";
import type { Machine } from "../../emulator/machine.ts";
import { statisticsSince } from "../../emulator/trace/statistics.ts";

/** The figures of a run. */
export interface Summary {
  model: string;
  /** Null on a machine without a system. */
  soundManager: string | null;
  seconds: number;
  /** Of the processor's clock. */
  cycles: number;
  interrupts: Record<string, number>;
  underruns: number;
  overruns: number;
  /** Bytes that were written to a full FIFO, and lost. */
  droppedWrites: number;
  /** The share of the time that the processor was not idle, from 0 to 1. */
  cpuLoad: number;
}

/** Returns a function that sums up what the machine has done since this call. */
export function summarizeFromNow(machine: Machine, soundManager: string | null): () => Summary {
  const start = machine.clock.now;
  const before = machine.statistics;
  return (): Summary => {
    const { model, statistics, clock } = machine;
    const { interrupts, underruns, overruns, droppedWrites, idleTicks } = statisticsSince(before, statistics);
    const ticks = clock.now - start;
    return {
      model: model.name,
      soundManager,
      seconds: ticks / TICKS_PER_SECOND,
      cycles: Math.floor(ticks / model.ticksPerCycle),
      interrupts,
      underruns,
      overruns,
      droppedWrites,
      cpuLoad: ticks === 0 ? 0 : Math.round(1e4 * (1 - idleTicks / ticks)) / 1e4,
    };
  };
}
