import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { fromBytes } from "../../../emulator/media/byte-source.ts";
import { concat, viewOf } from "../../../emulator/media/bytes.ts";
import { describeForeign } from "../../../emulator/media/foreign.ts";
import { Unpacker } from "../../../emulator/media/unpacker.ts";
import { noise } from "../../bytes.ts";
import { open } from "./fixtures.ts";

test("a ZIP whose directory lists the same bytes again and again is refused", () => {
  const zip = zipSync({ a: noise(1000) });
  const end = zip.slice(-22);
  const start = viewOf(end).getUint32(16, true);
  const entry = zip.subarray(start, -22);
  viewOf(end).setUint32(12, 3 * entry.length, true);
  expect(open(concat([zip.subarray(0, start), entry, entry, entry, end])).problems).toEqual([
    expect.stringMatching(/files overlap/),
  ]);
});

test("looking into archives stops at 256 MB and 2048 times the input", () => {
  // A stand-in for deflate within deflate, in which a few bytes give 8 MB.
  const block = new Uint8Array(8 << 20);
  const inflate = { ondata: (_: Uint8Array) => {}, push: () => inflate.ondata(block) };
  const unpacker = new Unpacker({ newInflate: () => inflate as never });
  unpacker.admit(8192);
  const look = () => unpacker.open({ bytes: fromBytes(noise(9)), deflated: true, size: 1e9, crc: 0 }).read(0, 4);
  for (let megabytes = 0; megabytes < 256 + 16; megabytes += 8) look();
  expect(look).toThrow(/over 2048 times their size/);
});

test("a huge file of no known kind is not unpacked just to be described", () => {
  const packed = zipSync({ a: new Uint8Array(1 << 20) });
  // Unpacking all of it would show that this size is false.
  viewOf(packed).setUint32(viewOf(packed).getUint32(packed.length - 6, true) + 24, 1 << 30, true);
  expect(describeForeign(open(packed).files[0])).toMatch(/not a format/);
});
