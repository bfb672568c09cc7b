import { describe, expect, test } from "vitest";
import { OSErr } from "../../../rom-shims/kernel/os-errors.ts";
import { resourcesInImage } from "../../../roms-free/68k/image.ts";
import { boot } from "../../../roms-free/host/boot.ts";
import { parseSnd } from "../../../sound-manager/files/snd-resource.ts";
import { SPB } from "../../../sound-manager/input/records.ts";
import { inputRoutines } from "../../../sound-manager/input/routines.ts";
import { duration, excerpt, level, pitch, signal } from "../../kit/measure.ts";
import * as counter from "./counter-driver.image.ts";
import { bytesOf, converted, exampleDriver, RATE, recorder, signalOf, sine, speak } from "./fixtures.ts";
import * as app from "./recording-app.image.ts";

const counting = (length: number) => Uint8Array.from({ length }, (_, index) => 5 * index);

test("the SPB has 38 bytes, and each selector's top byte counts its routine's argument words", () => {
  expect([SPB.size, SPB.offsets.error, SPB.offsets.unused1]).toEqual([38, 32, 34]);
  for (const { name, parameters, selector = 0 } of Object.values(inputRoutines)) {
    const words = parameters.reduce((sum, { size }) => sum + Math.ceil(size / 2), 0);
    expect([name, words]).toEqual([name, selector >>> 24]);
  }
});

describe("devices", () => {
  test.each([
    [{ model: "lc" }, 0b111],
    [{ model: "ii" }, 0b001],
    [{ model: "se", inputCard: true }, 0b101],
    [{ model: "ii", soundManager: "6.0.2", inputCard: true }, 0b000],
  ] as const)("Gestalt on %o has input bits %i", (options, bits) => {
    expect(((boot(options).system.toolbox.gestalt.get("snd ") ?? 0) >> 3) & 0b1111).toBe(bits);
  });

  test("a machine without a device says so, and System 6.0.2 has no such routines", () => {
    const { input } = boot({ model: "ii" });
    expect(() => input.SPBOpenDevice("", 1)).toThrow("siNoSoundInHardware");
    expect(() => input.SndRecord(0, 0, "best", 0)).toThrow("siBadSoundInDevice");
    expect(input.SPBVersion().majorRev).toBe(1);
    expect(() => boot({ soundManager: "6.0.2" }).input.SPBVersion()).toThrow(/SPBVersion.*needs Sound Manager 2.0/);
  });

  test("are listed in the order of signing in, and the last is the default", () => {
    const mac = boot({ model: "lc", inputCard: true, with: exampleDriver });
    const listed = [1, 2, 3].map((count) => mac.input.SPBGetIndexedDevice(count));
    const names = ["Built-in microphone", "Stereo sound input card", "Example input card driver"];
    expect(listed.map(({ deviceName }) => deviceName)).toEqual(names);
    expect(listed.map(({ deviceIconHandle }) => bytesOf(mac, deviceIconHandle).length)).toEqual([256, 256, 256]);
    for (const count of [0, 4]) expect(() => mac.input.SPBGetIndexedDevice(count)).toThrow("siBadSoundInDevice");
    const nameOf = (name: string | number) => mac.input.getInfo(mac.input.SPBOpenDevice(name, 0), "name");
    expect([nameOf(""), nameOf(0), nameOf(names[0])]).toEqual([names[2], names[2], names[0]]);
  });

  test("have one writer and any number of readers", () => {
    const { input, inRefNum, newSPB } = recorder();
    expect(() => input.SPBOpenDevice("", 1)).toThrow("permErr");
    const reader = input.SPBOpenDevice("", 0);
    expect(input.getInfo(reader, "ssiz")).toBe(8);
    expect(input.setInfo(reader, "twos", 1)).toBe(OSErr.permErr);
    expect(input.SPBRecord(newSPB(10, { inRefNum: reader }), false)).toBe(OSErr.permErr);
    expect([input.SPBCloseDevice(inRefNum), input.SPBCloseDevice(inRefNum)]).toEqual([0, OSErr.siBadRefNum]);
    expect(input.SPBStopRecording(inRefNum)).toBe(OSErr.siBadSoundInDevice);
    expect(input.SPBOpenDevice("", 1)).not.toBe(inRefNum);
  });

  test("sign out only when nobody has them open", () => {
    const { mac, input, inRefNum } = recorder();
    const { refNum } = mac.system.input.devices[0];
    expect(input.SPBSignOutDevice(refNum)).toBe(OSErr.siDeviceBusyErr);
    input.SPBCloseDevice(inRefNum);
    expect([input.SPBSignOutDevice(refNum), input.SPBSignOutDevice(refNum)]).toEqual([0, OSErr.siBadSoundInDevice]);
    expect([input.SPBSignInDevice(-100, "None"), input.SPBSignInDevice(refNum, "Back")]).toEqual([-221, 0]);
    expect(input.SPBGetIndexedDevice(1).deviceName).toBe("Back");
  });

  test("a driver that cannot open, or whose header is damaged, stops the boot by name", () => {
    expect(() => boot({ with: exampleDriver })).toThrow(/\.ExampleInput.*openErr/);
    const cut = exampleDriver.map((resource) => ({ ...resource, data: resource.data.subarray(0, 40) }));
    expect(() => boot({ with: cut })).toThrow("'DRVR' 40 is damaged");
  });
});

