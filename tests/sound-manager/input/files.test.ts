import { describe, expect, test } from "vitest";
import { fromBytes } from "../../../emulator/media/byte-source.ts";
import { OSErr } from "../../../rom-shims/kernel/os-errors.ts";
import { resourcesInImage } from "../../../roms-free/68k/image.ts";
import { boot } from "../../../roms-free/host/boot.ts";
import { readAudioFile } from "../../../sound-manager/files/audio-files.ts";
import { parseSnd } from "../../../sound-manager/files/snd-resource.ts";
import { CmpSoundHeader } from "../../../sound-manager/records.ts";
import { hexOf } from "../../bytes.ts";
import { excerpt, pitch, signal } from "../../kit/measure.ts";
import { newFile } from "../disk.ts";
import * as counter from "./counter-driver.image.ts";
import { bytesOf, converted, exampleDriver, RATE, recorder, signalOf, sine, speak } from "./fixtures.ts";

const spelled = (text: string) => text.replaceAll(/\s/g, "");

describe("SetupSndHeader", () => {
  const list = (init: string) => `0001 0001 0005 ${init} 0001 8051 0000 00000014`;
  const RATE_44K = "ac440000 00000000 00000000";
  const EXTENDED_44K = "400eac44000000000000";

  test.each([
    [1, 8, "NONE", `${list("00000080")} 00000000 000004b0 ${RATE_44K} 00 45`],
    [
      1,
      16,
      "NONE",
      `${list("00000080")} 00000000 00000001 ${RATE_44K} ff 45 00000258 ${EXTENDED_44K} ${"0".repeat(24)} 0010 ${"0".repeat(28)}`,
    ],
    [
      2,
      8,
      "MAC3",
      `${list("000003c0")} 00000000 00000002 ${RATE_44K} fe 45 0000012c ${EXTENDED_44K} 00000000 4d414333 ${"0".repeat(24)} 0003 0010 000b 0008`,
    ],
  ])("makes the header of table 3-1 for %i channels of %i bits, '%s'", (channels, bits, type, expected) => {
    const mac = boot();
    const handle = mac.newHandle(new Uint8Array(100).fill(0xee));
    const headerLen = mac.input.SetupSndHeader(handle, channels, 0xac440000, bits, type, 69, 1200);
    expect(hexOf(bytesOf(mac, handle))).toBe(spelled(expected).padEnd(200, "e"));
    expect(headerLen).toBe(spelled(expected).length / 2);
  });

  test("refuses an unknown compression, and a handle that is too small", () => {
    const mac = boot();
    const setUp = (size: number, type: string) => () =>
      mac.input.SetupSndHeader(mac.newHandle(new Uint8Array(size)), 1, 0x56ee8ba3, 8, type, 60, 0);
    expect(setUp(100, "Odd!")).toThrow("siInvalidCompression");
    expect(setUp(41, "NONE")).toThrow("notEnoughBufferSpace");
  });

  test("'cmhd' turns a count of bytes into one of packets", () => {
    const { mac, input, inRefNum } = recorder();
    const header = CmpSoundHeader.at(mac.memory, mac.newPtr(CmpSoundHeader.size));
    header.numFrames = 1000;
    input.setInfo(inRefNum, "qual", "betr");
    input.SPBGetDeviceInfo(inRefNum, "cmhd", header.address);
    expect([header.numFrames, header.compressionID, header.packetSize, header.encode]).toEqual([500, 3, 16, 0xfe]);
  });
});

describe("SetupAIFFHeader", () => {
  test("writes a Form, a Common and a Sound Data Chunk, and leaves the mark after them", () => {
    const mac = boot();
    const { fork, fRefNum } = newFile(mac);
    expect(mac.input.SetupAIFFHeader(fRefNum, 2, 0xac440000, 16, "NONE", 1200)).toBe(0);
    const expected = `464f524d 000004de 41494646   434f4d4d 00000012 0002 0000012c 0010 400eac44000000000000
      53534e44 000004b8 00000000 00000000`;
    expect([hexOf(fork.bytes), mac.system.toolbox.files.getPosition(fRefNum)]).toEqual([spelled(expected), 54]);
  });

  test("makes AIFF-C for compressed sound, where an unknown type needs its frames given", () => {
    const mac = boot();
    const { fork, fRefNum } = newFile(mac);
    expect(mac.input.SetupAIFFHeader(fRefNum, 1, 0x56ee8ba3, 8, "Odd!", 1200)).toBe(OSErr.siInvalidCompression);
    expect(mac.input.SetupAIFFHeader(fRefNum, 1, 0x56ee8ba3, 8, "Odd!", 1200, 0x4321)).toBe(0);
    const expected = "^464f524d .{8} 41494643   46564552 00000004 a2805140   434f4d4d .{8} 0001 00004321";
    expect(hexOf(fork.bytes)).toMatch(new RegExp(spelled(expected)));
  });
});

