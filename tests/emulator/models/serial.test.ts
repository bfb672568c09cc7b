// The 8530 at each model's own addresses. Register values are from Zilog's manual.
import { describe, expect, test } from "vitest";
import { TICKS_PER_SECOND } from "../../../devices/time.ts";
import { MODEL_NAMES } from "../../../emulator/models/models.ts";
import { Rig } from "../rig.ts";

const [B, A, DATA] = [0, 2, 4];
const BYTE = 0.00032;

function serial(model) {
  const rig = new Rig(model).start();
  const { bus, clock, cpu, midi } = rig.machine;
  const compact = model === "plus" || model === "se";
  const base = model === "quadra700" ? 0x50f0c000 : 0x50f04000;
  const put = (offset, value) => bus.write8((compact ? 0xbffff9 : base) + offset, value);
  const get = (offset) => bus.read8((compact ? 0x9ffff8 : base) + offset);
  const set = (channel, registers) => {
    for (const [register, value] of Object.entries(registers))
      for (const byte of [+register, value]) put(channel, byte);
  };
  const register = (channel, number) => {
    put(channel, number);
    return get(channel);
  };
  const wait = (seconds) => rig.waitUntil(clock.now + Math.ceil(seconds * TICKS_PER_SECOND));
  for (const channel of [A, B]) set(channel, { 3: 0xc1, 4: 0x84, 5: 0x68, 11: 0x28 });
  return { put, get, set, register, wait, cpu, midi, level: compact ? 2 : 4 };
}

describe.each(MODEL_NAMES)("%s", (model) => {
  test("a byte is received 320 µs after it starts, and interrupts at the model's level until it is read", () => {
    const { set, get, register, wait, cpu, midi, level } = serial(model);
    set(A, { 1: 0x10, 9: 0x08 });
    midi.modem.play([{ seconds: 0, bytes: [0x5a] }]);
    wait(BYTE - 0.00001);
    expect(cpu.ipl).toBe(0);
    wait(0.00002);
    expect([cpu.ipl, register(A, 3), register(B, 2), get(A) & 1]).toEqual([level, 0x20, 0x0c, 1]);
    expect([get(A + DATA), cpu.ipl, get(A) & 1]).toEqual([0x5a, 0, 0]);
  });

  test("the transmitter holds two bytes, and interrupts when its buffer empties", () => {
    const { set, get, put, register, wait, cpu, midi, level } = serial(model);
    const sent = [];
    midi.printer.listen((byte) => sent.push(byte));
    set(B, { 1: 0x02, 9: 0x08 });
    put(B + DATA, 1);
    put(B + DATA, 2);
    expect([get(B) & 4, cpu.ipl]).toEqual([0, 0]);
    wait(BYTE);
    expect([sent, get(B) & 4, cpu.ipl, register(B, 2), register(B, 1) & 1]).toEqual([[1], 4, level, 0, 0]);
    put(B, 0x28);
    wait(BYTE);
    expect([sent, cpu.ipl, register(B, 1) & 1]).toEqual([[1, 2], 0, 1]);
  });
});

test("a fourth byte overwrites the third, and the overrun is latched until Error Reset", () => {
  const { get, put, register, wait, midi } = serial("ii");
  midi.modem.play([{ seconds: 0, bytes: [1, 2, 3, 4] }]);
  wait(5 * BYTE);
  const read = () => [register(A, 1) & 0x20, get(A + DATA)];
  expect([read(), read(), read()].flat()).toEqual([0, 1, 0, 2, 0x20, 4]);
  expect(register(A, 1) & 0x20).toBe(0x20);
  put(A, 0x30);
  expect(register(A, 1) & 0x20).toBe(0);
});

test("at the generator's 9600 baud, MIDI is garbled both ways, but loopback works", () => {
  const { set, get, put, register, wait, midi } = serial("plus");
  set(A, { 4: 0x44, 11: 0x50, 12: 10, 13: 0, 14: 0x01 });
  midi.modem.play([{ seconds: 0, bytes: [0x90] }]);
  wait(2 * BYTE);
  expect(register(A, 1) & 0x40).toBe(0x40);
  get(A + DATA);
  set(A, { 14: 0x11 });
  put(A + DATA, 0x42);
  wait(9 / 9600);
  expect(get(A) & 1).toBe(0);
  wait(2 / 9600);
  expect([get(A + DATA), midi.modem.garbled]).toEqual([0x42, 1]);
});

test("a synchronous mode fails by name", () => {
  const { set, put } = serial("ii");
  set(A, { 4: 0x20 });
  expect(() => put(A + DATA, 0)).toThrow("synchronous modes are not emulated");
});
