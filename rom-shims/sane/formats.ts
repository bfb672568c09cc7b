// SANE's number formats and its environment word.

import { extendedBytes, readExtended } from "../../emulator/media/extended.ts";
import { type Field, ptr, readBytes, u16, writeBytes } from "../../emulator/media/fields.ts";
import { globals } from "../../emulator/media/record.ts";

/** The environment word has the rounding direction in bits 14-13, the exceptions in 12-8 and their halts in 4-0. */
export const SaneGlobals = globals({ FPState: [0xa4a, u16], haltVector: [0xa4c, ptr] });

export const Exception = { invalid: 1, underflow: 2, overflow: 4, divByZero: 8, inexact: 16 } as const;

/** Halves go to the even neighbour. */
function toNearest(x: number): number {
  const nearest = Math.round(x);
  return nearest - x === 0.5 && nearest % 2 !== 0 ? nearest - 1 : nearest;
}

export function roundToIntegral(x: number, environment: number): number {
  return [toNearest, Math.ceil, Math.floor, Math.trunc][(environment >> 13) & 3](x);
}

export interface Format extends Field<number> {
  /** Of an integer format: magnitudes from here up do not fit, and become its negative. */
  readonly limit?: number;
}

function format(
  size: number,
  get: (view: DataView) => number,
  set: (view: DataView, x: number) => void,
  limit?: number,
): Format {
  const read: Format["read"] = (memory, address) => get(new DataView(readBytes(memory, address, size).buffer));
  const write: Format["write"] = (memory, address, x) => {
    const bytes = new Uint8Array(size);
    set(new DataView(bytes.buffer), x);
    writeBytes(memory, address, bytes);
  };
  return { size, aligned: true, read, copy: read, write, format: String, limit };
}

export const extended: Format = format(
  10,
  (view) => readExtended(new Uint8Array(view.buffer), 0),
  (view, x) => new Uint8Array(view.buffer).set(extendedBytes(x)),
);

/** By bits 13-11 of the opword: extended, double, single, none, integer, long integer, comp. */
// biome-ignore format: one line for each format
export const FORMATS: readonly (Format | undefined)[] = [
  extended,
  format(8, (view) => view.getFloat64(0), (view, x) => view.setFloat64(0, x)),
  format(4, (view) => view.getFloat32(0), (view, x) => view.setFloat32(0, x)),
  undefined,
  format(2, (view) => view.getInt16(0), (view, x) => view.setInt16(0, x), 2 ** 15),
  format(4, (view) => view.getInt32(0), (view, x) => view.setInt32(0, x), 2 ** 31),
  format(8, (view) => Number(view.getBigInt64(0)), (view, x) => view.setBigInt64(0, BigInt(x)), 2 ** 63),
];

export const isNegative = (x: number): boolean => x < 0 || Object.is(x, -0);
