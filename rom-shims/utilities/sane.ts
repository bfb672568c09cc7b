// SANE's arithmetic, conversions and elementary functions, carried out in doubles: 53 of an extended's 64 bits count.

import { hex } from "../../emulator/hex.ts";
import { extendedBytes, readExtended } from "../../emulator/media/extended.ts";
import { type Field, i16, i32, ptr, readBytes, writeBytes } from "../../emulator/media/fields.ts";
import { ONE } from "../../emulator/media/fixed.ts";
import { costs } from "../kernel/costs.ts";
import type { Guest } from "../kernel/guest.ts";
import { arg, ref } from "../kernel/parameters.ts";
import { pascal } from "../kernel/signature.ts";
import { FRACT_ONE, toLong } from "./fixed-point.ts";

function format(
  size: number,
  get: (view: DataView) => number,
  set: (view: DataView, x: number) => void,
): Field<number> {
  const read: Field<number>["read"] = (memory, address) => get(new DataView(readBytes(memory, address, size).buffer));
  const write: Field<number>["write"] = (memory, address, x) => {
    const bytes = new Uint8Array(size);
    set(new DataView(bytes.buffer), x);
    writeBytes(memory, address, bytes);
  };
  return { size, aligned: true, read, copy: read, write, format: String };
}

/** To the nearest, halves to even. */
function roundToIntegral(x: number): number {
  const nearest = Math.round(x);
  return nearest - x === 0.5 && nearest % 2 !== 0 ? nearest - 1 : nearest;
}

/** What does not fit becomes the most negative integer. */
function toInteger(x: number, bits: number): number {
  const rounded = roundToIntegral(x);
  return Math.abs(rounded) < 2 ** (bits - 1) ? rounded : -(2 ** (bits - 1));
}

const extended = format(
  10,
  (view) => readExtended(new Uint8Array(view.buffer), 0),
  (view, x) => new Uint8Array(view.buffer).set(extendedBytes(x)),
);

/** By bits 13-11 of the opword: extended, double, single, none, integer, long integer, comp. */
// biome-ignore format: one line for each format
const FORMATS: readonly (Field<number> | undefined)[] = [
  extended,
  format(8, (view) => view.getFloat64(0), (view, x) => view.setFloat64(0, x)),
  format(4, (view) => view.getFloat32(0), (view, x) => view.setFloat32(0, x)),
  undefined,
  format(2, (view) => view.getInt16(0), (view, x) => view.setInt16(0, toInteger(x, 16))),
  format(4, (view) => view.getInt32(0), (view, x) => view.setInt32(0, toInteger(x, 32))),
  format(8, (view) => Number(view.getBigInt64(0)), (view, x) => view.setBigInt64(0, BigInt(toInteger(x, 64)))),
];

const [FOCMP, FOCPX, FOX2Z] = [0x08, 0x0a, 0x10];

/** Operations that replace an extended destination, by the opword's low byte. */
const WITH_SOURCE: Record<number, ((destination: number, source: number) => number) | undefined> = {
  0: (destination, source) => destination + source, // FOADD
  2: (destination, source) => destination - source, // FOSUB
  4: (destination, source) => destination * source, // FOMUL
  6: (destination, source) => destination / source, // FODIV
  14: (_, source) => source, // FOZ2X
};
const IN_PLACE: Record<number, ((destination: number) => number) | undefined> = {
  13: (x) => -x, // FONEG
  15: Math.abs, // FOABS
  18: Math.sqrt, // FOSQRT
  20: roundToIntegral, // FORTI
  22: Math.trunc, // FOTTI
};

/** X, N, Z, V and C after a comparison. */
const [LESS, EQUAL, GREATER, UNORDERED] = [0b11001, 0b00100, 0b00000, 0b00010];

