import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { SAMPLE_RATE, TICKS_PER_SECOND } from "../../../devices/time.ts";
import { InputError } from "../../../emulator/errors.ts";
import type { ModelName } from "../../../emulator/models/model.ts";
import { MODEL_NAMES } from "../../../emulator/models/models.ts";
import { excerpt, level, peak, pitch, signal, spectrum, tones } from "../../kit/measure.ts";
import { ASC, Rig, VIA } from "../rig.ts";

const RATES = [8000, 16_000, 22_050, 44_100, 48_000, 50_021, 96_000];

/** A tone whose period is a whole number of samples, so that even its rounding errors are harmonics. */
const tone = (period: number, length: number, amplitude = 127) =>
  Uint8Array.from({ length }, (_, i) => 128 + Math.round(amplitude * Math.sin((2 * Math.PI * i) / period)));

function hear(model: ModelName, rate: number, act: (rig: Rig) => void, filter = true) {
  const rig = new Rig(model).start();
  const heard = rig.line(rate, { filter });
  act(rig);
  const { samples, channels } = heard();
  return signal(samples, rate, channels);
}

const steady = (sound: ReturnType<typeof signal>) => excerpt(sound, { from: 0.25, to: 0.5 });

/** The strongest thing that is no harmonic of `hz`, in dB below the strongest that is. */
function worstAlias(sound: ReturnType<typeof signal>, hz: number, reference = tones(sound)[0].db) {
  const { binHz, db } = spectrum(sound);
  const stray = (level: number, bin: number) =>
    Math.abs(bin * binHz - hz * Math.round((bin * binHz) / hz)) > 25 ? level : -Infinity;
  return db.reduce((worst, level, bin) => Math.max(worst, stray(level, bin)), -Infinity) - reference;
}

function square(latch: number) {
  return (rig: Rig) => {
    rig.via1(VIA.ACR, 0xc0);
    rig.via1(VIA.T1CL, latch & 0xff);
    rig.via1(VIA.T1CH, latch >> 8);
    rig.wait(0.5);
  };
}

describe("band-limiting", () => {
  const cases = RATES.flatMap((rate) => (["plus", "ii"] as const).map((model) => [model, rate] as const));

  test.each(cases)("a tone on a %s has its pitch at %d Hz, and no alias above -70 dB", (model, rate) => {
    for (const period of rate > 20_000 ? [37, 8, 3] : [37, 8]) {
      const sound = steady(hear(model, rate, (rig) => rig.play(tone(period, 12_000))));
      expect(tones(sound)[0].hz).toBeCloseTo(SAMPLE_RATE / period, 1);
      expect(worstAlias(sound, SAMPLE_RATE / period)).toBeLessThan(-70);
    }
  });

  test.each(RATES)("a square wave on PB7 has no alias above -70 dB at %d Hz, filtered or not", (rate) => {
    for (const [latch, filter] of [
      [888, true],
      [129, true],
      [129, false],
    ] as const) {
      const hz = 783_360 / (2 * (latch + 2));
      const sound = steady(hear("plus", rate, square(latch), filter));
      expect(tones(sound)[0].hz).toBeCloseTo(hz, 1);
      expect(worstAlias(sound, hz)).toBeLessThan(-70);
    }
  });

  test.each([
    [2, 22_050],
    [3, 44_100],
  ])("the ASC's clock %d, whose edges fall between ticks, does not jitter", (clock, chipRate) => {
    const sound = hear("ii", 48_000, (rig) => {
      rig.asc(ASC.CLOCK, clock);
      rig.play(tone(3, 0.55 * chipRate), { period: TICKS_PER_SECOND / chipRate });
    });
    expect(tones(steady(sound))[0].hz).toBeCloseTo(chipRate / 3, 1);
    expect(worstAlias(steady(sound), chipRate / 3)).toBeLessThan(-70);
  });

  test("a tone just above half the host rate is gone, not folded", () => {
    expect(level(steady(hear("ii", 8000, (rig) => rig.play(tone(5, 12_000)))))).toBeLessThan(-6 - 70);
  });
});

