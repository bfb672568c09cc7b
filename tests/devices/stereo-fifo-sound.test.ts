import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { EnhancedAsc } from "../../devices/asc/enhanced-asc.ts";
import { SonoraSound } from "../../devices/asc/sonora-sound.ts";
import { CLOCK_44100 } from "../../devices/sample-clock.ts";
import { TICKS_PER_SECOND } from "../../devices/time.ts";
import { expectLazinessToBeInvisible, listenTo, Probe, ramp, SAMPLE } from "./bench.ts";

const CHIPS = {
  Sonora: (pin, probe) => new SonoraSound(undefined, pin, probe),
  "enhanced ASC": (pin, probe) => new EnhancedAsc(pin, probe),
};

function bench(name: keyof typeof CHIPS) {
  const pin: [active: boolean, tick: number][] = [];
  const probe = new Probe();
  const chip = CHIPS[name]((active: boolean, tick: number) => pin.push([active, tick]), probe);
  chip.write(0x801, 1, 0);
  const fill = (address: number, bytes: number[], now = 0) => {
    for (const byte of bytes) chip.write(address, byte, now);
  };
  return { chip, pin, probe, fill };
}

describe.each([
  ["Sonora", SAMPLE, [0x0e, 0x06, 0x02, 0x0a]],
  ["enhanced ASC", TICKS_PER_SECOND / 44100, [0x0f, 0x05, 0x00, 0x0a]],
] as const)("the %s", (name, period, statuses) => {
  test("has live status when empty, below half, above half and full", () => {
    const { chip, fill } = bench(name);
    const seen = [0, 511, 1, 512].map((count) => {
      for (const address of [0, 0x400]) fill(address, ramp(count));
      chip.read(0x804, 0);
      return chip.read(0x804, 0);
    });
    expect(seen).toEqual(statuses);
  });

  test("plays A on the left and B on the right, and interrupts as B falls to 511 if it is unmasked", () => {
    const { chip, pin, fill } = bench(name);
    const heard = listenTo(chip.analog.converter);
    fill(0, ramp(600));
    fill(0x400, ramp(600, 7));
    chip.write(0xf29, 0, 0);
    expect(chip.nextEvent).toBe(Math.ceil(89 * period));
    chip.catchUp(Math.ceil(600 * period));
    expect(pin).toEqual([[true, Math.ceil(89 * period)]]);
    expect(heard()).toEqual({ left: ramp(600), right: ramp(600, 7) });
  });

  test("counts what a full FIFO drops, and a stall of both sides once", () => {
    const { probe, fill } = bench(name);
    fill(0, ramp(1030));
    fill(0x400, ramp(1024));
    for (const address of [0, 0x400]) fill(address, ramp(100), TICKS_PER_SECOND);
    expect([probe.drops, probe.underruns]).toEqual([6, [Math.ceil(1025 * period)]]);
  });

  test("refuses to record", () => {
    expect(() => bench(name).chip.write(0x80a, 1, 0)).toThrow("recording");
  });

  test("loses nothing by being lazy", () => {
    const access = fc.record({
      wait: fc.nat(300_000),
      address: fc.constantFrom(0, 0x400, 0x400, 0x801, 0x803, 0x804, 0xf09, 0xf29),
      value: fc.option(fc.nat(255), { nil: undefined }),
      times: fc.constantFrom(1, 2, 600),
    });
    const build = (pin) => {
      const chip = CHIPS[name](pin, new Probe());
      return { chip, output: listenTo(chip.analog.converter) };
    };
    expectLazinessToBeInvisible(build, access, 700, 8);
  });
});

describe("the enhanced ASC's rate converter", () => {
  const converting = (stepA: number, stepB: number, control = 0x80) => {
    const rig = bench("enhanced ASC");
    for (const [side, step] of [
      [0xf00, stepA],
      [0xf20, stepB],
    ]) {
      for (const [offset, value] of [step >> 8, step & 0xff, 0, 0, control].entries()) {
        rig.chip.write(side + 4 + offset, value, 0);
      }
    }
    return rig;
  };

  test("takes 44100 x (S + 1) / 65536 samples a second", () => {
    const { chip, fill } = converting(0x3fff, 0x3fff);
    fill(0, ramp(1000));
    chip.catchUp(TICKS_PER_SECOND / 25);
    expect(chip.level).toBe(1000 - 11025 / 25);
  });

  test("keeps exact time for days", () => {
    const clock = CLOCK_44100.scaled(0x8130, 0x10000);
    const tick = 10 * 86_400 * TICKS_PER_SECOND + 12_345;
    const edge = Number((BigInt(tick) * 44100n * 0x8130n) / (BigInt(TICKS_PER_SECOND) * 0x10000n));
    expect([clock.edgeAt(tick), clock.edgeAt(clock.tickOf(edge)), clock.edgeAt(clock.tickOf(edge) - 1)]).toEqual([
      edge,
      edge,
      edge - 1,
    ]);
  });

  test("refuses by name what is left out", () => {
    expect(() => converting(0x7fff, 0x3fff).fill(0, [1])).toThrow("a different rate on each side");
    expect(() => converting(0x7fff, 0x7fff, 0x82).fill(0, [1])).toThrow("ADPCM");
  });
});
