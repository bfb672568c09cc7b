import fc from "fast-check";
import { expect, test } from "vitest";
import { fromBytes, readAll } from "../../../emulator/media/byte-source.ts";
import { concat, fromHex } from "../../../emulator/media/bytes.ts";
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
import { canHold, frameAudio, readAudioFile, readWavStream } from "../../../sound-manager/files/audio-files.ts";
import { decodeAll } from "../../../sound-manager/files/convert.ts";
import { sampledSound } from "../../../sound-manager/files/sound.ts";
import { audioFileBytes } from "../../audio-file.ts";
import { noise } from "../../bytes.ts";
import { text } from "../../emulator/media/fixtures.ts";

/** Hex, with 'text' in quotes. */
const bytes = (layout: string) => concat(layout.split("'").map((part, i) => (i % 2 ? text(part) : fromHex(part))));
const read = (file: Uint8Array) => readAudioFile(fromBytes(file));

const WAVE = "'RIFF' 28000000 'WAVE'";
const FMT = "'fmt ' 10000000 0100 0100 401F0000 803E0000 0200 1000";
const COMM = "'COMM' 00000012 0001 00000002 0010 400BFA00000000000000";
const SSND = "'SSND' 0000000C 00000000 00000000 4000 C000";
const GUID = "0000 00001000800000AA00389B71";

test.each([
  ["a plain WAV", `${WAVE} ${FMT} 'data' 04000000 0040 00C0`],
  ["a WAV with chunks after the samples", `${WAVE} ${FMT} 'data' 04000000 0040 00C0 'LIST' 04000000 'INFO'`],
  ["a WAV with an odd chunk", `${WAVE} 'junk' 01000000 41 00 ${FMT} 'data' 04000000 0040 00C0`],
  ["a WAV with an odd chunk and no pad", `${WAVE} 'junk' 01000000 41 ${FMT} 'data' 04000000 0040 00C0`],
  ["a WAV from ffmpeg's pipe", `${WAVE} ${FMT} 'data' FFFFFFFF 0040 00C0`],
  ["a WAV from sox's pipe", `${WAVE} ${FMT} 'data' 00F0FF7F 0040 00C0`],
  ["a WAV whose size was never filled in", `${WAVE} ${FMT} 'data' 00000000 0040 00C0`],
  ["a float WAV", `${WAVE} 'fmt ' 10000000 0300 0100 401F0000 007D0000 0400 2000 'data' 08000000 0000003F 000000BF`],
  [
    "an extensible WAV",
    `${WAVE} 'fmt ' 28000000 FEFF 0100 401F0000 C05D0000 0300 1800 1600 1400 04000000 0100 ${GUID} 'data' 06000000 000040 0000C0`,
  ],
  [
    "a big-endian WAV",
    "'RIFX' 00000028 'WAVE' 'fmt ' 00000010 0001 0001 00001F40 00003E80 0002 0010 'data' 00000004 4000 C000",
  ],
  ["a plain AIFF", `'FORM' 00000032 'AIFF' ${COMM} ${SSND}`],
  [
    "an AIFF with a chunk after the samples, and a wrong size",
    `'FORM' 00000000 'AIFF' ${SSND} 'ANNO' 00000001 41 00 ${COMM}`,
  ],
  [
    "an AIFF with an offset and spare samples",
    `'FORM' 00000036 'AIFF' ${COMM} 'SSND' 00000010 00000002 00000000 1111 4000 C000 2222`,
  ],
  ["a 12-bit AIFF", `'FORM' 00000032 'AIFF' ${COMM.replace("0010 400B", "000C 400B")} ${SSND}`],
])("reads %s", (_, layout) => {
  const { sound, warnings } = read(bytes(layout));
  expect([sound.rate, [...decodeAll(sound)], warnings]).toEqual([8000, [16384, -16384], []]);
});

test("keeps the whole frames of a file that is cut off, and warns", () => {
  for (const layout of [
    `${WAVE} ${FMT} 'data' 04000000 0040 00`,
    `'FORM' 00000032 'AIFF' ${COMM} ${SSND.slice(0, -2)}`,
  ]) {
    expect(read(bytes(layout))).toMatchObject({
      sound: { frames: 1 },
      warnings: [expect.stringMatching(/1 of its 2/)],
    });
  }
});

