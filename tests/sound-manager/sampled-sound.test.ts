import * as m from "macsnd";
import { describe, expect, test } from "vitest";
import { codecFor } from "../../sound-manager/codecs/codecs.ts";
import { hexOf, joined, words } from "../bytes.ts";
import { cents, pitch } from "../kit/measure.ts";
import {
  channelOn,
  compressedHeader,
  during,
  EVERY,
  extendedHeader,
  format1,
  format2,
  noise,
  ON,
  RATE,
  SINCE_2,
  side,
  sine,
  slackOf,
  sounding,
  standardHeader,
  swing,
  WITH_CHIP_SINCE_2,
  withChannel,
} from "./fixtures.ts";

const { boot, OSErr } = m;
const quiet = { until: "quiet" } as const;

function played(configuration: m.BootOptions, resource: Uint8Array) {
  const mac = boot(configuration);
  expect(mac.sound.SndPlay(0, mac.newHandle(resource))).toBe(0);
  return mac.run({ seconds: 0.1 });
}

describe.each(EVERY)(ON, (configuration) => {
  const samples = noise(5000);

  test.each([
    ["format 1", format1(standardHeader(samples))],
    ["format 2 with a lone soundCmd", format2(standardHeader(samples))],
    ["format 2 with the offset that the 6.0.2 document misprints", format2(standardHeader(samples), 0x8051, 20)],
    ["an extended header", format1(extendedHeader(samples, 1, 8))],
  ])("%s reaches the converter byte for byte, within 0.1 s", (_, resource) => {
    const heard = played(configuration, resource);
    expect(hexOf(sounding(heard))).toBe(hexOf(samples));
    expect(heard.start / 15667200 + side(heard).indexOf(samples[0]) / RATE).toBeLessThan(0.1);
    expect(heard.underruns).toBe(0);
  });

  test("SndPlay returns only when the last sample has been heard", () => {
    const mac = boot(configuration);
    mac.sound.SndPlay(0, mac.newHandle(format1(standardHeader(samples))));
    expect(sounding(mac.run({ seconds: 0 })).length).toBe(samples.length);
  });

  test("queued buffers follow each other without a gap", () => {
    const { mac, queue } = withChannel(configuration, m.sampledSynth);
    const parts = [noise(370, 1), noise(1110, 2), noise(740, 3)];
    for (const part of parts) queue(m.bufferCmd, 0, mac.newPtr(standardHeader(part)));
    expect(hexOf(sounding(mac.run(quiet)))).toBe(hexOf(joined(...parts)));
  });

  test("a rest between two buffers is as long as it says, but for what a refill mixes", () => {
    const { mac, queue } = withChannel(configuration, m.sampledSynth);
    const header = mac.newPtr(standardHeader(noise(1110)));
    queue(m.bufferCmd, 0, header);
    queue(m.restCmd, 200);
    queue(m.bufferCmd, 0, header);
    expect(Math.abs(sounding(mac.run(quiet)).length - 2220 - 0.1 * RATE)).toBeLessThan(
      2 + 1.5 * slackOf(configuration),
    );
  });

  test.each([m.rate11khz, m.rate11025hz, 0x1cfa2e8b, m.rate44khz])(
    "a sound at rate %i keeps its pitch and length",
    (rate) => {
      const hertz = rate / 65536;
      const heard = played(configuration, format1(standardHeader(sine(7400, 37), { rate })));
      expect(Math.abs(cents(pitch(during(heard)), hertz / 37))).toBeLessThan(1);
      expect(sounding(heard).length / RATE).toBeCloseTo(7400 / hertz, 3);
      expect(heard.underruns).toBe(0);
    },
  );

  test("with interrupts masked for 50 ms the hardware runs out, says so, and loses nothing", () => {
    const { mac, queue } = withChannel(configuration, m.sampledSynth);
    const long = noise(11100);
    queue(m.bufferCmd, 0, mac.newPtr(standardHeader(long)));
    mac.idle({ seconds: 0.2 });
    mac.faults.maskInterrupts({ seconds: 0.05 });
    const heard = mac.run(quiet);
    const bytes = sounding(heard);
    const stall = bytes.findIndex((byte, index) => byte !== long[index]);
    const extra = bytes.length - long.length;
    expect(heard.underruns).toBe(1);
    expect(extra).toBeGreaterThan(80);
    const repeats = configuration.model === "plus" || configuration.model === "se";
    const expected = repeats ? long.subarray(stall - 370, stall - 300) : new Uint8Array(70).fill(long[stall - 1]);
    expect(hexOf(bytes.subarray(stall, stall + 70))).toBe(hexOf(expected));
    expect(hexOf(bytes.subarray(stall + extra))).toBe(hexOf(long.subarray(stall)));
  });

  test("a byte poked into the queue in guest RAM changes what is heard", () => {
    const { mac, chan, queue } = withChannel(configuration, m.sampledSynth);
    const [first, second] = [noise(370, 1), noise(370, 2)];
    queue(m.bufferCmd, 0, mac.newPtr(standardHeader(first)));
    queue(m.bufferCmd, 0, mac.newPtr(standardHeader(second)));
    const { qHead } = m.SndChannel.at(mac.memory, chan);
    mac.memory.write8(chan + 36 + 8 * qHead + 1, m.nullCmd);
    expect(hexOf(sounding(mac.run(quiet)))).toBe(hexOf(first));
  });

  test("a second sound after silence is no underrun, and the machine idles in between", () => {
    const mac = boot(configuration);
    const sound = mac.newHandle(format1(standardHeader(samples)));
    mac.sound.SndPlay(0, sound);
    mac.run({ seconds: 0.2 });
    expect(mac.run({ seconds: 0.5 }).interrupts.asc).toBeUndefined();
    mac.sound.SndPlay(0, sound);
    const heard = mac.run({ seconds: 0.1 });
    expect([hexOf(sounding(heard)), heard.underruns]).toEqual([hexOf(samples), 0]);
  });

  test("playing gives back all the memory that it took", () => {
    const mac = boot(configuration);
    const { memory } = mac.system.toolbox;
    const free = () => [memory.freeMem(), memory.inSystemZone(() => memory.freeMem())];
    const sound = mac.newHandle(format1(standardHeader(noise(100))));
    mac.sound.SndPlay(0, sound);
    const before = free();
    mac.sound.SndPlay(0, sound);
    expect(free()).toEqual(before);
    expect(memory.getState(sound)).toBe(0);
  });

  test.each([
    ["format 3", joined(words(3), format1(standardHeader(samples)).subarray(2))],
    ["a cut-off command list", format1(standardHeader(samples)).subarray(0, 15)],
    ["a cut-off header", format1(standardHeader(samples)).subarray(0, 30)],
    ["a rate of 0", format1(standardHeader(samples, { rate: 0 }))],
    ["three channels", format1(extendedHeader(noise(300), 3, 8))],
  ])("%s is badFormat", (_, resource) => {
    const mac = boot(configuration);
    expect(mac.sound.SndPlay(0, mac.newHandle(resource))).toBe(OSErr.badFormat);
    expect(mac.system.soundManager.channels.all).toEqual([]);
  });
});

