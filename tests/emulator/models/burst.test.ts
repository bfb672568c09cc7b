import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Converter } from "../../../devices/converter.ts";
import { TICKS_PER_SECOND } from "../../../devices/time.ts";
import { Machine } from "../../../emulator/machine.ts";
import { boot, makeSnd } from "../../../index.ts";

const burst = fc.record({ bytes: fc.uint8Array({ maxLength: 1200, size: "max" }), pause: fc.nat(700_000) });

/** A listener to the trace turns the chip's shortcuts off, so that run is the plain one. */
function feed(bursts: { bytes: Uint8Array; pause: number }[], plainly: boolean) {
  const machine = new Machine({ model: "ii", rom: new Uint8Array(8), ramSize: 1 << 20 });
  const { bus, clock, model } = machine;
  const heard: number[] = [];
  machine.taps.dac((samples) => heard.push(...samples), { channels: 1 });
  if (plainly) machine.trace.listen(() => {});
  bus.write8(model.asc + 0x801, 1);
  const seen = bursts.map(({ bytes, pause }) => {
    if (plainly) for (const byte of bytes) bus.write8(model.asc, byte);
    else bus.writeEach(model.asc, bytes);
    for (const end = clock.now + pause; clock.now < end; ) machine.idleUntil(end);
    return [clock.now, bus.read8(model.via2 + 0x1a00), bus.read8(model.asc + 0x804), machine.inspect().level];
  });
  machine.taps.flush();
  return { seen, heard, underruns: machine.statistics.underruns };
}

test("a burst to the ASC's FIFO is the same as its writes one by one, in time, status and sound", () => {
  const property = fc.property(fc.array(burst, { maxLength: 8 }), (bursts) => {
    expect(feed(bursts, false)).toEqual(feed(bursts, true));
  });
  fc.assert(property, { seed: 344, numRuns: 60 });
});

test.each([0, 1.5])("after %d hours, a burst takes only the turns that end before its tick", (hours) => {
  const machine = new Machine({ model: "ii", rom: new Uint8Array(8), ramSize: 1 << 20 });
  const { bus, clock, model } = machine;
  while (clock.now < hours * 3600 * TICKS_PER_SECOND) machine.idleUntil(hours * 3600 * TICKS_PER_SECOND);
  bus.write8(model.asc + 0x801, 1);
  bus.writeEach(model.asc, new Uint8Array(600));
  // The event that was booked at the middle is too early, and would end the burst.
  machine.idleUntil(Infinity);
  // A turn is a write and a read of 6 clocks each, and 14 of computing. An interrupt that is pending gives the tick 0.
  const turnsBefore = (tick: number) => bus.append(model.asc, new Uint8Array(9), 0, 9, 14, 1, tick);
  expect([turnsBefore(0), turnsBefore(clock.now + 3 * 26), turnsBefore(Infinity)]).toEqual([0, 2, 9]);
});

test.each(["ii-fifo", "ii-late"])("so are the writes of %s, once its loop is translated", (name) => {
  const rom = readFileSync(new URL(`../../../roms-free/test-roms/${name}.rom`, import.meta.url));
  const [quickly, plainly] = [false, true].map((traced) => {
    const machine = new Machine({ model: "ii", rom, ramSize: 1 << 20 });
    const heard: number[] = [];
    const seen: unknown[] = [];
    machine.taps.dac((samples) => heard.push(...samples));
    if (traced) machine.trace.listen(() => {});
    // An odd slice ends within many of the refills.
    for (let tick = 0; tick < TICKS_PER_SECOND; tick += 100_003) {
      machine.runUntil(tick);
      seen.push(machine.clock.now, machine.cpu.pc, machine.inspect());
    }
    machine.taps.flush();
    expect(machine.cpu.translator.ticks).toBeGreaterThan(0);
    return { heard, seen, statistics: machine.statistics };
  });
  expect(quickly).toEqual(plainly);
});

test.each(["2.0", "3.0"] as const)("and those of Sound Manager %s, which polls between them", (soundManager) => {
  const samples = Uint8Array.from({ length: 12_000 }, (_, index) => (index * index) % 251);
  const [quickly, plainly] = [false, true].map((traced) => {
    const mac = boot({ model: "ii", soundManager, keep: false });
    const heard: number[] = [];
    const stop = mac.listen("dac", (block) => heard.push(...block));
    if (traced) mac.watch(() => {});
    mac.play(makeSnd({ samples, rate: 22254.545 }, "MAC3"));
    stop();
    return { heard, seconds: mac.seconds, statistics: mac.machine.statistics };
  });
  expect(quickly.heard.length).toBeGreaterThan(samples.length);
  expect(quickly).toEqual(plainly);
});

test("a run of bytes moves the converter as often as they would one by one", () => {
  const run = fc.array(fc.constantFrom(0, 1, 0x7f, 0x80, 0x81, 0xff), { minLength: 1, maxLength: 40, size: "max" });
  const property = fc.property(fc.array(run, { maxLength: 6 }), (runs) => {
    const [together, singly] = [new Converter(), new Converter()];
    for (const bytes of runs) together.putMono(Uint8Array.from(bytes));
    for (const byte of runs.flat()) singly.put(byte, byte);
    expect(together).toEqual(singly);
  });
  fc.assert(property, { seed: 345 });
});
