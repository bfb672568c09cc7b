/** TypeScript declares this only together with the DOM. */
declare const WebAssembly: {
  Memory: new (pages: { initial: number; maximum: number; shared: true }) => { buffer: ArrayBufferLike };
};

const PAGE_SIZE = 64 * 1024;
/** What a machine weighs with the collector, which therefore lets at most 128 dead ones lie. */
const BALLAST = 512 * 1024;

/** A refusal takes V8 several full collections, so one is enough. */
let refused = false;

/**
 * A machine's RAM, cleared. Of WebAssembly's shared memory only the pages that are touched take time or room. A plain
 * buffer is cleared byte by byte, and V8 collects its whole heap after every eight.
 */
export function newRam(size: number): Uint8Array {
  if (refused) return new Uint8Array(size);
  const pages = Math.ceil(size / PAGE_SIZE);
  try {
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages, shared: true });
    Object.assign(memory, { ballast: new ArrayBuffer(BALLAST) });
    if (memory.buffer instanceof SharedArrayBuffer) return new Uint8Array(memory.buffer, 0, size);
  } catch {
    // The host lacks WebAssembly or shared memory, forbids one, or has no address space for the guard pages.
  }
  refused = true;
  return new Uint8Array(size);
}