describe("SPBRecord", () => {
  test.each(["best", "betr", "good"])("as in listing 3-1, a tone recorded at '%s' plays back the same", (quality) => {
    const { mac, input, inRefNum, newSPB } = recorder();
    input.setInfo(inRefNum, "qual", quality);
    const format = [
      input.getInfo(inRefNum, "chan"),
      input.getInfo(inRefNum, "srat"),
      input.getInfo(inRefNum, "ssiz"),
      input.getInfo(inRefNum, "comp"),
    ] as const;
    const count = input.SPBMillisecondsToBytes(inRefNum, 500);
    const handle = mac.newHandle(new Uint8Array(100 + count));
    const headerLen = input.SetupSndHeader(handle, ...format, 60, 0);
    mac.toolbox.HLock(handle);
    const spb = newSPB(count, { bufferPtr: mac.system.toolbox.memory.deref(handle) + headerLen });
    speak(mac, 1, sine(440));
    expect([input.SPBRecord(spb, false), spb.milliseconds]).toEqual([0, 500]);
    input.SetupSndHeader(handle, ...format, 60, spb.count);
    input.SPBCloseDevice(inRefNum);
    mac.run({ seconds: 0 });

    expect(mac.sound.SndPlay(0, handle, false)).toBe(0);
    const { line } = mac.run({ seconds: 0.1 });
    const heard = signal(line.samples, line.rate);
    expect(pitch(heard)).toBeCloseTo(440, 0);
    expect(Math.abs(duration(heard, { threshold: -30 }) - 0.5)).toBeLessThan(0.01);
  });

  test.each([
    // count, milliseconds, bufferLength, bytes recorded
    [1000, 10, 5000, 1000],
    [1000, 100, 5000, 2225],
    [1000, 100, 600, 600],
    [0, 0, 600, 0],
  ])("count %i and %i ms into %i bytes record %i", (count, milliseconds, bufferLength, bytes) => {
    const { input, newSPB } = recorder();
    const spb = newSPB(bufferLength, { count, milliseconds });
    expect(input.SPBRecord(spb, false)).toBe(0);
    expect([spb.count, spb.milliseconds, spb.error]).toEqual([bytes, Math.round((1000 * bytes) / RATE), 0]);
  });

  test("calls neither routine when synchronous, and then needs a buffer", () => {
    const { input, newSPB } = recorder();
    const calls: string[] = [];
    const spb = newSPB(2000, {
      completionRoutine: input.NewSICompletionProc(() => void calls.push("completion")),
      interruptRoutine: input.NewSIInterruptProc(() => void calls.push("interrupt")),
    });
    expect([input.SPBRecord(spb, false), calls]).toEqual([0, []]);
    spb.bufferPtr = 0;
    expect([input.SPBRecord(spb, false), spb.error]).toEqual([OSErr.siNoBufferSpecified, OSErr.siNoBufferSpecified]);
  });

  test("asynchronously, reports its progress and completes at interrupt time", () => {
    const { mac, input, inRefNum, newSPB } = recorder();
    const seen: unknown[] = [];
    const completionRoutine = input.NewSICompletionProc(({ error, count, userLong }) => {
      seen.push([error, count, userLong, mac.system.guest.atInterruptTime]);
    });
    const spb = newSPB(22_254, { completionRoutine, userLong: 77 });
    speak(mac, 1, sine(440, 0.25));
    input.setInfo(inRefNum, "lmet", 1);
    expect([input.SPBRecord(spb, true), spb.error]).toEqual([0, 1]);
    expect([input.SPBRecord(spb, true), spb.error]).toEqual([OSErr.siDeviceBusyErr, 1]);
    mac.idle({ seconds: 5300 / RATE });
    expect(input.SPBGetRecordingStatus(inRefNum)).toEqual({
      recordingStatus: 1,
      meterLevel: 64,
      totalSamplesToRecord: 22_254,
      numberOfSamplesRecorded: 5120,
      totalMsecsToRecord: 1000,
      numberOfMsecsRecorded: 230,
    });
    mac.idle({ seconds: 1 });
    expect([seen, input.SPBGetRecordingStatus(inRefNum).recordingStatus]).toEqual([[[0, 22_254, 77, true]], 0]);
  });

  test("pauses, resumes and stops, and a pause does not outlast its recording", () => {
    const { mac, input, inRefNum, newSPB, record } = recorder();
    const errors: number[] = [];
    const spb = newSPB(50_000, {
      completionRoutine: input.NewSICompletionProc(({ error }) => void errors.push(error)),
    });
    input.SPBRecord(spb, true);
    mac.idle({ seconds: 256 / RATE });
    for (const press of [input.SPBPauseRecording, input.SPBResumeRecording, input.SPBPauseRecording]) {
      mac.idle({ seconds: 2048 / RATE });
      expect(press(inRefNum)).toBe(0);
    }
    expect(input.SPBStopRecording(inRefNum)).toBe(0);
    expect([errors, spb.count]).toEqual([[OSErr.abortErr], 4096]);
    expect(input.SPBGetRecordingStatus(inRefNum).recordingStatus).toBe(OSErr.abortErr);
    expect(record(1000).length).toBe(1000);
  });

  test("can be stopped by its own interrupt routine, or by closing the device", () => {
    const { mac, input, inRefNum, newSPB } = recorder();
    let blocks = 0;
    const interruptRoutine = input.NewSIInterruptProc(() => void (++blocks === 3 && input.SPBStopRecording(inRefNum)));
    const spb = newSPB(0, { bufferPtr: 0, interruptRoutine });
    input.SPBRecord(spb, true);
    mac.idle({ seconds: 0.5 });
    expect([blocks, spb.error]).toEqual([3, OSErr.abortErr]);
    const second = newSPB(9000);
    input.SPBRecord(second, true);
    input.SPBCloseDevice(inRefNum);
    expect(second.error).toBe(OSErr.abortErr);
  });

  test("compresses what the interrupt routine has made of the samples", () => {
    const { mac, input, inRefNum, newSPB, contents } = recorder();
    input.setInfo(inRefNum, "comp", "MAC3");
    let frame = 0;
    const interruptRoutine = input.NewSIInterruptProc((_spb, samples, _peak, size) => {
      for (let index = 0; index < size; index++)
        mac.memory.write8(samples + index, 128 + 128 * sine(660)(frame++ / RATE));
    });
    const spb = newSPB(3000, { interruptRoutine });
    input.SPBRecord(spb, true);
    mac.idle({ until: () => spb.error === 0 });
    const handle = mac.newHandle(Uint8Array.of(...new Uint8Array(84), ...contents(spb)));
    input.SetupSndHeader(handle, 1, 0x56ee8ba3, 8, "MAC3", 60, 3000);
    const { sampled } = parseSnd(bytesOf(mac, handle));
    expect([sampled?.frames, sampled && pitch(signalOf(sampled))]).toEqual([9000, expect.closeTo(660, 0)]);
  });

  test("waits for a voice, beyond the usual limit for a hang, and stops after silence", () => {
    const { mac, input, inRefNum, newSPB, contents } = recorder();
    input.setInfo(inRefNum, "srat", 0x2b7745d1);
    speak(mac, 10, (seconds) => sine(440, seconds > 8 && seconds < 8.5 ? 0.5 : 0.02)(seconds));
    input.setInfo(inRefNum, "voxr", { on: 1, trigger: 60 });
    input.setInfo(inRefNum, "voxs", { on: 1, trigger: 20, milliseconds: 300 });
    const spb = newSPB(20_000);
    expect(input.SPBRecord(spb, false)).toBe(0);
    // Half a second of voice and the delay, each to within a block of 46 ms at either end.
    expect(spb.milliseconds).toBeGreaterThanOrEqual(800);
    expect(spb.milliseconds).toBeLessThan(800 + 3 * 46);
    expect(level(excerpt(signal(contents(spb), RATE / 2), { from: 0.05, to: 0.45 }))).toBeCloseTo(-6, 0);
  });

  test.each([
    ["from a VBL task", counter.image],
    ["only synchronously, for longer than a hang takes", counter.variants.synchronous],
  ])("works with a driver that makes up its signal %s", (_how, image) => {
    const { mac, input, newSPB, contents } = recorder({ model: "plus", with: resourcesInImage(image) });
    let completions = 0;
    const spb = newSPB(11_000, { completionRoutine: input.NewSICompletionProc(() => void completions++) });
    expect(mac.system.guest.patiently(0.2, () => input.SPBRecord(spb, true))).toBe(0);
    mac.idle({ until: () => completions > 0, seconds: 1 });
    expect([completions, contents(spb)]).toEqual([1, counting(11_000)]);
  });

  test("serves a 68k application, with its interrupt and completion routines", () => {
    const mac = boot({ model: "lc" });
    const produced = converted(mac);
    const lines: string[] = [];
    const { console, processes } = mac.system.toolbox;
    console.onLine = (line) => lines.push(line);
    speak(mac, 1, sine(440, 0.2));
    processes.launch("Recorder", resourcesInImage(app.image));
    console.flush();
    expect(lines).toEqual(["ok"]);
    const expected = produced.slice(0, 3000).map((byte) => byte | 1);
    expect(mac.run({ seconds: 0.1 }).dac.samples.join()).toContain(expected.join());
  });
});

