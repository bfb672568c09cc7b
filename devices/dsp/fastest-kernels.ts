import { image } from "./kernels.image.ts";
import type { Kernels, MakeKernel } from "./kernels.ts";
import { plainKernels } from "./plain-kernels.ts";

/** TypeScript declares this only together with the DOM. */
declare const WebAssembly: {
  Memory: new (pages: { initial: number }) => Pick<Kernels, "buffer">;
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: Omit<Kernels, "buffer"> };
};

const PAGE_SIZE = 64 * 1024;

let compiled: object | undefined;

export function simdKernels(size: number, makeKernel: MakeKernel): Kernels {
  compiled ??= new WebAssembly.Module(Uint8Array.from(atob(image), (character) => character.charCodeAt(0)));
  const memory = new WebAssembly.Memory({ initial: Math.ceil(size / PAGE_SIZE) });
  const { convolve, addSteps, ring } = new WebAssembly.Instance(compiled, { host: { memory, makeKernel } }).exports;
  return { buffer: memory.buffer, convolve, addSteps, ring };
}

/** With `size` bytes of memory, or a little more. */
export function fastestKernels(size: number, makeKernel: MakeKernel = () => 0): Kernels {
  try {
    return simdKernels(size, makeKernel);
  } catch {
    // The host lacks WebAssembly or its SIMD, forbids it, or has no address space for its guard pages.
    return plainKernels(size, makeKernel);
  }
}
