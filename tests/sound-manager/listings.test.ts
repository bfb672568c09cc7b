// The techniques that the listings of Inside Macintosh: Sound, chapter 2, teach, under the listings' numbers.

import * as m from "macsnd";
import { describe, expect, test } from "vitest";
import { osType, readBytes } from "../../emulator/media/fields.ts";
import { hexOf, joined, longs, words } from "../bytes.ts";
import { cents, level, pitch } from "../kit/measure.ts";
import { aiffOf, opened } from "./disk.ts";
import {
  channelOn,
  compressedHeader,
  during,
  EVERY,
  format1,
  format2,
  noise,
  ON,
  RATE,
  side,
  sine,
  slackOf,
  sounding,
  standardHeader,
  swing,
  WITH_CHIP_SINCE_2,
  withChannel,
} from "./fixtures.ts";

const { boot, SndChannel } = m;
const quiet = { until: "quiet" } as const;
const resource = (id: number, data: Uint8Array) => ({ type: "snd ", id, name: null, attributes: 0x20, data });
const sequence = (...commands: number[][]) =>
  joined(
    words(1, 1, m.squareWaveSynth, 0, 0, commands.length),
    ...commands.map(([cmd, a = 0, b = 0]) => joined(words(cmd, a), longs(b))),
  );

function ownChannel(
  mac: m.Mac,
  synth: number,
  qLength: number,
  callback: Parameters<m.Mac["sound"]["SndNewChannel"]>[2] = 0,
) {
  const chan = mac.toolbox.NewPtr(SndChannel.size);
  SndChannel.at(mac.memory, chan).qLength = qLength;
  expect(mac.sound.SndNewChannel.exact({ value: chan }, synth, 0, callback)).toBe(0);
  return chan;
}

function disposeOwn(mac: m.Mac, chan: number) {
  expect([mac.sound.SndDisposeChannel(chan, true), mac.toolbox.DisposePtr(chan)]).toEqual([0, 0]);
}

/** Steps over the data types and through the commands, as a program without GetSoundHeaderOffset must. */
function headerOf(mac: m.Mac, handle: number) {
  mac.toolbox.HLock(handle);
  const start = mac.toolbox.StripAddress(mac.memory.read32(handle));
  const list = start + 4 + (mac.memory.read16(start) === 1 ? 6 * mac.memory.read16(start + 2) : 0);
  const commands = Array.from({ length: mac.memory.read16(list) }, (_, index) =>
    m.SndCommand.copy(mac.memory, list + 2 + 8 * index),
  );
  return start + (commands.find(({ cmd }) => cmd === 0x8050 || cmd === 0x8051)?.param2 ?? Number.NaN);
}

