import { expect, test } from "vitest";
import { writeResourceFork } from "../../../emulator/media/resource-fork.ts";
import { buildSequence } from "../../../sound-manager/files/snd-resource.ts";
import { noise } from "../../bytes.ts";
import { resource, snd } from "../../emulator/media/fixtures.ts";
import { macsnd } from "../macsnd.ts";

const FORK = writeResourceFork([
  resource(128, "Bad\x1b[2J\n", snd(noise(11_127))),
  resource(1, null, buildSequence(1, [{ cmd: 40, param1: 2000, param2: 69 }])),
]);

test("lists sampled sounds and sequences as JSON, from a pipe", () => {
  expect(macsnd(["list", "-", "--json"], { input: FORK }).json().sounds).toMatchObject([
    {
      id: 128,
      name: "Bad\x1b[2J\n",
      kind: "sampled",
      codec: "raw",
      rate: 0x56ee8ba3 / 65536,
      channels: 1,
      frames: 11_127,
    },
    { id: 1, name: null, kind: "sequence", codec: null, rate: null, channels: null, frames: null },
  ]);
});

test("a name cannot drive the terminal", () => {
  expect(macsnd(["list", "-"], { input: FORK }).stdout.split("\n")[1]).toMatch(
    /^128 +Bad\\x1b\[2J\\x0a +8-bit +22254.545 +1 +11127 +0.50$/,
  );
});

test("unreadable input is one line and exit 2", () => {
  expect(macsnd(["list", "-"], { input: FORK.subarray(0, 999) })).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringMatching(/^macsnd: standard input: .*cut off.*\n$/),
  });
});