describe("the circuit", () => {
  const secondOrder = (hz: number, corner: number, q: number) =>
    1 / Math.hypot(1 - (hz / corner) ** 2, hz / corner / q);
  const firstOrder = (ratio: number) => 1 / Math.hypot(1, ratio);
  const filters = {
    plus: (hz: number) => (secondOrder(hz, 4939.4, 0.7293) * firstOrder(hz / 3617)) / 352,
    ii: (hz: number) => secondOrder(hz, 7500, Math.SQRT1_2) / 256,
  };

  test.each([
    ["plus", 200, 8000],
    ["plus", 8, 8000],
    ["plus", 4, 48_000],
    ["ii", 200, 48_000],
    ["ii", 4, 16_000],
    ["ii", 4, 44_100],
  ] as const)("on a %s, a period of %d samples has the analog filter's level at %d Hz", (model, period, rate) => {
    const hz = SAMPLE_RATE / period;
    const staircase = Math.sin(Math.PI / period) / (Math.PI / period);
    const expected = 20 * Math.log10(127 * staircase * filters[model](hz) * firstOrder(10 / hz));
    expect(tones(steady(hear(model, rate, (rig) => rig.play(tone(period, 12_000)))))[0].db).toBeCloseTo(expected, 1);
  });

  test("the staircase's own images are kept", () => {
    const [first, image] = tones(steady(hear("ii", 96_000, (rig) => rig.play(tone(4, 12_000)), false)), 2);
    expect([image.hz / first.hz, image.db - first.db]).toEqual([expect.closeTo(3, 3), expect.closeTo(-9.54, 1)]);
  });

  test("the coupling capacitor forgets a step with a time constant of 1 / (2 pi 10 Hz), to exact silence", () => {
    const { samples } = hear("ii", 48_000, (rig) => {
      rig.asc(ASC.A, 0xff);
      rig.wait(1);
    });
    expect(samples[1480] / samples[1000]).toBeCloseTo(Math.exp(-2 * Math.PI * 10 * 0.01), 3);
    expect(samples.subarray(24_000).every((sample) => sample === 0)).toBe(true);
  });

  test.each(MODEL_NAMES)("on a %s a tone starts from silence and returns to it with no click", (model) => {
    const sound = hear(model, 48_000, (rig) => {
      rig.wait(0.05);
      rig.play(tone(50, 10_000));
      rig.wait(0.3);
    });
    const slopes = sound.samples.map((sample, i) => sample - (sound.samples[i - 1] ?? 0));
    const steepest = (from: number, to: number) => peak(excerpt({ ...sound, samples: slopes }, { from, to }));
    expect([peak(excerpt(sound, { to: 0.05 })), peak(excerpt(sound, { from: 0.75 }))]).toEqual([-Infinity, -Infinity]);
    expect(steepest(0, 1) - steepest(0.2, 0.4)).toBeLessThan(0.5);
  });

  test("the gate acts at its own tick, between samples", () => {
    const rig = new Rig("plus").start();
    const start = rig.machine.clock.now;
    const heard = rig.line(384_000, { filter: false });
    rig.waitUntil(start + 10.4 * 704);
    rig.via1(VIA.ORB, 0x80);
    const closedAt = (rig.machine.clock.now - start) / TICKS_PER_SECOND;
    rig.wait(0.001);
    const { samples, delay } = heard();
    const halfWay = samples.findIndex((sample) => sample < (-225 / 352) * 0x4000);
    expect(Math.abs(halfWay - (closedAt + delay) * 384_000)).toBeLessThan(1);
  });

  test("the volume register scales what follows it", () => {
    const at = (volume: number) =>
      hear("ii", 48_000, (rig) => {
        rig.asc(ASC.VOLUME, volume << 5);
        rig.play(tone(50, 12_000));
      });
    expect(level(steady(at(2))) - level(steady(at(7)))).toBeCloseTo(-9.3, 1);
  });

  test("stereo keeps its sides apart, after mono has had both", () => {
    const rig = new Rig("ii").start();
    const heard = rig.line(48_000);
    rig.play(tone(20, 2000));
    rig.asc(ASC.CONTROL, 2);
    rig.play(tone(50, 12_000), { right: tone(30, 12_000) });
    const { samples } = heard();
    const [left, right] = [0, 1].map((channel) => signal(samples, 48_000, 2, channel));
    expect(left.samples.subarray(0, 4000).join()).toBe(right.samples.subarray(0, 4000).join());
    expect(SAMPLE_RATE / pitch(steady(left))).toBeCloseTo(50);
    expect(SAMPLE_RATE / pitch(steady(right))).toBeCloseTo(30);
  });
});

describe("the stream", () => {
  test.each(RATES)("has exactly floor(seconds x %d) frames", (rate) => {
    const { samples } = hear("lc", rate, (rig) => rig.waitUntil(rig.machine.clock.now + 2 * TICKS_PER_SECOND - 1));
    expect(samples.length).toBe(2 * rate - 1);
  });

  test("is the same however it is flushed", () => {
    const act = fc.record({ wait: fc.oneof(fc.nat(2000), fc.nat(8e6)), offset: fc.nat(4), value: fc.nat(255) });
    const offsets = [ASC.A, ASC.A, ASC.B, ASC.VOLUME, ASC.CONTROL];
    const property = fc.property(fc.array(act, { minLength: 15 }), fc.constantFrom(...RATES), (acts, rate) => {
      const run = (flushes: number) => {
        const rig = new Rig("ii", { ramSize: 2 ** 20 }).start();
        const heard = rig.line(rate);
        for (const { wait, offset, value } of acts) {
          for (let i = 0; i < 20; i++) rig.asc(offsets[offset], value * (i + 1));
          const from = rig.machine.clock.now;
          for (let part = 1; part <= flushes; part++) {
            rig.waitUntil(from + Math.floor((wait * part) / flushes));
            rig.machine.taps.flush();
          }
          rig.waitUntil(from + wait);
        }
        return heard().samples;
      };
      const [whole, inParts] = [run(0), run(7)];
      expect([inParts.length, inParts.findIndex((sample, i) => sample !== whole[i])]).toEqual([whole.length, -1]);
    });
    fc.assert(property, { seed: 1987, numRuns: 25 });
  });

  test("settling removes the thump of start-up from a tap that was there before", () => {
    const rig = new Rig("plus");
    const heard = rig.line(48_000);
    rig.start().wait(0.1);
    expect(heard().samples.every((sample) => sample === 0)).toBe(true);
  });

  test.each([0, 999, 44_100.5, 1e6, Number.NaN])("refuses a rate of %d", (rate) => {
    expect(() => new Rig("plus").line(rate)).toThrow(InputError);
  });
});
