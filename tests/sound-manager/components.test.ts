import * as m from "macsnd";
import { expect, test } from "vitest";
import { osType } from "../../emulator/media/fields.ts";
import { hexOf, joined, longs, words } from "../bytes.ts";
import { level, signal } from "../kit/measure.ts";
import {
  compressedHeader,
  format1,
  noise,
  side,
  sine,
  sounding,
  standardHeader,
  swing,
  withChannel,
} from "./fixtures.ts";

const { boot, OSErr, SoundComponentData, SoundInfoList, SoundParamBlock } = m;

/** A mixer of the test's own, as an output device would open it, with one source. */
function mixerFor(output: object, flags = 0) {
  const mac = boot({ keep: false });
  const mixer = mac.sound.OpenMixerSoundComponent(
    { format: "raw ", numChannels: 1, sampleSize: 8, sampleRate: m.rate22khz, ...output },
    flags,
  );
  const source = mac.sound.SoundComponentAddSource(mixer);
  const play = (samples: Uint8Array, desc: object = {}, actions = 0) => {
    const pb = mac.newPtr(SoundParamBlock.size);
    const sound = {
      format: "raw ",
      numChannels: 1,
      sampleSize: 8,
      sampleRate: m.rate22khz,
      sampleCount: samples.length,
      buffer: mac.newPtr(samples),
    };
    SoundParamBlock.write(mac.memory, pb, {
      desc: { ...sound, ...desc },
      rateMultiplier: 0x10000,
      leftVolume: 0x100,
      rightVolume: 0x100,
    });
    expect(mac.sound.SoundComponentPlaySourceBuffer(mixer, source, pb, actions)).toBe(0);
    return SoundParamBlock.at(mac.memory, pb);
  };
  const data = () => SoundComponentData.copy(mac.memory, mac.sound.SoundComponentGetSourceData(mixer));
  const pull = () => {
    const { buffer, sampleCount, numChannels, sampleSize } = data();
    return Uint8Array.from({ length: (sampleCount * numChannels * sampleSize) / 8 }, (_, index) =>
      mac.memory.read8(buffer + index),
    );
  };
  return { mac, mixer, source, list: mac.newPtr(longs(source)), play, pull, data };
}

test("the mixer gives a device the size, channels and count that it asked for, then a count of 0", () => {
  const { play, pull } = mixerFor({ format: "twos", sampleSize: 16, numChannels: 2, sampleCount: 2 });
  const pb = play(Uint8Array.of(0x90, 0x70, 0xff));
  expect([hexOf(pull()), pb.result]).toEqual(["10001000f000f000", 1]);
  expect([hexOf(pull()), hexOf(pull()), pb.result]).toEqual(["7f007f00", "", 0]);
});

test("it converts to the device's rate", () => {
  const { play, pull } = mixerFor({ sampleRate: m.rate44khz });
  play(Uint8Array.of(1, 2, 3), { sampleRate: m.rate22050hz });
  expect([...pull()]).toEqual([1, 2, 2, 3, 3]);
});

test("kSourcePaused waits for StartSource; Pause keeps the place, and Stop forgets it", () => {
  const { mac, mixer, list, play, pull } = mixerFor({ sampleCount: 2 });
  play(Uint8Array.of(1, 2, 3, 4, 5, 6), {}, m.kSourcePaused);
  const after = (call: "SoundComponentStartSource" | "SoundComponentPauseSource" | "SoundComponentStopSource") => {
    expect(mac.sound[call](mixer, 1, list)).toBe(0);
    return [...pull()];
  };
  expect([...pull()]).toEqual([]);
  const calls = ["Start", "Pause", "Start", "Stop", "Start"] as const;
  expect(calls.map((call) => after(`SoundComponent${call}Source`))).toEqual([[1, 2], [], [3, 4], [], []]);
});

test("a device that mixes and decompresses for itself gets the sound as it is", () => {
  const { play, data } = mixerFor({}, m.kNoMixing | m.kNoDecompression);
  const pb = play(noise(20), { format: "MAC3", sampleCount: 60, sampleRate: m.rate11khz });
  expect(data()).toMatchObject({ format: "MAC3", sampleCount: 60, sampleRate: m.rate11khz, buffer: pb.desc.buffer });
});

test("information travels along the chain to the component that has it", () => {
  const { mac, mixer, source, play } = mixerFor({});
  play(noise(68), { format: "ima4", sampleCount: 128 });
  const info = mac.newPtr(20);
  expect(mac.sound.SoundComponentGetInfo(mixer, source, "cmfa", info)).toBe(0);
  expect(m.CompressionInfo.copy(mac.memory, info)).toMatchObject({
    format: "ima4",
    samplesPerPacket: 64,
    bytesPerPacket: 34,
  });
  mac.sound.SoundComponentSetInfo(mixer, source, m.siRateMultiplier, 0x18000);
  mac.sound.SoundComponentGetInfo(mixer, source, m.siRateMultiplier, info);
  expect(mac.memory.read32(info)).toBe(0x18000);
  expect(mac.sound.SoundComponentGetInfo(mixer, source, "Zz?!", info)).toBe(OSErr.siUnknownInfoType);
});

