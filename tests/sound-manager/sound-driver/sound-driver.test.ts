import { type BootOptions, boot, FTSoundRec, type Heard, type Mac, SYNCHRONOUS } from "macsnd";
import "macsnd/vitest";
import { describe, expect, test } from "vitest";
import { MODEL_NAMES } from "../../../emulator/models/models.ts";
import { OSErr } from "../../../rom-shims/kernel/os-errors.ts";
import { hexOf, joined, longs, words } from "../../bytes.ts";
import { cents, channelOf, excerpt, level, pitch, sounds } from "../../kit/measure.ts";
import { during, noise, sine, sounding } from "../fixtures.ts";

const TICK = 370;
const TICK_SECONDS = (370 * 11) / 244800;

const freeForm = (samples: Uint8Array, count = 0x10000) => joined(words(0), longs(count), samples);
const squareWave = (...tones: number[][]) => words(-1, ...tones.flat());

function start(mac: Mac, synthRec: Uint8Array, completion?: Parameters<Mac["soundDriver"]["StartSound"]>[2]) {
  return mac.soundDriver.StartSound(mac.newPtr(synthRec), synthRec.length, completion);
}

function finish(mac: Mac) {
  expect(mac.idle({ until: mac.soundDriver.SoundDone })).toBe(true);
  const heard = mac.run({ seconds: 0.15 });
  expect(heard.underruns).toBe(0);
  return heard;
}

function play(options: BootOptions, ...synthRecs: Uint8Array[]) {
  const mac = boot(options);
  for (const synthRec of synthRecs) expect(start(mac, synthRec)).toBe(0);
  return finish(mac);
}

/** Laid out from Inside Macintosh's offsets. */
function fourTone(mac: Mac, ticks: number, voices: [rate: number, phase: number, wave: Uint8Array][]) {
  const waves = voices.map(([, , wave]) => mac.newPtr(wave));
  const soundRec = mac.newPtr(
    joined(words(ticks), longs(...voices.flatMap((voice) => [voice[0], voice[1]]), ...waves)),
  );
  return { soundRec, synthRec: joined(words(1), longs(soundRec)) };
}

/** The jack, since the Plus's square wave is made behind the converter. */
function atJack(heard: Heard, from: number, to: number) {
  const line = channelOf(heard.line);
  const first = sounds(line)[0].from;
  return excerpt(line, { from: first + from, to: first + to });
}

