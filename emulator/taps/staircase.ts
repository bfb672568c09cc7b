import { BLOCK_LENGTH } from "../../devices/converter.ts";

/** A step's place is in frames, with this many bits of fraction: its phase. */
const PHASE_BITS = 14;
export const PHASES = 1 << PHASE_BITS;

/** Frames that are summed at a time. Each kernel has as many zeros on either side. */
export const TILE = 8;

/** Adds up the kernels of a run of steps, which is where the line tap spends its time. */
export class Staircase {
  /** In the order of first use. A sample clock meets few phases, so they stay in the cache. */
  private readonly kernels: Float64Array;
  /** By phase; 0 until it is made. */
  private readonly kernelStarts = new Int32Array(PHASES);
  private used = TILE;

  private steps = 0;
  private readonly sizes = new Float64Array(BLOCK_LENGTH);
  private readonly firstFrames = new Int32Array(BLOCK_LENGTH);
  /** For each step, what to add to a frame's number to index its kernel. */
  private readonly origins = new Int32Array(BLOCK_LENGTH);

  constructor(
    private readonly length: number,
    private readonly makeKernel: (phase: number, kernel: Float64Array) => void,
  ) {
    this.kernels = new Float64Array(PHASES * (length + TILE) + TILE);
  }

  /** Notes a step, up to a block of them, in the order of their places. */
  step(size: number, place: number): void {
    const phase = place & (PHASES - 1);
    const firstFrame = (place >> PHASE_BITS) + 1;
    const step = this.steps++;
    this.sizes[step] = size;
    this.firstFrames[step] = firstFrame;
    this.origins[step] = (this.kernelStarts[phase] || this.make(phase)) - firstFrame;
  }

  /**
   * Adds the steps noted to `sum`, and returns whether there were any. A tile of frames stays in registers while every
   * kernel that touches it is added. Each `| 0` spares V8 an overflow check.
   */
  // biome-ignore format: rows of two and four
  addTo(sum: Float64Array): boolean {
    const { kernels, length, sizes, firstFrames, origins, steps } = this;
    for (let frame = 0, first = 0, end = 0; first < steps; frame += TILE) {
      frame = Math.max(frame, firstFrames[first]);
      while (end < steps && firstFrames[end] < frame + TILE) end++;
      let a = sum[frame], b = sum[frame + 1], c = sum[frame + 2], d = sum[frame + 3];
      let e = sum[frame + 4], f = sum[frame + 5], g = sum[frame + 6], h = sum[frame + 7];
      for (let step = first; step < end; step++) {
        const size = sizes[step];
        const at = (origins[step] + frame) | 0;
        a += size * kernels[at];           b += size * kernels[(at + 1) | 0];
        c += size * kernels[(at + 2) | 0]; d += size * kernels[(at + 3) | 0];
        e += size * kernels[(at + 4) | 0]; f += size * kernels[(at + 5) | 0];
        g += size * kernels[(at + 6) | 0]; h += size * kernels[(at + 7) | 0];
      }
      sum[frame] = a;     sum[frame + 1] = b; sum[frame + 2] = c; sum[frame + 3] = d;
      sum[frame + 4] = e; sum[frame + 5] = f; sum[frame + 6] = g; sum[frame + 7] = h;
      while (first < steps && firstFrames[first] + length <= frame + TILE) first++;
    }
    this.steps = 0;
    return steps > 0;
  }

  private make(phase: number): number {
    const start = this.used;
    this.makeKernel(phase, this.kernels.subarray(start, start + this.length));
    this.kernelStarts[phase] = start;
    this.used += this.length + TILE;
    return start;
  }
}