/** _FP68K takes an opword, a destination address and, for most operations, a source address. */
function fp68k(guest: Guest): void {
  const { bus, cpu } = guest;
  guest.pay(costs.step, 3);
  const returnAddress = guest.pop32();
  const opword = bus.read16(guest.sp);
  guest.sp += 2;
  const operation = opword & 0xff;
  const other = FORMATS[(opword >> 11) & 7];
  const [binary, unary] = [WITH_SOURCE[operation], IN_PLACE[operation]];
  const destination = guest.pop32();

  if (unary) {
    extended.write(bus, destination, unary(extended.read(bus, destination)));
  } else if (other && binary) {
    extended.write(bus, destination, binary(extended.read(bus, destination), other.read(bus, guest.pop32())));
  } else if (other && operation === FOX2Z) {
    other.write(bus, destination, extended.read(bus, guest.pop32()));
  } else if (other && (operation === FOCMP || operation === FOCPX)) {
    const [a, b] = [extended.read(bus, destination), other.read(bus, guest.pop32())];
    cpu.sr = (cpu.sr & ~0x1f) | (a < b ? LESS : a > b ? GREATER : a === b ? EQUAL : UNORDERED);
  } else {
    throw guest.crash(`FP68K ($A9EB, opword ${hex(opword, 4)}) at ${hex(returnAddress - 2)} is not implemented`);
  }
  cpu.jump(returnAddress);
}

/** The elementary functions that replace their one argument, by opword. */
const ELEMENTARY: Record<number, ((x: number) => number) | undefined> = {
  0: Math.log, // FOLNX
  2: Math.log2, // FOLOG2X
  4: Math.log1p, // FOLN1X
  6: (x) => Math.log1p(x) / Math.LN2, // FOLOG21X
  8: Math.exp, // FOEXPX
  10: (x) => 2 ** x, // FOEXP2X
  12: Math.expm1, // FOEXP1X
  14: (x) => Math.expm1(x * Math.LN2), // FOEXP21X
  24: Math.sin, // FOSINX
  26: Math.cos, // FOCOSX
  28: Math.tan, // FOTANX
  30: Math.atan, // FOATANX
};
const [FOXPWRI, FOXPWRY] = [0x8010, 0x8012];

/** _Elems68K is called as _FP68K is. Programs make wave tables and pitches with it. */
function elems68k(guest: Guest): void {
  const { bus, cpu } = guest;
  guest.pay(costs.step, 30);
  const returnAddress = guest.pop32();
  const opword = bus.read16(guest.sp);
  guest.sp += 2;
  const destination = guest.pop32();
  const exponent = opword === FOXPWRI ? i16 : opword === FOXPWRY ? extended : undefined;
  const operation = exponent ? (x: number): number => x ** exponent.read(bus, guest.pop32()) : ELEMENTARY[opword];
  if (!operation) {
    throw guest.crash(`Elems68K ($A9EC, opword ${hex(opword, 4)}) at ${hex(returnAddress - 2)} is not implemented`);
  }
  extended.write(bus, destination, operation(extended.read(bus, destination)));
  cpu.jump(returnAddress);
}

export const saneRoutines = {
  X2Fix: pascal("X2Fix", [arg("x", ref(extended))], i32, { trap: 0xa844 }),
  X2Frac: pascal("X2Frac", [arg("x", ref(extended))], i32, { trap: 0xa846 }),
};

/** For a result that is longer than a long, the caller puts its address where the result would go. */
const Fix2X = pascal("Fix2X", [arg("x", i32)], ptr, { trap: 0xa843 });
const Frac2X = pascal("Frac2X", [arg("x", i32)], ptr, { trap: 0xa845 });
const RESULT_OFFSET = 8;

export function installSaneTraps(guest: Guest): void {
  const { traps, bus } = guest;
  const widening =
    (one: number) =>
    (x: number): number => {
      const result = bus.read32(guest.sp + RESULT_OFFSET);
      extended.write(bus, result, x / one);
      return result;
    };
  traps.installAll(saneRoutines, { X2Fix: (x) => toLong(x * ONE), X2Frac: (x) => toLong(x * FRACT_ONE) });
  traps.install(Fix2X, widening(ONE));
  traps.install(Frac2X, widening(FRACT_ONE));
  const pack4 = { name: "FP68K", trap: 0xa9eb, run: (): void => fp68k(guest) };
  traps.installAddress(pack4, guest.routines.add(pack4));
  const pack5 = { name: "Elems68K", trap: 0xa9ec, run: (): void => elems68k(guest) };
  traps.installAddress(pack5, guest.routines.add(pack5));
}
