const LENGTH = 32;

/** Stands for however many instructions ran as translated code, which keeps no record. */
export const GAP = -1;

/** The addresses of the latest instructions, for a crash report. */
export class History {
  private readonly ring = new Float64Array(LENGTH);
  private count = 0;

  record(address: number): void {
    this.ring[this.count & (LENGTH - 1)] = address;
    // Once full, the count cycles through a second lap, so that it stays a small integer.
    this.count = this.count + 1 < 2 * LENGTH ? this.count + 1 : LENGTH;
  }

  /** Oldest first. */
  latest(wanted: number): number[] {
    const length = Math.min(wanted, this.count, LENGTH);
    return Array.from({ length }, (_, i) => this.ring[(this.count - length + i) & (LENGTH - 1)]);
  }
}
