import { BLOCK_LENGTH } from "../../devices/converter.ts";
import {
  allocate,
  callHost,
  compile,
  doWhile,
  f32,
  f32x4,
  f64,
  i32,
  set,
  Type,
  v128,
  when,
} from "../../devices/dsp/wasm.ts";

/** The line tap works on pages of so many frames. */
export const PAGE_FRAMES = 4096;

/** A step is placed to within this many binary places of a frame. That fraction is its phase. */
const PHASE_BITS = 14;
export const PHASES = 1 << PHASE_BITS;

/** Floats in a vector, and bytes in a float. */
const LANES = 4;
const FLOAT = 4;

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

/** Adds up one kernel for each step of a staircase. In JavaScript this loop would be most of a run's time. */
export class Staircase {
  /** Frames that a sum needs: the kernels reach beyond the page. */
  readonly sumLength: number;

  private readonly bytes: Uint8Array;
  private readonly sum: Float32Array;
  private readonly run: (...parameters: number[]) => void;

  /** A step's kernel starts in the frame after it. A sample clock meets few phases, so each is made on first use. */
  constructor(length: number, makeKernel: (phase: number, kernel: Float32Array) => void) {
    // Sums are read in aligned vectors, so a kernel is read from up to three zeros before its start.
    const vectors = Math.ceil((length + LANES - 1) / LANES);
    const rowBytes = (vectors + 1) * LANES * FLOAT;
    this.sumLength = PAGE_FRAMES + (vectors + 1) * LANES;

    const SUM = BLOCK_LENGTH;
    const KERNEL_BY_PHASE = SUM + this.sumLength * FLOAT;
    let nextRow = KERNEL_BY_PHASE + PHASES * 4 + LANES * FLOAT;
    const memory = allocate(nextRow + PHASES * rowBytes);
    this.bytes = new Uint8Array(memory.buffer, 0, BLOCK_LENGTH);
    this.sum = new Float32Array(memory.buffer, SUM, this.sumLength);

    const make = (phase: number): number => {
      const row = nextRow;
      nextRow += rowBytes;
      makeKernel(phase, new Float32Array(memory.buffer, row, length));
      new Int32Array(memory.buffer, KERNEL_BY_PHASE)[phase] = row;
      return row;
    };

    const { i32: int, f32: float, f64: double } = Type;
    // biome-ignore format: a listing
    this.run = compile(
      memory,
      make,
      { i: int, end: int, last: int, slope: float, first: double, period: double, origin: double, scale: double,
        pageStart: double, phases: double },
      { byte: int, place: int, phase: int, kernel: int, at: int, frames: double, size: Type.v128 },
      ({ i, end, last, slope, first, period, origin, scale, pageStart, phases,
         byte, place, phase, kernel, at, frames, size }) => [
        doWhile([
          set(byte, i32.load8_u(0, i)),
          when(i32.ne(byte, last),
            set(size, f32x4.splat(f32.mul(f32.convert_i32_s(i32.sub(byte, last)), slope))),
            set(last, byte),

            // Where the step falls, as in `frameAt`, and the kernel for that phase
            set(frames, f64.mul(f64.sub(f64.mul(f64.add(first, f64.convert_i32_s(i)), period), origin), scale)),
            set(place, i32.trunc_f64_s(f64.nearest(f64.mul(f64.sub(frames, pageStart), phases)))),
            set(phase, i32.and(place, i32.const(PHASES - 1))),
            set(kernel, i32.load(KERNEL_BY_PHASE, i32.shl(phase, i32.const(2)))),
            when(i32.eqz(kernel), set(kernel, callHost(phase))),

            // sum += size * kernel, from the next frame on
            set(at, i32.shl(i32.add(i32.shr_s(place, i32.const(PHASE_BITS)), i32.const(1)), i32.const(2))),
            set(kernel, i32.sub(kernel, i32.and(at, i32.const(LANES * FLOAT - 1)))),
            set(at, i32.and(at, i32.const(-LANES * FLOAT))),
            ...Array.from({ length: vectors }, (_, vector) => vector * LANES * FLOAT).map((offset) =>
              v128.store(SUM + offset, at,
                f32x4.add(v128.load(SUM + offset, at), f32x4.mul(size, v128.load(offset, kernel))))),
          ),
          set(i, i32.add(i, i32.const(1))),
        ], i32.lt_u(i, end)),
      ],
    );
  }

  /** Adds the steps from `last` through `bytes[from]` to `bytes[to - 1]`, a step of one being `slope` high. */
  add(sum: Float32Array, grid: Grid, bytes: Uint8Array, from: number, to: number, last: number, slope: number): void {
    // Channels share the module's memory, so each brings the part of its sum that will change, and takes it away.
    const start = Math.max(0, Math.floor(frameAt(grid, from)) - LANES);
    const end = Math.floor(frameAt(grid, to - 1)) + this.sumLength - PAGE_FRAMES + 1;
    this.sum.set(sum.subarray(start, end), start);
    this.bytes.set(bytes);
    this.run(from, to, last, slope, grid.first, grid.period, grid.origin, grid.scale, grid.pageStart, PHASES);
    sum.set(this.sum.subarray(start, end), start);
  }
}
