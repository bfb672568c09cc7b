import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { SAMPLE_RATE } from "../../../devices/time.ts";
import { writeResourceFork } from "../../../emulator/media/resource-fork.ts";
import * as c from "../../../sound-manager/constants.ts";
import { buildSequence } from "../../../sound-manager/files/snd-resource.ts";
import { noise } from "../../bytes.ts";
import { cents, duration, excerpt, level, pitch, tones, trimmed } from "../../kit/measure.ts";
import { forkOf, signalIn, sineWav, sndOf } from "../fixtures.ts";
import { macsnd, ROOT, scratchFolder, start } from "../macsnd.ts";

const WAV_HEADER = 44;

function play(input, options) {
  const cwd = scratchFolder({ input });
  const result = macsnd(["play", "input", "-o", "out.wav", "--json", ...options.split(" ").filter(Boolean)], { cwd });
  return { ...result, out: join(cwd, "out.wav") };
}

function expectAtConverter(out, bytes) {
  const at = readFileSync(out).indexOf(bytes);
  expect(at).toBeGreaterThanOrEqual(WAV_HEADER);
  expect((at - WAV_HEADER) / SAMPLE_RATE).toBeLessThan(0.1);
}

const sequence = (synth, ...commands) =>
  buildSequence(
    synth,
    commands.map(([cmd, param1 = 0, param2 = 0]) => ({ cmd, param1, param2 })),
  );

test.each(["plus", "se", "ii", "lc"])(
  "a format 2 sound with a lone soundCmd reaches the converter of a %s as it is",
  (model) => {
    const bytes = noise(5000);
    const list = [0, 2, 0, 0, 0, 1, 0x80, c.soundCmd, 0, 0, 0, 0, 0, 14];
    const { out, json, stderr } = play(
      forkOf(Uint8Array.of(...list, ...sndOf(bytes).subarray(20))),
      `--model ${model} --tap dac`,
    );
    expectAtConverter(out, bytes);
    expect([json().underruns, stderr]).toEqual([0, ""]);
  },
);

test.each(["6.0.2", "2.0"])(
  "a sound larger than a Plus's RAM streams byte for byte with Sound Manager %s",
  (version) => {
    const bytes = noise(4_200_000);
    const { out, json } = play(sndOf(bytes), `--model plus --sound-manager ${version} --tap dac`);
    expectAtConverter(out, bytes);
    expect(json()).toMatchObject({ underruns: 0, sounds: [{ streamed: true }] });
  },
);

test("a Plus is given 16-bit stereo as 8-bit mono, with a note", () => {
  const { out, stderr, json } = play(sineWav([440, 440], 44100, 0.5), "--model plus");
  expect(stderr).toMatch(/cannot play a WAV file or 16-bit samples or stereo or 44100 Hz; converted to 8-bit mono/);
  expect(Math.abs(cents(pitch(signalIn(out)), 440))).toBeLessThan(0.5);
  expect(duration(signalIn(out))).toBeCloseTo(0.5, 1);
  expect(json().underruns).toBe(0);
});

test("a II keeps left and right apart, without underruns however heavy the sound", () => {
  const { out, json } = play(sineWav([440, 660], 64000, 0.5), "");
  expect([0, 1].map((channel) => Math.round(pitch(signalIn(out, channel))))).toEqual([440, 660]);
  expect(json().underruns).toBe(0);
});

test("an LC mixes stereo to mono, and falls silent when it ends", () => {
  const { out, json } = play(sineWav([440, 660], 22050, 0.3), "--model lc");
  expect(new Set(tones(trimmed(signalIn(out)), 2).map(({ hz }) => Math.round(hz)))).toEqual(new Set([440, 660]));
  expect(json().seconds).toBeLessThan(0.4);
});

