import { expect, test } from "vitest";
import { cents, duration, excerpt, level, onsets, peak, pitch, signal, tones } from "./measure.ts";

const RATE = 244800 / 11;
const wave = (seconds, at) =>
  signal(
    new Float32Array(seconds * RATE).map((_, i) => at(i / RATE)),
    RATE,
  );
const sine = (hz, time) => Math.sin(2 * Math.PI * hz * time);

test.each([
  [110, 0.1],
  [440, 0.05],
  [261.626, 0.5],
  [7902.13, 0.02],
  [1000, 5],
])("a sine of %d Hz lasting %d s is measured within a tenth of a cent", (hz, seconds) => {
  expect(Math.abs(cents(pitch(wave(seconds, (time) => 0.3 + 0.5 * sine(hz, time))), hz))).toBeLessThan(0.1);
});

test("the pitch is the fundamental, though a harmonic is stronger", () => {
  expect(pitch(wave(0.5, (time) => 0.1 * sine(150, time) + 0.5 * sine(450, time)))).toBeCloseTo(150, 2);
});

test("silence has no pitch, duration or level, wherever the converter rests", () => {
  const rest = signal(new Uint8Array(1000).fill(0x20), RATE);
  expect([pitch(rest), duration(rest), level(rest)]).toEqual([Number.NaN, 0, Number.NEGATIVE_INFINITY]);
});

test("half of full scale is -6.02 dB", () => {
  const half = wave(1, (time) => 0.5 * sine(440, time));
  for (const db of [level(half), peak(half), tones(half)[0].db]) expect(db).toBeCloseTo(-6.02, 1);
});

test("a tone 80 dB below another is found", () => {
  const [, weak] = tones(
    wave(1, (time) => sine(1000, time) + 1e-4 * sine(3210, time)),
    2,
  );
  expect(weak.hz).toBeCloseTo(3210, 1);
  expect(weak.db).toBeCloseTo(-80, 1);
});

test("two notes are found where they start and end", () => {
  const tune = wave(1, (time) =>
    time > 0.1 && time < 0.3 ? sine(440, time) : time > 0.5 && time < 0.9 ? sine(660, time) : 0,
  );
  expect(onsets(tune)).toEqual([expect.closeTo(0.1, 3), expect.closeTo(0.5, 3)]);
  expect(duration(tune)).toBeCloseTo(0.8, 3);
  expect(pitch(excerpt(tune, { from: 0.4 }))).toBeCloseTo(660, 1);
});

test("one channel is taken out of interleaved 16-bit samples", () => {
  expect([...signal(Int16Array.of(0, 16384, 0, -32768), 48000, 2, 1).samples]).toEqual([0.5, -1]);
});
