import { Asc, outputOf, powerOn, SonySound, TICKS_PER_SAMPLE } from "macsnd/hardware";
import "macsnd/vitest";
import { expect, test } from "vitest";
import { MODEL_NAMES } from "../../../emulator/models/models.ts";
import { openKit } from "../../../roms-free/test-roms/kit.ts";

test.each(MODEL_NAMES)("without a ROM, a %s stands still while its timers run", (model) => {
  const machine = powerOn({ model });
  const { via1 } = machine.addresses;
  machine.write8(via1 + 0x1c00, 0xa0);
  machine.write8(via1 + 0x1000, 0xe8);
  machine.write8(via1 + 0x1200, 0x03);
  const start = machine.ticks;
  expect(start).toBeGreaterThan(0);
  expect(machine.idle({ until: () => machine.interruptLevel === 1 })).toBe(true);
  // N + 1.5 cycles of 20 ticks, from the end of the cycle of the write.
  expect(machine.ticks).toBe(20 * (Math.ceil(start / 20) + 1001.5));
  expect(machine.run({ seconds: 0.1 }).interrupts).toEqual({ timer2: 1 });
  expect(machine.registers.pc).toBe(0);
});

test.each(["ii", "lc", "iici", "lc3", "quadra700"] as const)("a %s counts the writes that it drops", (model) => {
  const machine = powerOn({ model });
  const { asc } = machine.addresses;
  machine.write8(asc + 0x801, 1);
  for (let i = 0; i < 2000; i++) machine.write8(asc, i % 2 ? 1 : 2);
  const { dac, droppedWrites } = machine.run({ seconds: 0.1 });
  const left = dac.samples.filter((_, i) => i % dac.channels === 0);
  const played = left.filter((byte, i) => byte !== (left[i - 1] ?? 128)).length;
  // Where a run of drops is even, the same byte follows itself.
  expect(2000 - droppedWrites - played).toSatisfy((repeats: number) => repeats >= 0 && repeats < 40);
  expect(droppedWrites).toBeGreaterThan(900);
});

test("a ROM runs, and can be read, heard and watched", () => {
  const machine = powerOn({ model: "plus", rom: openKit().files["plus-tone.rom"] });
  expect(machine.disassemble().text).toBe("move.w  #$2700,sr");
  let [streamed, ticks] = [0, 0];
  machine.listen("dac", (samples) => (streamed += samples.length));
  machine.watch((event) => (ticks += Number(event.kind === "interrupt")));
  expect(machine.run({ seconds: 1.01 })).toHavePitch(440, { from: 0.1 });
  expect([streamed, ticks, machine.memory.read32(0x1008)]).toEqual([22477, 60, 60]);
});

test("chips need no wiring", () => {
  const ram = new Uint8Array(0x10000).map((_, address) => (address >= 0xfd00 ? (address - 0xfd00) >> 1 : 0));
  expect(outputOf(new SonySound(ram))(3 * TICKS_PER_SAMPLE).left).toEqual([0, 1, 2]);
  expect(outputOf(new Asc())(2 * TICKS_PER_SAMPLE).right).toEqual([128, 128]);
});

test("mistakes are named", () => {
  expect(() => powerOn({ model: "iix" })).toThrow(/no model "iix"/);
  expect(() => powerOn().run({})).toThrow(/seconds/);
  expect(() => powerOn().write8(0x50f14000, 256)).toThrow(/write8: value/);
  expect(() => powerOn().read8(0x60000000)).toThrow(/bus error/);
});
