// The manifest's hashes come from a separate parser, with ffmpeg as its decoder.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { openSounds } from "../../../bin/files/sounds.ts";
import { IMA4, MAC3, MAC6 } from "../../../sound-manager/codecs/codecs.ts";
import { convertSound, decodeAll } from "../../../sound-manager/files/convert.ts";
import { macsnd, scratchFolder } from "../../bin/macsnd.ts";
import { peak, signal } from "../../kit/measure.ts";
import { CORPUS, readManifest, withShared } from "../shared.ts";
import { bytesOf } from "./tools.ts";

type Entry = Record<string, string | number | null>;

/** Knows only the classic 44-byte header, so that the WAVs are shown to be plain. */
function readPlainWav(path: string) {
  const wav = readFileSync(path);
  expect([wav.toString("latin1", 36, 40), wav.readUInt16LE(20), wav.readUInt32LE(4)]).toEqual([
    "data",
    1,
    wav.length - 8,
  ]);
  const data = new Uint8Array(wav.subarray(44, 44 + wav.readUInt32LE(40)));
  const samples =
    wav.readUInt16LE(34) === 8 ? Int16Array.from(data, (byte) => (byte - 128) * 256) : new Int16Array(data.buffer);
  return { samples, channels: wav.readUInt16LE(22), rate: wav.readUInt32LE(24) };
}

withShared("reading the corpus", () => {
  const { files }: { files: { path: string; sounds: Entry[] }[] } = readManifest();

  test("extract reproduces every sound of the manifest", () => {
    const result = macsnd(["extract", ...files.map(({ path }) => path), "-d", scratchFolder(), "--json"], {
      cwd: CORPUS,
    });
    expect([result.status, result.stderr]).toEqual([0, ""]);
    const expected = files.flatMap(({ sounds }) => sounds);
    const { sounds } = result.json();
    expect(sounds).toHaveLength(expected.length);
    for (const [index, { id, name, kind, codec, bits, rate, channels, frames, pcmSha256 }] of expected.entries()) {
      expect(sounds[index]).toMatchObject({ id, name, kind, codec, bits, rate, channels, frames });
      const wav = readPlainWav(sounds[index].file);
      if (kind === "sequence") {
        expect(peak(signal(wav.samples, wav.rate, wav.channels))).toBeGreaterThan(-20);
      } else {
        const hash = createHash("sha256").update(bytesOf(wav.samples)).digest("hex");
        expect([hash, wav.rate, wav.channels], sounds[index].file).toEqual([
          pcmSha256,
          Math.round(Number(rate)),
          channels,
        ]);
      }
    }
  });

  test.each([
    ["MACE 3:1", MAC3, 17.5],
    ["MACE 6:1", MAC6, 11.6],
    ["ima4", IMA4, 21.7],
  ])("%s keeps the median signal-to-noise ratio that the manual states", (_, codec, stated) => {
    const ratios = ["glider4/snd.rsrc.bin", "blades-of-exile/Blades of Exile Sounds"]
      .flatMap((path) => openSounds(join(CORPUS, path)).sounds.flatMap(({ sampled }) => sampled ?? []))
      .filter((sound) => !sound.codec.compressed && Math.abs(sound.rate - 22254) < 300)
      .map((sound) => {
        const heard = decodeAll(convertSound(sound, { codec }));
        const original = decodeAll(sound);
        const error = original.reduce((sum, sample, i) => sum + (sample - heard[i]) ** 2, 0);
        return 10 * Math.log10(original.reduce((sum, sample) => sum + sample ** 2, 0) / error);
      })
      .sort((a, b) => a - b);
    expect(ratios).toHaveLength(80);
    expect(ratios[40]).toBeCloseTo(stated, 1);
  });
});