test.each([
  [`${WAVE} ${FMT.replace("0100", "5500")} 'data' 00000000`, /unknown codec 'WAV format MP3'/],
  [`${WAVE} ${FMT}`, /cut off/],
  [`'FORM' 00000032 'AIFC' ${COMM.replace("12", "18")} 'QDM2' 0000 ${SSND}`, /unknown codec 'QDM2'/],
])("refuses with the cause: %#", (layout, message) => {
  expect(() => read(bytes(layout))).toThrow(message);
});

test("writes the canonical layouts; a smpl loop ends on its last frame", () => {
  const sound = sampledSound({ codec: TWOS16, channels: 1, rate: 8000 }, fromHex("4000 C000"));
  expect(audioFileBytes("aiff", sound)).toEqual(bytes(`'FORM' 00000032 'AIFF' ${COMM} ${SSND}`));
  expect(audioFileBytes("wav", sound)).toEqual(bytes(`${WAVE} ${FMT} 'data' 04000000 0040 00C0`));
  expect(audioFileBytes("wav", { ...sound, loop: { start: 0, end: 2 }, baseNote: 69 }).subarray(48)).toEqual(
    bytes(
      `'smpl' 3C000000 ${"00".repeat(8)} 48E80100 45000000 ${"00".repeat(12)} 01000000 ${"00".repeat(16)} 01000000 ${"00".repeat(8)}`,
    ),
  );
});

test("every sound survives every kind of file", () => {
  const format = fc.record({
    codec: fc.constantFrom(RAW8, TWOS8, TWOS16, SOWT16, codecFor("sowt", 24), MAC3, MAC6, IMA4, ULAW, ALAW),
    channels: fc.integer({ min: 1, max: 3 }),
    rate: fc.integer({ min: 1, max: 192_000 }),
    loop: fc.constantFrom(null, { start: 1, end: 9 }),
    baseNote: fc.constantFrom(60, 72),
  });
  const kinds = fc.constantFrom("wav", "aiff", "aifc");
  fc.assert(
    fc.property(kinds, format, fc.integer({ min: 102, max: 500 }), (kind, described, length) => {
      const sound = sampledSound(described, noise(length));
      const back = read(audioFileBytes(kind, sound));
      expect(back).toMatchObject({
        sound: { ...described, codec: expect.anything(), frames: sound.frames },
        warnings: [],
      });
      expect(decodeAll(back.sound)).toEqual(decodeAll(sound));
      if (!canHold(kind, sound.codec)) return;
      const unknownLength = concat([frameAudio(kind, sound, null).header, readAll(sound.data)]);
      expect(read(unknownLength)).toMatchObject({ sound: { codec: sound.codec, frames: sound.frames }, warnings: [] });
    }),
    { seed: 9 },
  );
});

test("a WAV in a pipe comes out in whole frames, however it trickles in", () => {
  for (const [size, tail] of [
    ["FFFFFFFF", ""],
    ["04000000", "'LIST' 00000000"],
  ]) {
    const file = bytes(`${WAVE} ${FMT} 'LIST' 01000000 0000 'data' ${size} 0040 00C0 ${tail}`);
    let at = 0;
    const stream = readWavStream((into) => {
      const piece = file.subarray(at, at + Math.min(3, into.length));
      into.set(piece);
      at += piece.length;
      return piece.length;
    });
    expect(Array.from(stream.blocks, (block) => [...block])).toEqual([
      [0, 0x40],
      [0, 0xc0],
    ]);
  }
});

test("a sound too long for its file is refused before any of it is written", () => {
  expect(() => frameAudio("wav", { codec: SOWT16, channels: 2, rate: 48000 }, 2 ** 30)).toThrow(/4 GB/);
});

test("stereo ima4 whose count libsndfile halved is read whole", () => {
  const comm = "'COMM' 00000018 0002 00000002 0010 400BFA00000000000000 'ima4' 0000";
  const header = bytes(`'FORM' 00000188 'AIFC' ${comm} 'SSND' 0000015C 00000000 00000000`);
  expect(read(concat([header, new Uint8Array(5 * 2 * 34)])).sound.frames).toBe(5 * 64);
});