describe.each(MODEL_NAMES)("on the %s", (model) => {
  test("the driver is .Sound, in unit 3, and cannot be closed", () => {
    const { memory, system } = boot({ model });
    const dce = memory.read32(memory.read32(memory.read32(0x11c) + 12)) & 0xffffff;
    expect([memory.read32(0x27a) & 0xffffff, memory.read16(dce + 24)]).toEqual([dce, 0xfffc]);
    expect(system.toolbox.devices.open(".Sound")).toBe(-4);
    expect(() => system.toolbox.devices.close(-4)).toThrow("closErr");
  });

  test.each([0x10000, 0x8000, 0x18000, 0x5555])("free-form at count %d steps through the bytes", (count) => {
    const samples = noise(3000);
    const expected = Uint8Array.from(
      { length: Math.ceil((3000 * 0x10000) / count) },
      (_, i) => samples[(i * count) >> 16],
    );
    expect(hexOf(sounding(play({ model }, freeForm(samples, count))))).toBe(hexOf(expected));
  });

  test("queued writes follow without a gap, each padded to a whole tick", () => {
    const [a, b, c] = [noise(2 * TICK, 1), noise(TICK + 70, 2), noise(500, 3)];
    const heard = play({ model }, ...[a, b, c].map((samples) => freeForm(samples)));
    expect(hexOf(sounding(heard))).toBe(hexOf(joined(a, b, new Uint8Array(300).fill(128), c)));
  });

  test("four-tone is the mean of four voices, from their phases, for its duration", () => {
    const mac = boot({ model });
    const voices = [0x10000, 0x287dd, 0x4000, 0x7f0001].map((rate, v): [number, number, Uint8Array] => [
      rate,
      60 * v,
      noise(256, v),
    ]);
    const { soundRec, synthRec } = fourTone(mac, 20, voices);
    start(mac, synthRec);
    expect(mac.memory.read32(0x262)).toBe(soundRec);
    const at = (i: number) =>
      voices.reduce((sum, [rate, phase, wave]) => sum + wave[(phase + Math.floor((i * rate) / 0x10000)) % 256], 0);
    expect(hexOf(sounding(finish(mac)))).toBe(hexOf(Uint8Array.from({ length: 20 * TICK }, (_, i) => at(i) >> 2)));
    expect(mac.memory.read16(soundRec)).toBe(0);
  });

  test("the four-tone record counts down once a tick, and may be changed as it plays", () => {
    const mac = boot({ model });
    const wave = sine(256, 256);
    const { soundRec, synthRec } = fourTone(
      mac,
      1000,
      [0, 1, 2, 3].map(() => [0x50000, 0, wave]),
    );
    const record = FTSoundRec.at(mac.memory, soundRec);
    start(mac, synthRec);
    mac.idle({ seconds: 0.3 });
    const counts = Array.from({ length: 8 }, () => {
      mac.toolbox.Delay(1);
      return record.duration;
    });
    for (const [ticks, count] of counts.entries()) expect(Math.abs(counts[0] - count - ticks)).toBeLessThanOrEqual(1);

    for (let voice = 0; voice < 4; voice++) record.voices(voice).rate = 0x80000;
    record.duration = 20;
    const heard = finish(mac);
    expect(Math.abs(cents(pitch(during(heard, 0, 0.3)), 5 * 86.9318))).toBeLessThan(1);
    expect(Math.abs(cents(pitch(during(heard, 0.45)), 8 * 86.9318))).toBeLessThan(1);
  });

  // Under Apple's software a II held each tone for twice its duration.
  const slowness = model === "plus" || model === "se" ? 1 : 2;

  test.each([
    ["halfPeriod", 391680 / 890, 391680 / 302],
    ["period", 783360 / 888, 783360 / 300],
  ] as const)(
    "square-wave counts read as %s give their pitches, and a rest between",
    (squareWaveCount, first, second) => {
      const scale = squareWaveCount === "period" ? 1 : slowness;
      const tones = squareWave(
        [888, 255, 18 / scale],
        [888, 0, 12 / scale],
        [300, 255, 18 / scale],
        [0, 0, 0],
        [500, 255, 30],
      );
      const heard = play({ model, squareWaveCount }, tones);
      expect(Math.abs(cents(pitch(atJack(heard, 0.05, 0.28)), first))).toBeLessThan(1);
      expect(level(atJack(heard, 0.42, 0.49))).toBeLessThan(-50);
      expect(Math.abs(cents(pitch(atJack(heard, 0.55, 0.78)), second))).toBeLessThan(1);
      // The threshold is above the thump that a Plus makes as the mean level returns.
      const { from, to } = sounds(channelOf(heard.line), { threshold: -25 })[1];
      expect(to - from).toBeCloseTo(18 * TICK_SECONDS, 2);
      expect(level(atJack(heard, 0.9, 1))).toBeLessThan(-50);
    },
  );

  test("a square wave swings by its amplitude, and on the Plus and SE by the closed gate's 97 steps more", () => {
    const heard = play({ model }, squareWave([888, 255, 18 / slowness], [888, 64, 18 / slowness]));
    const gate = model === "plus" || model === "se" ? 97 : 0;
    const drop = level(atJack(heard, 0.1, 0.28)) - level(atJack(heard, 0.4, 0.58));
    expect(drop).toBeCloseTo(20 * Math.log10((255 + gate) / (64 + gate)), 0);
  });

  test("a square wave shows in low memory, and takes its turn between other sounds", () => {
    const mac = boot({ model });
    const [before, after] = [noise(TICK * 4, 1), noise(TICK * 4, 2)];
    for (const synthRec of [freeForm(before), squareWave([888, 200, 20]), freeForm(after)]) start(mac, synthRec);
    mac.idle({ seconds: 0.25 });
    expect([mac.memory.read8(0x27e), mac.memory.read8(0x27f), mac.memory.read16(0x280)]).toEqual([1, 200, 888]);
    const heard = hexOf(sounding(finish(mac)));
    expect([heard.startsWith(hexOf(before)), heard.endsWith(hexOf(after))]).toEqual([true, true]);
    expect(mac.memory.read8(0x27e)).toBe(0);
  });

  test("a completion routine comes at interrupt time, and may start the next sound", () => {
    const mac = boot({ model });
    const pieces = [1, 2, 3].map((seed) => noise(3 * TICK, seed));
    const records = pieces.map((piece) => mac.newPtr(freeForm(piece)));
    const contexts: boolean[] = [];
    const next = () => {
      contexts.push(mac.system.guest.atInterruptTime);
      const record = records.shift();
      if (record) mac.soundDriver.StartSound(record, 6 + 3 * TICK, next);
    };
    next();
    expect(hexOf(sounding(finish(mac)))).toBe(hexOf(joined(...pieces)));
    expect(contexts).toEqual([false, true, true, true]);
  });

  test("a synchronous sound may last longer than a hang does", () => {
    const mac = boot({ model, keep: false });
    const begin = mac.seconds;
    expect(mac.system.guest.patiently(0.2, () => start(mac, squareWave([888, 255, 60 / slowness]), SYNCHRONOUS))).toBe(
      0,
    );
    expect(Math.abs(mac.seconds - begin - 60 * TICK_SECONDS)).toBeLessThan(2 * TICK_SECONDS);
  });

  test.each([
    ["square-wave", squareWave([888, 255, 600])],
    ["free-form", freeForm(noise(30000))],
  ])("StopSound ends a %s sound and the queue, with abortErr", (_, synthRec) => {
    const mac = boot({ model });
    const results: number[] = [];
    for (let count = 0; count < 2; count++) start(mac, synthRec, (pb) => void results.push(pb.ioResult));
    expect(level(channelOf(mac.run({ seconds: 0.3 }).line))).toBeGreaterThan(-30);
    expect(mac.soundDriver.SoundDone()).toBe(false);
    mac.soundDriver.StopSound();
    expect([mac.soundDriver.SoundDone(), results]).toEqual([true, [OSErr.abortErr, OSErr.abortErr]]);
    mac.run({ seconds: 0.2 });
    expect(level(channelOf(mac.run({ seconds: 0.1 }).line))).toBeLessThan(-60);

    start(mac, freeForm(noise(500)));
    expect(hexOf(sounding(finish(mac)))).toBe(hexOf(noise(500)));
  });

  test("SetSoundVol acts at once, in the middle of a sound", () => {
    const mac = boot({ model });
    start(mac, freeForm(sine(30000, 50)));
    mac.idle({ seconds: 0.1 });
    expect([mac.soundDriver.SetSoundVol(3), mac.soundDriver.SetSoundVol(8)]).toEqual([0, OSErr.paramErr]);
    expect([mac.soundDriver.GetSoundVol(), mac.machine.inspect().volume, mac.soundDriver.SoundDone()]).toEqual([
      3,
      3,
      false,
    ]);
  });
});

