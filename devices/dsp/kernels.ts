/** Floats in a vector, and bytes in a float. */
export const LANES = 4;
export const FLOAT = 4;

/** `addSteps` places a step to within this many binary places of a frame. That fraction is its phase. */
export const PHASE_BITS = 14;

/** Returns the address of the kernel for a phase, and enters it in the table. */
export type MakeKernel = (phase: number) => number;

/** The filters' inner loops, with the memory that they work in. Addresses and sizes are in bytes. */
export interface Kernels {
  readonly buffer: ArrayBuffer;

  /**
   * Makes `count` floats, at least one, `stride` apart at `out`: the signal at `index * step` and every `step` after.
   * `row` holds it from frame `origin`. The `phases + 1` kernels lie at address 0, each a multiple of eight taps.
   */
  // biome-ignore format: where, what and how
  convolve(
    index: number, step: number, origin: number, row: number, out: number, count: number,
    kernelSize: number, phases: number, stride: number,
  ): void;

  /**
   * Adds to `sum` a kernel for each change among the bytes at addresses `i` up to `end`, which follow `last`. Byte i
   * falls `((first + i) * period - origin) * scale - pageStart` frames in. Sums are read in aligned vectors, so a kernel
   * is read from up to three zeros before its start. `kernelSize` is four vectors or more.
   */
  // biome-ignore format: what, when and where
  addSteps(
    i: number, end: number, last: number, slope: number,
    first: number, period: number, origin: number, scale: number, pageStart: number,
    sum: number, kernelByPhase: number, kernelSize: number,
  ): void;

  /**
   * Passes `count` floats at `sum`, at least one, through a second-order and two first-order recursive filters, whose
   * four delays are the doubles at `state`. The 16-bit results go `stride` apart at `out`, and again `twin` further on.
   */
  // biome-ignore format: where, and the feedback
  ring(
    sum: number, count: number, state: number, out: number, stride: number, twin: number,
    lowPass1: number, lowPass2: number, amplifier: number, coupling: number,
  ): void;
}
