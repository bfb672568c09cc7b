import { expect, test } from "vitest";
import { SAMPLE_RATE, TICKS_PER_SECOND } from "../../../devices/time.ts";
import type { DacOptions } from "../../../emulator/taps/dac-tap.ts";
import { ASC, Rig, VIA } from "../rig.ts";

/** Bytes that are never $80, so that silence can be told from them. */
const noise = (length: number, seed = 1) => Array.from({ length }, (_, i) => (i * i * seed + 7 * i) % 127);

function listen(rig: Rig, options?: DacOptions) {
  const bytes: number[] = [];
  const start = rig.machine.clock.now;
  const tap = rig.machine.taps.dac((samples) => bytes.push(...samples), options);
  return () => {
    tap.close();
    const seconds = (rig.machine.clock.now - start) / TICKS_PER_SECOND;
    expect(Math.abs(bytes.length / (tap.format?.channels ?? 0) - seconds * (tap.format?.rate ?? 0))).toBeLessThan(1);
    const first = bytes.findIndex((byte) => byte !== 0x80);
    const sound = bytes.slice(first, bytes.findLastIndex((byte) => byte !== 0x80) + 1);
    return { sound, format: tap.format, exact: tap.exact };
  };
}

const MONO = { rate: SAMPLE_RATE, channels: 1 };
const STEREO = { rate: SAMPLE_RATE, channels: 2 };

test.each(["plus", "se", "ii", "lc", "iici"] as const)(
  "a mono sound comes out of a %s byte for byte, with no underrun",
  (model) => {
    const rig = new Rig(model).start();
    const heard = listen(rig);
    rig.wait(0.1);
    rig.play(noise(5000));
    expect(heard()).toEqual({ sound: noise(5000), format: MONO, exact: true });
    expect(rig.machine.statistics.underruns).toBe(0);
  },
);

test("gate and volume do not show", () => {
  const rig = new Rig("plus").start();
  const heard = listen(rig);
  rig.via1(VIA.ORB, 0x80);
  rig.via1(VIA.ORA, 0x68);
  rig.play(noise(500));
  expect(heard().sound).toEqual(noise(500));
});

test("the stream takes the format of the first sound, though it was flushed before", () => {
  const rig = new Rig("ii").start();
  const heard = listen(rig);
  rig.wait(0.1);
  rig.machine.taps.flush();
  rig.asc(ASC.CONTROL, 2);
  rig.asc(ASC.CLOCK, 3);
  rig.play(noise(900), { right: noise(900, 2), period: TICKS_PER_SECOND / 44_100 });
  const { sound, format } = heard();
  expect(format).toEqual({ rate: 44_100, channels: 2 });
  const side = (parity: number) => sound.filter((byte, i) => i % 2 === parity && byte !== 0x80);
  expect([side(0), side(1)].sort()).toEqual([noise(900), noise(900, 2)].sort());
});

test("a chip that was never on gives silence for the whole time", () => {
  const rig = new Rig("ii");
  const heard = listen(rig);
  rig.wait(0.5);
  expect(heard()).toEqual({ sound: [], format: MONO, exact: true });
});

test("mono in a stereo stream goes to both sides", () => {
  const rig = new Rig("ii").start();
  const heard = listen(rig, { channels: 2 });
  rig.play([1, 2, 3]);
  expect(heard()).toEqual({ sound: [1, 1, 2, 2, 3, 3], format: STEREO, exact: true });
});

test("stereo in a mono stream keeps the left, and says so", () => {
  const rig = new Rig("ii").start();
  const heard = listen(rig, { channels: 1 });
  rig.asc(ASC.CONTROL, 2);
  rig.play([1, 2, 3], { right: [4, 5, 6] });
  expect(heard()).toEqual({ sound: [1, 2, 3], format: MONO, exact: false });
});

test("a later rate is sampled and held, and says so", () => {
  const rig = new Rig("ii").start();
  const heard = listen(rig);
  rig.asc(ASC.CLOCK, 3);
  rig.play([9], { period: TICKS_PER_SECOND / 44_100 });
  rig.asc(ASC.CLOCK, 2);
  rig.play([1, 2, 3]);
  const { sound, format, exact } = heard();
  expect([sound.filter((byte) => byte !== 0x80), format?.rate, exact]).toEqual([[9, 1, 1, 2, 2, 3, 3], 44_100, false]);
});
