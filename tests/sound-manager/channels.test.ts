import * as m from "macsnd";
import { describe, expect, test } from "vitest";
import { hexOf, joined, longs, words } from "../bytes.ts";
import { channelOn, EVERY, format1, noise, ON, RATE, sounding, standardHeader, withChannel } from "./fixtures.ts";

const { boot, OSErr, SndChannel } = m;
const quiet = { until: "quiet" } as const;

test("the records have the sizes and offsets of Inside Macintosh", () => {
  const sizes = [
    m.SndCommand,
    SndChannel,
    m.ModifierStub,
    m.SoundHeader,
    m.ExtSoundHeader,
    m.CmpSoundHeader,
    m.SndDoubleBufferHeader,
    m.SndDoubleBufferHeader2,
    m.SndDoubleBuffer,
    m.SCStatus,
    m.SMStatus,
    m.AudioSelection,
    m.SoundComponentData,
    m.SoundParamBlock,
    m.SoundInfoList,
    m.CompressionInfo,
    m.AudioInfo,
  ].map(({ size }) => size);
  expect(sizes).toEqual([8, 1060, 22, 22, 64, 64, 24, 28, 16, 24, 6, 12, 28, 62, 6, 20, 10]);
  expect(SndChannel.offsets).toMatchObject({ cmdInProgress: 20, qLength: 30, qHead: 32, queue: 36 });
  expect(m.ExtSoundHeader.offsets).toMatchObject({ encode: 20, numFrames: 22, sampleSize: 48 });
  expect(m.CmpSoundHeader.offsets).toMatchObject({ format: 40, compressionID: 56, sampleSize: 62 });
});

