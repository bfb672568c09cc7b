import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { boot, makeSnd, writeResourceFork } from "macsnd";
import "macsnd/vitest";
import { expect, test } from "vitest";
import { macsnd, scratchFolder } from "../macsnd.ts";

/** 50 frames a cycle at 22 kHz: 445.09 Hz. */
const tone = (frames: number, more = {}) =>
  makeSnd({
    samples: Uint8Array.from({ length: frames }, (_, i) => 128 + 100 * Math.sin((2 * Math.PI * i) / 50)),
    rate: 22_254.545,
    ...more,
  });

const forkOf = (...names: string[]) =>
  writeResourceFork(
    names.map((name, index) => ({
      type: "snd ",
      id: 128 + index,
      name,
      attributes: 0,
      data: tone(1000 * (index + 1)),
    })),
  );

test("-d writes each sound through each model, under safe names, as -o would", () => {
  const cwd = scratchFolder({ "b.rsrc": forkOf("Bell") });
  mkdirSync(join(cwd, "in"));
  writeFileSync(join(cwd, "in/a.rsrc"), forkOf("../up", "Two"));
  writeFileSync(join(cwd, "in/notes.txt"), "no sound here");
  const { sounds } = macsnd(["play", "in", "b.rsrc", "-d", "out", "--model", "plus,ii", "--json"], { cwd }).json();
  const stems = ["a-128-__up", "a-129-Two", "b-128-Bell"];
  expect(readdirSync(join(cwd, "out")).sort()).toEqual(stems.flatMap((stem) => [`${stem}-ii.wav`, `${stem}-plus.wav`]));
  expect(sounds[1]).toMatchObject({ id: 129, model: "plus", underruns: 0, file: join("out", "a-129-Two-plus.wav") });
  const alone = macsnd(["play", "in/a.rsrc", "--id", "129", "--model", "plus", "-o", "-"], { cwd }).bytes;
  expect(readFileSync(join(cwd, sounds[1].file)).equals(alone)).toBe(true);
});

test("-d overwrites nothing unless told, and a bad file does not cost the others", () => {
  const cwd = scratchFolder({ "a.rsrc": forkOf("A", "B"), "a-128-A-ii.wav": "mine", bad: "Dear Sir" });
  const { status, stderr } = macsnd(["play", "bad", "a.rsrc", "-d", "."], { cwd });
  expect([status, readFileSync(join(cwd, "a-128-A-ii.wav"), "utf8")]).toEqual([2, "mine"]);
  expect(stderr).toMatch(/macsnd: bad: .*\n.*a-128-A-ii.wav already exists; give --force/);
  expect(readdirSync(cwd)).toContain("a-129-B-ii.wav");
  expect(macsnd(["play", "a.rsrc", "-d", ".", "--force"], { cwd }).status).toBe(0);
  expect(readFileSync(join(cwd, "a-128-A-ii.wav"), "latin1")).toMatch(/^RIFF/);
});

test.each([
  ["play --model plus,ii", /need -d DIR/],
  ["play a -d out -o a.wav", /for one run/],
  ["play a -d out --model ii,plus --sound-manager 3.0", /Plus did not run/],
  ["play --name Bar --png-window 1:2", /add --png/],
])("%s is refused", (line, message) => {
  const { status, stderr } = macsnd(line.split(" "), { cwd: scratchFolder() });
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});

test.each(["plus", "ii"] as const)(
  "on the %s a note transposes a sound, and holds a looped one for a second",
  (model) => {
    const mac = boot({ model });
    mac.play(tone(10_000), { note: 72 });
    const octave = mac.run({ seconds: 0 });
    expect(octave).toHavePitch(2 * 445.09, { cents: 5 });
    expect(octave.seconds).toBeLessThan(0.45);
    mac.play(tone(1000, { loop: { start: 0, end: 1000 }, baseNote: 69 }), { note: 57 });
    const held = mac.run({ seconds: 0 });
    expect(held).toHavePitch(445.09 / 2, { cents: 5 });
    expect(held.seconds).toBeGreaterThan(1);
  },
);
