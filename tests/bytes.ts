// Making and reading the big-endian bytes that tests in every folder need.

export const words = (...values: number[]) => Uint8Array.from(values.flatMap((value) => [value >> 8, value]));
export const longs = (...values: number[]) => words(...values.flatMap((value) => [value >>> 16, value]));
export const joined = (...parts: Uint8Array[]) => new Uint8Array(Buffer.concat(parts));
export const hexOf = (bytes: Uint8Array) => Buffer.from(bytes).toString("hex");

/** Seeded bytes that never repeat in step with any buffer. */
export function noise(length: number, seed = 1): Uint8Array {
  const bytes = new Uint8Array(length);
  for (let i = 0, state = seed; i < length; i++) {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    bytes[i] = state >>> 24;
  }
  return bytes;
}
