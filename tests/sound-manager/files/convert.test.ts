import { expect, test } from "vitest";
import { readAll } from "../../../emulator/media/byte-source.ts";
import { concat, viewOf } from "../../../emulator/media/bytes.ts";
import { codecFor, IMA4, MAC6, RAW8, TWOS16 } from "../../../sound-manager/codecs/codecs.ts";
import { convertSamples, convertSound, decodeAll, floatBlocks } from "../../../sound-manager/files/convert.ts";
import { MAC_RATE, sampledSound, streamOf } from "../../../sound-manager/files/sound.ts";
import { noise } from "../../bytes.ts";

const sine = (hz: number, rate: number, amplitude: number) => (i: number) =>
  amplitude * Math.sin((2 * Math.PI * hz * i) / rate);

function floats(rate: number, frames: number, wave: (i: number) => number, channels = 1) {
  const bytes = new Uint8Array(8 * frames * channels);
  for (let i = 0; i < frames * channels; i++) viewOf(bytes).setFloat64(8 * i, wave(i));
  return sampledSound({ codec: codecFor("fl64"), channels, rate }, bytes);
}

/** The RMS distance from `wave`, away from the ends, in dB of full scale. */
function errorFrom(samples: ArrayLike<number>, wave: (i: number) => number) {
  let sum = 0;
  for (let i = 500; i < samples.length - 500; i++) sum += (samples[i] - wave(i)) ** 2;
  return 10 * Math.log10(sum / (samples.length - 1000));
}

function resampled(hz: number, from: number, rate: number) {
  const blocks = floatBlocks(streamOf(floats(from, Math.round(from / 4), sine(hz, from, 1))), { channels: 1, rate });
  return Array.from(blocks, (block) => [...block]).flat();
}

test.each([
  [1000, 44100, MAC_RATE],
  [9500, 44100, MAC_RATE],
  [4700, 11127, 48000],
  [3000, 192_000, 8000],
])("%d Hz from a rate of %d to %d is the same wave to -85 dB, with no delay", (hz, from, to) => {
  const samples = resampled(hz, from, to);
  expect(Math.abs(samples.length - to / 4)).toBeLessThan(2);
  expect(errorFrom(samples, sine(hz, to, 1))).toBeLessThan(-85);
});

test.each([11_200, 15_000, 21_000])("%d Hz, which 22 kHz cannot hold, leaves no alias above -90 dB", (hz) => {
  expect(errorFrom(resampled(hz, 44100, MAC_RATE), () => 0)).toBeLessThan(-90);
});

test("dither keeps a level of a quarter step, at the noise that theory gives: half a step", () => {
  const samples = [
    ...decodeAll(
      convertSound(
        floats(8000, 40_000, () => 0.25 / 128),
        { codec: RAW8 },
      ),
    ),
  ].map((s) => s / 256);
  expect(samples.reduce((sum, sample) => sum + sample) / samples.length).toBeCloseTo(0.25, 1);
  expect(errorFrom(samples, () => 0.25)).toBeCloseTo(20 * Math.log10(0.5), 0);
});

test("samples that fit, silence among them, are not dithered", () => {
  const eight = sampledSound(
    { codec: RAW8, channels: 1, rate: 8000 },
    concat([noise(999), new Uint8Array(99).fill(128)]),
  );
  const wide = convertSound(eight, { codec: TWOS16, channels: 2 });
  expect(readAll(convertSound(wide, { codec: RAW8, channels: 1 }).data)).toEqual(readAll(eight.data));
});

test("stereo mixes to its mean, and what is over full scale clips", () => {
  const stereo = floats(8000, 2, (i) => [0.5, -0.25, 3, 1][i], 2);
  expect([...decodeAll(convertSound(stereo, { codec: TWOS16, channels: 1 }))]).toEqual([4096, 32767]);
});

test("the result does not depend on the blocks that the input comes in", () => {
  const bytes = noise(6000);
  const from = { codec: TWOS16, channels: 2, rate: 44100 };
  const to = { codec: MAC6, channels: 2, rate: MAC_RATE };
  const frames = Array.from({ length: 1500 }, (_, i) => bytes.subarray(4 * i, 4 * i + 4));
  expect(concat(convertSamples({ ...from, blocks: frames }, to))).toEqual(
    concat(convertSamples({ ...from, blocks: [bytes] }, to)),
  );
});

test.each([0, 1, 5, 6, 7, 64, 1536, 1537, 1538, 1539])("%d frames fill whole packets, and no more", (frames) => {
  for (const codec of [MAC6, IMA4]) {
    const sound = floats(8000, frames, () => 0.5);
    const packets = Math.ceil(frames / codec.framesPerPacket);
    expect(concat(convertSamples(streamOf(sound), { ...sound, codec }))).toHaveLength(packets * codec.bytesPerPacket);
  }
});

test("MACE 6:1 comes back in phase, though its decoder lags", () => {
  const wave = sine(440, MAC_RATE, 0.5);
  const heard = [...decodeAll(convertSound(floats(MAC_RATE, 6000, wave), { codec: MAC6 }))].map((s) => s / 32768);
  const errors = [-1, 0, 1].map((lag) => errorFrom(heard, (i) => wave(i - lag)));
  expect(Math.min(...errors)).toBe(errors[1]);
});

test("a loop keeps its place in time", () => {
  const sound = { ...floats(44100, 1000, () => 0), loop: { start: 100, end: 900 } };
  expect(convertSound(sound, { rate: 22050 })).toMatchObject({ frames: 500, loop: { start: 50, end: 450 } });
});
