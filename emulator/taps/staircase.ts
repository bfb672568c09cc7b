import { BLOCK_LENGTH } from "../../devices/converter.ts";
import { fastestKernels } from "../../devices/dsp/fastest-kernels.ts";
import { FLOAT, type Kernels, LANES, PHASE_BITS } from "../../devices/dsp/kernels.ts";

/** The line tap works on pages of so many frames. */
export const PAGE_FRAMES = 4096;

export const PHASES = 1 << PHASE_BITS;

/** The bytes lie at address 0. After them come the filters' delays, a page of stereo, and the sum. */
const DELAYS = BLOCK_LENGTH;
const SAMPLES = DELAYS + 4 * Float64Array.BYTES_PER_ELEMENT;
const WORD = Int16Array.BYTES_PER_ELEMENT;
const SUM = SAMPLES + 2 * PAGE_FRAMES * WORD;

/** A circuit's poles, as the feedback coefficients of a digital filter at some rate. */
export interface Poles {
  readonly lowPass1: number;
  readonly lowPass2: number;
  readonly amplifier: number;
  readonly coupling: number;
}

/** Evenly spaced instants: number i lies `((first + i) * period - origin) * scale - pageStart` frames into the page. */
export interface Grid {
  first: number;
  period: number;
  origin: number;
  scale: number;
  pageStart: number;
}

/** Every instant is worked out afresh, so that it depends on no rounding before it. */
export function frameAt({ first, period, origin, scale, pageStart }: Grid, i: number): number {
  return ((first + i) * period - origin) * scale - pageStart;
}

/** Adds up one kernel for each step of a staircase, and lets the sum ring on. */
export class Staircase {
  /** Frames that a sum needs: the kernels reach beyond the page. */
  readonly sumLength: number;
  /** As `ring` leaves them. */
  readonly samples: Int16Array;

  private readonly delays: Float64Array;
  private readonly bytes: Uint8Array;
  private readonly sum: Float32Array;
  private readonly kernelByPhase: number;
  private readonly kernelSize: number;
  private readonly loops: Kernels;

  /** A step's kernel starts in the frame after it. A sample clock meets few phases, so each is made on first use. */
  constructor(
    length: number,
    private readonly poles: Poles,
    makeKernel: (phase: number, kernel: Float32Array) => void,
  ) {
    // Sums are read in aligned vectors, so a kernel is read from up to three zeros before its start.
    const vectors = Math.max(4, Math.ceil((length + LANES - 1) / LANES));
    const rowBytes = (vectors + 1) * LANES * FLOAT;
    this.sumLength = PAGE_FRAMES + (vectors + 1) * LANES;

    this.kernelSize = vectors * LANES * FLOAT;
    this.kernelByPhase = SUM + this.sumLength * FLOAT;
    let nextRow = this.kernelByPhase + PHASES * 4 + LANES * FLOAT;
    this.loops = fastestKernels(nextRow + PHASES * rowBytes, (phase) => {
      const { buffer } = this.loops;
      const row = nextRow;
      nextRow += rowBytes;
      makeKernel(phase, new Float32Array(buffer, row, length));
      new Int32Array(buffer, this.kernelByPhase, PHASES)[phase] = row;
      return row;
    });
    this.bytes = new Uint8Array(this.loops.buffer, 0, BLOCK_LENGTH);
    this.delays = new Float64Array(this.loops.buffer, DELAYS, 4);
    this.samples = new Int16Array(this.loops.buffer, SAMPLES, 2 * PAGE_FRAMES);
    this.sum = new Float32Array(this.loops.buffer, SUM, this.sumLength);
  }

  /** Adds the steps from `last` through `bytes[from]` to `bytes[to - 1]`, a step of one being `slope` high. */
  add(sum: Float32Array, grid: Grid, bytes: Uint8Array, from: number, to: number, last: number, slope: number): void {
    // Channels share the module's memory, so each brings the part of its sum that will change, and takes it away.
    const start = Math.max(0, Math.floor(frameAt(grid, from)) - LANES);
    const end = Math.floor(frameAt(grid, to - 1)) + this.sumLength - PAGE_FRAMES + 1;
    this.sum.set(sum.subarray(start, end), start);
    this.bytes.set(bytes);
    const { loops, kernelByPhase, kernelSize } = this;
    const { first, period, origin, scale, pageStart } = grid;
    loops.addSteps(from, to, last, slope, first, period, origin, scale, pageStart, SUM, kernelByPhase, kernelSize);
    sum.set(this.sum.subarray(start, end), start);
  }

  /** Filters part of a sum to every `stride`th of `samples` from `at`, and again `twin` samples further on. */
  ring(sum: Float32Array, delays: Float64Array, at: number, stride: number, twin: number): void {
    const { lowPass1, lowPass2, amplifier, coupling } = this.poles;
    this.sum.set(sum);
    this.delays.set(delays);
    const out = SAMPLES + WORD * at;
    this.loops.ring(SUM, sum.length, DELAYS, out, WORD * stride, WORD * twin, lowPass1, lowPass2, amplifier, coupling);
    delays.set(this.delays);
  }
}
