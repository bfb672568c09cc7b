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
    let previous = bytes[0];
    let changes = previous !== this.left || previous !== this.right ? 1 : 0;
    for (let i = 1; i < bytes.length; i++) {
      changes += Math.min(bytes[i] ^ previous, 1);
      previous = bytes[i];
    }
    this.changes += changes;
    this.left = this.right = previous;
    this.lefts.set(bytes, this.length);
    this.rights.set(bytes, this.length);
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