test("a MACE sound at 11 kHz goes through source, decompressor, converters, mixer and output, in that order", () => {
  const { mac, queue } = withChannel({}, m.sampledSynth);
  queue(m.bufferCmd, 0, mac.newPtr(compressedHeader(noise(200), 100, 3, 1, m.rate11khz)));
  const entered = mac
    .run({ until: "quiet" })
    .events.flatMap((event) =>
      event.kind === "trap" && event.name === "SoundComponentGetSourceData" ? event.text.slice(-6, -2) : [],
    );
  expect(entered.slice(0, 5)).toEqual(["mixb", "ratb", "conv", "MAC3", "sour"]);
});

test("closing a mixer closes its chains, and only a mixer can be closed", () => {
  const { mac, mixer } = mixerFor({});
  const [converter] = mac.system.components.findAll({ componentType: "sift", componentSubType: "conv" });
  expect(mac.components.CountComponentInstances(converter)).toBe(1);
  expect([mixer, mixer].map((ci) => mac.sound.CloseMixerSoundComponent(ci))).toEqual([0, OSErr.invalidComponentID]);
  expect(mac.components.CountComponentInstances(converter)).toBe(0);
});

test.each([
  ["ii", "00010002"],
  ["lc", "0001"],
] as const)("the output component of the %s lists what its chip can do", (model, channels) => {
  const mac = boot({ model, keep: false });
  const device = mac.components.OpenDefaultComponent("sdev", "asc ");
  expect(mac.sound.SoundComponentInitOutputDevice(device)).toBe(0);
  const list = (selector: string) => {
    const info = SoundInfoList.at(mac.memory, mac.newPtr(6));
    expect(mac.sound.SoundComponentGetInfo(device, 0, selector, info.address)).toBe(0);
    return Buffer.from(mac.system.toolbox.memory.bytesOf(info.handle));
  };
  expect(["chav", "ssav", "srav"].map((selector) => list(selector).toString("hex"))).toEqual([
    channels,
    "0008",
    "56ee8ba3",
  ]);
  expect(list("cmav").toString().match(/..../g)?.sort()).toEqual(["MAC3", "MAC6", "alaw", "ima4", "ulaw"]);
  expect(mac.sound.SoundComponentSetInfo(device, 0, "srat", m.rate44khz)).toBe(OSErr.siInvalidSampleRate);
});

test("a channel can name its output device", () => {
  const { mac, queue } = withChannel({}, m.kUseOptionalOutputDevice, osType.encode("asc "));
  queue(m.bufferCmd, 0, mac.newPtr(standardHeader(noise(50))));
  expect(hexOf(sounding(mac.run({ until: "quiet" })))).toBe(hexOf(noise(50)));
  expect(() => mac.sound.SndNewChannel(m.kUseOptionalOutputDevice, osType.encode("dsp "))).toThrow("noHardwareErr");
});

test("the default output volume sets the LC's attenuator, 3 dB a step", () => {
  const [full, lower] = [0x0100, 0x00b7].map((volume) => {
    const mac = boot({ model: "lc" });
    expect(mac.sound.SetDefaultOutputVolume(volume * 0x10001)).toBe(0);
    expect(mac.sound.GetDefaultOutputVolume()).toBe(volume * 0x10001);
    mac.sound.SndPlay(0, mac.newHandle(format1(standardHeader(sine(4000, 40)))));
    const { samples, rate } = mac.run({ seconds: 0 }).line;
    return level(signal(samples, rate));
  });
  expect(full - lower).toBeCloseTo(6, 1);
});

test("the audio component sets and mutes each side of a II, and resets them", () => {
  const mac = boot();
  const { sound } = mac;
  const port = mac.components.OpenDefaultComponent("adio", "asc ");
  const swings = () => {
    sound.SndPlay(0, mac.newHandle(format1(standardHeader(sine(400, 40)))));
    const heard = mac.run({ seconds: 0.1 });
    return [swing(side(heard, 0)), swing(side(heard, 1))];
  };
  expect(sound.AudioGetInfo(port)).toEqual({ capabilitiesFlags: 7, reserved: 0, numVolumeSteps: 8 });
  sound.AudioSetVolume(port, m.audioRightChannel, 0x80);
  expect([sound.AudioGetVolume(port, m.audioRightChannel), swings()]).toEqual([0x80, [100, 50]]);
  sound.AudioSetMute(port, m.audioLeftChannel, 1);
  expect([sound.AudioGetMute(port, m.audioLeftChannel), swings()]).toEqual([1, [0, 50]]);
  sound.AudioSetToDefaults(port);
  expect(swings()).toEqual([100, 100]);
});

test("the LC's audio component has no separate sides", () => {
  const mac = boot({ model: "lc", keep: false });
  const port = mac.components.OpenDefaultComponent("adio", "asc ");
  expect(mac.sound.AudioSetVolume(port, m.audioLeftChannel, 0)).toBe(OSErr.unImpErr);
});

test("a preference comes back in a handle of its own size", () => {
  const mac = boot({ keep: false });
  const settings = mac.newHandle(new Uint8Array(1));
  expect(mac.sound.GetSoundPreference("Surf", "Board", settings)).toBe(OSErr.resNotFound);
  expect(mac.sound.SetSoundPreference("Surf", "Board", mac.newHandle(joined(words(1, 2), longs(3))))).toBe(0);
  expect(mac.sound.GetSoundPreference("Surf", "Board", settings)).toBe(0);
  expect(hexOf(mac.system.toolbox.memory.bytesOf(settings))).toBe("0001000200000003");
});
