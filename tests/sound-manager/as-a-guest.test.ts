import * as m from "macsnd";
import { boot, OSErr } from "macsnd";
import { describe, expect, test } from "vitest";
import { TICKS_PER_SECOND } from "../../devices/time.ts";
import { Dropped } from "../../rom-shims/kernel/waiting.ts";
import { joined, longs, words } from "../bytes.ts";
import { EVERY, format1, noise, ON, sounding, standardHeader, WITH_CHIP_SINCE_2, withChannel } from "./fixtures.ts";

const FRAMES = 22_000;
const sound = format1(standardHeader(noise(FRAMES)));
const withSound = [{ type: "snd ", id: 9000, name: null, attributes: 0, data: sound }];
const LOCKED = 0x80;

/** A 68k head patch that counts the calls for which `compare` sets Z. */
function countingPatch(mac: m.Mac, compare: Uint8Array, original: number) {
  const counter = mac.newPtr(2);
  // BNE.S past; ADDQ.W #1,counter; JMP original
  const code = joined(compare, words(0x6606, 0x5279), longs(counter), words(0x4ef9), longs(original));
  return { address: mac.newPtr(code), count: () => mac.memory.read16(counter) };
}

/** Cuts a synchronous call a tenth of a second in, and returns how long the tidying up took. */
function cut(mac: m.Mac, call: () => unknown) {
  const at = mac.seconds + 0.1;
  const drop = (): void => {
    // A longjmp comes from task level.
    if (!mac.system.guest.atInterruptTime) throw new Dropped();
    mac.system.loop.pauseAt(mac.machine.clock.now + 1000, drop);
  };
  mac.system.loop.pauseAt(Math.round(at * TICKS_PER_SECOND), drop);
  expect(call).toThrow(Dropped);
  return mac.seconds - at;
}

function expectSilence(mac: m.Mac) {
  mac.run({ seconds: 0.1 });
  expect([mac.system.soundManager.busy, sounding(mac.run({ seconds: 0.1 })).length]).toEqual([false, 0]);
}

describe.each(EVERY)(ON, (configuration) => {
  test("patches on GetResource and NewPtr see SysBeep ask for its sound and its channel", () => {
    const mac = boot({ ...configuration, with: withSound, alertSound: 9000 });
    const { toolbox } = mac;
    // CMPI.L #'snd ',6(SP) and CMPI.L #1060,D0
    const resource = countingPatch(mac, words(0x0caf, 0x736e, 0x6420, 6), toolbox.GetToolTrapAddress(0xa9a0));
    const pointer = countingPatch(mac, words(0x0c80, 0, 1060), toolbox.GetOSTrapAddress(0xa11e));
    toolbox.SetToolTrapAddress(resource.address, 0xa9a0);
    toolbox.SetOSTrapAddress(pointer.address, 0xa11e);
    mac.sound.SysBeep(1);
    expect([resource.count(), pointer.count(), sounding(mac.run({ seconds: 0 })).length]).toEqual([1, 1, FRAMES]);
  });

  test("a read watch sees every sample, as it is played", () => {
    const { mac, queue } = withChannel(configuration, m.sampledSynth);
    const header = mac.newPtr(standardHeader(noise(FRAMES)));
    const start = header + 22;
    const seen = new Uint8Array(FRAMES);
    mac.machine.bus.watch({ start, end: start + FRAMES, reads: true, writes: false }, ({ address, size }) =>
      seen.fill(1, address - start, address - start + size),
    );
    queue(m.bufferCmd, 0, header);
    mac.idle({ seconds: 0.5 });
    expect([seen[10_000], seen[13_000]]).toEqual([1, 0]);
    mac.idle({ until: "quiet" });
    expect(seen.includes(0)).toBe(false);
  });

  test("a SndPlay that is cut gives back its channel, its memory and the handle's lock", () => {
    const mac = boot(configuration);
    const [handle, short] = [sound, format1(standardHeader(noise(100)))].map((bytes) => mac.newHandle(bytes));
    mac.sound.SndPlay(0, short);
    const free = mac.toolbox.FreeMem();
    expect(cut(mac, () => mac.sound.SndPlay(0, handle))).toBeLessThan(0.1);
    expect([mac.toolbox.FreeMem(), mac.toolbox.HGetState(handle) & LOCKED]).toEqual([free, 0]);
    expectSilence(mac);
    expect(mac.sound.SndPlay(0, short)).toBe(OSErr.noErr);
  });

  test("in the caller's channel it plays on, and the handle stays locked for that long", () => {
    const { mac, chan } = withChannel(configuration, 0);
    const handle = mac.newHandle(sound);
    cut(mac, () => mac.sound.SndPlay(chan, handle));
    expect(mac.toolbox.HGetState(handle) & LOCKED).toBe(LOCKED);
    expect(sounding(mac.run({ until: "quiet" })).length).toBe(FRAMES);
    expect(mac.toolbox.HGetState(handle) & LOCKED).toBe(0);
  });

  test("a SysBeep that is cut falls silent", () => {
    const mac = boot(configuration);
    cut(mac, () => mac.sound.SysBeep(600));
    expectSilence(mac);
  });

  test("asking whether it is busy takes no time", () => {
    const { mac } = withChannel(configuration, m.sampledSynth);
    const { seconds } = mac;
    expect([mac.system.soundManager.busy, mac.seconds]).toEqual([false, seconds]);
  });
});

test.each(WITH_CHIP_SINCE_2)(`a play from disk that is cut gives back its buffers on ${ON}`, (configuration) => {
  const mac = boot({ ...configuration, with: withSound });
  const play = () => mac.sound.SndStartFilePlay(0, 0, 9000);
  play();
  const free = mac.toolbox.FreeMem();
  cut(mac, play);
  expect([mac.toolbox.FreeMem(), mac.sound.SndManagerStatus(6).smNumChannels]).toEqual([free, 0]);
  expectSilence(mac);
});