describe("SPBRecordToFile", () => {
  test.each([
    ["synchronously on the LC", { model: "lc" }, false],
    ["asynchronously on the LC", { model: "lc" }, true],
    ["through the 68k driver on a Plus", { model: "plus", inputCard: true, with: exampleDriver }, true],
  ] as const)("writes every byte of the converter, %s", (_how, options, async) => {
    const { mac, input, inRefNum, newSPB } = recorder(options);
    const { fork, fRefNum } = newFile(mac);
    const produced = converted(mac);
    let completions = 0;
    const spb = newSPB(0, { count: 60_001, completionRoutine: input.NewSICompletionProc(() => void completions++) });
    speak(mac, 3, sine(440));
    expect([input.SPBRecordToFile(fRefNum, spb, async), spb.error]).toEqual([0, Number(async)]);
    mac.idle({ until: () => spb.error <= 0 });
    expect([spb.error, spb.count, completions, input.getInfo(inRefNum, "cont")]).toEqual([0, 60_001, Number(async), 0]);
    expect(hexOf(fork.bytes)).toBe(hexOf(Uint8Array.from(produced.slice(0, 60_001))));
  });

  test.each([counter.image, counter.variants.synchronous])("needs little of a driver (%#)", (image) => {
    const { mac, input, newSPB } = recorder({ model: "se", with: resourcesInImage(image) });
    const { fork, fRefNum } = newFile(mac);
    const spb = newSPB(0, { count: 50_000 });
    input.SPBRecordToFile(fRefNum, spb, true);
    mac.idle({ until: () => spb.error <= 0 });
    expect(hexOf(fork.bytes)).toBe(hexOf(Uint8Array.from({ length: 50_000 }, (_, index) => 5 * index)));
  });

  test.each([1300, 24_700, 30_000])(
    "stopped after %i samples, has written them all when the call returns",
    (frames) => {
      const { mac, input, inRefNum, newSPB } = recorder();
      const { fork, fRefNum } = newFile(mac);
      const spb = newSPB(0, { milliseconds: 60_000 });
      input.SPBRecordToFile(fRefNum, spb, true);
      mac.idle({ seconds: frames / RATE });
      input.SPBStopRecording(inRefNum);
      const bytes = frames - (frames % 512);
      expect([spb.error, spb.count, fork.length]).toEqual([OSErr.abortErr, bytes, bytes]);
    },
  );

  test("leaves no task behind in the memory that closing the device frees", () => {
    const { mac, input, inRefNum, newSPB } = recorder();
    input.SPBRecordToFile(newFile(mac).fRefNum, newSPB(0, { count: 9000 }), true);
    input.SPBCloseDevice(inRefNum);
    expect(mac.system.toolbox.deferredTasks.installed()).toEqual([]);
  });

  test("fails on a file that is locked, not open, or on too slow a disk", () => {
    const { mac, input, newSPB } = recorder();
    const spb = newSPB(0, { count: 200_000 });
    expect(input.SPBRecordToFile(newFile(mac, false).fRefNum, spb, false)).toBe(OSErr.permErr);
    expect(input.SPBRecordToFile(9998, spb, false)).toBe(OSErr.fnOpnErr);
    mac.faults.slowDisk({ bytesPerSecond: 20_000 });
    const { fork, fRefNum } = newFile(mac);
    expect(input.SPBRecordToFile(fRefNum, spb, false)).toBe(OSErr.siHardDriveTooSlow);
    expect(spb.count).toBe(fork.length);
  });
});

