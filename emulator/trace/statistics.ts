export interface Statistics {
  /** How often each source raised an enabled interrupt. Those that never did are left out. */
  readonly interrupts: Readonly<Record<string, number>>;
  readonly underruns: number;
  readonly overruns: number;
  /** Bytes that were written to a full FIFO, and lost. */
  readonly droppedWrites: number;
  /** Time that the processor spent stopped or waiting. */
  readonly idleTicks: number;
}

/** What was counted between two readings. */
export function statisticsSince(before: Statistics, now: Statistics): Statistics {
  const interrupts = Object.entries(now.interrupts)
    .map(([source, count]) => [source, count - (before.interrupts[source] ?? 0)] as const)
    .filter(([, count]) => count > 0);
  return {
    interrupts: Object.fromEntries(interrupts),
    underruns: now.underruns - before.underruns,
    overruns: now.overruns - before.overruns,
    droppedWrites: now.droppedWrites - before.droppedWrites,
    idleTicks: now.idleTicks - before.idleTicks,
  };
}
