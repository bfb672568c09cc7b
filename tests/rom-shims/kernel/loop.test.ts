import { readFileSync } from "node:fs";
import fc from "fast-check";
import { boot, freqDurationCmd, type Mac, type ModelName, squareWaveSynth, VBLProc, VBLTask } from "macsnd";
import { describe, expect, test } from "vitest";
import { TICKS_PER_SECOND } from "../../../devices/time.ts";
import { Machine } from "../../../emulator/machine.ts";
import { Loop } from "../../../rom-shims/kernel/loop.ts";
import { Dropped } from "../../../rom-shims/kernel/waiting.ts";
import { image as doubleBuffers } from "../../../roms-free/68k/double-buffer-app.image.ts";
import { resourcesInImage } from "../../../roms-free/68k/image.ts";
import { image as soundDriver } from "../../../roms-free/68k/sound-driver-app.image.ts";
import { long, machine } from "../fixtures.ts";
import { image, variants } from "./waits.image.ts";

const MILLISECOND = TICKS_PER_SECOND / 1000;
const RAMP_ROM = readFileSync(new URL("../../released/0.1.0/files/ramp.rom", import.meta.url));

function started(model: ModelName, code: string) {
  const mac = boot({ model, keep: false });
  const lines: string[] = [];
  const app = mac.start("Waits", resourcesInImage(code), { onLine: (line) => lines.push(line) });
  return { mac, app, lines };
}

const looped = ({ machine, system }: Mac) => ({ machine, loop: system.loop });

function script(model: ModelName) {
  const mac = boot({ model, keep: false });
  const note = (param2: number) => ({ cmd: freqDurationCmd, param1: 100, param2 });
  const channel = mac.sound.SndNewChannel(squareWaveSynth);
  for (const key of [60, 64, 67]) mac.sound.SndDoCommand(channel, note(key));
  const task = mac.newPtr(VBLTask.size);
  const vblAddr = mac.procPtr(VBLProc, () => void mac.sound.SndDoCommand(channel, note(72), true));
  VBLTask.write(mac.memory, task, { qType: 1, vblAddr, vblCount: 20 });
  mac.toolbox.VInstall(task);
  return looped(mac);
}

function bareRom() {
  const machine = new Machine({ model: "ii", rom: RAMP_ROM });
  return { machine, loop: new Loop(machine) };
}

describe.each([
  ["an application on a Plus", () => looped(started("plus", image).mac)],
  ["an application on a II", () => looped(started("ii", image).mac)],
  ["double buffers on an LC", () => looped(started("lc", doubleBuffers).mac)],
  ["the Sound Driver on an SE", () => looped(started("se", soundDriver).mac)],
  ["a script on a Plus", () => script("plus")],
  ["a script on a II", () => script("ii")],
  ["a ROM", bareRom],
])("%s", (_, start) => {
  /** Runs for a second, stopping after each of `slices` in turn. */
  function runIn(slices: number[]) {
    const { machine, loop } = start();
    const { clock, cpu, taps } = machine;
    const bytes: number[] = [];
    const tap = taps.dac((samples) => bytes.push(...samples));
    const end = clock.now + TICKS_PER_SECOND;
    let overshoot = 0;
    for (let index = 0; clock.now < end; index++) {
      const limit = Math.min(end, clock.now + slices[index % slices.length]);
      loop.run(limit);
      overshoot = Math.max(overshoot, clock.now - limit);
      taps.flush();
    }
    tap.close();
    const state = { now: clock.now, registers: [...cpu.r], ...machine.statistics };
    return { bytes: Buffer.from(bytes).toString("latin1"), state, overshoot };
  }

  test("gives the same bytes however its run is cut, and no slice overshoots by more than an interrupt", () => {
    const whole = runIn([Infinity]);
    expect(new Set(whole.bytes).size).toBeGreaterThan(1);
    const slice = fc.oneof(fc.integer({ min: 1, max: 200 }), fc.integer({ min: 1, max: 200_000 }));
    const property = fc.property(fc.array(slice, { maxLength: 8 }), (slices) => {
      const { bytes, state, overshoot } = runIn([...slices, 9973]);
      expect(state).toEqual(whole.state);
      expect(bytes === whole.bytes).toBe(true);
      // A refill has to be over before the next, and they are a frame apart on a Plus.
      expect(overshoot).toBeLessThan(16.6 * MILLISECOND);
    });
    fc.assert(property, { seed: 68000, numRuns: 4 });
  });
});

