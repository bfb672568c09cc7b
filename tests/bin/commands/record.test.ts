import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { openSounds } from "../../../bin/files/sounds.ts";
import { describeMeter } from "../../../bin/record/meter.ts";
import { concat } from "../../../emulator/media/bytes.ts";
import { bytesOf } from "../../../roms-free/68k/image.ts";
import { image as example } from "../../../roms-free/68k/input-driver.image.ts";
import { SOWT16 } from "../../../sound-manager/codecs/codecs.ts";
import { frameAudio } from "../../../sound-manager/files/audio-files.ts";
import { decodeAll } from "../../../sound-manager/files/convert.ts";
import { excerpt, pitch } from "../../kit/measure.ts";
import * as counter from "../../sound-manager/input/counter-driver.image.ts";
import { RATE, signalOf, sine, type Wave } from "../../sound-manager/input/fixtures.ts";
import { macsnd, scratchFolder, start } from "../macsnd.ts";

const INPUT_RATE = 32_000;

function wav(seconds: number, waves: Wave[], knownLength = true) {
  const channels = waves.length;
  const frames = seconds * INPUT_RATE;
  const samples = Int16Array.from(
    { length: frames * channels },
    (_, index) => 32_767 * waves[index % channels](Math.floor(index / channels) / INPUT_RATE),
  );
  const { header } = frameAudio("wav", { codec: SOWT16, channels, rate: INPUT_RATE }, knownLength ? frames : null);
  return concat([header, new Uint8Array(samples.buffer)]);
}

const tune: Wave = (seconds) => sine(seconds < 0.75 ? 440 : 660)(seconds);

function soundIn(folder: string, name: string) {
  const [{ sampled, warnings }] = openSounds(join(folder, name), {}).sounds;
  if (!sampled || warnings.length > 0) throw new Error(`${name} is not a flawless sampled sound: ${warnings}`);
  return sampled;
}

test.each([
  ["take.aiff", "best", "twos"],
  ["take.aifc", "better", "MAC3"],
  ["take.wav", "good", "sowt"],
  ["take.hqx", "good", "MAC6"],
])("%s at %s quality has the input's notes and length, as '%s'", (name, quality, format) => {
  const cwd = scratchFolder({ "tune.wav": wav(1.5, [tune]) });
  const summary = macsnd(["record", name, "--input", "tune.wav", "--quality", quality, "--json"], { cwd }).json();
  expect(summary).toMatchObject({ model: "lc", device: "Built-in microphone", overruns: 0, codec: format });
  const sound = soundIn(cwd, name);
  expect([sound.codec.format, Math.floor((sound.frames - Math.round(1.5 * RATE)) / 6)]).toEqual([format, 0]);
  const pitches = [{ to: 0.7 }, { from: 0.8 }].map((span) => Math.round(pitch(excerpt(signalOf(sound), span))));
  expect(pitches).toEqual([440, 660]);
});

test("the example driver records 16-bit stereo from the card, for --seconds", () => {
  const cwd = scratchFolder({ "in.wav": wav(1, [sine(440), sine(1000)]), "driver.rsrc": bytesOf(example) });
  const options = "--input-card --with driver.rsrc --channels 2 --bits 16 --sample-rate 44100 --seconds 0.5";
  const { stderr } = macsnd(["record", "out.wav", "--input", "in.wav", ...options.split(" ")], { cwd });
  expect(stderr).toContain("0.50 s from Example input card driver");
  const sound = soundIn(cwd, "out.wav");
  expect([sound.frames, ...[0, 1].map((side) => Math.round(pitch(signalOf(sound, side))))]).toEqual([
    22_050, 440, 1000,
  ]);
});

test.each([counter.image, counter.variants.synchronous])(
  "a driver's own signal arrives byte for byte (%#)",
  (image) => {
    const cwd = scratchFolder({ "driver.rsrc": bytesOf(image) });
    macsnd(["record", "out.wav", "--model", "plus", "--with", "driver.rsrc", "--seconds", "5.5"], { cwd });
    const samples = decodeAll(soundIn(cwd, "out.wav"));
    expect([samples.length, samples.findIndex((sample, n) => (sample >> 8) + 128 !== (5 * n) % 256)]).toEqual([
      122_400, -1,
    ]);
  },
);

