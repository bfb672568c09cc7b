import { D1 } from "../../emulator/cpu/registers.ts";
import { bool, i16, i32, ptr, readBytes, str255, u32, writeBytes } from "../../emulator/media/fields.ts";
import { decodeMacRoman, encodeMacRoman, pascalBytes } from "../../emulator/media/mac-roman.ts";
import type { Guest } from "../kernel/guest.ts";
import { arg, text } from "../kernel/parameters.ts";
import { inRegisters, pascal } from "../kernel/signature.ts";
import type { MemoryManager } from "../memory/memory-manager.ts";
import { resultOf, valueOrCode } from "../result-codes.ts";
import { order, withoutMarks } from "./names.ts";

/** In the trap word of a string comparison. */
const [IGNORE_MARKS, RESPECT_CASE] = [0x0200, 0x0400];

const logical = (name: string, trap: number) => pascal(name, [arg("a", i32), arg("b", i32)], i32, { trap });
const bit = [arg("bytePtr", ptr), arg("bitNum", i32)] as const;
const comparison = (name: string, trap: number) =>
  inRegisters(
    name,
    [arg("a", ptr), arg("b", ptr), arg("lengths", u32)],
    i32,
    { a: "a0", b: "a1", lengths: "d0" },
    { trap },
  );

export const bitRoutines = {
  BitAnd: logical("BitAnd", 0xa858),
  BitXor: logical("BitXor", 0xa859),
  BitOr: logical("BitOr", 0xa85b),
  BitNot: pascal("BitNot", [arg("value", i32)], i32, { trap: 0xa85a }),
  BitShift: pascal("BitShift", [arg("value", i32), arg("count", i16)], i32, { trap: 0xa85c }),
  BitTst: pascal("BitTst", bit, bool, { trap: 0xa85d }),
  BitSet: pascal("BitSet", bit, undefined, { trap: 0xa85e }),
  BitClr: pascal("BitClr", bit, undefined, { trap: 0xa85f }),
};

export const stringRoutines = {
  StuffHex: pascal("StuffHex", [arg("thingPtr", ptr), arg("digits", text)], undefined, { trap: 0xa866 }),
  NewString: pascal("NewString", [arg("string", text)], ptr, { trap: 0xa906, interruptSafe: false }),
  SetString: pascal("SetString", [arg("h", ptr), arg("string", text)], undefined, {
    trap: 0xa907,
    interruptSafe: false,
  }),
  CmpString: comparison("CmpString", 0xa03c),
  RelString: comparison("RelString", 0xa050),
  UprString: inRegisters(
    "UprString",
    [arg("p", ptr), arg("length", i16)],
    undefined,
    { p: "a0", length: "d0" },
    { trap: 0xa054 },
  ),
};

export function installBitAndStringTraps(guest: Guest, memory: MemoryManager): void {
  const { bus, cpu, traps } = guest;

  // Bits are numbered from the top of the first byte.
  const byteOf = (bytePtr: number, bitNum: number): number => bytePtr + (bitNum >> 3);
  const maskOf = (bitNum: number): number => 0x80 >> (bitNum & 7);
  traps.installAll(bitRoutines, {
    BitAnd: (a, b) => a & b,
    BitXor: (a, b) => a ^ b,
    BitOr: (a, b) => a | b,
    BitNot: (value) => ~value,
    BitShift: (value, count) => (count < 0 ? value >>> -count : value << count),
    BitTst: (p, n) => (bus.read8(byteOf(p, n)) & maskOf(n)) !== 0,
    BitSet: (p, n) => bus.write8(byteOf(p, n), bus.read8(byteOf(p, n)) | maskOf(n)),
    BitClr: (p, n) => bus.write8(byteOf(p, n), bus.read8(byteOf(p, n)) & ~maskOf(n)),
  });

  function folded(address: number, length: number): string {
    let characters = decodeMacRoman(readBytes(bus, address, length));
    if (cpu.r[D1] & IGNORE_MARKS) characters = withoutMarks(characters);
    return cpu.r[D1] & RESPECT_CASE ? characters : characters.replace(/[a-zà-ÿœ]/g, (letter) => letter.toUpperCase());
  }

  function compare(a: number, b: number, lengths: number): number {
    return order(folded(a, lengths >>> 16), folded(b, lengths & 0xffff));
  }

  traps.installAll(stringRoutines, {
    StuffHex(p, digits): void {
      const bytes = Uint8Array.from(digits.match(/../g) ?? [], (pair) => Number(`0x${pair}`));
      writeBytes(bus, p, bytes);
    },
    NewString(string): number {
      const handle = valueOrCode(() => memory.handleFrom(pascalBytes(string)));
      memory.globals.MemErr = Math.min(handle, 0);
      return Math.max(handle, 0);
    },
    SetString(handle, string): void {
      memory.globals.MemErr = resultOf(() => {
        memory.setHandleSize(handle, pascalBytes(string).length);
        str255.write(bus, memory.deref(handle), string);
      });
    },
    CmpString: (a, b, lengths) => Math.abs(compare(a, b, lengths)),
    RelString: compare,
    UprString: (p, length) => writeBytes(bus, p, encodeMacRoman(folded(p, length))),
  });
}
