// A damaged file gives sounds or messages. Anything thrown here is a crash that a user would have seen.

import fc from "fast-check";
import { gunzipSync, gzipSync, zipSync } from "fflate";
import { expect, test } from "vitest";
import { writeAppleDouble, writeAppleSingle } from "../../../emulator/media/apple-double.ts";
import { writeBinHex } from "../../../emulator/media/binhex.ts";
import { fromBytes, readAll } from "../../../emulator/media/byte-source.ts";
import { concat } from "../../../emulator/media/bytes.ts";
import { plainFile } from "../../../emulator/media/mac-file.ts";
import { writeMacBinary } from "../../../emulator/media/macbinary.ts";
import { writeRez } from "../../../emulator/media/rez.ts";
import { IMA4, MAC3, SOWT16 } from "../../../sound-manager/codecs/codecs.ts";
import { explainNoSounds, readSounds, soundEntries } from "../../../sound-manager/files/find-sounds.ts";
import { buildSnd } from "../../../sound-manager/files/snd-resource.ts";
import { sampledSound } from "../../../sound-manager/files/sound.ts";
import { audioFileBytes } from "../../audio-file.ts";
import { noise } from "../../bytes.ts";
import {
  compressed,
  diskCopy,
  hfsVolume,
  macFile,
  mfsVolume,
  open,
  partitioned,
  resource,
  sample,
  snd,
  soundDesignerFile,
  text,
} from "../../emulator/media/fixtures.ts";

const sound = (codec = SOWT16) =>
  sampledSound({ codec, channels: 2, rate: 22050, loop: { start: 1, end: 9 } }, noise(68));
const packed = (data: Uint8Array) => ({ ...resource(4, null, data), attributes: 1 });
const HEAD = "0002 0000 0001 8051 0000 0000000E 00000000 00000010 56EE8BA3 00000000 00000000 003C";
const RESOURCES = [
  resource(1, "One", snd(noise(20))),
  resource(2, null, buildSnd(sound(MAC3))),
  packed(compressed(8, "8003 0000 0000", 52, `10 12 ${HEAD} FE02 40 07 FE04 10 02 05 FE 4C FF`)),
  packed(compressed(8, "8003 0001 0000", 52, `D1 24 ${HEAD} FE02 40 0D D6 FF`)),
];
const FILE = macFile("Sounds", RESOURCES, noise(1600));

const CUE = 'FILE "a.bin" BINARY\nTRACK 01 AUDIO\nINDEX 01 00:00:00\nTRACK 02 AUDIO\nINDEX 01 00:00:02\n';
const REZ = `#define A (1 << 7)\nenum { B = A + 1, C };\n#if defined(A) && !D\n
resource 'snd ' (C, "x") { FormatOne { { sampledSynth, A } }, { hasData, bufferCmd { 20 } }, { 2, Rate22K, 0, 0, 0, 60, $"0102" } };
#else\nread 'snd ' (B) "none";\n#endif`;

const FILES = {
  fork: readAll(FILE.resourceFork),
  snd: buildSnd(sound(IMA4)),
  MacBinary: writeMacBinary(macFile("Sounds", RESOURCES)),
  AppleSingle: writeAppleSingle(macFile("Sounds", RESOURCES)),
  BinHex: writeBinHex(macFile("Sounds", RESOURCES)),
  Rez: writeRez(RESOURCES),
  HFS: hfsVolume([FILE]),
  "MFS in Disk Copy": diskCopy(mfsVolume([FILE])),
  partitioned: partitioned([hfsVolume([FILE])]),
  ZIP: zipSync({ a: noise(9), "__MACOSX/._a": writeAppleDouble(FILE) }, { mtime: "2000-01-01" }),
  gzip: gzipSync(readAll(FILE.resourceFork), { mtime: 0, filename: "a" }),
  WAV: audioFileBytes("wav", sound()),
  "AIFF-C": audioFileBytes("aifc", sound(MAC3)),
  ...Object.fromEntries(
    [
      "dcmp3.rsrc",
      "soundmusicsys.rsrc",
      "smsd.rsrc",
      "fssd.bin",
      "hcom.hcom",
      "sun.au",
      "enda.aifc",
      "ndif.img.bin",
    ].map((name) => [name, sample(name)]),
  ),
  ...Object.fromEntries(["tar.gz", "iso9660.iso.gz", "cd.bin.gz"].map((name) => [name, gunzipSync(sample(name))])),
  "Sound Designer II": writeMacBinary(soundDesignerFile(noise(40))),
  "gzip in two members": concat([gzipSync(snd([1]), { mtime: 0 }), gzipSync(noise(9), { mtime: 0 })]),
  "Rez with directives": text(REZ),
};

function outcome(bytes: Uint8Array) {
  const contents = open(bytes);
  const sounds = readSounds(contents, soundEntries(contents));
  for (const { sampled } of sounds) {
    if (sampled) contents.attempt("in", () => expect(audioFileBytes("wav", sampled).length).toBeLessThan(1 << 20));
  }
  for (const file of contents.files) expect(file.resources.length).toBeLessThan(1000);
  const silent = sounds.length === 0 && contents.problems.length === 0;
  return { sounds, messages: silent ? [explainNoSounds(contents)] : contents.problems };
}

test.each(Object.entries(FILES))("%s survives mutation", (_, original) => {
  expect(outcome(original).messages).toEqual([]);
  // Fields are where the bytes are not zero, and just before.
  const fields = [...original.keys()].filter(
    (at) => original[at] | original[at + 1] | original[at + 2] | original[at + 3],
  );
  const value = fc.oneof(
    fc.constantFrom([0], [0xff], [0x7f, 0xff], [0, 0, 0, 0], [0xff, 0xff, 0xff, 0xff]),
    fc.tuple(fc.nat(255)),
  );
  const edits = fc.array(fc.tuple(fc.nat(fields.length - 1), value), {
    maxLength: 2 + (fields.length >> 8),
    size: "max",
  });
  const length = fc.oneof({ arbitrary: fc.constant(original.length), weight: 3 }, fc.nat(original.length));
  fc.assert(
    fc.property(fc.noBias(edits), length, (changes, kept) => {
      const bytes = original.slice();
      for (const [field, values] of changes) bytes.set(values.slice(0, bytes.length - fields[field]), fields[field]);
      const { sounds, messages } = outcome(bytes.subarray(0, kept));
      expect(sounds.length + messages.length).toBeGreaterThan(0);
      expect(messages.join()).not.toMatch(/undefined|\[object/);
    }),
    { seed: 11, numRuns: 200 },
  );
});

// An archive's checksum would stop these mutations before they reached the reader.
test("a cue sheet survives mutation", () => {
  const bin = plainFile("a.bin", fromBytes(new Uint8Array(3 * 2352)));
  const edit = fc.tuple(fc.nat(CUE.length - 1), fc.constantFrom("", "9", "0", ":", "\n", '"', "-", "/", "MODE1/0"));
  fc.assert(
    fc.property(fc.array(edit, { maxLength: 4 }), (edits) => {
      const sheet = edits.reduce((all, [at, piece]) => all.slice(0, at) + piece + all.slice(at + 1), CUE);
      const contents = open(new Uint8Array(0));
      contents.add("a.cue", () => plainFile("a.cue", fromBytes(text(sheet))), { opened: false, find: () => bin });
      const sounds = readSounds(contents, soundEntries(contents));
      for (const { sampled } of sounds) expect(sampled?.frames).toBeLessThanOrEqual(3 * 588);
    }),
    { seed: 11, numRuns: 300 },
  );
});
