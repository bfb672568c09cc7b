import { aCode, aFlag, aString, bitsOf, type Check, listOf, someBytes } from "../checks.ts";
import { hex } from "../hex.ts";
import type { Memory } from "../memory.ts";
import { fromFixed } from "./fixed.ts";
import { decodeMacRoman, encodeMacRoman, fourCC, fourCCText } from "./mac-roman.ts";

/** A type as it lies in guest memory. `Live` may follow later changes to that memory; `Plain` is a copy. */
export interface Field<Live, Put = Live, Plain = Live> {
  /** In bytes. */
  readonly size: number;
  /** The 68000 reaches anything wider than a byte only at an even address. */
  readonly aligned: boolean;
  read(memory: Memory, address: number): Live;
  /** Stores a value. Of a record, only the fields that are given. */
  write(memory: Memory, address: number, value: Put): void;
  /** The value as it is now, which later changes to memory leave alone. */
  copy(memory: Memory, address: number): Plain;
  format(value: Plain): string;
  /** @internal Of what a library user gives for it. */
  readonly check?: Check;
  /** @internal An array's element, or a record's fields, for declaring it in another language. */
  readonly element?: Field<unknown, never, unknown>;
  /** @internal */
  readonly fields?: Readonly<Record<string, Field<unknown, never, unknown>>>;
}

/** A type that fits a register. */
export interface Scalar<T> extends Field<T> {
  readonly size: 1 | 2 | 4;
  /** Ignores the bits above `size`. */
  decode(bits: number): T;
  encode(value: T): number;
}

export function readBits(memory: Memory, address: number, size: 1 | 2 | 4): number {
  return size === 4 ? memory.read32(address) : size === 2 ? memory.read16(address) : memory.read8(address);
}

export function writeBits(memory: Memory, address: number, size: 1 | 2 | 4, bits: number): void {
  if (size === 4) memory.write32(address, bits);
  else if (size === 2) memory.write16(address, bits);
  else memory.write8(address, bits);
}

export function scalar<T>(
  size: 1 | 2 | 4,
  decode: (bits: number) => T,
  encode: (value: T) => number,
  format: (value: T) => string = String,
  check?: Check,
): Scalar<T> {
  const read = (memory: Memory, address: number): T => decode(readBits(memory, address, size));
  return {
    size,
    aligned: size > 1,
    decode,
    encode,
    format,
    check,
    read,
    copy: read,
    write: (memory, address, value) => writeBits(memory, address, size, encode(value)),
  };
}

const FITS = { 1: bitsOf(1), 2: bitsOf(2), 4: bitsOf(4) };

function integer(
  size: 1 | 2 | 4,
  signed: boolean,
  format?: (value: number) => string,
  check: Check = FITS[size],
): Scalar<number> {
  const spare = 32 - 8 * size;
  const decode = (bits: number): number => (signed ? (bits << spare) >> spare : (bits << spare) >>> spare);
  return scalar(size, decode, decode, format, check);
}

const formatFixed = (bits: number): string => String(Number(fromFixed(bits).toFixed(5)));

export const u8: Scalar<number> = integer(1, false);
export const i8: Scalar<number> = integer(1, true);
export const u16: Scalar<number> = integer(2, false);
export const i16: Scalar<number> = integer(2, true);
export const u32: Scalar<number> = integer(4, false);
export const i32: Scalar<number> = integer(4, true);
/** A pointer, handle or ProcPtr. */
export const ptr: Scalar<number> = integer(4, false, hex, bitsOf(4));
/** 16.16 fixed point, carried as its bits: 1.0 is `ONE`. */
export const fixed: Scalar<number> = integer(4, true, formatFixed);
export const unsignedFixed: Scalar<number> = integer(4, false, formatFixed);

export const bool: Scalar<boolean> = scalar(1, (bits) => (bits & 0xff) !== 0, Number, String, aFlag);

/** Every byte below $80 is the same character in Mac OS Roman and in JavaScript. */
const BEYOND_ASCII = 0x80808080;

