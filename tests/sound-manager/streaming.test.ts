import * as m from "macsnd";
import { describe, expect, test } from "vitest";
import { IMA4, MAC3 } from "../../sound-manager/codecs/codecs.ts";
import { sampledSound } from "../../sound-manager/files/sound.ts";
import { audioFileBytes } from "../audio-file.ts";
import { hexOf } from "../bytes.ts";
import { aiffOf, opened } from "./disk.ts";
import {
  compressedHeader,
  format1,
  noise,
  ON,
  RATE,
  SINCE_2,
  side,
  sine,
  sounding,
  standardHeader,
  swing,
  WITH_CHIP_SINCE_2,
  withChannel,
} from "./fixtures.ts";

const { boot, OSErr, SndDoubleBuffer } = m;
const quiet = { until: "quiet" } as const;

/** Plays `samples` through two buffers of `size` bytes. `ready` decides whether a refill marks its buffer. */
function doubleBuffer(mac: m.Mac, chan: number, samples: Uint8Array, size: number, ready = (_call: number) => true) {
  let copied = 0;
  const filled: number[] = [];
  const refill = (_: number, buffer: ReturnType<typeof SndDoubleBuffer.at>) => {
    const part = samples.subarray(copied, copied + size);
    for (const [index, byte] of part.entries()) mac.memory.write8(buffer.address + 16 + index, byte);
    copied += part.length;
    buffer.dbNumFrames = part.length;
    if (ready(filled.push(buffer.address))) buffer.dbFlags |= m.dbBufferReady;
    if (copied === samples.length) buffer.dbFlags |= m.dbLastBuffer;
  };
  const buffers = [mac.newPtr(16 + size), mac.newPtr(16 + size)];
  for (const address of buffers) refill(chan, SndDoubleBuffer.at(mac.memory, address));
  const header = { dbhNumChannels: 1, dbhSampleSize: 8, dbhSampleRate: m.rate22khz, dbhBufferPtr: buffers };
  expect(mac.sound.SndPlayDoubleBuffer(chan, { ...header, dbhDoubleBack: mac.procPtr(m.SndDoubleBack, refill) })).toBe(
    0,
  );
  return { buffers, filled };
}

describe.each(SINCE_2)(`double buffers on ${ON}`, (configuration) => {
  test.each([100, 1024, 4096])("of %i bytes play byte for byte, in turn, and keep the channel busy", (size) => {
    const { mac, chan } = withChannel(configuration, m.sampledSynth);
    const samples = noise(13000);
    const { buffers, filled } = doubleBuffer(mac, chan, samples, size);
    expect(mac.sound.SndChannelStatus(chan, 24).scChannelBusy).toBe(true);
    const heard = mac.run(quiet);
    expect([hexOf(sounding(heard)), heard.underruns]).toEqual([hexOf(samples), 0]);
    expect(filled.slice(0, 4)).toEqual([...buffers, ...buffers]);
    expect(mac.sound.SndChannelStatus(chan, 24).scChannelBusy).toBe(false);
  });

  test("that are late leave a gap, which is reported, and then go on", () => {
    const { mac, chan } = withChannel(configuration, m.sampledSynth);
    const samples = noise(5000);
    const { buffers } = doubleBuffer(mac, chan, samples, 1000, (call) => call !== 3);
    mac.idle({ seconds: 0.3 });
    SndDoubleBuffer.at(mac.memory, buffers[0]).dbFlags |= m.dbBufferReady;
    const heard = mac.run(quiet);
    expect(heard.underruns).toBe(1);
    expect(hexOf(side(heard).filter((byte) => byte !== 128))).toBe(hexOf(samples));
  });

  test("stop at quietCmd", () => {
    const { mac, chan, now } = withChannel(configuration, m.sampledSynth);
    const { filled } = doubleBuffer(mac, chan, noise(50000), 1000);
    mac.idle({ seconds: 0.2 });
    now(m.quietCmd);
    const calls = filled.length;
    expect(sounding(mac.run(quiet)).length / RATE).toBeCloseTo(0.2, 1);
    expect(filled.length).toBe(calls);
  });
});

