// What the article on the Asynchronous Sound Helper says its routines do.
import { describe, expect, test } from "vitest";
import { OSErr } from "../../rom-shims/kernel/os-errors.ts";
import { resourcesInImage } from "../../roms-free/68k/image.ts";
import { type BootOptions, boot } from "../../roms-free/host/boot.ts";
import { RAW8 } from "../../sound-manager/codecs/codecs.ts";
import * as c from "../../sound-manager/constants.ts";
import { buildSequence, buildSnd, parseSnd } from "../../sound-manager/files/snd-resource.ts";
import { MAC_RATE, sampledSound } from "../../sound-manager/files/sound.ts";
import * as sh from "../../sound-manager/helper/constants.ts";
import { helperRoutines } from "../../sound-manager/helper/routines.ts";
import { duration, pitch, signal, sounds, tones } from "../kit/measure.ts";
import * as counter from "./input/counter-driver.image.ts";
import { bytesOf, RATE, signalOf, sine, speak } from "./input/fixtures.ts";

const PURGEABLE = 0x40;
const LOCKED = 0x80;

function tone(hz: number, seconds: number) {
  const samples = Uint8Array.from({ length: seconds * RATE }, (_, index) => 128 + 128 * sine(hz, 0.4)(index / RATE));
  return buildSnd(sampledSound({ codec: RAW8, channels: 1, rate: MAC_RATE }, samples));
}

function application(options: BootOptions = {}, numChannels = 0) {
  const mac = boot(options);
  const { helper } = mac;
  const attention = mac.newPtr(2);
  expect(helper.SHInitSoundHelper(attention, numChannels)).toBe(0);
  /** The article's event loop. */
  const loop = (seconds: number) => {
    for (const end = mac.seconds + seconds; mac.seconds < end; mac.idle({ seconds: 0.01 })) {
      if (mac.memory.read8(attention)) helper.SHIdle();
    }
  };
  const heard = () => {
    const { line } = mac.run({ seconds: 0.1 });
    return signal(line.samples, line.rate, line.channels);
  };
  return { mac, helper, attention, loop, heard, memory: mac.system.toolbox.memory };
}

