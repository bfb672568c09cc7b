import * as m from "macsnd";
import { describe, expect, test } from "vitest";
import { readBytes } from "../../emulator/media/fields.ts";
import { hexOf, joined, longs, words } from "../bytes.ts";
import { format1, format2, noise, sine, standardHeader } from "./fixtures.ts";

describe.each([
  { compress: "Comp3to1", expand: "Exp1to3", ratio: 3, delay: 0 },
  { compress: "Comp6to1", expand: "Exp1to6", ratio: 6, delay: 4 },
] as const)("$compress and $expand", ({ compress, expand, ratio, delay }) => {
  const samples = sine(4800, 80);
  const size = samples.length / ratio;
  const mac = m.boot({ keep: false });
  const read = (address: number, length: number) => readBytes(mac.memory, address, length);
  const [input, packed, unpacked] = [mac.newPtr(samples), mac.newPtr(size + 1), mac.newPtr(samples.length)];
  mac.sound[compress](input, packed, samples.length);
  mac.sound[expand](packed, unpacked, samples.length / 6);

  test("give back the sound, from exactly 48 bytes to 16 or 8", () => {
    const output = read(unpacked, samples.length);
    const error = Math.hypot(
      ...samples.subarray(200, 4700).map((byte, index) => Math.abs(byte - output[index + 200 + delay])),
    );
    expect(20 * Math.log10((100 * Math.sqrt(4500 / 2)) / error)).toBeGreaterThan(20);
    expect(mac.memory.read8(packed + size)).toBe(0);
  });

  test("carry their state from call to call", () => {
    const [state, inParts, back] = [mac.newPtr(128), mac.newPtr(size), mac.newPtr(samples.length)];
    for (const at of [0, 2400]) mac.sound[compress](input + at, inParts + at / ratio, 2400, state, state);
    expect(hexOf(read(inParts, size))).toBe(hexOf(read(packed, size)));
    const fresh = mac.newPtr(128);
    for (const at of [0, 2400]) mac.sound[expand](packed + at / ratio, back + at, 400, fresh, fresh);
    expect(hexOf(read(back, samples.length))).toBe(hexOf(read(unpacked, samples.length)));
  });

  test("pick one channel: by samples going in, by packets coming out", () => {
    const stereo = mac.newPtr(Uint8Array.from({ length: 9600 }, (_, index) => (index % 2 ? samples[index >> 1] : 7)));
    const [right, back] = [mac.newPtr(size), mac.newPtr(samples.length)];
    mac.sound[compress](stereo, right, samples.length, 0, 0, 2, 2);
    expect(hexOf(read(right, size))).toBe(hexOf(read(packed, size)));

    const packet = 6 / ratio;
    const packets = Array.from({ length: 800 }, (_, index) =>
      joined(noise(packet, index), read(packed + index * packet, packet)),
    );
    mac.sound[expand](mac.newPtr(joined(...packets)), back, 800, 0, 0, 2, 2);
    expect(hexOf(read(back, samples.length))).toBe(hexOf(read(unpacked, samples.length)));
  });
});

test("GetSoundHeaderOffset finds the header in both formats, behind other commands too", () => {
  const mac = m.boot({ keep: false });
  const header = standardHeader(noise(10));
  const behindNull = joined(words(1, 0, 2, 0, 0, 0, 0, 0x8050, 0), longs(22), header);
  const offsets = [format1(header), format2(header), behindNull].map((data) =>
    mac.sound.GetSoundHeaderOffset(mac.newHandle(data)),
  );
  expect(offsets).toEqual([20, 14, 22]);
  expect(() => mac.sound.GetSoundHeaderOffset(mac.newHandle(words(1, 0, 0)))).toThrow("badFormat");
});

test("UnsignedFixMulDiv works above 32767 and keeps the whole product", () => {
  const { UnsignedFixMulDiv } = m.boot({ keep: false }).sound;
  expect(UnsignedFixMulDiv(m.rate22khz, 0x20000, 0x10000)).toBe(0xaddd1746);
  expect(UnsignedFixMulDiv(m.rate44khz, 0x10000, 0x20000)).toBe(m.rate22050hz);
  expect(UnsignedFixMulDiv(m.rate44khz, m.rate44khz, m.rate44khz)).toBe(m.rate44khz);
});
