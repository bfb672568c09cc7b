// Every sound here is made by arithmetic, so its true offset, gain and speed are known.
import fc from "fast-check";
import { compare } from "macsnd/hardware";
import "macsnd/vitest";
import { describe, expect, test } from "vitest";

type Sound = (time: number) => number;

const sine = (hz: number, time: number) => Math.sin(2 * Math.PI * hz * time);
const tone: Sound = (time) => sine(440, time);
const chord: Sound = (time) => (sine(262, time) + sine(330, time) + sine(392, time) + sine(2093, time)) / 4;
/** Four notes a second, each with a harmonic and a decay. */
const tune =
  (notes: number[]): Sound =>
  (time) => {
    const hz = 440 * 2 ** ((notes[Math.floor(4 * time) % notes.length] - 69) / 12);
    const since = time % 0.25;
    const envelope = Math.min(1, 400 * since, 400 * (0.25 - since)) * Math.exp(-6 * since);
    return envelope * (0.7 * sine(hz, since) + 0.3 * sine(3 * hz, since));
  };
const NOTES = [60, 64, 60, 67, 45, 72];
/** Forty unrelated frequencies. */
const rush: Sound = (time) => {
  let sum = 0;
  for (let i = 1; i <= 40; i++) sum += sine(100 + ((i * i * 137.508) % 3000), time + i);
  return sum / 20;
};
const SOUNDS = { tone, chord, tune: tune(NOTES), rush };

function take(sound: Sound, settings = {}) {
  const { rate = 22050, gain = 0.5, dc = 0, lead = 0, speed = 1, channels = 1, seconds = 1.5, hiss = 0 } = settings;
  let seed = 1;
  const samples = new Float32Array(Math.round((lead + seconds / speed) * rate) * channels).map((_, i) => {
    const time = (Math.floor(i / channels) / rate - lead) * speed;
    seed = Math.imul(seed, 1103515245) + 12345;
    return dc + (hiss * (seed | 0)) / 2 ** 31 + (time < 0 ? 0 : gain * sound(time));
  });
  return { samples, rate, channels };
}

describe.each(Object.entries(SOUNDS))("a %s", (_, sound) => {
  const reference = take(sound, { lead: 0.05 });

  test("agrees with itself at any rate, level, polarity, DC, channel count and start", () => {
    const settings = fc.record({
      rate: fc.constantFrom(8000, 11025, 22254.545, 48000),
      gain: fc.constantFrom(0.01, -0.1, 0.5, -0.7),
      dc: fc.constantFrom(0, -0.2),
      lead: fc.constantFrom(0, 0.05 + 3 / 48000, 0.3217, 2),
      channels: fc.constantFrom(1, 2, 6),
    });
    const property = fc.property(settings, (given) => {
      const found = compare(reference, take(sound, { ...given, hiss: 0.005 * given.gain }));
      expect(found).toMatchObject({ ok: true, inverted: given.gain < 0, partsAtSeconds: null });
      expect(Math.abs(found.offsetSeconds - (given.lead - 0.05))).toBeLessThan(2e-5);
      expect(Math.abs(found.gainDb - 20 * Math.log10(Math.abs(given.gain) / 0.5))).toBeLessThan(0.1);
      expect(Math.abs(found.speed - 1)).toBeLessThan(2e-5);
    });
    fc.assert(property, { seed: 1984, numRuns: 5 });
  });

  test.each([
    [1.0005, true],
    [1.01, false],
    [0.95, false],
  ])("at a speed of %d has that speed", (speed, ok) => {
    const found = compare(reference, take(sound, { speed, lead: 0.2 }));
    expect(found.differences.map(({ kind }) => kind)).toEqual(ok ? [] : ["speed"]);
    expect(Math.abs(found.speed - speed)).toBeLessThan(5e-5);
  });

  test.each([0.005, 0.2])("with a gap of %d s parts there", (length) => {
    const gap: Sound = (time) => (time >= 0.78 && time < 0.78 + length ? 0 : sound(time));
    const { differences, offsetSeconds } = compare(reference, take(gap, { rate: 44100, lead: 0.4 }));
    expect(differences).toEqual([{ kind: "dropout", seconds: expect.closeTo(0.83, 2), message: "B drops out" }]);
    expect(offsetSeconds).toBeCloseTo(0.35, 4);
  });
});

