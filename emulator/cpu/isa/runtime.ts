import { GuestError } from "../../errors.ts";
import { hex } from "../../hex.ts";
import { unstackFrame68020 } from "../exceptions.ts";

function countOnes(word: number): number {
  const pairs = (word & 0x5555) + ((word >> 1) & 0x5555);
  const nibbles = (pairs & 0x3333) + ((pairs >> 2) & 0x3333);
  const bytes = (nibbles + (nibbles >> 4)) & 0x0f0f;
  return (bytes + (bytes >> 8)) & 0x1f;
}

/** The 68000 divides by shifting and subtracting, and each of 15 steps takes one of three paths through microcode. */
function unsignedDivideClocks(dividend: number, divisor: number): number {
  if (dividend >>> 16 >= divisor) return 6;
  const subtrahend = divisor * 0x10000;
  let remainder = dividend >>> 0;
  let clocks = 72;
  for (let step = 0; step < 15; step++) {
    remainder *= 2;
    if (remainder < 2 ** 32) clocks += remainder >= subtrahend ? 2 : 4;
    if (remainder >= subtrahend) remainder -= subtrahend;
  }
  return clocks;
}

/** DIVS divides magnitudes. Each 0 among the quotient's top 15 bits costs 2 clocks, and the signs cost a little. */
function signedDivideClocks(dividend: number, divisor: number): number {
  const quotient = Math.trunc(Math.abs(dividend / divisor));
  if (quotient > 0xffff) return dividend < 0 ? 14 : 12;
  const signs = dividend < 0 ? (divisor < 0 ? 4 : 6) : divisor < 0 ? 2 : 0;
  return 116 + signs + 2 * (15 - countOnes(quotient >> 1));
}

/** The quotient and remainder of a 64-bit dividend, or undefined if the quotient needs more than 32 bits. */
function divide64(high: number, low: number, divisor: number, signed: boolean): [number, number] | undefined {
  const dividend = (BigInt(signed ? high : high >>> 0) << 32n) | BigInt(low >>> 0);
  const by = BigInt(signed ? divisor : divisor >>> 0);
  const quotient = dividend / by;
  if (quotient !== (signed ? BigInt.asIntN : BigInt.asUintN)(32, quotient)) return undefined;
  return [Number(quotient) | 0, Number(dividend % by) | 0];
}

function unimplemented(name: string, address: number): never {
  throw new GuestError(`the instruction ${name.toUpperCase()} at ${hex(address)} is not implemented`);
}

/** What generated code calls, by this name, for work too long to write in line. */
export const runtime = {
  countOnes,
  unsignedDivideClocks,
  signedDivideClocks,
  divide64,
  unstackFrame68020,
  unimplemented,
};