function decoded(format: string, data: Uint8Array, channels: number) {
  const codec = codecFor(format);
  const samples = new Int16Array((data.length / codec.bytesPerPacket) * codec.framesPerPacket);
  codec.decode(data, channels, new Int16Array(64), samples);
  return Uint8Array.from(samples, (sample) => (sample >> 8) + 128);
}

function encoded(format: string, samples: Uint8Array, channels = 1) {
  const codec = codecFor(format);
  const data = new Uint8Array((samples.length / codec.framesPerPacket) * codec.bytesPerPacket);
  codec.encode(
    Int16Array.from(samples, (byte) => (byte - 128) << 8),
    channels,
    new Int16Array(64),
    data,
  );
  return data;
}

describe.each(SINCE_2)(ON, (configuration) => {
  test.each([
    ["MAC3", m.threeToOne],
    ["MAC6", m.sixToOne],
    ["MAC3", "MAC3"],
  ])("%s named as %s is expanded in real time", (format, codec) => {
    const data = encoded(format, sine(9000, 50));
    const heard = played(configuration, format1(compressedHeader(data, 1500, codec)));
    expect(hexOf(side(heard))).toContain(hexOf(decoded(format, data, 1)));
    expect(heard.underruns).toBe(0);
  });

  test("continueCmd keeps the decompressor's state", () => {
    const { mac, queue } = withChannel(configuration, m.sampledSynth);
    const data = encoded("MAC3", sine(6000, 47));
    queue(m.bufferCmd, 0, mac.newPtr(compressedHeader(data.subarray(0, 1000), 500, 3)));
    queue(m.continueCmd, 0, mac.newPtr(compressedHeader(data.subarray(1000), 500, 3)));
    expect(hexOf(side(mac.run(quiet)))).toContain(hexOf(decoded("MAC3", data, 1)));
  });

  test("a stereo sound is stereo on a II, and the mean of its sides elsewhere", () => {
    const data = Uint8Array.from({ length: 4000 }, (_, index) => (index % 2 ? 200 : 100));
    const heard = played(configuration, format1(extendedHeader(data, 2, 8)));
    const levels = [0, 1].map((channel) => [...new Set(sounding(heard, channel))]);
    expect(levels).toEqual(configuration.model === "ii" ? [[100], [200]] : [[150], [150]]);
  });

  test("getRateCmd and rateCmd halve a sound's pitch, and a rate of 0 pauses it", () => {
    const { mac, now } = withChannel(configuration, m.sampledSynth);
    const rate = mac.newPtr(4);
    now(m.bufferCmd, 0, mac.newPtr(standardHeader(sine(9000, 20), { rate: m.rate11khz })));
    now(m.getRateCmd, 0, rate);
    expect(mac.memory.read32(rate)).toBe(0x8000);
    now(m.rateCmd, 0, 0);
    mac.run({ seconds: 0.1 });
    expect(swing(side(mac.run({ seconds: 2 })))).toBe(0);
    now(m.rateCmd, 0, 0x4000);
    const heard = mac.run(quiet);
    expect(Math.abs(cents(pitch(during(heard)), RATE / 80))).toBeLessThan(1);
    expect(sounding(heard).length / RATE).toBeCloseTo(36000 / RATE, 1);
  });

  test("ampCmd scales the sound, and getAmpCmd reads it back", () => {
    const { mac, now } = withChannel(configuration, m.sampledSynth);
    const amplitude = mac.newPtr(2);
    now(m.ampCmd, 51);
    now(m.getAmpCmd, 0, amplitude);
    now(m.bufferCmd, 0, mac.newPtr(standardHeader(sine(2000, 40))));
    expect([mac.memory.read16(amplitude), swing(side(mac.run(quiet)))]).toEqual([51, 20]);
  });
});