describe("playback", () => {
  test.each([
    { model: "plus", soundManager: "6.0.2" },
    { model: "ii", soundManager: "2.0" },
    { model: "lc", soundManager: "3.0" },
  ] as const)("on %o a sound plays by its ID, raises the flag, and SHIdle frees its channel", (options) => {
    const snd = { type: "snd ", id: 9000, name: null, attributes: 0x20, data: tone(440, 0.3) };
    const { mac, helper, attention, heard } = application({ ...options, with: [snd] });
    const refNum = helper.SHPlayByID(9000);
    expect(mac.idle({ until: () => mac.memory.read8(attention) !== 0, seconds: 1 })).toBe(true);
    expect(helper.SHPlayStatus(refNum)).toBe(sh.shpPlaying);
    helper.SHIdle();
    expect([mac.memory.read8(attention), mac.system.soundManager.channels.all]).toEqual([0, []]);
    expect([helper.SHPlayStatus(refNum), helper.SHPlayStatus(refNum + 1)]).toEqual([sh.shpFinished, sh.shpError]);
    const sound = heard();
    expect([pitch(sound), duration(sound, { threshold: -30 })]).toEqual([
      expect.closeTo(440, 0),
      expect.closeTo(0.3, 1),
    ]);
    expect(() => helper.SHPlayByID(9001)).toThrow("resNotFound");
  });

  test("plays as many sounds at once as it has channels", () => {
    const { mac, helper, loop, heard } = application({}, 2);
    const [low, high] = [440, 1000].map((hz) => mac.newHandle(tone(hz, 0.3)));
    helper.SHPlayByHandle(low);
    expect(helper.SHPlayByHandle.exact(high, 0)).toBe(0);
    expect(helper.SHPlayByHandle.exact(high, 0)).toBe(sh.kSHErrOutaChannels);
    loop(0.5);
    expect(new Set(tones(heard(), 2).map(({ hz }) => Math.round(hz)))).toEqual(new Set([440, 1000]));
    expect(helper.SHPlayByHandle.exact(high, 0)).toBe(0);
  });

  test("gives a handle its state back only when the last channel has done with it", () => {
    const { mac, helper, memory } = application();
    const sound = mac.newHandle(tone(440, 0.3));
    mac.toolbox.HPurge(sound);
    const [first, second] = [helper.SHPlayByHandle(sound), helper.SHPlayByHandle(sound)];
    helper.SHPlayStop(first);
    expect(memory.getState(sound)).toBe(LOCKED);
    helper.SHPlayStop(second);
    expect([memory.getState(sound), helper.SHPlayStop(second)]).toEqual([PURGEABLE, sh.kSHErrBadRefNum]);
  });

  test("a sound that cannot be played costs no channel", () => {
    const { mac, helper, memory } = application({}, 1);
    const junk = mac.newHandle(new Uint8Array(40).fill(7));
    expect([helper.SHPlayByHandle.exact(junk, 0), memory.getState(junk)]).toEqual([OSErr.badFormat, 0]);
    expect(helper.SHPlayByHandle.exact(0, 0)).toBe(0);
  });

  const notes = [69, 72, 76, 81].map((param2) => ({ cmd: c.freqDurationCmd, param1: 200, param2 }));

  test.each(["2.0", "3.0"] as const)(
    "pauses and continues a sampled sound under %s, losing none of it",
    (soundManager) => {
      const { mac, helper, loop, heard } = application({ soundManager });
      const refNum = helper.SHPlayByHandle(mac.newHandle(tone(440, 0.4)));
      loop(0.15);
      expect([helper.SHPlayContinue(refNum), helper.SHPlayPause(refNum)]).toEqual([sh.kSHErrAlreadyContinued, 0]);
      expect([helper.SHPlayPause(refNum), helper.SHPlayStatus(refNum)]).toEqual([sh.kSHErrAlreadyPaused, sh.shpPaused]);
      loop(0.5);
      helper.SHPlayContinue(refNum);
      loop(0.5);
      const parts = sounds(heard(), { threshold: -30 }).map(({ from, to }) => to - from);
      expect([parts.length, parts[0] + parts[1]]).toEqual([2, expect.closeTo(0.4, 1)]);
      expect(helper.SHPlayStatus(refNum)).toBe(sh.shpFinished);
    },
  );

  test("pauses a sequence of notes by holding its queue", () => {
    const { mac, helper, loop } = application();
    const refNum = helper.SHPlayByHandle(mac.newHandle(buildSequence(c.squareWaveSynth, notes)));
    loop(0.15);
    helper.SHPlayPause(refNum);
    loop(1);
    expect(helper.SHPlayStatus(refNum)).toBe(sh.shpPaused);
    helper.SHPlayContinue(refNum);
    loop(0.1);
    expect(helper.SHPlayStatus(refNum)).toBe(sh.shpPlaying);
    loop(0.3);
    expect(helper.SHPlayStatus(refNum)).toBe(sh.shpFinished);
  });

  test("with no sound it opens a channel for the application, whose own callbacks do not close it", () => {
    const { mac, helper, loop, heard } = application();
    const refNum = helper.SHPlayByHandle(0);
    const channel = helper.SHGetChannel(refNum);
    mac.sound.SndPlay(channel, mac.newHandle(tone(660, 0.2)), true);
    mac.sound.SndDoCommand(channel, { cmd: c.callBackCmd, param1: 1 });
    loop(0.4);
    expect([pitch(heard()), helper.SHPlayStatus(refNum)]).toEqual([expect.closeTo(660, 0), sh.shpPlaying]);
    expect([helper.SHPlayStopAll(), helper.SHPlayStatus(refNum)]).toEqual([0, sh.shpFinished]);
  });

  test("SHKillSoundHelper silences everything and frees its memory", () => {
    const { mac, helper, attention, loop, heard, memory } = application();
    const sound = mac.newHandle(tone(440, 1));
    helper.SHKillSoundHelper();
    const free = memory.freeMem();
    helper.SHInitSoundHelper(attention);
    helper.SHPlayByHandle(sound);
    loop(0.2);
    helper.SHKillSoundHelper();
    mac.idle({ seconds: 0.5 });
    expect(duration(heard(), { threshold: -30 })).toBeLessThan(0.25);
    expect(memory.freeMem()).toBe(free);
    expect(() => helper.SHIdle()).toThrow("before SHInitSoundHelper");
  });

  test("every routine has an address for 68k callers", () => {
    const { mac, helper } = application();
    expect(new Set(Object.values(helper.addresses)).size).toBe(17);
    // SUBQ.L #2,SP; MOVE.L #99,-(SP); JSR SHPlayStop; MOVE.W (SP)+,4(SP); RTS
    const code = mac.newPtr(
      Uint8Array.of(0x55, 0x8f, 0x2f, 0x3c, 0, 0, 0, 99, 0x4e, 0xb9, 0, 0, 0, 0, 0x3f, 0x5f, 0, 4, 0x4e, 0x75),
    );
    mac.memory.write32(code + 10, helper.addresses.SHPlayStop);
    expect(mac.system.guest.call(helperRoutines.SHPlayStopAll, code)).toBe(sh.kSHErrBadRefNum);
  });
});

