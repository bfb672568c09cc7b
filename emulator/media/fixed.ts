/** 1.0 in 16.16 fixed point, which is carried as its bits. */
export const ONE = 0x10000;

/** The nearest `Fixed`. It is not wrapped to 32 bits, so that a caller can see that it does not fit. */
export function toFixed(value: number): number {
  return Math.round(value * ONE);
}

export function fromFixed(bits: number): number {
  return bits / ONE;
}
