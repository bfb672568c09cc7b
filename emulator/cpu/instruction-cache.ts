const CACHE_LINES = 64;

const ENABLE = 1;
const FREEZE = 2;
const CLEAR_ENTRY = 4;
const CLEAR = 8;
const EMPTY = -1;

/** The 68020's 64 longs of direct-mapped cache. It decides what a fetch costs, but never supplies stale code. */
export class InstructionCache {
  /** The address that each line holds. */
  readonly tags = new Int32Array(CACHE_LINES).fill(EMPTY);
  control = 0;

  /** Whether a miss replaces its line. */
  get fills(): boolean {
    return this.control === ENABLE;
  }

  /** A write to CACR, with CAAR at `address`. A cache that is turned off forgets its lines. */
  command(cacr: number, address: number): void {
    this.control = cacr & (ENABLE | FREEZE);
    if (cacr & CLEAR || !(cacr & ENABLE)) this.tags.fill(EMPTY);
    else if (cacr & CLEAR_ENTRY) this.tags[lineOf(address)] = EMPTY;
  }

  hits(address: number): boolean {
    return this.tags[lineOf(address)] === (address & ~3);
  }

  fill(address: number): void {
    if (this.fills) this.tags[lineOf(address)] = address & ~3;
  }
}

export function lineOf(address: number): number {
  return (address >> 2) & (CACHE_LINES - 1);
}
