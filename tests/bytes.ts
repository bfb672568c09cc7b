// Making and reading the big-endian bytes that tests in every folder need.

export const words = (...values: number[]) => Uint8Array.from(values.flatMap((value) => [value >> 8, value]));
export const longs = (...values: number[]) => words(...values.flatMap((value) => [value >>> 16, value]));
export const joined = (...parts: Uint8Array[]) => new Uint8Array(Buffer.concat(parts));
export const hexOf = (bytes: Uint8Array) => Buffer.from(bytes).toString("hex");

/** Seeded bytes that never repeat in step with any buffer. */
export function noise(length: number, seed = 1): Uint8Array {
  let state = seed;
  return Uint8Array.from({ length }, () => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    return state >>> 24;
  });
}