describe("the LC", () => {
  test("has gain control on at first, which keeps a loud voice from clipping", () => {
    const { mac, input, inRefNum, record } = recorder();
    const clipped = () => {
      speak(mac, 0.5, sine(440, 2));
      return record(6000).subarray(2000).includes(255);
    };
    expect(clipped()).toBe(true);
    input.SPBCloseDevice(inRefNum);
    const again = input.SPBOpenDevice("", 1);
    expect(input.getInfo(again, "agc ")).toBe(1);
    const spb = mac.newPtr(SPB.size);
    const bufferPtr = mac.newPtr(6000);
    SPB.write(mac.memory, spb, { inRefNum: again, count: 6000, bufferLength: 6000, bufferPtr });
    speak(mac, 0.5, sine(440, 2));
    input.SPBRecord(spb, false);
    expect(mac.machine.bus.bytes(bufferPtr + 2000, 4000).includes(255)).toBe(false);
  });

  test.each([0, 7])("with play-through at %i, the microphone is heard or not", (volume) => {
    const { mac, input, inRefNum, record } = recorder();
    input.setInfo(inRefNum, "plth", volume);
    speak(mac, 0.5, sine(440));
    record(8000);
    const { line } = mac.run({ seconds: 0 });
    expect(level(signal(line.samples, line.rate)) > -30).toBe(volume > 0);
  });

  test("opens no channel while it records, and holds back a sound until it has finished", () => {
    const { mac, input, newSPB, contents } = recorder();
    const produced = converted(mac);
    const channel = mac.sound.SndNewChannel(1);
    const spb = newSPB(6000);
    speak(mac, 1, sine(1000));
    input.SPBRecord(spb, true);
    expect(() => mac.sound.SndNewChannel(5)).toThrow("notEnoughHardwareErr");
    mac.sound.SndDoCommand(channel, { cmd: 40, param1: 2000, param2: 69 });
    const { line } = mac.run({ seconds: 0.8 });
    expect([...contents(spb)]).toEqual(produced.slice(0, 6000));
    expect(pitch(excerpt(signal(line.samples, line.rate), { from: 0.4 }))).toBeCloseTo(440, 0);
  });

  test("has one FIFO, so it will not record while it plays", () => {
    const { mac, input, newSPB } = recorder();
    const channel = mac.sound.SndNewChannel(1);
    mac.sound.SndDoCommand(channel, { cmd: 40, param1: 1000, param2: 69 });
    mac.idle({ seconds: 0.1 });
    expect(input.SPBRecord(newSPB(1000), false)).toBe(OSErr.siDeviceBusyErr);
    mac.sound.SndDisposeChannel(channel, true);
    expect(input.SPBRecord(newSPB(1000), false)).toBe(0);
  });
});

test.each([
  // channels, bits, compression, bytes in a second at 44.1 kHz
  [1, 8, "NONE", 44_100],
  [2, 16, "NONE", 176_400],
  [2, 8, "MAC3", 29_400],
  [1, 8, "MAC6", 7350],
])("%i channels of %i bits as '%s' take %i bytes a second", (channels, bits, type, bytes) => {
  const { input, inRefNum } = recorder({ inputCard: true });
  input.setInfo(inRefNum, "srat", 44_100 * 65_536);
  input.setInfo(inRefNum, "chan", channels);
  input.setInfo(inRefNum, "ssiz", bits);
  input.setInfo(inRefNum, "comp", type);
  expect(input.SPBMillisecondsToBytes(inRefNum, 3_600_000)).toBe(3600 * bytes);
  expect(input.SPBBytesToMilliseconds(inRefNum, bytes)).toBe(1000);
});