test.each([0, 2, 4, 5])("note %d of a tune, a semitone out, is found at its time", (index) => {
  const found = compare(take(tune(NOTES)), take(tune(NOTES.with(index, NOTES[index] + 1)), { lead: 0.1 }));
  expect(found.differences[0].kind).toBe("spectrum");
  expect(Math.abs(found.differences[0].seconds - index / 4)).toBeLessThan(0.07);
  expect(found.offsetSeconds).toBeCloseTo(0.1, 2);
});

test("a recording that starts late or stops early is aligned, and fails unless that is allowed", () => {
  const whole = take(SOUNDS.tune);
  const late = take((time) => SOUNDS.tune(time + 0.6), { seconds: 0.9 });
  expect(compare(whole, late).differences.map(({ kind }) => kind)).toEqual(["missing"]);
  expect(compare(whole, late, { missingSeconds: 1 })).toMatchObject({
    ok: true,
    offsetSeconds: expect.closeTo(-0.6, 4),
  });
  expect(compare(take(tone), take(tone, { seconds: 1 })).partsAtSeconds).toBeCloseTo(1, 2);
  // Both were stopped by the same timer.
  expect(compare(take(tone), take(tone, { lead: 0.4, seconds: 1.1 })).ok).toBe(true);
});

test("exchanged or dead sides differ, unless one side or the mix is asked for", () => {
  const stereo = (left: Sound, right: Sound) => {
    const [l, r] = [take(left).samples, take(right).samples];
    return { samples: new Float32Array(2 * l.length).map((_, i) => (i % 2 ? r : l)[i >> 1]), rate: 22050, channels: 2 };
  };
  const both = stereo(tone, chord);
  const dead = stereo(tone, () => 0);
  expect([compare(both, both).ok, compare(both, stereo(chord, tone)).ok]).toEqual([true, false]);
  expect(compare(both, stereo(chord, tone), { channel: "mix" }).ok).toBe(true);
  expect(compare(both, dead).differences[0].message).toMatch(/on the right/);
  expect(compare(both, dead, { channel: "left" }).ok).toBe(true);
});

test("silence agrees only with silence, and a short beep still counts", () => {
  const silence = take(() => 0, { dc: 0.3 });
  const beep = (hz: number) => take((time) => (time < 0.03 ? sine(hz, time) : 0));
  expect([compare(silence, { samples: [], rate: 8000 }).ok, compare(silence, take(tone)).ok]).toEqual([true, false]);
  expect([compare(beep(1000), beep(1000)).ok, compare(beep(1000), beep(1500)).ok]).toEqual([true, false]);
});

test("hiss 25 dB down is let off, and hides no wrong note", () => {
  const noisy = (notes: number[]) => take(tune(notes), { lead: 0.5, hiss: 0.02 });
  expect(compare(take(SOUNDS.tune), noisy(NOTES))).toMatchObject({ ok: true, offsetSeconds: expect.closeTo(0.5, 4) });
  expect(compare(take(SOUNDS.tune), noisy(NOTES.with(3, 68))).ok).toBe(false);
});

test("gain and offset count when they are given limits", () => {
  const found = compare(take(tone), take(tone, { gain: 0.25, lead: 0.1 }), { gainDb: 3, offsetSeconds: 0.05 });
  expect(found.differences.map(({ message }) => message)).toEqual(["B is 6.02 dB quieter", "B is 0.1 s later"]);
});

test("bad input is refused", () => {
  expect(() => compare(take(tone), "a.wav")).toThrow(/compare needs/);
  expect(() => compare(take(tone), take(tone), { toleranceDb: Number.NaN })).toThrow(/toleranceDb must be/);
  expect(() => compare(take(tone), { samples: [0, Number.NaN], rate: 8000 })).toThrow(/not a number/);
});

test("the matcher says where and how", () => {
  expect(take(tone, { rate: 8000 })).toSoundLike(take(tone));
  expect(() => expect(take(tone, { speed: 1.01 })).toSoundLike(take(tone))).toThrow(/at 0.000 s B is 1.00% faster/);
});
