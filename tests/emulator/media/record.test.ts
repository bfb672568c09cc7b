import { expect, test } from "vitest";
import { Machine } from "../../../emulator/machine.ts";
import { memoryOf } from "../../../emulator/media/bytes.ts";
import { array, bool, i16, i32, osType, pascalString, readBytes, u8 } from "../../../emulator/media/fields.ts";
import { record } from "../../../emulator/media/record.ts";

const Point = record({ v: i16, h: i16 });
const Sample = record({
  flag: bool,
  kind: osType,
  a: u8,
  b: u8,
  where: Point,
  path: array(Point, 2),
  name: pascalString(4),
  last: i32,
});

/** The Plus shows its RAM here while the overlay is on. */
const RAM = 0x600000;
const freshMemory = () => new Machine({ model: "plus", rom: new Uint8Array(8) }).bus.debug;

test("bytes are packed, and anything wider starts on an even offset", () => {
  expect(Sample.offsets).toEqual({ flag: 0, kind: 2, a: 6, b: 7, where: 8, path: 12, name: 20, last: 24 });
  expect([Sample.size, record({ only: u8 }).size]).toEqual([28, 2]);
});

test("a view reads and writes big-endian guest memory", () => {
  const memory = freshMemory();
  const view = Sample.at(memory, RAM);
  Object.assign(view, { flag: true, kind: "snd", name: "µlaw", last: -2 });
  view.path(1).h = -1;
  const expected = "0100 736e6420 0000 00000000 000000000000ffff 03b56c61 fffffffe";
  expect(Buffer.from(readBytes(memory, RAM, 28)).toString("hex")).toBe(expected.replaceAll(" ", ""));
  memory.write16(RAM + 8, 0x8000);
  expect([view.where.v, view.kind, view.name]).toEqual([-32768, "snd ", "µla"]);
});

test("write stores only the fields given, or all of another view", () => {
  const memory = freshMemory();
  Sample.write(memory, RAM, { a: 1, where: { v: 2, h: 3 } });
  Sample.write(memory, RAM, { where: { h: 4 } });
  Sample.write(memory, RAM + 100, Sample.at(memory, RAM));
  expect(Sample.copy(memory, RAM + 100)).toMatchObject({ a: 1, where: { v: 2, h: 4 } });
});

test("a layout works on plain bytes, and cannot reach beyond them", () => {
  const whole = Uint8Array.of(9, 0x80, 0, 0, 0, 9);
  const memory = memoryOf(whole.subarray(1, 5));
  Point.at(memory, 0).h = 0x0102;
  expect([Point.copy(memory, 0), memory.read32(0)]).toEqual([{ v: -32768, h: 0x0102 }, 0x8000_0102]);
  expect([...whole]).toEqual([9, 0x80, 0, 1, 2, 9]);
  expect(() => Point.copy(memory, 2)).toThrow(RangeError);
});
