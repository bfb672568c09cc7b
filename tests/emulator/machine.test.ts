import { describe, expect, test } from "vitest";
import { arraySource } from "../../devices/input-jack.ts";
import { TICKS_PER_SECOND } from "../../devices/time.ts";
import { explainSilence } from "../../emulator/debug/inspection.ts";
import { InputError } from "../../emulator/errors.ts";
import { Machine } from "../../emulator/machine.ts";
import type { ModelName } from "../../emulator/models/model.ts";
import { MODEL_NAMES, MODELS } from "../../emulator/models/models.ts";
import type { TraceEvent } from "../../emulator/trace/trace.ts";
import { ramp, sine } from "../devices/bench.ts";
import { excerpt, level, pitch, signal } from "../kit/measure.ts";
import { ASC, Rig, VIA, VIA2 } from "./rig.ts";

test.each([
  [{ model: "quadra" as ModelName }, "choose plus, se, ii, lc"],
  [{ ramSize: 3 * 2 ** 20 }, "1, 2, 4 MB"],
  [{ rom: new Uint8Array(2 ** 17 + 1) }, "room for 131072"],
  [{ rom: new Uint8Array(7) }, "too short"],
])("options that no machine could have are refused (%#)", (options, message) => {
  const build = () => new Machine({ model: "plus", rom: new Uint8Array(8), ...options });
  expect(build).toThrow(InputError);
  expect(build).toThrow(message);
});

test.each(MODEL_NAMES)("a %s starts from its ROM's vectors, and time in STOP is idle", (model) => {
  const rom = new DataView(new ArrayBuffer(12));
  rom.setUint32(4, MODELS[model].romBase + 8);
  rom.setUint32(8, 0x4e722700); // stop #$2700
  const machine = new Machine({ model, rom: new Uint8Array(rom.buffer) });
  machine.runUntil(TICKS_PER_SECOND);
  expect([machine.clock.now, machine.cpu.stopped]).toEqual([TICKS_PER_SECOND, true]);
  expect(machine.statistics.idleTicks).toBeGreaterThan(TICKS_PER_SECOND - 100);
});

test.each(["plus", "ii", "lc"] as const)("a %s loses no sample past 2^32 ticks, on either tap", (model) => {
  const rig = new Rig(model).start();
  const { clock, taps } = rig.machine;
  const start = clock.now;
  const sound = ramp(128 * 250).map((byte) => byte & 0x7f);
  let [heard, wrong] = [0, 0];
  const dac = taps.dac((samples) => {
    if (clock.now < 2 ** 32 - 2e7) return;
    for (const byte of samples) if (byte !== 0x80 && byte !== sound[heard++]) wrong++;
  });
  const line = rig.line(8000);
  rig.waitUntil(2 ** 32 - 1e7);
  rig.play(sound);
  dac.close();

  expect(clock.now).toBeGreaterThan(2 ** 32 + 1e7);
  expect([heard, wrong, rig.machine.statistics.underruns]).toEqual([sound.length, 0, 0]);
  expect(dac.frames).toBe(Math.floor(clock.now / 704) - Math.floor(start / 704));
  const { samples, channels } = line();
  expect(samples.length / channels).toBe(Math.floor(((clock.now - start) * 8000) / TICKS_PER_SECOND));
  expect(pitch(signal(samples.subarray(-10_000 * channels), 8000, channels))).toBeCloseTo(244_800 / 11 / 128, 1);
});

