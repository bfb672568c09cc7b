import { describe, expect, test } from "vitest";
import { fromBytes } from "../../../emulator/media/byte-source.ts";
import { fromHex } from "../../../emulator/media/bytes.ts";
import { expandResource } from "../../../emulator/media/compressed-resource.ts";
import { readResourceFork, readResourceMap, writeResourceFork } from "../../../emulator/media/resource-fork.ts";
import { compressed, resource } from "./fixtures.ts";

const HEADER = "00000100 00000107 00000007 00000035";
const FORK = `${HEADER} ${"00".repeat(240)} 00000003 010203
  ${HEADER} 00000000 0000 0000 001C 0032   0000 736E6420 0000 000A   FFFE 0000 20 000000 00000000   02 48 8E`;
const RESOURCE = { type: "snd ", id: -2, name: "Hé", attributes: 0x20, data: fromHex("010203") };

test("a fork is laid out as Inside Macintosh draws it", () => {
  expect(writeResourceFork([RESOURCE])).toEqual(fromHex(FORK));
  expect(readResourceFork(fromHex(FORK))).toEqual([RESOURCE]);
});

test("a fork that is cut off says so", () => {
  expect(() => readResourceFork(fromHex(FORK).subarray(0, 280))).toThrow(/resource map is cut off/);
});

test("more than the map can address is refused", () => {
  const many = Array.from({ length: 6000 }, (_, id) => resource(id, null, new Uint8Array(0)));
  expect(() => writeResourceFork(many)).toThrow(/too many resources/);
  const large = resource(1, null, new Uint8Array(1 << 24));
  expect(() => writeResourceFork([large, { ...large, id: 2 }])).toThrow(/16 MB/);
});

test("references that all share one large resource reach a limit", () => {
  const others = Array.from({ length: 99 }, (_, id) => resource(id, null, new Uint8Array(0)));
  const fork = writeResourceFork([resource(-1, null, new Uint8Array(8 << 20)), ...others]);
  for (let i = 1; i <= 99; i++) fork.fill(0, fork.length - 12 * i + 4, fork.length - 12 * i + 8);
  expect(() => readResourceMap(fromBytes(fork)).map((entry) => entry.open())).toThrow(/limit is 256 MB/);
});

describe("compressed resources", () => {
  const dcmp0 = (size: number, body: string) => compressed(8, "8003 0000 0000", size, body);
  const dcmp1 = (size: number, body: string) => compressed(8, "8003 0001 0000", size, body);

  test.each([
    [
      "0: literals, recall and the table",
      dcmp0(12, "11 AABB 0001 CCDD 23 4B 4E 01 EEFF FF"),
      "AABB CCDD AABB 0000 4E75 EEFF",
    ],
    ["0: an odd length", dcmp0(3, "02 01020300 FF"), "010203"],
    ["0: runs", dcmp0(8, "FE02 C080 03 FE03 D234 01 FF"), "80808080 1234 1234"],
    ["0: words by difference", dcmp0(6, "FE04 10 02 05 FE FF"), "0010 0015 0013"],
    ["0: longs by difference", dcmp0(8, "FE06 FF00010000 01 BFFF FF"), "00010000 0000FFFF"],
    ["0: a jump table", dcmp0(22, "FE00 03 02 10 0A FF"), "3F3C0003A9F0 0010 3F3C0003A9F0 0014 3F3C0003A9F0"],
    ["1: literals, recall and the table", dcmp1(10, "12 616263 D001 64 20 D6 00 65 FF"), "616263 64 616263 0001 65"],
    ["2: the usual table", compressed(9, "0002 0000 0000", 5, "02 04 77"), "4EBA 4E75 77"],
    ["2: its own table, tagged", compressed(9, "0002 0000 0103", 6, "AAAA BBBB A0 01 1234 00"), "BBBB 1234 AAAA"],
  ])("'dcmp' %s", (_, bytes, expected) => {
    expect(expandResource(bytes)).toEqual(fromHex(expected));
  });

  test("the fork's reader expands them and clears the attribute", () => {
    const fork = writeResourceFork([{ ...RESOURCE, attributes: 0x21, data: dcmp1(3, "02 010203 FF") }]);
    expect(readResourceFork(fork)).toEqual([RESOURCE]);
  });

  test.each([
    [compressed(9, "0080 0000 0000", 4, "00"), /'dcmp' 128/],
    [dcmp0(0x7fff_ffff, "FF"), /limit is 16 MB/],
    [dcmp0(8, "FE02 00 FF7FFFFFFF FF"), /outgrows/],
    [dcmp0(8, "23 FF"), /never had/],
    [dcmp0(8, "4B FF"), /cut off/],
  ])("bad ones fail by name: %#", (bytes, message) => {
    expect(() => expandResource(bytes)).toThrow(message);
  });
});