describe.each(WITH_CHIP_SINCE_2)(ON, (configuration) => {
  test("channels are averaged before 3.0, which adds them and clips the sum", () => {
    const mac = boot(configuration);
    for (const [byte, frames] of [
      [158, 6000],
      [168, 4000],
      [228, 2000],
    ]) {
      channelOn(mac, m.sampledSynth).queue(
        m.bufferCmd,
        0,
        mac.newPtr(standardHeader(new Uint8Array(frames).fill(byte))),
      );
    }
    const bytes = sounding(mac.run(quiet));
    expect([bytes[1500], bytes[3500], bytes[5700]]).toEqual(
      configuration.soundManager === "2.0" ? [184, 163, 158] : [255, 198, 158],
    );
  });

  test("interpolation draws a line between samples, unless initNoInterp before 3.0", () => {
    const steps = standardHeader(Uint8Array.of(140, 160, 200, 180), { rate: m.rate11khz });
    const heard = [0, m.initNoInterp].map((init) => {
      const { mac, queue } = withChannel(configuration, m.sampledSynth, init);
      queue(m.bufferCmd, 0, mac.newPtr(steps));
      return [...sounding(mac.run(quiet))];
    });
    const line = [140, 150, 160, 180, 200, 190, 180];
    expect(heard).toEqual([line, configuration.soundManager === "2.0" ? [140, 160, 160, 200, 200, 180, 180] : line]);
  });
});