describe("the recording dialog", () => {
  const twoTones = (seconds: number) => sine(seconds < 0.4 ? 440 : seconds < 0.6 ? 3000 : 660)(seconds);

  test("SndRecord makes a handle of just the right size, without what passed during a pause", () => {
    const mac = boot({ model: "lc" });
    speak(mac, 2, twoTones);
    mac.input.scriptDialog(["record", 0.35, "pause", 0.3, "record", 0.35, "stop", "save"]);
    const bytes = bytesOf(mac, mac.input.SndRecord(0, 0, "best", 0));
    const { sampled, warnings } = parseSnd(bytes);
    if (!sampled) throw new Error("no sampled sound");
    expect([bytes.length - sampled.frames, warnings]).toEqual([42, []]);
    expect(Math.abs(sampled.frames - 0.7 * RATE)).toBeLessThan(1024);
    const pitches = [{ to: 0.3 }, { from: 0.38 }].map((span) => Math.round(pitch(excerpt(signalOf(sampled), span))));
    expect(pitches).toEqual([440, 660]);
  });

  test("SndRecord fills a handle that it is given, and plays it on request", () => {
    const mac = boot({ model: "lc" });
    const handle = mac.newHandle(new Uint8Array(84 + 2000));
    const states: string[] = [];
    speak(mac, 1, sine(440));
    mac.input.scriptDialog(function* (look) {
      for (const step of ["record", 1, "play", 1] as const) {
        yield step;
        states.push(look().state);
      }
      yield "save";
    });
    expect(mac.input.SndRecord(0, 0, "betr", handle)).toBe(handle);
    expect([states, parseSnd(bytesOf(mac, handle)).sampled?.frames]).toEqual([
      ["recording", "stopped", "playing", "stopped"],
      6000,
    ]);
    const { line } = mac.run({ seconds: 0 });
    expect(pitch(signal(line.samples, line.rate))).toBeCloseTo(440, 0);
  });

  test("a device that records only synchronously does so while the script waits", () => {
    const mac = boot({ with: resourcesInImage(counter.variants.synchronous) });
    mac.input.scriptDialog(["record", 0.1, 0.2, "pause", 0.5, "pause", 0.1, "save"]);
    const samples = bytesOf(mac, mac.input.SndRecord(0, 0, "best", 0)).subarray(42);
    expect(hexOf(samples)).toBe(hexOf(Uint8Array.from({ length: 2225 + 4450 + 2225 }, (_, index) => 5 * index)));
  });

  test("Cancel and an unknown quality leave the heap as it was, and the device free", () => {
    const mac = boot({ model: "lc" });
    mac.toolbox.DisposeHandle(mac.newHandle(new Uint8Array(1)));
    const free = mac.system.toolbox.memory.freeMem();
    mac.input.scriptDialog(["record", 0.1, "cancel"]);
    expect(() => mac.input.SndRecord(0, 0, "best", 0)).toThrow("userCanceledErr");
    expect(() => mac.input.SndRecord(0, 0, "fine", 0)).toThrow("siUnknownQuality");
    expect(mac.system.toolbox.memory.freeMem()).toBe(free);
    expect(mac.input.SPBOpenDevice("", 1)).toBeGreaterThan(0);
  });

  test.each([
    ["best", "twos"],
    ["betr", "MAC3"],
    ["good", "MAC6"],
  ])("SndRecordToFile at '%s' makes a file of '%s' that SndStartFilePlay plays", (quality, format) => {
    const mac = boot({ model: "lc" });
    const { fork, fRefNum } = newFile(mac);
    speak(mac, 2, twoTones);
    // The second take replaces the first.
    mac.input.scriptDialog(["record", 0.7, "stop", "record", 0.5, "play", 0.7, "save"]);
    expect(mac.input.SndRecordToFile(0, 0, quality, fRefNum)).toBe(0);
    const { sound, warnings } = readAudioFile(fromBytes(fork.bytes));
    expect([sound.codec.format, warnings, fork.length % 2]).toEqual([format, [], 0]);
    expect(Math.abs(sound.frames - 0.5 * RATE)).toBeLessThan(512);
    expect(pitch(signalOf(sound))).toBeCloseTo(660, 0);
    const { line } = mac.run({ seconds: 0 });
    expect(pitch(signal(line.samples, line.rate))).toBeCloseTo(660, 0);
  });
});