describe.each(EVERY)(ON, (configuration) => {
  test("2-1, 2-3, 2-18 to 2-22: a sound plays while the program goes on, and is cleaned up after its callback", () => {
    const samples = noise(3700);
    const mac = boot({ ...configuration, with: [resource(9000, format1(standardHeader(samples)))] });
    let finished = false;
    const chan = ownChannel(mac, 0, 2, (_, { param1 }) => {
      finished = param1 === 1;
    });
    const sound = mac.toolbox.GetResource("snd ", 9000);
    mac.toolbox.DetachResource(sound);
    mac.toolbox.HLock(sound);
    expect(mac.sound.SndPlay(chan, sound, true)).toBe(0);
    mac.sound.SndDoCommand(chan, { cmd: m.callBackCmd, param1: 1 });
    expect([finished, mac.idle({ until: () => finished })]).toEqual([false, true]);
    mac.toolbox.HUnlock(sound);
    mac.toolbox.HPurge(sound);
    disposeOwn(mac, chan);
    expect(hexOf(sounding(mac.run(quiet)))).toBe(hexOf(samples));
  });

  test("2-7: three channels wait until a last syncCmd starts them together", () => {
    const mac = boot(configuration);
    const channels = [4, 3, 2].map((count) => {
      const channel = channelOn(mac, 0);
      // Before 3.0, a channel without a stub makes no callbacks.
      mac.sound.SndAddModifier(channel.chan, () => false);
      channel.now(m.syncCmd, count, 1234);
      channel.queue(m.callBackCmd);
      return channel;
    });
    const started = () => channels.map(({ callbacks }) => callbacks.length);
    expect(started()).toEqual([0, 0, 0]);
    channels[1].now(m.syncCmd, 1, 1234);
    expect(started()).toEqual([1, 1, 1]);
  });

  test("2-10: the enhanced Sound Manager is there if _SoundDispatch is", () => {
    const { toolbox, sound } = boot(configuration);
    const available = toolbox.GetToolTrapAddress(0xa800) !== toolbox.GetToolTrapAddress(0xa89f);
    expect(available && sound.SndSoundManagerVersion().majorRev >= 2).toBe(configuration.soundManager !== "6.0.2");
  });

  test("2-15 to 2-17, 2-28, 2-29: a whole sound, looped and installed as a voice, plays a note until quietCmd", () => {
    const { mac, queue, now } = withChannel(configuration, m.sampledSynth);
    const header = m.SoundHeader.at(mac.memory, headerOf(mac, mac.newHandle(format1(standardHeader(sine(200, 50))))));
    Object.assign(header, { loopStart: 0, loopEnd: header.length - 1 });
    now(m.soundCmd, 0, header.address);
    queue(m.freqDurationCmd, 600, m.kMiddleC + 7);
    queue(m.quietCmd);
    const heard = mac.run({ seconds: 0.5 });
    expect(Math.abs(sounding(heard).length - 0.3 * RATE)).toBeLessThan(11 + 2 * slackOf(configuration));
    // The listing's loopEnd leaves out the last of 200 frames.
    expect(Math.abs(cents(pitch(during(heard)), RATE / (199 / 4)) - 700)).toBeLessThan(2);
  });

  test("2-30, 2-37, 2-41: bufferCmd plays the header of either format, once, whatever its loop", () => {
    const samples = noise(2960);
    for (const data of [
      format1(standardHeader(samples, { loop: [2000, 2200] })),
      format2(standardHeader(samples), 0x8051),
    ]) {
      const { mac, now } = withChannel(configuration, m.sampledSynth);
      now(m.bufferCmd, 0, headerOf(mac, mac.newHandle(data)));
      expect(hexOf(sounding(mac.run(quiet)))).toBe(hexOf(samples));
    }
  });

  test("2-36, 2-39, 2-40: a note can be timed, or started once and faded by ampCmd and waitCmd", () => {
    const mac = boot(configuration);
    const play = (...commands: number[][]) => {
      mac.sound.SndPlay(0, mac.newHandle(sequence([m.timbreCmd, 90], ...commands)));
      return mac.run({ seconds: 0.1 });
    };
    const timed = play([m.freqDurationCmd, 480, 69], [m.quietCmd]);
    const faded = play(
      [m.ampCmd, 240],
      [m.freqCmd, 0, 69],
      [m.waitCmd, 240],
      [m.ampCmd, 60],
      [m.waitCmd, 240],
      [m.ampCmd, 0],
    );
    for (const heard of [timed, faded]) {
      expect(sounding(heard).length / RATE).toBeCloseTo(configuration.soundManager === "3.0" ? 6144 / RATE : 0.24, 2);
      expect(Math.abs(cents(pitch(during(heard, 0, 0.11)), 440))).toBeLessThan(2);
    }
    const deaf = configuration.soundManager === "6.0.2" && configuration.model !== "ii";
    expect(level(during(faded, 0, 0.11)) - level(during(faded, 0.19, 0.23))).toBeCloseTo(deaf ? 0 : 12, 0);
  });
});