describe.each(["2.0", "3.0"] as const)("a II with %s", (soundManager) => {
  test("reInitCmd moves a sound from the left to the right while it plays", () => {
    const { mac, now } = withChannel({ soundManager }, m.sampledSynth, m.initChanLeft);
    now(m.bufferCmd, 0, mac.newPtr(standardHeader(sine(8000, 40))));
    const before = mac.run({ seconds: 0.15 });
    now(m.reInitCmd, 0, m.initChanRight);
    mac.run({ seconds: 0.06 });
    const after = mac.run(quiet);
    expect([before, after].flatMap((heard) => [swing(side(heard, 0)), swing(side(heard, 1))])).toEqual([
      100, 0, 0, 100,
    ]);
  });

  test("a stereo sound that joins a mono one has its sides in step", () => {
    const { mac, now } = withChannel({ soundManager }, m.sampledSynth);
    now(m.bufferCmd, 0, mac.newPtr(standardHeader(new Uint8Array(9000).fill(128))));
    mac.idle({ seconds: 0.1 });
    const [left, right] = [noise(2000, 1), noise(2000, 2)];
    const data = Uint8Array.from({ length: 4000 }, (_, index) => (index % 2 ? right : left)[index >> 1]);
    channelOn(mac, m.sampledSynth).now(m.bufferCmd, 0, mac.newPtr(extendedHeader(data, 2, 8)));
    const heard = mac.run(quiet);
    const mixed = soundManager === "2.0" ? data.map((byte) => 64 + (byte >> 1)) : data;
    expect(hexOf(heard.dac.samples)).toContain(hexOf(mixed));
    expect(heard.underruns).toBe(0);
  });
});

describe.each(["ii", "lc"] as const)("Sound Manager 3.0 on %s", (model) => {
  test.each(["ima4", "ulaw", "alaw"])("expands %s", (format) => {
    const data = encoded(format, sine(6400, 50));
    const heard = played(
      { model },
      format1(compressedHeader(data, data.length / codecFor(format).bytesPerPacket, format)),
    );
    expect(hexOf(side(heard))).toContain(hexOf(decoded(format, data, 1)));
  });

  test("plays the top byte of 16-bit samples", () => {
    const samples = noise(3000);
    const data = words(...[...samples].map((byte) => ((byte - 128) << 8) | 0x55));
    expect(hexOf(sounding(played({ model }, format1(extendedHeader(data, 1, 16)))))).toBe(hexOf(samples));
  });

  test("has no decompressor for an unknown codec", () => {
    const mac = boot({ model });
    const sound = mac.newHandle(format1(compressedHeader(noise(100), 10, "QDM2")));
    expect(mac.sound.SndPlay(0, sound)).toBe(OSErr.siInvalidCompression);
  });
});

test.each([
  ["16 bits", "2.0", extendedHeader(noise(400), 1, 16)],
  ["ima4", "2.0", compressedHeader(noise(340), 10, "ima4")],
  ["stereo MACE", "2.0", compressedHeader(noise(400), 100, 3, 2)],
  ["MACE", "6.0.2", compressedHeader(noise(400), 200, 3)],
] as const)("a Plus refuses %s under %s", (_, soundManager, header) => {
  const mac = boot({ model: "plus", soundManager });
  expect(mac.sound.SndPlay(0, mac.newHandle(format1(header)))).toBe(OSErr.badFormat);
});

test("a sound too heavy for a Plus stutters, but ends", () => {
  const data = encoded("MAC3", sine(300000, 50));
  const { mac, queue, now } = withChannel({ model: "plus" }, m.sampledSynth);
  queue(m.bufferCmd, 0, mac.newPtr(compressedHeader(data, 50000, 3)));
  now(m.rateCmd, 0, 0x30000);
  expect(mac.idle({ until: "quiet" })).toBe(true);
  expect(mac.run({ seconds: 0 }).underruns).toBeGreaterThan(0);
});

test("volumeCmd sets each side, and can overdrive", () => {
  const { mac, now } = withChannel({}, m.sampledSynth);
  const volume = mac.newPtr(4);
  now(m.volumeCmd, 0, 0x02000080);
  now(m.getVolumeCmd, 0, volume);
  now(m.bufferCmd, 0, mac.newPtr(standardHeader(sine(2000, 40, 40))));
  const heard = mac.run(quiet);
  expect([mac.memory.read32(volume), swing(side(heard, 0)), swing(side(heard, 1))]).toEqual([0x02000080, 20, 80]);
});