describe.each(EVERY)(ON, (configuration) => {
  const latest = configuration.soundManager === "3.0";

  test("callbacks come in order, at interrupt time, with their parameters, timed by VIA1's timer 1", () => {
    const { mac, queue, callbacks } = withChannel(configuration, m.squareWaveSynth);
    queue(m.callBackCmd, 1, -5);
    queue(m.waitCmd, 500);
    queue(m.callBackCmd, 2, 0x12345678);
    const heard = mac.run(quiet);
    expect(callbacks).toMatchObject([
      { param1: 1, param2: -5 },
      { param1: 2, param2: 0x12345678 },
    ]);
    expect(callbacks[1].seconds - callbacks[0].seconds).toBeCloseTo(0.25, 2);
    // The wait is counted down every 10 ms.
    expect(heard.interrupts.timer1).toBe(25);
  });

  test("a caller's own record sets the queue's length, and is left to the caller", () => {
    const mac = boot(configuration);
    const chan = mac.newPtr(36 + 2 * 8);
    expect(mac.sound.SndNewChannel.exact({ value: chan }, m.squareWaveSynth, 0, 0)).toBe(
      latest ? OSErr.paramErr : OSErr.badChannel,
    );
    SndChannel.write(mac.memory, chan, { qLength: 2, userInfo: 99 });
    expect(mac.sound.SndNewChannel.exact({ value: chan }, m.squareWaveSynth, 0, 0)).toBe(0);
    const rest = { cmd: m.restCmd, param1: 200 };
    expect([1, 2, 3, 4].map(() => mac.sound.SndDoCommand(chan, rest, true))).toEqual([0, 0, 0, OSErr.queueFull]);
    const before = mac.seconds;
    expect(mac.sound.SndDoCommand(chan, rest, false)).toBe(0);
    expect(mac.seconds - before).toBeCloseTo(0.1, 1);
    expect(mac.sound.SndDisposeChannel(chan, true)).toBe(0);
    expect([mac.toolbox.GetPtrSize(chan), SndChannel.at(mac.memory, chan).userInfo]).toEqual([52, 99]);
    expect(mac.sound.SndDoCommand(chan, rest)).toBe(OSErr.badChannel);
  });

  test("quietCmd stops the sound and goes on with the queue; flushCmd does the opposite", () => {
    const heardAfter = (cmd: number) => {
      const { mac, queue, now } = withChannel(configuration, m.sampledSynth);
      queue(m.bufferCmd, 0, mac.newPtr(standardHeader(new Uint8Array(7400).fill(10))));
      queue(m.bufferCmd, 0, mac.newPtr(standardHeader(new Uint8Array(740).fill(20))));
      mac.idle({ seconds: 0.1 });
      now(cmd);
      const bytes = [...sounding(mac.run(quiet))];
      return [10, 20].map((value) => bytes.filter((byte) => byte === value).length);
    };
    expect(heardAfter(m.flushCmd)).toEqual([7400, 0]);
    const [first, second] = heardAfter(m.quietCmd);
    expect([Number((first / RATE).toFixed(1)), second]).toEqual([0.1, 740]);
  });

  test("pauseCmd holds the queue but not the sound, and resumeCmd does not cut a buffer short", () => {
    const { mac, queue, now, callbacks } = withChannel(configuration, m.sampledSynth);
    const samples = noise(3700);
    queue(m.bufferCmd, 0, mac.newPtr(standardHeader(samples)));
    queue(m.callBackCmd);
    now(m.resumeCmd);
    now(m.pauseCmd);
    expect(hexOf(sounding(mac.run({ seconds: 0.5 })))).toBe(hexOf(samples));
    expect(callbacks).toEqual([]);
    now(m.resumeCmd);
    expect(callbacks).toHaveLength(1);
  });

  test("SndDisposeChannel waits for the queue, unless quietNow", () => {
    const elapsed = [false, true].map((quietNow) => {
      const { mac, chan, queue } = withChannel(configuration, m.squareWaveSynth);
      queue(m.freqDurationCmd, 20000, 60);
      expect(mac.sound.SndDisposeChannel(chan, quietNow)).toBe(0);
      return Math.round(mac.seconds);
    });
    expect(elapsed).toEqual([10, 0]);
  });

  test("a callback can queue the next buffer without a gap", () => {
    const mac = boot(configuration);
    const parts = [1, 2, 3, 4].map((seed) => noise(740, seed));
    const headers = parts.map((part) => mac.newPtr(standardHeader(part)));
    const next = (chan: number) => {
      const header = headers.shift();
      if (!header) return;
      mac.sound.SndDoCommand(chan, { cmd: m.bufferCmd, param2: header }, true);
      mac.sound.SndDoCommand(chan, { cmd: m.callBackCmd }, true);
    };
    next(mac.sound.SndNewChannel(m.sampledSynth, 0, next));
    expect(hexOf(sounding(mac.run(quiet)))).toBe(hexOf(joined(...parts)));
  });

  test("a resource that names no synthesizer plays on the square wave", () => {
    const mac = boot(configuration);
    expect(mac.sound.SndPlay(0, mac.newHandle(joined(words(1, 0, 1, m.noteCmd, 400), longs(69))))).toBe(0);
    expect(sounding(mac.run({ seconds: 0 })).length / RATE).toBeCloseTo(latest ? 5120 / RATE : 0.2, 3);
  });

  test("errors: a missing synthesizer, a purged sound, samples for a square wave", () => {
    const { mac, chan } = withChannel(configuration, m.squareWaveSynth);
    expect(() => mac.sound.SndNewChannel(2)).toThrow(
      `SndNewChannel returned ${latest ? "paramErr (-50)" : "resProblem (-204)"}`,
    );
    expect(mac.sound.SndPlay(0, 0)).toBe(OSErr.resProblem);
    const header = mac.newPtr(standardHeader(noise(10)));
    expect(mac.sound.SndDoCommand(chan, { cmd: m.bufferCmd, param2: header })).toBe(OSErr.badChannel);
  });

  test("SysBeep is heard", () => {
    const mac = boot(configuration);
    mac.sound.SysBeep(15);
    expect(sounding(mac.run({ seconds: 0 })).length / RATE).toBeCloseTo(0.25, 1);
  });
});

