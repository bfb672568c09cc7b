import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { concat, fromHex } from "../../../emulator/media/bytes.ts";
import { bytesFor, type Codec, framesIn, newState } from "../../../sound-manager/codecs/codec.ts";
import { ALAW, codecFor, IMA4, MAC3, MAC6, ULAW } from "../../../sound-manager/codecs/codecs.ts";
import { noise } from "../../bytes.ts";

function decode(codec: Codec, bytes: Uint8Array, channels = 1, state = newState(codec, channels)) {
  const out = new Int16Array(framesIn(codec, channels, bytes.length) * channels);
  expect(codec.decode(bytes, channels, state, out)).toBe(out.length / channels);
  return out;
}

function encode(codec: Codec, samples: Int16Array, channels = 1, state = newState(codec, channels)) {
  const out = new Uint8Array(bytesFor(codec, channels, samples.length / channels));
  expect(codec.encode(samples, channels, state, out)).toBe(out.length);
  return out;
}

const tone = (hz: number, amplitude: number) =>
  Int16Array.from({ length: 19_200 }, (_, i) => amplitude * Math.sin((2 * Math.PI * hz * i) / 22254));

function snr(codec: Codec, samples: Int16Array): number {
  const heard = decode(codec, encode(codec, samples)).subarray(codec.delay);
  const mask = codec.sampleSize === 8 ? ~0xff : -1;
  let [signal, error] = [0, 0];
  for (let i = 0; i < heard.length; i++) {
    signal += samples[i] ** 2;
    error += (samples[i] - (heard[i] & mask)) ** 2;
  }
  return 10 * Math.log10(signal / error);
}

// The expected samples are ffmpeg's.
test.each([
  [
    MAC3,
    "6B6B6B94 94D21F00",
    [
      257, 514, 1285, 2570, 4112, 7196, 12593, 17733, 29041, 2570, -20818, -32640, -32640, -29042, -25701, -22103,
      -19790, -17734, -15421, -13622, -11823, -10281, 7453, 14135,
    ],
  ],
  [
    MAC6,
    "6B6B9494",
    [
      0, 0, 0, 257, 257, 514, 771, 1028, 1285, 1542, 1799, 2313, 1799, -1, -2314, -5141, -7454, -9510, -12851, -17220,
      -20818, -23902, -26472, -28528,
    ],
  ],
  [IMA4, `F0A8 17F92C80 ${"00".repeat(28)}`, [-3337, -3066, -3312, -4432, -5874, -4904, -4728, -4888]], // a negative predictor
  [ULAW, "007F80FFA512", [-32124, 0, 32124, 0, 6652, -14972]],
  [ALAW, "2A55AAD58012", [-32256, -8, 32256, 8, 5504, -3008]],
])("decodes as ffmpeg does: %#", (codec, bytes, expected) => {
  expect([...decode(codec, fromHex(bytes))].slice(0, expected.length)).toEqual(expected);
});

test.each([
  ["raw ", 8, "00 80 FF", [-32768, 0, 32512]],
  ["twos", 8, "80 00 7F", [-32768, 0, 32512]],
  ["twos", 16, "8000 0102", [-32768, 258]],
  ["sowt", 16, "0080 0201", [-32768, 258]],
  ["twos", 24, "800000 010200", [-32768, 258]],
  ["sowt", 32, "00000080 00000201", [-32768, 258]],
  ["fl32", 32, "BF800000 3F000000", [-32768, 16384]],
  ["46lf", 64, "000000000000E03F", [16384]],
])("'%s' in %d bits goes both ways", (format, size, bytes, samples) => {
  expect([...decode(codecFor(format, size), fromHex(bytes))]).toEqual(samples);
  expect(encode(codecFor(format, size), Int16Array.from(samples))).toEqual(fromHex(bytes));
});

test.each([ULAW, ALAW])("$format encodes each of its levels as itself, and never reorders samples", (codec) => {
  const levels = decode(
    codec,
    Uint8Array.from({ length: 256 }, (_, byte) => byte),
  );
  expect(decode(codec, encode(codec, levels))).toEqual(levels);
  const ramp = decode(
    codec,
    encode(
      codec,
      Int16Array.from({ length: 65536 }, (_, i) => i - 32768),
    ),
  );
  expect(ramp.every((sample, i) => i === 0 || sample >= ramp[i - 1])).toBe(true);
});

describe.each([MAC3, MAC6, IMA4])("$format", (codec) => {
  test("gives the same result however a stream is divided, through a StateBlock", () => {
    fc.assert(
      fc.property(fc.nat(), fc.nat(20), (seed, cut) => {
        const samples = new Int16Array(noise(20 * codec.framesPerPacket * 4, seed).buffer);
        const bytes = encode(codec, samples, 2);
        const [encoder, decoder] = [new Int16Array(64), new Int16Array(64)];
        const [sampleCut, byteCut] = [cut * codec.framesPerPacket * 2, cut * codec.bytesPerPacket * 2];
        const halves = [samples.subarray(0, sampleCut), samples.subarray(sampleCut)];
        expect(concat(halves.map((half) => encode(codec, half, 2, encoder)))).toEqual(bytes);
        const decoded = [bytes.subarray(0, byteCut), bytes.subarray(byteCut)].flatMap((half) => [
          ...decode(codec, half, 2, decoder),
        ]);
        expect(decoded).toEqual([...decode(codec, bytes, 2)]);
      }),
      { seed: 3, numRuns: 20 },
    );
  });

  test("keeps its channels apart, and silence silent", () => {
    const left = tone(440, 20_000);
    const both = Int16Array.from({ length: 2 * left.length }, (_, i) => (i % 2 ? 0 : left[i / 2]));
    const heard = decode(codec, encode(codec, both, 2), 2);
    expect(heard.filter((_, i) => i % 2 === 0)).toEqual(decode(codec, encode(codec, left)));
    expect(new Set(heard.filter((_, i) => i % 2 === 1))).toEqual(new Set([0]));
  });

  test("follows a tone at half and at full scale to better than 24 dB", () => {
    expect(snr(codec, tone(440, 16_000))).toBeGreaterThan(24);
    expect(snr(codec, tone(440, 32_767))).toBeGreaterThan(24);
  });

  test("settles on each half of a full-scale square wave, without wrapping round", () => {
    const square = Int16Array.from({ length: 1920 }, (_, i) => (i % 192 < 96 ? 32767 : -32768));
    const heard = decode(codec, encode(codec, square));
    expect(heard.every((sample, i) => i % 96 < 48 || sample / square[i] > 0.7)).toBe(true);
  });
});

test("an unknown codec is refused by name", () => {
  expect(() => codecFor("QDM2")).toThrow(/unknown codec 'QDM2'/);
  expect(() => codecFor("twos", 0)).toThrow(/0-bit/);
});
