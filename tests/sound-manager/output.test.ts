import * as m from "macsnd";
import { describe, expect, test } from "vitest";
import { hexOf } from "../bytes.ts";
import { type Configuration, EVERY, noise, ON, RATE, side, sounding, standardHeader, withChannel } from "./fixtures.ts";

const STATUS = 0x804;
const [HALF, FULL] = [0x05, 0x0a];
const samples = noise(8000);

/** Plays the samples on a machine whose chip's status passes through `lie`. */
function heardWith(configuration: Configuration, lie: (status: number) => number) {
  const { mac, queue } = withChannel(configuration, m.sampledSynth);
  const { bus, model } = mac.machine;
  const read8 = bus.read8.bind(bus);
  bus.read8 = (address) =>
    address === mac.system.guest.lowMemory.ASCBase + STATUS ? lie(read8(address)) : read8(address);
  expect(model.asc).not.toBe(0);
  queue(m.bufferCmd, 0, mac.newPtr(standardHeader(samples)));
  return hexOf(sounding(mac.run({ seconds: 0.5 })));
}

describe.each([
  { model: "ii", soundManager: "2.0" },
  { model: "ii", soundManager: "3.0" },
] as const)(`the FIFO driver of ${ON}`, (configuration) => {
  test("plays every byte through a chip that tells the truth", () => {
    expect(heardWith(configuration, (status) => status)).toBe(hexOf(samples));
  });

  test.each([
    ["inverts its status", (status: number) => status ^ 0x0f],
    ["never says half", (status: number) => status & ~HALF],
    ["always says half", (status: number) => status | HALF],
    ["never says full", (status: number) => status & ~FULL],
  ])("is misled by a chip that %s", (_, lie) => {
    expect(heardWith(configuration, lie)).not.toBe(hexOf(samples));
  });
});

describe.each(EVERY)(ON, (configuration) => {
  test("a sound starts within 20 ms of its command", () => {
    const { mac, queue } = withChannel(configuration, m.sampledSynth);
    const header = mac.newPtr(standardHeader(samples));
    mac.run({ seconds: 0.01 });
    queue(m.bufferCmd, 0, header);
    const first = side(mac.run({ seconds: 0.1 })).indexOf(samples[0]);
    expect(first).toBeGreaterThan(0);
    expect(first / RATE).toBeLessThan(0.0205);
  });

  test("SndDisposeChannel with quietNow cuts a sound off, and the next channel opens, without waiting", () => {
    const { mac, chan, queue } = withChannel(configuration, m.sampledSynth);
    queue(m.bufferCmd, 0, mac.newPtr(standardHeader(samples)));
    mac.idle({ seconds: 0.1 });
    const start = mac.seconds;
    mac.sound.SndDisposeChannel(chan, true);
    mac.sound.SndNewChannel(m.sampledSynth);
    expect(mac.seconds - start).toBeLessThan(0.012);
    mac.run({ seconds: 0.001 });
    expect([...new Set(side(mac.run({ seconds: 0.1 })))]).toEqual([128]);
  });

  test("it does not cut the end of a sound that has had its callback", () => {
    const { mac, chan, queue, callbacks } = withChannel(configuration, m.sampledSynth);
    queue(m.bufferCmd, 0, mac.newPtr(standardHeader(samples)));
    queue(m.callBackCmd);
    mac.idle({ until: () => callbacks.length > 0 });
    const start = mac.seconds;
    mac.sound.SndDisposeChannel(chan, true);
    expect(mac.seconds - start).toBeLessThan(0.006);
    expect(hexOf(sounding(mac.run({ until: "quiet" })))).toBe(hexOf(samples));
  });
});
