import { boot, bufferCmd, type Mac, type ModelName, rate11khz, sampledSynth } from "macsnd";
import { describe, expect, test } from "vitest";
import { image as decompressor } from "../../../roms-free/68k/delta-decompressor.image.ts";
import { image as output } from "../../../roms-free/68k/fifo-output.image.ts";
import { resourcesInImage } from "../../../roms-free/68k/image.ts";
import { hexOf, joined, words } from "../../bytes.ts";
import {
  channelOn,
  compressedHeader,
  extendedHeader,
  format1,
  noise,
  sounding,
  standardHeader,
} from "../../sound-manager/fixtures.ts";
import { image as mixer, variants } from "./chain-links.image.ts";

const STEPS = [-34, -21, -13, -8, -5, -3, -2, -1, 0, 1, 2, 3, 5, 8, 13, 21];

function expandDeltas(packets: Uint8Array) {
  let level = 128;
  const codes = [...packets].flatMap((byte) => [byte >> 4, byte & 15]);
  return Uint8Array.from(codes, (code) => {
    level += STEPS[code];
    return level;
  });
}

function bootWith(model: ModelName, ...images: string[]) {
  return boot({ model, soundManager: "3.0", with: images.flatMap(resourcesInImage) });
}

function play(mac: Mac, header: Uint8Array) {
  expect(mac.sound.SndPlay(0, mac.newHandle(format1(header)), false)).toBe(0);
  const heard = mac.run({ seconds: 0.2 });
  expect(heard.underruns).toBe(0);
  return heard;
}

describe.each(["ii", "lc"] as const)("68k components on the %s", (model) => {
  const packets = noise(2001);

  test("a decompressor adds a format", () => {
    const header = compressedHeader(packets, packets.length, "DLT4");
    const without = bootWith(model);
    expect(without.sound.SndPlay(0, without.newHandle(format1(header)), false)).toBe(-223);
    const mac = bootWith(model, decompressor);
    for (let time = 0; time < 2; time++) expect(hexOf(sounding(play(mac, header)))).toBe(hexOf(expandDeltas(packets)));
  });

  test("a format converter takes the built-in one's place", () => {
    const samples = noise(3000).map((byte) => (byte & 0x7e) + 1);
    // Each lies just under its 8-bit level, so that truncating would give one less.
    const header = extendedHeader(words(...Array.from(samples, (byte) => ((byte - 128) << 8) - 1)), 1, 16);
    expect(hexOf(sounding(play(bootWith(model, variants.converter), header)))).toBe(hexOf(samples));
  });

  test("so does a rate converter, which repeats samples where the built-in one interpolates", () => {
    const samples = noise(3000);
    const heard = play(bootWith(model, variants.rateConverter), standardHeader(samples, { rate: rate11khz }));
    expect(hexOf(sounding(heard))).toBe(hexOf(Uint8Array.from({ length: 6000 }, (_, index) => samples[index >> 1])));
  });

  test("so does a mixer, which halves where the built-in one adds", () => {
    const mac = bootWith(model, mixer);
    const levels = [0xc0, 0xf0];
    for (const [index, level] of levels.entries()) {
      const header = standardHeader(new Uint8Array(6000 - 3000 * index).fill(level));
      channelOn(mac, sampledSynth).queue(bufferCmd, 0, mac.newPtr(header));
    }
    const bytes = sounding(mac.run({ seconds: 0.5 }));
    const count = (value: number) => bytes.filter((byte) => byte === value).length;
    expect([count((0xc0 + 0xf0) / 2), count((0xc0 + 0x80) / 2), bytes.length]).toEqual([3000, 3000, 6000]);
  });

  test("an output device drives the chip itself, sound after sound, and then lets it rest", () => {
    const mac = bootWith(model, output);
    const pieces = [noise(3000, 1), noise(777, 2)];
    const { queue } = channelOn(mac, sampledSynth);
    for (const piece of pieces) queue(bufferCmd, 0, mac.newPtr(standardHeader(piece)));
    mac.idle({ seconds: 0.05 });
    const handler = mac.system.toolbox.resources.resourceAt(mac.memory.read32(0xd80));
    expect(handler?.info.name).toBe("FIFO Output");
    expect(hexOf(sounding(mac.run({ seconds: 0.4 })))).toBe(hexOf(joined(...pieces)));
    expect(mac.run({ seconds: 0.1 }).interrupts.asc).toBeUndefined();
    expect(hexOf(sounding(play(mac, standardHeader(pieces[0]))))).toBe(hexOf(pieces[0]));
  });

  test("a decompressor, a rate converter and an output device work together", () => {
    const mac = bootWith(model, decompressor, variants.rateConverter, output);
    const expanded = expandDeltas(packets);
    const heard = play(mac, compressedHeader(packets, packets.length, "DLT4", 1, rate11khz));
    expect(hexOf(sounding(heard))).toBe(
      hexOf(Uint8Array.from({ length: 2 * expanded.length }, (_, i) => expanded[i >> 1])),
    );
  });
});

test("the decompressor keeps the sides of a stereo sound apart", () => {
  const sides = [noise(1500, 3), noise(1500, 4)];
  const packets = Uint8Array.from({ length: 3000 }, (_, index) => sides[index & 1][index >> 1]);
  const heard = play(bootWith("ii", decompressor), compressedHeader(packets, 1500, "DLT4", 2));
  for (const [channel, side] of sides.entries())
    expect(hexOf(sounding(heard, channel))).toBe(hexOf(expandDeltas(side)));
});

test("the output device lists what it can play, and declines a machine without the chip", () => {
  const mac = bootWith("ii", output);
  const device = mac.components.OpenDefaultComponent("sdev", "FIFO");
  const list = mac.newPtr(6);
  const available = ["srav", "ssav", "chav"].map((selector) => {
    expect(mac.sound.SoundComponentGetInfo(device, 0, selector, list)).toBe(0);
    return [mac.memory.read16(list), hexOf(mac.system.toolbox.memory.bytesOf(mac.memory.read32(list + 2)))];
  });
  expect(available).toEqual([
    [1, "56ee8ba3"],
    [1, "0008"],
    [1, "0001"],
  ]);
  expect(mac.components.CloseComponent(device)).toBe(0);
  expect(
    boot({ model: "se", with: resourcesInImage(output) }).components.CountComponents({ componentType: "sdev" }),
  ).toBe(0);
});

test("components in files of their own may have the same resource IDs", () => {
  const mac = boot({ with: [variants.converter, variants.rateConverter].map(resourcesInImage) });
  const samples = noise(500).map((byte) => (byte & 0x7e) + 1);
  const header = extendedHeader(words(...Array.from(samples, (byte) => ((byte - 128) << 8) - 1)), 1, 16, rate11khz);
  const twice = Uint8Array.from({ length: 1000 }, (_, index) => samples[index >> 1]);
  expect(hexOf(sounding(play(mac, header)))).toBe(hexOf(twice));
});