test("an application in Delay(600) runs for the 10 ms that were asked, and ends 600 ticks on", () => {
  const { mac, app } = started("plus", variants.delays);
  const start = mac.seconds;
  mac.idle({ seconds: 0.01 });
  expect(mac.seconds - start).toBeCloseTo(0.01, 3);
  mac.idle({ until: () => app.hasQuit });
  expect(mac.seconds - start).toBeCloseTo(600 / 60.15, 1);
});

test("the host may call the Toolbox between slices, and from its condition", () => {
  const { mac, app, lines } = started("plus", variants.playsTwice);
  while (!app.hasQuit && mac.seconds < 2) {
    mac.idle({ seconds: 0.0001, until: () => mac.toolbox.TickCount() < 0 });
    mac.toolbox.FreeMem();
  }
  expect(lines).toEqual(["both"]);
});

test("a run that ends during SndPlay goes on with it, and the next SndPlay finds the hardware free", () => {
  const { mac, app, lines } = started("plus", variants.playsTwice);
  mac.idle({ seconds: 0.05 });
  expect([mac.system.soundManager.channels.all.length, app.hasQuit]).toEqual([1, false]);
  mac.idle({ until: () => app.hasQuit });
  expect(lines).toEqual(["both"]);
});

test.each(["leavesGrowZone", "leavesCallback"] as const)("%s: longjmp is no hang, and leaks no channel", (name) => {
  const { mac, app, lines } = started("plus", variants[name]);
  expect(mac.idle({ until: () => app.hasQuit, seconds: 10 })).toBe(true);
  expect(lines).toEqual(["landed"]);
});

test("an application that quits from within SndPlay leaves the Sound Manager ready for the next", () => {
  const { mac, app } = started("plus", variants.quitsInSound);
  mac.idle({ until: () => app.hasQuit });
  expect(mac.toolbox.launch("Next", resourcesInImage(variants.playsTwice))).toEqual(["both"]);
});

describe("a pause", () => {
  test("comes on time in 68k code under an interrupt, and costs none", () => {
    function pausing(wanted: boolean) {
      const { mac, guest } = machine();
      // MOVE.W #20000,D0; DBRA D0,*; RTS
      const vblAddr = mac.newPtr(Uint8Array.of(0x30, 0x3c, 0x4e, 0x20, 0x51, 0xc8, 0xff, 0xfe, 0x4e, 0x75));
      const task = mac.newPtr(VBLTask.size);
      VBLTask.write(mac.memory, task, { qType: 1, vblAddr, vblCount: 1 });
      mac.toolbox.VInstall(task);
      const tick = Math.ceil(guest.now + 20 * MILLISECOND);
      const seen: unknown[] = [];
      if (wanted)
        guest.loop.pauseAt(tick, () => seen.push(guest.atInterruptTime, guest.cpu.pc - vblAddr, guest.now - tick < 50));
      mac.toolbox.Delay(4);
      return { seen, end: guest.now };
    }
    expect(pausing(true)).toEqual({ seen: [true, 4, true], end: pausing(false).end });
  });

  test("can cut a synchronous SndPlay, which gives its channel back", () => {
    const mac = boot({ model: "plus", keep: false });
    const sound = mac.toolbox.GetResource("snd ", 2);
    mac.system.loop.pauseAt(mac.machine.clock.now + 100 * MILLISECOND, () => {
      throw new Dropped("cut");
    });
    expect(() => mac.sound.SndPlay(0, sound, false)).toThrow("cut");
    expect(mac.sound.SndPlay(0, sound, false)).toBe(0);
  });
});

describe("guest software", () => {
  test("pays for a block move, which watches see", () => {
    const { mac, guest, run } = machine();
    const [from, to] = [mac.newPtr(10_000), mac.newPtr(10_000)];
    const seen: unknown[] = [];
    guest.bus.watch({ start: from + 100, end: to + 100, reads: true, writes: true }, ({ address, size, write }) =>
      seen.push([address, size, write]),
    );
    const start = guest.now;
    run(0x207c, ...long(from), 0x227c, ...long(to), 0x203c, ...long(10_000), 0xa02e);
    expect(seen).toEqual([
      [from, 10_000, false],
      [to, 10_000, true],
    ]);
    // MOVE.L (A0)+,(A1)+ takes 20 cycles for four bytes, at two ticks each.
    expect(guest.now - start).toBeGreaterThan(10_000 * 5 * 2);
  });
});
