/** A machine's RAM, cleared. The tests, which boot thousands of machines, have their own in tests/ram.ts. */
export function newRam(size: number): Uint8Array {
  return new Uint8Array(size);
}
