import { CLOCK_22254, type SampleClock } from "./sample-clock.ts";

/** Samples are unsigned, and this is silence. */
export const MID_SCALE = 0x80;

export const BLOCK_LENGTH = 1024;

/** The bytes that entered a converter at `length` consecutive edges of `clock`. The arrays are reused. */
export interface SampleBlock {
  readonly clock: SampleClock;
  readonly firstEdge: number;
  readonly length: number;
  readonly stereo: boolean;
  readonly lefts: Uint8Array;
  /** Equal to `lefts` in mono. */
  readonly rights: Uint8Array;
}

/** How many of these bytes differ from the one after them. It compares four at a time. */
function changesAmong(bytes: DataView, from: number, to: number): number {
  let changes = 0;
  for (; from + 4 < to; from += 4) {
    const differences = bytes.getInt32(from, true) ^ bytes.getInt32(from + 1, true);
    const nonZero = (((differences & 0x7f7f7f7f) + 0x7f7f7f7f) | differences) >>> 7;
    changes += Math.imul(nonZero & 0x01010101, 0x01010101) >>> 24;
  }
  for (; from + 1 < to; from++) if (bytes.getUint8(from) !== bytes.getUint8(from + 1)) changes++;
  return changes;
}

/**
 * An 8-bit digital-to-analog converter. Its chip gives it something at every edge of the sample clock, if only the
 * order to hold, and it passes the bytes on in blocks.
 */
export class Converter implements SampleBlock {
  left = MID_SCALE;
  right = MID_SCALE;
  /** How often the output has moved. */
  changes = 0;
  listener: ((block: SampleBlock) => void) | undefined = undefined;

  clock = CLOCK_22254;
  firstEdge = 1;
  length = 0;
  stereo = false;
  readonly lefts = new Uint8Array(BLOCK_LENGTH);
  readonly rights = new Uint8Array(BLOCK_LENGTH);
  private readonly leftView = new DataView(this.lefts.buffer);

  /** The first edge that has not been served. */
  get nextEdge(): number {
    return this.firstEdge + this.length;
  }

  put(left: number, right: number): void {
    if (left !== this.left || right !== this.right) this.changes++;
    this.lefts[this.length] = this.left = left;
    this.rights[this.length] = this.right = right;
    if (++this.length === BLOCK_LENGTH) this.flush();
  }

  /** `put` for each byte, on both sides. There must be room for them in the block. */
  putMono(bytes: Uint8Array): void {
    const { length } = this;
    if (bytes[0] !== this.left || bytes[0] !== this.right) this.changes++;
    this.lefts.set(bytes, length);
    this.rights.set(bytes, length);
    this.changes += changesAmong(this.leftView, length, length + bytes.length);
    this.left = this.right = bytes[bytes.length - 1];
    this.length += bytes.length;
    if (this.length === BLOCK_LENGTH) this.flush();
  }

  /** Keeps the present output for some edges. */
  hold(edges: number): void {
    if (!this.stereo) this.right = this.left;
    if (this.listener === undefined) {
      this.firstEdge += edges;
      return;
    }
    while (edges > 0) {
      const end = Math.min(this.length + edges, BLOCK_LENGTH);
      this.lefts.fill(this.left, this.length, end);
      this.rights.fill(this.right, this.length, end);
      edges -= end - this.length;
      this.length = end;
      if (end === BLOCK_LENGTH) this.flush();
    }
  }

  setFormat(clock: SampleClock, stereo: boolean, now: number): void {
    this.flush();
    this.clock = clock;
    this.stereo = stereo;
    this.firstEdge = clock.edgeAt(now) + 1;
  }

  flush(): void {
    if (this.length === 0) return;
    this.listener?.(this);
    this.firstEdge += this.length;
    this.length = 0;
  }
}