test("the trace names registers, interrupts, levels and underruns", () => {
  const rig = new Rig("ii").start();
  const events: TraceEvent[] = [];
  rig.machine.trace.listen((event) => events.push(event));
  rig.via2(VIA2.IER, 0x90);
  for (const byte of ramp(600)) rig.asc(ASC.A, byte);
  rig.wait(0.1);
  rig.machine.bus.read8(MODELS.ii.asc + ASC.STATUS);
  rig.asc(ASC.A, 0);

  const others = events.filter(
    (event) => event.kind !== "buffer" && !("register" in event && event.register === "FIFO A"),
  );
  expect(others).toMatchObject([
    { kind: "register", device: "VIA2", register: "IER", access: "write", value: 0x90 },
    { kind: "interrupt", source: "asc", level: 2 },
    { kind: "register", device: "ASC", register: "STATUS", access: "read", value: 1 },
    { kind: "underrun", device: "ASC" },
  ]);
  const levels = events.flatMap((event) => (event.kind === "buffer" ? [event.level] : []));
  expect([levels[0] - levels[1], levels.at(-1)]).toEqual([expect.toSatisfy((step) => step !== 0), 0]);
  expect(Math.max(...levels)).toBeGreaterThan(600 - 32);
  expect(rig.machine.statistics).toMatchObject({ interrupts: { asc: 1 }, underruns: 1 });
});

describe("a silent run is explained", () => {
  const never = "the sound interrupt was never enabled";
  const sound = ramp(500);

  test.each<[ModelName, (rig: Rig) => void, string[]]>([
    ["ii", () => {}, ["the ASC is not set to play", "no samples were written", never]],
    ["se", (rig) => rig.via1(VIA.IER, 0x82), ["the sound gate is closed", "no samples were written"]],
    ["lc", (rig) => rig.play([0x80]), ["nothing but silence was played", never]],
    ["plus", (rig) => rig.start().play(sound), []],
  ])("on a %s (%#)", (model, act, causes) => {
    const rig = new Rig(model);
    act(rig);
    expect(explainSilence(rig.machine.inspect())).toEqual(causes);
  });

  test.each([
    [0x03, 0x03, "the volume is 0"],
    [0xe1, 0xe1, "the sound gate is closed"],
    [0x03, 0xe3, "the sound played while the gate was closed or the volume 0"],
  ])("when the DFAC is set to %d during a sound and %d after it", (during, after, cause) => {
    const rig = new Rig("lc").start();
    rig.machine.bus.write8(MODELS.lc.egret, during);
    rig.play(sound);
    rig.machine.bus.write8(MODELS.lc.egret, after);
    expect(explainSilence(rig.machine.inspect())).toEqual([cause]);
  });
});

describe("recording", () => {
  test("on an LC, the microphone's bytes come by interrupt, 512 at a time, and none is lost", () => {
    const rig = new Rig("lc").start();
    const { machine } = rig;
    const produced: number[] = [];
    const taken: number[] = [];
    machine.microphone.connect(arraySource(sine(440, 44_100, 0.5), 44_100), { cue: true });
    machine.onRecorded((_, byte) => produced.push(byte));
    machine.bus.write8(MODELS.lc.egret, 0x04);
    rig.asc(ASC.RECORD, 3);
    rig.via2(VIA2.IER, 0x90);
    while (!machine.microphone.ended) {
      machine.idleUntil(Infinity);
      if (machine.cpu.ipl === 2) taken.push(...ramp(512).map(() => machine.bus.read8(MODELS.lc.asc)));
    }
    expect(taken.length / 512).toBe(machine.statistics.interrupts.asc);
    expect(taken).toEqual(produced.slice(0, 22 * 512));
    expect(pitch(signal(Uint8Array.from(taken), 244_800 / 11))).toBeCloseTo(440, 1);
    rig.wait(0.1);
    expect(machine.statistics.overruns).toBe(1);
  });

  test("play-through takes the microphone to the jack, by way of the attenuator", () => {
    const rig = new Rig("lc").start();
    const heard = rig.line(48_000);
    rig.machine.microphone.connect(arraySource(sine(440, 8000, 1), 8000));
    rig.machine.bus.write8(MODELS.lc.egret, 0xb4);
    rig.wait(0.5);
    const sound = excerpt(signal(heard().samples, 48_000), { from: 0.1 });
    expect(pitch(sound)).toBeCloseTo(440, 1);
    expect(level(sound)).toBeCloseTo(-6.02 - 6 - 6.02, 1); // half scale, setting 5, and the tap's headroom
  });
});
