import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { expect, test } from "vitest";
import { fromBytes } from "../../../emulator/media/byte-source.ts";
import { writeResourceFork } from "../../../emulator/media/resource-fork.ts";
import { MAC6, RAW8 } from "../../../sound-manager/codecs/codecs.ts";
import { frameAudio, readAudioFile } from "../../../sound-manager/files/audio-files.ts";
import { decodeAll } from "../../../sound-manager/files/convert.ts";
import { buildSequence, buildSnd } from "../../../sound-manager/files/snd-resource.ts";
import { sampledSound } from "../../../sound-manager/files/sound.ts";
import { audioFileBytes } from "../../audio-file.ts";
import { noise } from "../../bytes.ts";
import { resource, snd } from "../../emulator/media/fixtures.ts";
import { duration, pitch, signal } from "../../kit/measure.ts";
import { macsnd, scratchFolder, start } from "../macsnd.ts";

const load = (...path: string[]) => readAudioFile(fromBytes(readFileSync(join(...path)))).sound;
const SOUND = sampledSound(
  { codec: RAW8, channels: 1, rate: 11025, loop: { start: 5, end: 90 }, baseNote: 72 },
  noise(99),
);

test("writes each sound with its loop and note, under a safe and distinct name", () => {
  const names = ["../../x", "Boing", "BOING", null];
  const cwd = scratchFolder({ "in.rsrc": writeResourceFork(names.map((name) => resource(7, name, buildSnd(SOUND)))) });
  const { sounds } = macsnd(["extract", "in.rsrc", "-d", "a/b", "--json"], { cwd }).json();
  const files = ["in-7-____x.wav", "in-7-Boing.wav", "in-7-BOING-2.wav", "in-7.wav"];
  expect(sounds.map(({ file }: { file: string }) => file)).toEqual(files.map((file) => join("a/b", file)));
  expect(readdirSync(join(cwd, "a/b")).sort()).toEqual(files.toSorted());
  expect(load(cwd, sounds[0].file)).toMatchObject({ rate: 11025, loop: SOUND.loop, baseNote: 72 });
  expect(decodeAll(load(cwd, sounds[0].file))).toEqual(decodeAll(SOUND));
});

test("renders a sequence, and ends one that would never end", () => {
  const note = { cmd: 40, param1: 1000, param2: 69 };
  const pause = { cmd: 11, param1: 0, param2: 0 };
  const quiet = { cmd: 3, param1: 0, param2: 0 };
  const fork = writeResourceFork([
    resource(1, null, buildSequence(1, [note, quiet])),
    resource(2, null, buildSequence(1, [note, pause])),
  ]);
  const cwd = scratchFolder({ in: fork });
  const { status, stderr } = macsnd(["extract", "in", "-d", "."], { cwd });
  expect([status, stderr]).toEqual([0, expect.stringMatching(/^note: in #2: .*resumeCmd.*\n$/)]);
  const sound = load(cwd, "in-1.wav");
  const heard = signal(decodeAll(sound), sound.rate, sound.channels);
  expect(Math.abs(pitch(heard) - 440)).toBeLessThan(1);
  expect(duration(heard)).toBeCloseTo(0.5, 1);
});

test("overwrites nothing unless told, and never an input", () => {
  const wav = audioFileBytes("wav", SOUND);
  const cwd = scratchFolder({ a: snd([1]), b: snd([2]), "a.wav": "mine", "c.wav": wav });
  expect(macsnd(["extract", "a", "b", "-d", "."], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/a.wav.*--force/),
  });
  expect([readFileSync(join(cwd, "a.wav"), "latin1"), load(cwd, "b.wav").frames]).toEqual(["mine", 1]);
  expect(macsnd(["extract", "b", "-d", "."], { cwd }).status).toBe(0);
  expect(macsnd(["extract", "a", "c.wav", "-d", ".", "--force"], { cwd }).status).toBe(0);
  expect([load(cwd, "a.wav").frames, load(cwd, "c-2.wav").frames]).toEqual([1, 99]);
});

test("many files come out in the order given, and a bad one costs no other", () => {
  const names = Array.from({ length: 300 }, (_, i) => `s${i}`);
  const cwd = scratchFolder(Object.fromEntries(names.map((name, i) => [name, snd(noise(20_000 + i))])));
  const result = macsnd(["extract", "missing", ...names, "-d", "out", "--json"], { cwd });
  expect([result.status, result.json().failures]).toEqual([2, [expect.stringMatching(/^missing: no such file/)]]);
  expect(result.json().sounds.map(({ file }: { file: string }) => load(cwd, file).frames)).toEqual(
    names.map((_, i) => 20_000 + i),
  );
});

test("a second run over a folder does not take its own output for input", () => {
  const cwd = scratchFolder({ a: snd([1]), notes: "no sound here" });
  for (const _ of [1, 2])
    expect(macsnd(["extract", ".", "-d", "out"], { cwd })).toMatchObject({ status: 0, stderr: "" });
  expect(readdirSync(join(cwd, "out"))).toEqual(["a.wav"]);
});

test("a run that fails leaves no folder behind", () => {
  const cwd = scratchFolder({ empty: "" });
  expect([macsnd(["extract", "empty", "-d", "a/b"], { cwd }).status, readdirSync(cwd)]).toEqual([2, ["empty"]]);
});

test("Ctrl-C leaves nothing half written", async () => {
  const cwd = scratchFolder();
  const packets = 100_000_000;
  const { header } = frameAudio("aifc", { codec: MAC6, channels: 1, rate: 22050 }, 6 * packets);
  writeFileSync(join(cwd, "long"), header);
  truncateSync(join(cwd, "long"), header.length + packets);
  const child = start(["extract", "long", "long", "-d", "out"], { cwd });
  while (!existsSync(join(cwd, "out")) || readdirSync(join(cwd, "out"), { recursive: true }).length < 2)
    await setTimeout(5);
  child.kill("SIGINT");
  expect([(await once(child, "exit"))[1], readdirSync(cwd)]).toEqual(["SIGINT", ["long"]]);
});

test("Ctrl-C ends the wait for a pipe", async () => {
  const cwd = scratchFolder({ a: snd([1]) });
  const child = start(["extract", "a", "-", "-d", "out"], { cwd });
  // More than a pipe holds, so the command is reading by the time that this has been written.
  await new Promise((written) => child.stdin.write(new Uint8Array(1 << 20), written));
  child.kill("SIGINT");
  expect([(await once(child, "exit"))[1], readdirSync(cwd)]).toEqual(["SIGINT", ["a"]]);
});

test("a pipe takes its turn among files", () => {
  const cwd = scratchFolder({ a: snd([1]), b: snd([1, 2, 3]) });
  const { sounds } = macsnd(["extract", "a", "-", "b", "-d", ".", "--json"], { cwd, input: snd([1, 2]) }).json();
  expect(sounds.map(({ file }: { file: string }) => load(cwd, file).frames)).toEqual([1, 2, 3]);
});
