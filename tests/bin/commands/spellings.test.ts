// Options, names and sounds as people bring them.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { fromHex } from "../../../emulator/media/bytes.ts";
import { writeResourceFork } from "../../../emulator/media/resource-fork.ts";
import { soundsOf } from "../../../index.ts";
import { resource, sample, snd } from "../../emulator/media/fixtures.ts";
import { macsnd, scratchFolder } from "../macsnd.ts";

const CLICK = snd(new Uint8Array(900).fill(0x80).fill(0xfa, 0, 40));
const written = (cwd: string) => soundsOf(readFileSync(join(cwd, "out.wav")))[0].decode();

test("a model's usual name and a rate in kilohertz are taken, and a lone click is not called silence", () => {
  const cwd = scratchFolder({ click: CLICK });
  const { stdout, stderr } = macsnd(
    ["play", "click", "-o", "out.wav", "--model", "Mac SE", "--rate", "44.1k", "--json"],
    { cwd },
  );
  expect([JSON.parse(String(stdout)).model, written(cwd)?.rate]).toEqual(["se", 44100]);
  expect(stderr).not.toMatch(/silent/);
});

test("a note that is faded to nothing ends with its waits", () => {
  const cwd = scratchFolder({
    fade: fromHex("0001 0001 0001 00000000 0003  002A 0000 00000048  000A 01F4 00000000  002B 0000 00000000"),
  });
  macsnd(["convert", "fade", "out.wav"], { cwd });
  expect((written(cwd)?.samples.length ?? 0) / 44100).toBeCloseTo(0.25, 0);
});

test("a script's extension may be in capitals", () => {
  const cwd = scratchFolder({ "A.JS": "export default (mac) => { mac.idle({ seconds: 0.01 }); }" });
  expect(macsnd(["run", "A.JS", "-o", "out.wav"], { cwd }).status).toBe(0);
});

test("extract takes several IDs and an encoding, and warns of clipping", () => {
  const three = writeResourceFork([1, 2, 3].map((id) => resource(id, null, CLICK)));
  const cwd = scratchFolder({ three, ja: sample("japanese.rsrc"), float: sample("float.aifc") });
  const extract = (...args: string[]) =>
    JSON.parse(String(macsnd(["extract", ...args, "-d", "out", "--json"], { cwd }).stdout));
  expect(extract("three", "--id", "1", "--id", "3").sounds).toMatchObject([{ id: 1 }, { id: 3 }]);
  expect(extract("ja", "float", "--encoding", "shift_jis")).toMatchObject({
    sounds: [{ name: "ジャンプ" }, {}],
    problems: [expect.stringMatching(/clipped/)],
  });
});