test.each([
  ["no mode", new Uint8Array(1)],
  ["a free-form record without its count", words(0, 1)],
  ["a free-form count of 0", freeForm(noise(10), 0)],
  ["a four-tone record without its pointer", words(1, 0)],
])("%s is a paramErr", (_, synthRec) => {
  expect(start(boot({ keep: false }), synthRec, SYNCHRONOUS)).toBe(OSErr.paramErr);
});

test("StartSound waits when it has no parameter block left, and loses nothing", () => {
  const pieces = Array.from({ length: 40 }, (_, seed) => noise(TICK, seed + 1));
  expect(hexOf(sounding(play({ model: "se" }, ...pieces.map((piece) => freeForm(piece)))))).toBe(
    hexOf(joined(...pieces)),
  );
});

test("on a Plus the square wave is timer 1's work, and takes a few percent of the processor", () => {
  const mac = boot({ model: "plus" });
  start(mac, squareWave([888, 255, 120]));
  expect(mac.run({ seconds: 0.1 })).toHaveWritten("VIA1", "T1C-H", [888 >> 8]);
  const { idleTicks } = mac.machine.statistics;
  mac.idle({ seconds: 1 });
  expect((mac.machine.statistics.idleTicks - idleTicks) / 15_667_200).toBeGreaterThan(0.95);
});

test.each(["plus", "ii"] as const)("on the %s, empty sounds that start each other end one a tick", (model) => {
  const mac = boot({ model, keep: false });
  const empty = mac.newPtr(squareWave([0, 0, 0]));
  let count = 0;
  const again = () => {
    count++;
    mac.soundDriver.StartSound(empty, 8, again);
  };
  again();
  mac.idle({ seconds: 60 * TICK_SECONDS });
  expect(Math.abs(count - 61)).toBeLessThanOrEqual(1);
});
