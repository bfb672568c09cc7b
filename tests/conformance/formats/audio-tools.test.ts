// What macsnd writes, ffmpeg and sox read, and the other way round.

import { join } from "node:path";
import { expect, test } from "vitest";
import { saveSound } from "../../../bin/files/sound-output.ts";
import {
  ALAW,
  codecFor,
  IMA4,
  MAC3,
  MAC6,
  RAW8,
  SOWT16,
  TWOS8,
  TWOS16,
  ULAW,
} from "../../../sound-manager/codecs/codecs.ts";
import { convertSound, decodeAll } from "../../../sound-manager/files/convert.ts";
import { sampledSound } from "../../../sound-manager/files/sound.ts";
import { macsnd, scratchFolder } from "../../bin/macsnd.ts";
import { noise } from "../../bytes.ts";
import { bytesOf, shell } from "./tools.ts";

const sweep = Int16Array.from({ length: 40_000 }, (_, i) => (i % 2 ? 32767 : 9000) * Math.sin(i ** 2 / 90_000));
const SOUND = sampledSound(
  { codec: SOWT16, channels: 2, rate: 22050, loop: { start: 10, end: 9000 }, baseNote: 57 },
  bytesOf(sweep),
);
const ffmpeg = (file: string, format = "s16le") => `ffmpeg -v error -xerror -i ${file} -f ${format} -`;
const sox = (file: string) => `sox -D ${file} -t raw -e signed -b 16 -L -`;

const cases = (extension: string, codecs: (typeof MAC3)[], readers: (typeof sox)[]) =>
  codecs.map((codec) => ({ file: `out.${extension}`, format: codec.format, codec, readers }));

test.each([
  ...cases("wav", [RAW8, SOWT16, codecFor("sowt", 24), ULAW, ALAW], [ffmpeg, sox]),
  ...cases("aiff", [TWOS8, TWOS16], [ffmpeg, sox]),
  ...cases("aifc", [TWOS16, SOWT16], [ffmpeg, sox]),
  ...cases("aifc", [RAW8, MAC3, MAC6, IMA4, ULAW, ALAW], [ffmpeg]),
])("$file in $format decodes elsewhere to what it decodes to here", ({ file, codec, readers }) => {
  const cwd = scratchFolder();
  const sound = convertSound(SOUND, { codec });
  saveSound(join(cwd, file), sound);
  for (const reader of readers) expect(shell(cwd, reader(file)).equals(bytesOf(decodeAll(sound)))).toBe(true);
  expect(String(shell(cwd, `ffprobe -v error -show_entries stream=sample_rate,channels -of csv=p=0 ${file}`))).toBe(
    "22050,2\n",
  );
});

test.each([MAC3, MAC6])("random $format packets, which reach every row and saturate, decode as in ffmpeg", (codec) => {
  const cwd = scratchFolder();
  // Stretches of small and of large codes sweep the index up and down.
  const packets = noise(200_000).map((byte, i) => ((i >> 8) % 3 === 0 ? byte & 0x21 : byte));
  const sound = sampledSound({ codec, channels: 2, rate: 22050 }, packets);
  saveSound(join(cwd, "out.aifc"), sound);
  expect(shell(cwd, ffmpeg("out.aifc")).equals(bytesOf(decodeAll(sound)))).toBe(true);
});

test("sox finds the loop and the base note in an AIFF", () => {
  const cwd = scratchFolder();
  saveSound(join(cwd, "out.aiff"), SOUND);
  expect(String(shell(cwd, "sox -V3 out.aiff -n 2>&1"))).toMatch(/start: +10\b.*end: +9000\b.*Unity MIDI Note: 57/s);
});

test.each([
  ...["u8", "s16le", "s24le", "s32le", "f32le", "f64le", "mulaw", "alaw"].map((pcm) => `-c:a pcm_${pcm} -f wav`),
  ...["s8", "s16be", "s16le", "s24be", "s32be", "f32be", "mulaw"].map((pcm) => `-c:a pcm_${pcm} -f aiff`),
  "-c:a adpcm_ima_qt -f aiff",
  "-ac 6 -f wav",
  "-rf64 always -f wav",
])("extract loses nothing of ffmpeg's %s, from a file or a pipe", (options) => {
  const cwd = scratchFolder();
  const make = `ffmpeg -v error -f lavfi -i sine=440:d=0.2 -af volume=0.77 -ac 2 ${options}`;
  const input = shell(cwd, `${make} file; ${make} -`);
  expect(macsnd(["extract", "file", "-", "-d", "."], { cwd, input })).toMatchObject({ status: 0, stderr: "" });
  const [expected, ...extracted] = ["file", "file.wav", "stdin.wav"].map((file) => shell(cwd, ffmpeg(file, "s32le")));
  // A float half way between two 32-bit integers may round either way.
  const slack = options.includes("pcm_f") ? 1 : 0;
  for (const samples of extracted) {
    expect(samples.length).toBe(expected.length);
    expect(
      samples.every((_, at) => at % 4 > 0 || Math.abs(samples.readInt32LE(at) - expected.readInt32LE(at)) <= slack),
    ).toBe(true);
  }
});