describe("a wait that cannot end is a message", () => {
  test("for a paused channel", () => {
    const { mac, chan, queue } = withChannel({ keep: false }, m.squareWaveSynth);
    queue(m.pauseCmd);
    expect(() => mac.sound.SndDisposeChannel(chan)).toThrow(/hang: SndDisposeChannel was waiting .* which is paused/);
  });

  test("with interrupts masked", () => {
    const mac = boot({ keep: false });
    mac.system.guest.mask = 7;
    const sound = mac.newHandle(format1(standardHeader(noise(5000))));
    expect(() => mac.sound.SndPlay(0, sound)).toThrow(/hang: .* with the interrupt mask at 7/);
  });

  test("for a callback that queues itself for ever", () => {
    const mac = boot({ keep: false });
    const again = (chan: number) => void mac.sound.SndDoCommand(chan, { cmd: m.callBackCmd }, true);
    expect(() => again(mac.sound.SndNewChannel(m.squareWaveSynth, 0, again))).toThrow(/commands without end/);
  });
});

test("a command that no book describes fails by name", () => {
  const { now } = withChannel({}, m.squareWaveSynth);
  expect(() => now(31)).toThrow("tempoCmd (31) is not implemented");
});

test.each(["2.0", "3.0"] as const)("status under %s", (soundManager) => {
  const { mac, chan, queue, now } = withChannel({ soundManager }, m.sampledSynth, m.initStereo);
  channelOn(mac, m.sampledSynth);
  const status = () => mac.sound.SndChannelStatus(chan, 24);
  expect(mac.sound.SndManagerStatus(6)).toMatchObject({ smMaxCPULoad: 100, smNumChannels: 2 });
  expect(status()).toMatchObject({ scChannelBusy: false, scChannelAttributes: m.initStereo, scCurrentTime: 0 });
  queue(m.restCmd, 100);
  expect(status().scChannelBusy).toBe(true);
  now(m.pauseCmd);
  expect(status().scChannelPaused).toBe(soundManager === "3.0");
  expect(() => mac.sound.SndChannelStatus(chan, 10)).toThrow("paramErr");
});

test("2.0 refuses the channel that would take the load above 100", () => {
  const mac = boot({ soundManager: "2.0" });
  const each = mac.sound.SndControl(m.sampledSynth, { cmd: m.loadCmd, param2: m.initMACE3 }).param1;
  for (let count = 0; count < Math.floor(100 / each); count++) mac.sound.SndNewChannel(m.sampledSynth, m.initMACE3);
  expect(mac.sound.SndControl(m.sampledSynth, { cmd: m.totalLoadCmd, param2: m.initMACE3 }).param1).toBeGreaterThan(
    100,
  );
  expect(() => mac.sound.SndNewChannel(m.sampledSynth, m.initMACE3)).toThrow("notEnoughHardwareErr");
});

test("a disabled alert is silent, and SetSysBeepVolume scales an enabled one", () => {
  const mac = boot({
    alertSound: 128,
    with: [{ type: "snd ", id: 128, name: null, attributes: 0, data: format1(standardHeader(Uint8Array.of(228))) }],
  });
  const beep = () => {
    mac.sound.SysBeep(30);
    return [...sounding(mac.run({ seconds: 0.1 }))];
  };
  expect(mac.sound.SndSetSysBeepState(2)).toBe(OSErr.paramErr);
  mac.sound.SndSetSysBeepState(m.sysBeepDisable);
  expect([mac.sound.SndGetSysBeepState(), beep()]).toEqual([m.sysBeepDisable, []]);
  mac.sound.SndSetSysBeepState(m.sysBeepEnable);
  mac.sound.SetSysBeepVolume(0x00800080);
  expect([mac.sound.GetSysBeepVolume(), beep()]).toEqual([0x00800080, [178]]);
});
