import { expect, test } from "vitest";
import { str255 } from "../../../emulator/media/fields.ts";
import { DecForm, Decimal } from "../../../rom-shims/sane/decimal.ts";
import { extended } from "../../../rom-shims/sane/formats.ts";
import { long, machine } from "../fixtures.ts";

const [FP68K, ELEMS68K, PACK7] = [0xa9eb, 0xa9ec, 0xa9ee];

const SCRATCH = 0xa78;
const pea = (address: number) => [0x4879, ...long(address)];
const pushWord = (word: number) => [0x3f3c, word];

function sane() {
  const { mac, memory, run, guest } = machine();
  const put = (field, value) => {
    const address = mac.newPtr(256);
    field.write(memory, address, value);
    return address;
  };
  return {
    memory,
    guest,
    put,
    x: (value) => put(extended, value),
    word: (value) => put({ write: (_, address) => memory.write16(address, value) }, value),
    read: (address) => extended.read(memory, address),
    call: (trap, opword, ...addresses) => run(...addresses.flatMap(pea), ...pushWord(opword), trap),
  };
}

test.each([
  [0x0000, [2, -2, 4]],
  [0x2000, [3, -2, 4]],
  [0x4000, [2, -3, 3]],
  [0x6000, [2, -2, 3]],
])("the environment %i sets the direction of rounding", (environment, rounded) => {
  const { call, word, x, memory } = sane();
  call(FP68K, 0x01, word(environment));
  const result = word(0);
  const toInteger = (value) => {
    call(FP68K, 0x2010, x(value), result);
    return (memory.read16(result) << 16) >> 16;
  };
  expect([2.5, -2.5, 3.5].map(toInteger)).toEqual(rounded);
  call(FP68K, 0x03, result);
  expect(memory.read16(result)).toBe(environment | 0x1000);
});

test("ProcEntry and ProcExit keep the caller's environment and pass exceptions on", () => {
  const { call, word, x, memory } = sane();
  const [saved, divByZero, invalid] = [word(0), word(3), word(0)];
  call(FP68K, 0x01, word(0x2000));
  call(FP68K, 0x17, saved);
  expect(memory.read16(0xa4a)).toBe(0);
  call(FP68K, 0x06, x(0), x(1));
  call(FP68K, 0x19, saved);
  for (const flag of [divByZero, invalid]) call(FP68K, 0x1b, flag);
  expect([memory.read16(0xa4a), memory.read8(divByZero), memory.read8(invalid)]).toEqual([0x2800, 1, 0]);
  call(FP68K, 0x01, word(0x0008));
  expect(() => call(FP68K, 0x06, x(0), x(1))).toThrow(/FP68K \(\$A9EB, opword \$0006\).*halt/);
});

test("remainder, scalb, logb, class and the financial functions", () => {
  const { call, word, x, read, memory } = sane();
  const [rest, scaled, power, kind, compound, random] = [x(11), x(3), x(1023), word(0), x(0), x(1)];
  call(FP68K, 0x0c, x(4), rest);
  call(FP68K, 0x18, word(4), scaled);
  call(FP68K, 0x1a, power);
  call(FP68K, 0x1c, x(-Infinity), kind);
  call(ELEMS68K, 0xc014, x(0.5), x(2), compound);
  call(ELEMS68K, 0x20, random);
  expect([rest, scaled, power, compound, random].map(read)).toEqual([-1, 48, 9, 2.25, 16807]);
  expect(memory.read16(kind)).toBe(0xfffd);
});

test.each([
  [-123.456, true, 2, "-123.46"],
  [0.05, true, 3, "0.050"],
  [1234.5, false, 3, " 1.23e+3"],
  [0, true, 1, "0.0"],
  [Infinity, true, 1, "INF"],
])("%d is formatted", (value, fixed, digits, text) => {
  const { call, put, x, word, memory } = sane();
  const [form, decimal, string] = [put(DecForm, { fixed, digits }), word(0), word(0)];
  call(FP68K, 0x0b, form, x(value), decimal);
  call(PACK7, 3, form, decimal, string);
  expect(str255.read(memory, string)).toBe(text);
});

test("text is scanned as far as it is a number", () => {
  const { call, put, word, read, memory } = sane();
  const [index, decimal, valid, result] = [word(3), word(0), word(0xffff), word(0)];
  call(PACK7, 2, put(str255, "x=-012.50e1;"), index, decimal, valid);
  call(FP68K, 0x09, decimal, result);
  expect([read(result), memory.read16(index), memory.read8(valid), Decimal.size]).toEqual([-125, 12, 0, 26]);
});

/** 22254.5 = $56EE.8, and 44100 = $AC44, as AIFF files hold them. */
const X_22254_5 = [0x40, 0x0d, 0xad, 0xdd, 0, 0, 0, 0, 0, 0];
const X_44100 = [0x40, 0x0e, 0xac, 0x44, 0, 0, 0, 0, 0, 0];

test("Fix2X and X2Fix convert a sample rate", () => {
  const { mac, toolbox, bytesAt, run } = machine();
  const x = mac.newPtr(10);
  // PEA x; MOVE.L #rate,-(SP); _Fix2X; ADDQ.L #4,SP
  run(...pea(x), 0x2f3c, ...long(0x56ee8000), 0xa843, 0x588f);
  expect([bytesAt(x, 10), toolbox.X2Fix(x)]).toEqual([X_22254_5, 0x56ee8000]);
  expect(toolbox.X2Fix(mac.newPtr(Uint8Array.from(X_44100)))).toBe(0x7fffffff);
});

test("FP68K converts, computes and compares", () => {
  const { mac, memory, bytesAt, run } = machine();
  const [x, integer, half] = [mac.newPtr(10), mac.newPtr(4), mac.newPtr(Uint8Array.from(X_22254_5))];
  const fp68k = (opword: number, source: number, destination: number) => [
    ...pea(source),
    ...pea(destination),
    ...pushWord(opword),
    FP68K,
  ];
  memory.write32(integer, 210);
  run(...fp68k(0x280e, integer, x), ...fp68k(0x2804, integer, x)); // FL2X, FMULL
  expect(bytesAt(x, 10)).toEqual(X_44100);
  run(...fp68k(0x2810, half, integer)); // FX2L rounds a half to even
  expect(memory.read32(integer)).toBe(22254);
  run(...fp68k(0x0008, x, half), 0x55f8, SCRATCH); // FCMPX; SCS SCRATCH
  expect(memory.read8(SCRATCH)).toBe(0xff);
  expect(() => run(...fp68k(0x001e, x, x))).toThrow(/FP68K \(\$A9EB, opword \$001E\) at .* is not implemented/);
});

test("Elems68K has sines and powers", () => {
  const { mac, toolbox, run } = machine();
  const fixed = (opword: number, x: number[], ...source: number[][]) => {
    const [destination, ...sources] = [x, ...source].map((bytes) => mac.newPtr(Uint8Array.from(bytes)));
    run(...sources.flatMap(pea), ...pea(destination), ...pushWord(opword), ELEMS68K);
    return toolbox.X2Fix(destination);
  };
  const [half, two] = [0x3ffe, 0x4000].map((exponent) => [exponent >> 8, exponent, 0x80, 0, 0, 0, 0, 0, 0, 0]);
  // sin 0.5 = 0.479426, and the root of 2 is 1.414214.
  expect([fixed(0x18, half), fixed(0x8012, two, half), fixed(0x8010, two, [0, 10])]).toEqual([
    31420,
    92682,
    1024 << 16,
  ]);
  expect(() => fixed(0x22, two)).toThrow(/Elems68K .* is not implemented/);
});
