/** Motorola's notation: `$00A8`. */
export function hex(value: number, digits: number = 8): string {
  const bits = digits >= 8 ? value >>> 0 : value & (16 ** digits - 1);
  return `$${bits.toString(16).toUpperCase().padStart(digits, "0")}`;
}