test("all sounds are played in turn, and one that is refused does not cost the others", () => {
  const [first, last] = [noise(3000), noise(2000).reverse()];
  const { out, status, stderr, json } = play(
    forkOf(sndOf(first), sequence(77, [c.quietCmd]), sndOf(last)),
    "--tap dac",
  );
  const heard = readFileSync(out);
  expect(heard.indexOf(last)).toBeGreaterThan(heard.indexOf(first) + first.length);
  expect(stderr).toMatch(/#129 "Sound 1": .*cannot play it: SndPlay returned paramErr/);
  expect([status, json().sounds.map(({ id }) => id)]).toEqual([1, [128, 130]]);
});

test.each([
  ["a note without end", [[c.freqCmd, 0, 69]], /last note never ends/],
  ["a pause", [[c.freqCmd, 0, 69], [c.pauseCmd], [c.quietCmd]], /resumeCmd/],
])("a sequence with %s is stopped after 2 s", (_, commands, message) => {
  const { out, status, stderr } = play(forkOf(sequence(c.squareWaveSynth, ...commands)), "");
  expect([status, stderr]).toEqual([0, expect.stringMatching(message)]);
  expect(duration(signalIn(out))).toBeCloseTo(2, 1);
  expect(pitch(signalIn(out))).toBeCloseTo(440, 0);
});

test("--volume 3 is 7.4 dB below 7, and an LC at 0 says why it was silent", () => {
  const wav = sineWav([440], 22050, 0.3);
  const [soft, loud] = [3, 7].map((volume) => level(trimmed(signalIn(play(wav, `--volume ${volume}`).out))));
  expect(soft - loud).toBeCloseTo(-7.4, 0);
  expect(play(wav, "--model lc --volume 0").json().silentBecause).toEqual(["the volume is 0"]);
});

test("--with puts a file's sounds ahead of the built-in ones", () => {
  const bytes = noise(2000);
  const cwd = scratchFolder({ mine: forkOf(sndOf(bytes)) });
  macsnd(["play", "--with", "mine", "--id", "128", "--tap", "dac", "-o", "out.wav"], { cwd });
  expectAtConverter(join(cwd, "out.wav"), bytes);
});

test("--with lets a 68k modifier change a sequence that names it", () => {
  const modifier = join(ROOT, "roms-free/68k/arpeggio-modifier.rsrc");
  const plain = sequence(c.squareWaveSynth, [c.freqDurationCmd, 600, 69], [c.quietCmd]);
  const named = Uint8Array.of(0, 1, 0, 2, ...plain.subarray(4, 10), 1, 0, 0, 0, 0, 0, ...plain.subarray(10));
  const { out } = play(forkOf(named), `--with ${modifier}`);
  expect(pitch(excerpt(trimmed(signalIn(out)), { from: 0.21, to: 0.29 }))).toBeCloseTo(440 * 2 ** (7 / 12), -1);
});

test("a synthesizer that never lets its channel go is stopped", () => {
  const handBackPause = [
    ...[0x206f, 8, 0x0c50, c.bufferCmd, 0x6604, 0x30bc, c.pauseCmd], // a bufferCmd in the argument becomes a pauseCmd
    ...[0x205f, 0x4fef, 12, 0x4217, 0x4ed0], // return FALSE
  ];
  const data = Uint8Array.from(handBackPause.flatMap((word) => [word >> 8, word]));
  const synth = writeResourceFork([{ type: "snth", id: 0x805, name: null, attributes: 0, data }]);
  const cwd = scratchFolder({ synth, input: sndOf(noise(100)) });
  const { status, stderr } = macsnd(["play", "input", "--with", "synth", "-o", "out.wav"], { cwd });
  expect([status, stderr]).toEqual([0, expect.stringMatching(/had not ended after 31 s/)]);
});

test("standard output gets the same bytes as a file", () => {
  const cwd = scratchFolder({ input: sndOf(noise(3000)) });
  macsnd(["play", "input", "-o", "out.wav"], { cwd });
  expect(readFileSync(join(cwd, "out.wav")).equals(macsnd(["play", "input", "-o", "-"], { cwd }).bytes)).toBe(true);
});

test("Ctrl-C stops a long run and leaves the old file", async () => {
  const notes = Array(100).fill([c.freqDurationCmd, 30000, 69]);
  const cwd = scratchFolder({ input: forkOf(sequence(c.squareWaveSynth, ...notes)), "out.wav": "old" });
  const child = start(["play", "input", "-o", "out.wav", "--trace", "-"], { cwd });
  await once(child.stdout, "data");
  child.kill("SIGINT");
  expect(await once(child, "exit")).toEqual([null, "SIGINT"]);
  expect([readdirSync(cwd).sort(), readFileSync(join(cwd, "out.wav"), "utf8")]).toEqual([["input", "out.wav"], "old"]);
});