describe.each(WITH_CHIP_SINCE_2)(ON, (configuration) => {
  test("2-4 to 2-6: a sound that is playing drops an octave, and then is made quieter", () => {
    const { mac, now } = withChannel(configuration, m.sampledSynth);
    const answer = mac.newPtr(4);
    now(m.bufferCmd, 0, mac.newPtr(standardHeader(sine(20000, 50))));
    now(m.getRateCmd, 0, answer);
    now(m.rateCmd, 0, mac.toolbox.FixDiv(mac.memory.read32(answer), 0x20000));
    now(m.ampCmd, 102);
    now(m.getAmpCmd, 0, answer);
    mac.run({ seconds: 0.1 });
    const heard = mac.run({ seconds: 0.3 });
    expect([mac.memory.read16(answer), swing(side(heard))]).toEqual([102, 40]);
    expect(pitch(during(heard))).toBeCloseTo(RATE / 100, 0);
  });

  test("2-13, 2-14, 2-23 to 2-26: completion routines mark their channels, which are disposed of at task level", () => {
    const mac = boot(configuration);
    const marked: number[] = [];
    const mark = (chan: number) => void marked.push(chan);
    const channels = [3000, 9000].map((frames) => {
      const chan = ownChannel(mac, m.sampledSynth, 1);
      expect(mac.sound.SndStartFilePlay(chan, opened(mac, aiffOf(noise(frames))), 0, 0, 0, 0, mark, true)).toBe(0);
      return chan;
    });
    mac.sound.SndPauseFilePlay(channels[0]);
    expect(channels.map((chan) => mac.sound.SndChannelStatus(chan, 24).scChannelPaused)).toEqual([true, false]);
    mac.idle({ until: () => marked.length > 0 });
    expect(marked).toEqual([channels[1]]);
    disposeOwn(mac, marked[0]);
    expect(mac.sound.SndManagerStatus(6).smNumChannels).toBe(1);
  });

  test("2-31, 2-32: a chunk of a sound file is found by stepping from header to header", () => {
    const mac = boot(configuration);
    const [file, buffer] = [opened(mac, aiffOf(noise(1234))), mac.newPtr(18)];
    let position = 12;
    for (; ; position += 8 + ((mac.memory.read32(buffer + 4) + 1) & ~1)) {
      mac.toolbox.SetFPos(file, 1, position);
      expect(mac.toolbox.FSRead(file, 8, buffer)).toBe(8);
      if (osType.read(mac.memory, buffer) === "COMM") break;
    }
    mac.toolbox.FSRead(file, 18, buffer);
    expect([mac.memory.read16(buffer), mac.memory.read32(buffer + 2), mac.memory.read16(buffer + 6)]).toEqual([
      1, 1234, 8,
    ]);
  });

  test("2-33, 2-38: what Comp3to1 makes plays from a compressed header that names its format", () => {
    const mac = boot(configuration);
    const [packed, state] = [mac.newPtr(2000), mac.newPtr(128)];
    mac.sound.Comp3to1(mac.newPtr(sine(6000, 50)), packed, 6000, state, state, 1, 1);
    mac.sound.SndPlay(0, mac.newHandle(format1(compressedHeader(readBytes(mac.memory, packed, 2000), 1000, "MAC3"))));
    expect(pitch(during(mac.run({ seconds: 0 })))).toBeCloseTo(RATE / 50, 0);
  });

  test("2-34, 2-35: a doubleback procedure finds its place through dbUserInfo and refills with BlockMove", () => {
    const { mac, chan } = withChannel(configuration, m.sampledSynth);
    const samples = noise(10000);
    const data = mac.newPtr(samples);
    const place = mac.newPtr(longs(data));
    const refill = (_: number, buffer: ReturnType<typeof m.SndDoubleBuffer.at>) => {
      const from = mac.memory.read32(buffer.dbUserInfo(0));
      const count = Math.min(4096, data + samples.length - from);
      mac.toolbox.BlockMove(from, buffer.address + m.SndDoubleBuffer.size, count);
      mac.memory.write32(buffer.dbUserInfo(0), from + count);
      buffer.dbNumFrames = count;
      buffer.dbFlags |= m.dbBufferReady | (count < 4096 ? m.dbLastBuffer : 0);
    };
    const dbhBufferPtr = [0, 1].map(() => mac.newPtr(joined(longs(0, 0, place, 0), new Uint8Array(4096))));
    for (const address of dbhBufferPtr) refill(chan, m.SndDoubleBuffer.at(mac.memory, address));
    const dbhDoubleBack = mac.procPtr(m.SndDoubleBack, refill);
    mac.sound.SndPlayDoubleBuffer(chan, {
      dbhNumChannels: 1,
      dbhSampleSize: 8,
      dbhSampleRate: m.rate22khz,
      dbhBufferPtr,
      dbhDoubleBack,
    });
    while (mac.sound.SndChannelStatus(chan, 24).scChannelBusy) mac.toolbox.Delay(1);
    mac.sound.SndDisposeChannel(chan, false);
    expect(hexOf(sounding(mac.run({ seconds: 0 })))).toBe(hexOf(samples));
  });
});

test.each(EVERY.filter(({ soundManager }) => soundManager !== "6.0.2"))(
  `2-9, 2-11, 2-12: what Gestalt promises on ${ON} is what the calls do`,
  (configuration) => {
    const mac = boot(configuration);
    const bit = (selector: string, number: number) => ((mac.toolbox.Gestalt(selector) >> number) & 1) === 1;
    const gestaltHasASC = 3;
    const has = (number: number) =>
      mac.sound.SndSoundManagerVersion().majorRev >= 3 ? bit("snd ", number) : bit("hdwr", gestaltHasASC);
    expect(mac.sound.SndStartFilePlay(0, opened(mac, aiffOf(noise(10)))) === 0).toBe(has(m.gestaltSndPlayDoubleBuffer));
    const { now } = channelOn(mac, m.sampledSynth, m.initChanRight);
    now(m.bufferCmd, 0, mac.newPtr(standardHeader(sine(500, 50))));
    expect(mac.sound.SndNewChannel.exact({ value: 0 }, m.sampledSynth, 0, 0) === 0).toBe(has(m.gestaltMultiChannels));
    expect(mac.run(quiet).dac.channels === 2).toBe(bit("snd ", m.gestaltStereoCapability));
  },
);

test("2-2, 2-8, 2-27: a channel that is moved to the right, at half volume, plays the header that the system finds", () => {
  const { mac, now } = withChannel({}, m.sampledSynth);
  const sound = mac.newHandle(format1(standardHeader(sine(2000, 40))));
  now(m.reInitCmd, 0, m.initChanRight);
  now(m.volumeCmd, 0, ((m.kFullVolume / 2) << 16) | m.kFullVolume);
  mac.toolbox.HLock(sound);
  now(m.bufferCmd, 0, mac.memory.read32(sound) + mac.sound.GetSoundHeaderOffset(sound));
  const heard = mac.run(quiet);
  expect([swing(side(heard, 0)), swing(side(heard, 1))]).toEqual([0, 50]);
});
