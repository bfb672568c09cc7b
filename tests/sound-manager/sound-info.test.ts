import { boot, bufferCmd, getRateMultiplierCmd, OSErr, rateMultiplierCmd, sampledSynth } from "macsnd";
import { expect, test } from "vitest";
import { pitch } from "../kit/measure.ts";
import {
  compressedHeader,
  during,
  format1,
  RATE,
  sine,
  sounding,
  standardHeader,
  swing,
  withChannel,
} from "./fixtures.ts";

const tone = (mac) => mac.newPtr(standardHeader(sine(6000, 50)));

test("rateMultiplierCmd scales every later sound, and reads back", () => {
  const { mac, now, queue } = withChannel({ soundManager: "3.0" }, sampledSynth);
  const at = mac.newPtr(4);
  now(rateMultiplierCmd, 0, 0x20000);
  for (const _ of [1, 2]) {
    queue(bufferCmd, 0, tone(mac));
    expect(pitch(during(mac.run({ until: "quiet" })))).toBeCloseTo(RATE / 25, 0);
  }
  now(getRateMultiplierCmd, 0, at);
  expect(mac.memory.read32(at)).toBe(0x20000);
});

test("rateMultiplierCmd changes a sound under way", () => {
  const { mac, now, queue } = withChannel({ soundManager: "3.0" }, sampledSynth);
  queue(bufferCmd, 0, tone(mac));
  now(rateMultiplierCmd, 0, 0x8000);
  expect(pitch(during(mac.run({ until: "quiet" }), 0.2))).toBeCloseTo(RATE / 100, 0);
});

test.each([
  // ID, format, channels, bits; frames in a packet, bytes in a packet, in a frame and in a sample
  [-1, "MAC3", 1, 8, [6, 2, 2, 1]],
  [4, "junk", 2, 8, [6, 1, 2, 1]],
  [-1, "ima4", 2, 16, [64, 34, 68, 2]],
  [0, "junk", 2, 16, [1, 2, 4, 2]],
])("GetCompressionInfo(%d, %s, %d, %d)", (id, format, channels, bits, sizes) => {
  const info = boot().sound.GetCompressionInfo(id, format, channels, bits);
  expect([info.samplesPerPacket, info.bytesPerPacket, info.bytesPerFrame, info.bytesPerSample]).toEqual(sizes);
});

test("GetCompressionInfo refuses a format without a decompressor", () => {
  expect(() => boot().sound.GetCompressionInfo(-1, "What", 1, 8)).toThrow("siInvalidCompression");
});

test("SndGetInfo and SndSetInfo reach the channel and its device", () => {
  const { mac, chan, queue } = withChannel({ soundManager: "3.1" }, sampledSynth);
  const at = mac.newPtr(4);
  const get = (selector) => [mac.sound.SndGetInfo(chan, selector, at), mac.memory.read32(at) >>> 0];
  expect(mac.sound.SndSoundManagerVersion()).toMatchObject({ majorRev: 3, minorAndBugRev: 0x10 });
  expect(get("srat")).toEqual([0, 0x56ee8ba3]);
  expect(get("What")[0]).toBe(OSErr.siUnknownInfoType);
  expect(mac.sound.SndSetInfo(chan, "volu", 0x00400040)).toBe(0);
  expect(get("volu")).toEqual([0, 0x00400040]);
  expect(get("hwbs")[1] >>> 16).toBe(0);
  queue(bufferCmd, 0, tone(mac));
  mac.idle({ seconds: 0.1 });
  expect(get("hwbs")[1] >>> 16).toBe(1);
  expect(Math.abs(swing(sounding(mac.run({ until: "quiet" }))) - 25)).toBeLessThanOrEqual(1);
  expect(mac.sound.SndGetInfo(0, "srat", at)).toBe(OSErr.badChannel);
});

test("SetSoundOutputInfo and GetSoundOutputInfo take a device's component, or NIL for the default", () => {
  const { sound, components, memory, ...mac } = boot({ soundManager: "3.1" });
  const at = mac.toolbox.NewPtr(4);
  expect(sound.SetSoundOutputInfo(components.FindNextComponent(0, { componentType: "sdev" }), "hvol", 0x800080)).toBe(
    0,
  );
  expect([sound.GetSoundOutputInfo(0, "hvol", at), memory.read32(at)]).toEqual([0, 0x800080]);
  expect(sound.GetSoundOutputInfo(components.FindNextComponent(0, { componentType: "mixr" }), "hvol", at)).toBe(-50);
});

test("3.0 stays the default, and says what SndGetInfo needs", () => {
  expect(() => boot().sound.SndGetInfo(0, "srat", 0)).toThrow("needs Sound Manager 3.1, and this is 3.0");
});

test("ParseSndHeader and ParseAIFFHeader find the format, the frames and the samples", () => {
  const mac = boot({ model: "lc" });
  const resource = mac.newHandle(format1(compressedHeader(new Uint8Array(400), 100, 3, 2)));
  expect(mac.sound.ParseSndHeader(resource)).toMatchObject({
    sndInfo: { format: "MAC3", numChannels: 2, sampleSize: 8, sampleRate: 0x56ee8ba3 },
    numFrames: 100,
    dataOffset: 20 + 64,
  });
  mac.toolbox.Create("Take", 0, "Test", "AIFF");
  const file = mac.toolbox.FSOpen("Take");
  expect(() => mac.sound.ParseAIFFHeader(file)).toThrow("badFileFormat");
  mac.input.SetupAIFFHeader(file, 2, 0xac440000, 16, "NONE", 400, 0);
  mac.toolbox.FSWrite(file, 400, mac.newPtr(400));
  expect(mac.sound.ParseAIFFHeader(file)).toMatchObject({
    sndInfo: { format: "twos", numChannels: 2, sampleSize: 16, sampleRate: 0xac440000 },
    numFrames: 100,
    dataOffset: 12 + 26 + 16,
  });
});

test("UnsignedFixMulDiv has the interface files' name too", () => {
  expect(boot().sound.UnsignedFixedMulDiv(0x30000, 0x20000, 0x40000)).toBe(0x18000);
});