describe("recording", () => {
  test.each([
    ["best", 10, 10 * 1024 + 100 - 42],
    ["good", 2, 6 * (2 * 1024 + 100 - 84)],
  ])("at '%s' fills %i K, sets the caller's flag, and yields a sound that plays", (quality, maxK, frames) => {
    const { mac, helper, loop, heard, memory } = application({ model: "lc" });
    const done = mac.newPtr(2);
    speak(mac, 1, sine(440));
    expect(helper.SHRecordStart(maxK, quality, done)).toBe(0);
    expect(helper.SHGetRecordedSound.exact({ value: 0 })).toBe(sh.kSHErrNoRecording);
    loop(0.7);
    expect([mac.memory.read8(done), helper.SHRecordStatus().recordStatus]).toEqual([1, sh.shrFinished]);
    const handle = helper.SHGetRecordedSound();
    const { sampled, warnings } = parseSnd(bytesOf(mac, handle));
    expect([sampled?.frames, warnings, memory.getState(handle)]).toEqual([frames, [], 0]);
    helper.SHPlayByHandle(handle);
    loop(0.7);
    expect(pitch(heard())).toBeCloseTo(440, 0);
  });

  test("works as a tape deck: meter, pause, continue and stop", () => {
    const { mac, helper, loop } = application({ model: "lc" });
    expect([helper.SHRecordPause(), helper.SHRecordStop()]).toEqual([sh.kSHErrNotRecording, sh.kSHErrNotRecording]);
    speak(mac, 2, sine(440, 0.25));
    helper.SHRecordStart(100, "best");
    mac.idle({ seconds: 5300 / RATE });
    expect([helper.SHRecordContinue(), helper.SHRecordPause()]).toEqual([sh.kSHErrAlreadyContinued, 0]);
    mac.idle({ seconds: 5120 / RATE });
    expect(helper.SHRecordStatus()).toEqual({
      recordStatus: sh.shrPaused,
      totalRecordTime: Math.round((1000 * (102_400 + 58)) / RATE),
      currentRecordTime: 230,
      meterLevel: 64,
    });
    expect(helper.SHRecordStart(1, "best")).toBe(OSErr.permErr);
    helper.SHRecordContinue();
    mac.idle({ seconds: 5120 / RATE });
    expect(helper.SHRecordStop()).toBe(0);
    loop(0.01);
    const bytes = bytesOf(mac, helper.SHGetRecordedSound());
    const { sampled } = parseSnd(bytes);
    expect([bytes.length, sampled && Math.round(pitch(signalOf(sampled)) / 10)]).toEqual([42 + 10_240, 44]);
  });

  test("cleans up after each way of failing", () => {
    const { mac, helper } = application({ model: "lc" });
    expect(helper.SHRecordStart(1, "fine")).toBe(OSErr.siUnknownQuality);
    expect(helper.SHRecordStart(32_000, "best")).toBe(OSErr.memFullErr);
    expect(helper.SHRecordStart(1, "best")).toBe(0);
    helper.SHKillSoundHelper();
    expect(mac.input.SPBOpenDevice("", 1)).toBeGreaterThan(0);
    expect(application().helper.SHRecordStart(1, "best")).toBe(OSErr.siNoSoundInHardware);
    const synchronous = application({ with: resourcesInImage(counter.variants.synchronous) });
    expect(synchronous.helper.SHRecordStart(1, "best")).toBe(sh.kSHErrNonAsyncDevice);
  });
});
