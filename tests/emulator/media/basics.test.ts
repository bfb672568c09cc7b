import fc from "fast-check";
import { expect, test } from "vitest";
import { blocksOf, fromBytes, join, sequential, slice } from "../../../emulator/media/byte-source.ts";
import { fromHex } from "../../../emulator/media/bytes.ts";
import { crc16, crc32, diskCopyChecksum } from "../../../emulator/media/checksums.ts";
import { extendedBytes, readExtended } from "../../../emulator/media/extended.ts";
import { decodeMacRoman, encodeMacRoman, fourCC, fourCCText } from "../../../emulator/media/mac-roman.ts";
import { noise } from "../../bytes.ts";
import { text } from "./fixtures.ts";

test("Mac OS Roman agrees with the WHATWG table, both ways", () => {
  const all = Uint8Array.from({ length: 256 }, (_, byte) => byte);
  expect(decodeMacRoman(all)).toBe(new TextDecoder("macintosh").decode(all));
  expect(encodeMacRoman(decodeMacRoman(all))).toEqual(all);
  expect(encodeMacRoman("e\u0301音")).toEqual(fromHex("8E 3F"));
});

test("four-character codes are unsigned, and padded with spaces", () => {
  expect([fourCC("snd"), fourCC("©nam"), fourCCText(0xa96e616d)]).toEqual([0x736e6420, 0xa96e616d, "©nam"]);
});

test.each([
  [0, "0000 0000000000000000"],
  [1, "3FFF 8000000000000000"],
  [-2.5, "C000 A000000000000000"],
  [44100, "400E AC44000000000000"],
  [0x56ee8ba3 / 65536, "400D ADDD174600000000"],
  [Infinity, "7FFF 0000000000000000"],
])("%d is the extended float %s", (value, bytes) => {
  expect(extendedBytes(value)).toEqual(fromHex(bytes));
  expect(readExtended(fromHex(bytes))).toBe(value);
});

test("every double survives as an extended float", () => {
  fc.assert(
    fc.property(fc.double(), (value) => Object.is(readExtended(extendedBytes(value)), value)),
    { seed: 1 },
  );
});

test("the checksums give their published check values", () => {
  expect(crc16(text("123456789"))).toBe(0x31c3);
  expect(crc32(text("6789"), crc32(text("12345")))).toBe(0xcbf43926);
  expect(diskCopyChecksum(fromHex("0001 0004"))).toBe(0x4000_0002); // 1 rotates to $80000000; add 4, rotate again
});

test("joined and sliced sources read as the array that they stand for", () => {
  const pieces = fc.array(fc.uint8Array({ maxLength: 9 }), { maxLength: 6 });
  fc.assert(
    fc.property(pieces, fc.nat(40), fc.nat(40), fc.nat(40), (parts, start, offset, length) => {
      const source = slice(join(parts.map(fromBytes)), start);
      const expected = parts.flatMap((part) => [...part]).slice(start + offset, start + offset + length);
      expect([...source.read(offset, length)]).toEqual(expected);
      expect([...source.read(offset, length, new Uint8Array(40))]).toEqual(expected);
    }),
    { seed: 1 },
  );
});

test("a sequential source starts again only for a read far behind", () => {
  const bytes = noise(6 << 20);
  let starts = 0;
  const source = sequential(bytes.length, () => {
    starts++;
    return blocksOf(fromBytes(bytes), 50_000);
  });
  const reads = [0, 70_000, 10, 5 << 20, (5 << 20) - 100_000, bytes.length - 10, 3];
  const counts = reads.map((offset) => {
    expect(source.read(offset, 999)).toEqual(bytes.subarray(offset, offset + 999));
    return starts;
  });
  expect(counts).toEqual([1, 1, 1, 1, 1, 1, 2]);
});