describe.each(WITH_CHIP_SINCE_2)(`play from disk on ${ON}`, (configuration) => {
  const samples = noise(66000);
  const started = (selection: object | 0 = 0) => {
    const { mac, chan } = withChannel(configuration, m.sampledSynth);
    const completed: number[] = [];
    const completion = (from: number) => void completed.push(from);
    expect(
      mac.sound.SndStartFilePlay(chan, opened(mac, aiffOf(samples)), 0, 20480, 0, selection, completion, true),
    ).toBe(0);
    return { mac, chan, completed, status: () => mac.sound.SndChannelStatus(chan, 24) };
  };

  test("without a channel plays the whole file before it returns, and frees its buffers", () => {
    const mac = boot(configuration);
    const file = opened(mac, aiffOf(samples));
    const free = mac.toolbox.FreeMem();
    expect(mac.sound.SndStartFilePlay(0, file)).toBe(0);
    const heard = mac.run({ seconds: 0 });
    expect([hexOf(sounding(heard)), heard.underruns, mac.toolbox.FreeMem()]).toEqual([hexOf(samples), 0, free]);
  });

  test("plays a selection, reports where it is, and calls the completion routine", () => {
    const { mac, chan, completed, status } = started({
      unitType: m.unitTypeSeconds,
      selStart: 0x10000,
      selEnd: 0x20000,
    });
    mac.idle({ seconds: 0.5 });
    const { scStartTime, scEndTime, scCurrentTime } = status();
    for (const [time, seconds] of [
      [scStartTime, 1],
      [scEndTime, 2],
    ])
      expect(time / 0x10000).toBeCloseTo(seconds, 2);
    // It is where the mixing is, which is up to 69 ms ahead.
    expect(scCurrentTime / 0x10000).toSatisfy((seconds) => seconds > 1.49 && seconds < 1.57);
    expect(hexOf(sounding(mac.run(quiet)))).toBe(hexOf(samples.subarray(Math.round(RATE), Math.round(2 * RATE))));
    expect([completed, status().scEndTime]).toEqual([[chan], 0]);
  });

  test("pauses and goes on where it left off", () => {
    const { mac, chan, status } = started();
    mac.idle({ seconds: 0.5 });
    expect(mac.sound.SndPauseFilePlay(chan)).toBe(0);
    mac.idle({ seconds: 1 });
    expect(status()).toMatchObject({ scChannelPaused: true, scChannelBusy: true });
    mac.sound.SndPauseFilePlay(chan);
    expect(mac.sound.SndStopFilePlay(chan, false)).toBe(0);
    const heard = mac.run({ seconds: 0 });
    expect([hexOf(side(heard).filter((byte) => byte !== 128)), heard.underruns]).toEqual([hexOf(samples), 0]);
    expect(mac.sound.SndPauseFilePlay(chan)).toBe(OSErr.channelNotBusy);
  });

  test("stops at once, and still calls the completion routine", () => {
    const { mac, chan, completed, status } = started();
    expect(mac.sound.SndStartFilePlay(chan, 0, 3)).toBe(OSErr.channelBusy);
    expect(mac.sound.SndStopFilePlay(chan, true)).toBe(0);
    mac.run({ seconds: 0.1 });
    expect([completed, status().scChannelBusy, swing(side(mac.run({ seconds: 0.1 })))]).toEqual([[chan], false, 0]);
  });

  test("on a slow disk reports underruns and loses nothing", () => {
    const { mac } = started();
    mac.faults.slowDisk({ bytesPerSecond: 15000 });
    const heard = mac.run(quiet);
    expect(heard.underruns).toBeGreaterThan(0);
    expect(hexOf(side(heard).filter((byte) => byte !== 128))).toBe(hexOf(samples));
  });

  test("expands MACE across buffers as SndPlay does, from a file and from a resource", () => {
    const data = new Uint8Array(8000);
    MAC3.encode(
      Int16Array.from(sine(24000, 61), (byte) => (byte - 128) << 8),
      1,
      new Int16Array(64),
      data,
    );
    const resource = format1(compressedHeader(data, 4000, 3));
    const mac = boot({
      ...configuration,
      with: [{ type: "snd ", id: 9000, name: null, attributes: 0, data: resource }],
    });
    const file = opened(mac, audioFileBytes("aifc", sampledSound({ codec: MAC3, channels: 1, rate: RATE }, data)));
    const [whole, ...streamed] = [
      () => mac.sound.SndPlay(0, mac.newHandle(resource)),
      () => mac.sound.SndStartFilePlay(0, file, 0, 2048),
      () => mac.sound.SndStartFilePlay(0, 0, 9000, 2048),
    ].map((play) => [play(), hexOf(sounding(mac.run({ seconds: 0.1 })))]);
    expect(streamed).toEqual([whole, whole]);
  });

  test("refuses what the book says it refuses", () => {
    const mac = boot(configuration);
    const file = opened(mac, aiffOf(samples));
    expect(mac.sound.SndStartFilePlay(0, file, 0, 0, 0, 0, 0, true)).toBe(OSErr.badChannel);
    expect(mac.sound.SndStartFilePlay(0, file, 0, 100)).toBe(OSErr.buffersTooSmall);
    expect(mac.sound.SndStartFilePlay(0, file, 0, 50_000_000)).toBe(OSErr.notEnoughBufferSpace);
    const other = boot(configuration);
    expect(other.sound.SndStartFilePlay(0, opened(other, standardHeader(samples)))).toBe(OSErr.badFileFormat);
  });
});

test("a Plus cannot play from disk", () => {
  const mac = boot({ model: "plus" });
  expect(mac.sound.SndStartFilePlay(0, opened(mac, aiffOf(noise(100))))).toBe(OSErr.notEnoughHardwareErr);
});

test("a II keeps up with stereo ima4 at 44.1 kHz, though a timer does much of the mixing", () => {
  const mac = boot({ keep: false });
  const data = noise(68 * 2000).map((byte, index) => (index % 34 < 2 ? 0 : byte));
  const file = opened(mac, audioFileBytes("aifc", sampledSound({ codec: IMA4, channels: 2, rate: 44100 }, data)));
  expect([mac.sound.SndStartFilePlay(0, file, 0, 8192), mac.machine.statistics.underruns]).toEqual([0, 0]);
});
