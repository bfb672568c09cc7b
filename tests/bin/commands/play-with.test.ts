import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { image as decompressor } from "../../../roms-free/68k/delta-decompressor.image.ts";
import { bytesOf } from "../../../roms-free/68k/image.ts";
import { image as sawtooth } from "../../../roms-free/68k/sawtooth-synth.image.ts";
import { joined, longs, noise, words } from "../../bytes.ts";
import { compressedHeader, format1, standardHeader } from "../../sound-manager/fixtures.ts";
import { forkOf } from "../fixtures.ts";
import { macsnd, scratchFolder } from "../macsnd.ts";

function play(input, image?) {
  const cwd = scratchFolder({ input, ...(image && { code: bytesOf(image) }) });
  const result = macsnd(["play", "input", "--tap", "dac", "-o", "out.wav", ...(image ? ["--with", "code"] : [])], {
    cwd,
  });
  return { ...result, heard: () => readFileSync(join(cwd, "out.wav")) };
}

// In 'DLT4' the codes $B and $5 step up and down by 3, and $F and $1 by 21.
const packets = new Uint8Array(2000).map((_, index) => (index % 2 ? 0xf1 : 0xb5));
const expanded = new Uint8Array(4000).map((_, index) => [131, 128, 149, 128][index % 4]);

const chunk = (id, ...parts) => joined(Buffer.from(id), longs(joined(...parts).length), ...parts);
const RATE_22K = words(0x400d, 0xaddd, 0x1746, 0, 0);
const aifc = chunk(
  "FORM",
  Buffer.from("AIFC"),
  chunk("COMM", words(1), longs(packets.length), words(8), RATE_22K, Buffer.from("DLT4\0\0")),
  chunk("SSND", longs(0, 0), packets),
);

test.each([
  ["'snd '", forkOf(format1(compressedHeader(packets, packets.length, "DLT4")))],
  ["AIFF-C file", aifc],
])("a %s in a new format plays with its decompressor, and not without", (_, input) => {
  expect(play(input)).toMatchObject({ status: 2, stderr: expect.stringMatching(/unknown codec 'DLT4'/) });
  const { status, heard } = play(input, decompressor);
  expect([status, heard().includes(Buffer.from(expanded))]).toEqual([0, true]);
});

test("a sound that names somebody's synthesizer is left to it", () => {
  const samples = noise(2000);
  const input = forkOf(joined(words(1, 1, 257, 0, 0, 1, 0x8050, 0), longs(20), standardHeader(samples)));
  const { status, heard } = play(input, sawtooth);
  expect([status, heard().includes(Buffer.from(samples))]).toEqual([0, false]);
});

test("a missing synthesizer is asked for", () => {
  const { status, stderr } = play(forkOf(joined(words(1, 1, 257, 0, 0, 1, 40, 200), longs(69))));
  expect([status, stderr]).toEqual([1, expect.stringMatching(/paramErr.*--with/)]);
});