function codeFromBits(bits: number): string {
  if (bits & BEYOND_ASCII) return fourCCText(bits);
  return String.fromCharCode(bits >>> 24, (bits >> 16) & 0xff, (bits >> 8) & 0xff, bits & 0xff);
}

function bitsFromCode(code: string): number {
  let bits = 0;
  for (let index = 0; index < 4; index++) {
    const character = index < code.length ? code.charCodeAt(index) : 0x20;
    if (character > 0x7f) return fourCC(code.padEnd(4)) | 0;
    bits = (bits << 8) | character;
  }
  return bits;
}

/** A four-character code. Shorter text is padded with spaces. */
export const osType: Scalar<string> = scalar(4, codeFromBits, bitsFromCode, (code) => JSON.stringify(code), aCode);

export function readBytes(memory: Memory, address: number, length: number): Uint8Array {
  const data = new Uint8Array(Math.max(0, length));
  for (let index = 0; index < length; index++) data[index] = memory.read8(address + index);
  return data;
}

export function writeBytes(memory: Memory, address: number, data: Uint8Array): void {
  for (let index = 0; index < data.length; index++) memory.write8(address + index, data[index]);
}

export function bytes(size: number): Field<Uint8Array> {
  const read = (memory: Memory, address: number): Uint8Array => readBytes(memory, address, size);
  return {
    size,
    aligned: false,
    read,
    copy: read,
    write: (memory, address, data) => writeBytes(memory, address, data.subarray(0, size)),
    format: () => `${size} bytes`,
    check: someBytes,
  };
}

/** A length byte and Mac OS Roman text, in `size` bytes. Longer text is cut. */
export function pascalString(size: number): Field<string> {
  const read = (memory: Memory, address: number): string =>
    decodeMacRoman(readBytes(memory, address + 1, Math.min(memory.read8(address), size - 1)));
  return {
    size,
    aligned: false,
    read,
    copy: read,
    write(memory: Memory, address: number, text: string): void {
      const data = encodeMacRoman(text).subarray(0, size - 1);
      memory.write8(address, data.length);
      writeBytes(memory, address + 1, data);
    },
    format: (text) => JSON.stringify(text),
    check: aString,
  };
}

export const str255: Field<string> = pascalString(256);

export interface ArrayView<Live, Put> {
  (index: number): Live;
  set(index: number, value: Put): void;
}

/** Indices are not checked: several records end in an array that the caller may make longer. */
export function array<Live, Put, Plain>(
  element: Field<Live, Put, Plain>,
  length: number,
): Field<ArrayView<Live, Put>, readonly Put[], Plain[]> {
  const { size } = element;
  return {
    size: size * length,
    aligned: element.aligned,
    element,
    read: (memory, address) =>
      Object.assign((index: number) => element.read(memory, address + index * size), {
        set: (index: number, value: Put) => element.write(memory, address + index * size, value),
      }),
    write(memory: Memory, address: number, values: readonly Put[]): void {
      for (const [index, value] of values.entries()) element.write(memory, address + index * size, value);
    },
    copy: (memory, address) => Array.from({ length }, (_, index) => element.copy(memory, address + index * size)),
    format: (values) => (length > 4 ? "[…]" : `[${values.map((value) => element.format(value)).join(", ")}]`),
    check:
      element.check && ((values, name) => ArrayBuffer.isView(values) || listOf(element.check as Check)(values, name)),
  };
}

export interface TrailingBytes extends ArrayView<number, number> {
  readonly address: number;
}

/** Bytes that end a record, and go on for as long as its block does. Its size, its copies and the trace leave them out. */
export const trailingBytes: Field<TrailingBytes, Uint8Array, undefined> = {
  size: 0,
  aligned: false,
  element: u8,
  read: (memory, address) => Object.assign(array(u8, 0).read(memory, address), { address }),
  write: writeBytes,
  copy: () => undefined,
  format: () => "",
  check: someBytes,
};
