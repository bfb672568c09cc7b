// The 80-bit extended float of SANE and the 68881: a sign, a 15-bit exponent and a 64-bit significand whose
// leading one is stored. AIFF and the longer sound headers keep their sample rate in one.
import { viewOf } from "./bytes.ts";

const BIAS = 16383;
const NOT_FINITE = 0x7fff;

export function readExtended(bytes: Uint8Array, offset: number = 0): number {
  const view = viewOf(bytes);
  const sign = bytes[offset] & 0x80 ? -1 : 1;
  const exponent = view.getUint16(offset) & 0x7fff;
  const significand = view.getUint32(offset + 2) / 2 ** 31 + view.getUint32(offset + 6) / 2 ** 63;
  if (exponent === NOT_FINITE) return significand % 1 === 0 ? sign * Infinity : Number.NaN;
  return significand === 0 ? sign * 0 : sign * significand * 2 ** (exponent - BIAS);
}

export function extendedBytes(value: number): Uint8Array {
  const bytes = new Uint8Array(10);
  const view = viewOf(bytes);
  const sign = value < 0 || Object.is(value, -0) ? 0x8000 : 0;
  const magnitude = Math.abs(value);
  if (magnitude === 0) {
    view.setUint16(0, sign);
  } else if (!Number.isFinite(value)) {
    view.setUint16(0, sign | NOT_FINITE);
    view.setUint32(2, Number.isNaN(value) ? 0x4000_0000 : 0);
  } else {
    let exponent = Math.min(Math.floor(Math.log2(magnitude)), 1023);
    if (2 ** exponent > magnitude) exponent--; // log2 rounds up just below a power of two
    const high = (magnitude / 2 ** exponent) * 2 ** 31;
    view.setUint16(0, sign | (exponent + BIAS));
    view.setUint32(2, high);
    view.setUint32(6, (high % 1) * 2 ** 32);
  }
  return bytes;
}
