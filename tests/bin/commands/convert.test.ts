import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { openSounds } from "../../../bin/files/sounds.ts";
import { fromBytes, readAll } from "../../../emulator/media/byte-source.ts";
import { writeResourceFork } from "../../../emulator/media/resource-fork.ts";
import { IMA4, MAC3, RAW8, SOWT16 } from "../../../sound-manager/codecs/codecs.ts";
import { readAudioFile } from "../../../sound-manager/files/audio-files.ts";
import { decodeAll } from "../../../sound-manager/files/convert.ts";
import { buildSequence } from "../../../sound-manager/files/snd-resource.ts";
import { MAC_RATE, sampledSound } from "../../../sound-manager/files/sound.ts";
import { audioFileBytes } from "../../audio-file.ts";
import { resource, snd } from "../../emulator/media/fixtures.ts";
import { pitch, signal } from "../../kit/measure.ts";
import { COMMAND, macsnd, scratchFolder } from "../macsnd.ts";

const samples = Int16Array.from({ length: 44100 }, (_, i) => 16000 * Math.sin((2 * Math.PI * 440 * (i >> 1)) / 44100));
const WAV = audioFileBytes(
  "wav",
  sampledSound({ codec: SOWT16, channels: 2, rate: 44100 }, new Uint8Array(samples.buffer)),
);
const TUNE = buildSequence(1, [{ cmd: 40, param1: 200, param2: 69 }]);
const FORK = writeResourceFork([resource(1, "One", snd([1, 2, 3])), resource(2, "Tune", TUNE)]);

test.each([
  [
    "Boing.bin --codec pcm8 --rate 22k --channels 1 --id 9000 --name Bóing",
    {
      id: 9000,
      name: "Bóing",
      file: { type: "sfil", creator: "movr" },
      sampled: { codec: RAW8, rate: MAC_RATE, channels: 1 },
    },
  ],
  ["out.r --codec mac3 --rate 11025", { id: 8192, name: "out", sampled: { codec: MAC3, rate: 11025, channels: 2 } }],
  ["out.rsrc --codec MACE-3:1 --rate 22.05kHz", { sampled: { codec: MAC3, rate: 22050 } }],
  ["out.wav --codec NONE", { sampled: { codec: SOWT16 } }],
  ["out.aif --codec adpcm_ima_qt", { id: null, sampled: { codec: IMA4, rate: 44100 } }],
])("a WAV becomes %s", (line, expected) => {
  const cwd = scratchFolder({ "in.wav": WAV });
  const args = line.split(" ");
  expect(macsnd(["convert", "in.wav", ...args], { cwd })).toMatchObject({ status: 0, stderr: "" });
  const [sound] = openSounds(join(cwd, args[0])).sounds;
  expect(sound).toMatchObject(expected);
  const { sampled } = sound;
  expect(sampled && pitch(signal(decodeAll(sampled), sampled.rate, sampled.channels))).toBeCloseTo(440, 0);
});

test("a resource moves to another container byte for byte, with its ID and name", () => {
  const cwd = scratchFolder({ in: FORK });
  macsnd(["convert", "in", "out.hqx", "--name", "Tune"], { cwd });
  const [{ id, name, resource: bytes }] = openSounds(join(cwd, "out.hqx")).sounds;
  expect([id, name, bytes && readAll(bytes)]).toEqual([2, "Tune", TUNE]);
});

test("works between pipes", () => {
  const { bytes } = macsnd(["convert", "-", "-", "--id", "1"], { input: FORK });
  expect([...readAll(readAudioFile(fromBytes(bytes)).sound.data)]).toEqual([1, 2, 3]);
});

test.each([
  ["fork out.wav", /2 sounds.*--id/],
  ["in.wav out.wva", /Did you mean \.wav/],
  ["in.wav out.wav --codec MAC3", /WAV cannot hold/],
  ["in.wav out.rsrc --rate 96000", /below 65536/],
  ["in.wav in.wav --rate 8000", /also an input/],
])("convert %s is refused, and writes nothing", (line, message) => {
  const cwd = scratchFolder({ fork: FORK, "in.wav": WAV });
  expect(macsnd(["convert", ...line.split(" ")], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
  expect([readdirSync(cwd), readFileSync(join(cwd, "in.wav")).equals(WAV)]).toEqual([["fork", "in.wav"], true]);
});

test.skipIf(process.platform === "win32")("a disk that fills up leaves the old file", () => {
  const cwd = scratchFolder({ "in.wav": WAV, "out.aiff": "old" });
  const limited = ["-c", 'ulimit -f 16; exec "$@"', "sh", process.execPath, COMMAND, "convert", "in.wav", "out.aiff"];
  const { status, stderr } = spawnSync("sh", limited, { cwd, encoding: "utf8" });
  expect([status, stderr]).toEqual([2, "macsnd: cannot write out.aiff: file too large\n"]);
  expect([readdirSync(cwd), readFileSync(join(cwd, "out.aiff"), "latin1")]).toEqual([["in.wav", "out.aiff"], "old"]);
});

test("a name that Mac OS Roman cannot spell is not changed in silence", () => {
  const cwd = scratchFolder({ in: snd([1]) });
  expect(macsnd(["convert", "in", "out.rsrc", "--name", "é音"], { cwd }).stderr).toContain('so it is "é?"');
});