test("a driver that knows nothing of compression or of two's complement records offset binary", () => {
  let fork = Buffer.from(bytesOf(counter.image)).toString("latin1");
  for (const selector of ["comp", "cmfa", "twos"]) {
    expect(fork).toContain(selector);
    fork = fork.replace(selector, "????");
  }
  const cwd = scratchFolder({ "driver.rsrc": Buffer.from(fork, "latin1") });
  macsnd(["record", "out.wav", "--with", "driver.rsrc", "--seconds", "0.1"], { cwd });
  expect([...decodeAll(soundIn(cwd, "out.wav")).subarray(0, 3)].map((sample) => (sample >> 8) + 128)).toEqual([
    0, 5, 10,
  ]);
});

describe("a pipe", () => {
  test("is recorded to its end, just as the same sound in a file", () => {
    const cwd = scratchFolder({ "tune.wav": wav(1.5, [tune]) });
    macsnd(["record", "file.aiff", "--input", "tune.wav"], { cwd });
    macsnd(["record", "pipe.aiff", "--input", "-"], { cwd, input: wav(1.5, [tune], false) });
    expect(readFileSync(join(cwd, "pipe.aiff")).equals(readFileSync(join(cwd, "file.aiff")))).toBe(true);
  });

  test("that has fallen silent does not hold up Ctrl-C, which keeps all that it delivered", async () => {
    const cwd = scratchFolder();
    const child = start(["record", "out.aiff", "--input", "-"], { cwd });
    // More than a pipe holds, so the command is recording by the time that this has been written.
    await new Promise((written) => child.stdin.write(wav(8, [sine(440)], false), written));
    child.kill("SIGINT");
    expect(await once(child, "exit")).toEqual([0, null]);
    const sound = soundIn(cwd, "out.aiff");
    expect([sound.frames, pitch(excerpt(signalOf(sound), { from: 7.9 }))]).toEqual([178_036, expect.closeTo(440, 0)]);
  });
});

test("--vox-start and --vox-stop keep only the voice and a second after it", () => {
  const voice: Wave = (seconds) => (seconds > 1 && seconds < 1.5 ? sine(440)(seconds) : 0);
  const cwd = scratchFolder({ "in.wav": wav(4, [voice]) });
  macsnd(["record", "out.wav", "--input", "in.wav", "--vox-start", "40", "--vox-stop", "10"], { cwd });
  expect(soundIn(cwd, "out.wav").frames / RATE).toBeCloseTo(1.53, 1);
});

test("--dialog presses the buttons of SndRecordToFile", () => {
  const cwd = scratchFolder({ "tune.wav": wav(1.5, [tune]) });
  macsnd(["record", "out.aiff", "--input", "tune.wav", "--dialog", "record 0.3 pause 0.6 record 0.3 save"], { cwd });
  const sound = signalOf(soundIn(cwd, "out.aiff"));
  expect([{ to: 0.25 }, { from: 0.33 }].map((span) => Math.round(pitch(excerpt(sound, span))))).toEqual([440, 660]);
});

test.each([
  ["out.aiff --model ii --seconds 1", 2, "Macintosh II has no sound input device"],
  ["out.aiff --model se --sound-manager 6.0.2 --with in.wav --seconds 1", 2, "6.0.2 has no sound input"],
  ["out.aiff", 2, "give --input, --seconds or both"],
  ["out.aiff --seconds 1 --channels 2", 2, "refused --channels 2"],
  ["out.aiff --input -", 2, "not a WAV"],
  ["out.mp3 --seconds 1", 2, "cannot tell what to write"],
  ["in.wav --input in.wav", 2, "also an input"],
  ["out.aiff --dialog record,0.1,cancel", 1, "userCanceledErr"],
])("record %s fails with status %i, and writes nothing", (line, status, message) => {
  const cwd = scratchFolder({ "in.wav": wav(0.1, [tune]) });
  const result = macsnd(["record", ...line.split(" ")], { cwd, input: "this is no sound at all" });
  expect([result.status, result.stderr, readdirSync(cwd)]).toEqual([
    status,
    expect.stringContaining(message),
    ["in.wav"],
  ]);
});

test("the meter spans 48 dB", () => {
  expect([describeMeter(62.55, 16), describeMeter(0, 0), describeMeter(5, 255)]).toEqual([
    `1:02.5 [${"#".repeat(15)}${".".repeat(15)}]`,
    `0:00.0 [${".".repeat(30)}]`,
    `0:05.0 [${"#".repeat(30)}] too loud`,
  ]);
});
