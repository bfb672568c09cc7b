import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parseMidi } from "midi-file";
import { expect, test } from "vitest";
import { messagesOf } from "../../../bin/files/midi.ts";
import { plusRom } from "../fixtures.ts";
import { macsnd, scratchFolder } from "../macsnd.ts";

const hex = (text) => Buffer.from(text.replaceAll(" ", ""), "hex");
const track = (text) => Buffer.concat([Buffer.from("MTrk"), Buffer.of(0, 0, 0, hex(text).length), hex(text)]);
/** 96 ticks to a beat. The tempo doubles after a beat; the notes use running status. */
const FILE = Buffer.concat([
  hex("4d546864 00000006 0001 0002 0060"),
  track("60 ff5103 03d090 00 ff2f00"),
  track("00 903c40 60 3c00 60 f003 7d01f7 00 c105 00 ff2f00"),
]);

const toScc = (value) => [0x13fc, value, 0x00bf, 0xfffb]; // MOVE.B #value,aCtl
const ECHO = plusRom(
  ...[4, 0x84, 11, 0x28, 5, 0x68, 3, 0xc1].flatMap(toScc),
  ...[0x0839, 0, 0x009f, 0xfffa, 0x67f6], // BTST #0,aCtl; BEQ *-8
  ...[0x13f9, 0x009f, 0xfffe, 0x00bf, 0xffff, 0x60ea], // MOVE.B aData,aData; BRA
);
const run = (cwd, input) =>
  macsnd(`run echo.rom --model plus --seconds 1 -o a.wav --midi-in ${input} --midi-out out.mid`.split(" "), { cwd });

test("tracks are merged by the tempo map", () => {
  expect(messagesOf(FILE)).toEqual([
    { seconds: 0, bytes: [0x90, 60, 64] },
    { seconds: 0.5, bytes: [0x90, 60, 0] },
    { seconds: 0.75, bytes: [0xf0, 0x7d, 1, 0xf7] },
    { seconds: 0.75, bytes: [0xc1, 5] },
  ]);
});

test("a ROM that echoes the port turns --midi-in into --midi-out", () => {
  const cwd = scratchFolder({ "echo.rom": ECHO, "in.mid": FILE });
  expect(run(cwd, "in.mid").status).toBe(0);
  const written = readFileSync(join(cwd, "out.mid"));
  const [given, echoed] = [FILE, written].map(messagesOf);
  expect(parseMidi(written).header).toMatchObject({ format: 0, numTracks: 1 });
  expect(echoed.map(({ bytes }) => bytes)).toEqual(given.map(({ bytes }) => bytes));
  // A message is complete when its bytes have come in, and its last has gone out again.
  for (const [index, bytes] of [4, 4, 5, 7].entries()) {
    expect(echoed[index].seconds - given[index].seconds).toBeCloseTo(bytes * 0.00032, 3);
  }
});

test.each([
  [FILE.subarray(0, -6), "damaged"],
  [Buffer.from("RIFF"), "not a Standard MIDI File"],
])("a bad file is refused, and nothing is written", (bytes, message) => {
  const cwd = scratchFolder({ "echo.rom": ECHO, "in.mid": bytes });
  expect(run(cwd, "in.mid")).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  expect(existsSync(join(cwd, "out.mid"))).toBe(false);
});
