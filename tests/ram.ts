// Takes the place of emulator/bus/ram.ts. V8 collects its whole heap after every 64 MB of plain buffers, which is every
// eighth boot, and that costs a test more than its machine does. It does not count shared memory, and of WebAssembly's
// only the pages that are touched take room.
const PAGE = 0x10000;

export function newRam(size: number): Uint8Array {
  if (size % PAGE !== 0) return new Uint8Array(size);
  const pages = size / PAGE;
  return new Uint8Array(new WebAssembly.Memory({ initial: pages, maximum: pages, shared: true }).buffer);
}
