// The CRC-32s are of what Apple's Comp3to1 and Comp6to1 gave for the same samples under System 6.0.8.
import { boot } from "macsnd";
import { describe, expect, test } from "vitest";
import { crc32 } from "../../../emulator/media/checksums.ts";

const wave = (count, period, shape) =>
  Uint8Array.from({ length: count }, (_, i) => 128 + Math.round(shape((i % period) / period) + 1e-6));
const sine = (count, period, peak) => wave(count, period, (phase) => peak * Math.sin(2 * Math.PI * phase));
function noise(count) {
  let seed = 1;
  return Uint8Array.from({ length: count }, () => {
    seed = (Math.imul(seed, 1103515245) + 12345) & 0x7fffffff;
    return seed >> 16;
  });
}

describe.each([3, 6])("Comp%dto1", (ratio) => {
  const apple = (threeToOne, sixToOne) => (ratio === 3 ? threeToOne : sixToOne);
  function compressor(samples) {
    const mac = boot({ soundManager: "6.0.8" });
    const [input, state] = [mac.newPtr(samples), mac.newPtr(128)];
    return (count, channels = 1) => {
      const output = mac.newPtr(256);
      const kept = channels === 1 ? state : 0;
      mac.sound[`Comp${ratio}to1`](input, output, count, kept, kept, channels, channels);
      return Uint8Array.from({ length: 256 }, (_, index) => mac.memory.read8(output + index));
    };
  }
  const crc = (bytes, count) => crc32(bytes.subarray(0, count / ratio)) | 0;

  test.each([
    ["a sine", sine(384, 37, 90), apple(984970916, -1273159868)],
    ["noise", noise(384), apple(238037181, -1613707133)],
    ["silence", sine(384, 10, 0), apple(-1271732547, -1251432288)],
    ["a full square", wave(384, 48, (phase) => (phase < 0.5 ? 127 : -127)), apple(-1781802814, 590315141)],
  ])("gives Apple's bytes for %s", (_, samples, expected) => {
    expect(crc(compressor(samples)(384), 384)).toBe(expected);
  });

  test("goes on from a state, and at 3:1 gives Apple's bytes for that", () => {
    const samples = sine(192, 41, 70);
    const compress = compressor(samples);
    const parts = [compress(192), compress(192)].map((bytes) => bytes.subarray(0, 192 / ratio));
    const whole = compressor(Uint8Array.of(...samples, ...samples))(384);
    expect([...parts[0], ...parts[1]]).toEqual([...whole.subarray(0, 384 / ratio)]);
    if (ratio === 3) expect(crc(parts[1], 192)).toBe(-168650005);
  });

  test("takes the second of two channels as Apple's does", () => {
    expect(crc(compressor(sine(768, 41, 70))(192, 2), 192)).toBe(apple(289153417, 651359036));
  });

  test("rounds 100 samples up to whole packets", () => {
    expect(compressor(sine(768, 41, 70))(100).findLastIndex(Boolean) + 1).toBe(apple(34, 17));
  });
});
