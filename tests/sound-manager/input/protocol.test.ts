// "Writing a Sound Input Device Driver", in Inside Macintosh: Sound, put to each of our drivers.
import { describe, expect, test } from "vitest";
import { viewOf } from "../../../emulator/media/bytes.ts";
import { osType, str255 } from "../../../emulator/media/fields.ts";
import { CntrlParam, DeviceGlobals, IODone, IOParam } from "../../../rom-shims/devices/records.ts";
import { OSErr } from "../../../rom-shims/kernel/os-errors.ts";
import type { BootOptions } from "../../../roms-free/host/boot.ts";
import { type InputSelector, inputSelectors } from "../../../sound-manager/input/selectors.ts";
import { level, pitch, signal, tones } from "../../kit/measure.ts";
import { bytesAt, bytesOf, converted, exampleDriver, RATE, recorder, sine, sourceFrom, speak } from "./fixtures.ts";

const BUILT_IN_LACKS = ["gain", "sgai", "snam", "sour"];
const CARD_LACKS = ["agc ", "plth"];
const EXAMPLE_LACKS = [...CARD_LACKS, "cmhd", "cnam", "optd", "voxr", "voxs"];

const drivers: [name: string, options: BootOptions, block: number, lacks: string[]][] = [
  ["the LC's driver", { model: "lc" }, 512, BUILT_IN_LACKS],
  ["the card's driver on an SE", { model: "se", inputCard: true }, 1024, CARD_LACKS],
  ["the 68k driver on a Plus", { model: "plus", inputCard: true, with: exampleDriver }, 1024, EXAMPLE_LACKS],
];
const selectors = Object.entries<InputSelector>(inputSelectors);

describe.each(drivers)("%s", (_name, options, block, lacks) => {
  function rig() {
    const opened = recorder(options);
    const { mac } = opened;
    const { guest, input } = mac.system;
    const { refNum, name } = input.devices[input.devices.length - 1];
    const globals = DeviceGlobals.in(mac.memory);
    const { JIODone } = globals;
    const ioDone: number[] = [];
    globals.JIODone = mac.procPtr(IODone, (dce, result) => {
      ioDone.push(result);
      return guest.call(IODone, JIODone, dce, result);
    });
    const buffer = mac.newPtr(256);
    const request = (selector: string, data = buffer) => {
      const pb = mac.newPtr(CntrlParam.size + 4);
      CntrlParam.write(mac.memory, pb, { ioCRefNum: refNum, csCode: 2 });
      osType.write(mac.memory, pb + 28, selector);
      mac.memory.write32(pb + 32, data);
      return pb;
    };
    const startRead = (ioReqCount: number, ioBuffer = mac.newPtr(new Uint8Array(ioReqCount + 4).fill(0xee))) => {
      const pb = IOParam.at(mac.memory, mac.newPtr(IOParam.size));
      IOParam.write(mac.memory, pb.address, { ioRefNum: refNum, ioBuffer, ioReqCount, ioMisc: 0x1234 });
      mac.toolbox.PBReadAsync(pb.address);
      return pb;
    };
    const finish = (pb: ReturnType<typeof startRead>) => {
      mac.idle({ until: () => pb.ioResult <= 0, seconds: 3 });
      return bytesAt(mac, pb.ioBuffer, pb.ioActCount);
    };
    return { ...opened, refNum, name, ioDone, buffer, request, startRead, finish };
  }

  test("answers each selector that it has with the documented length, and refuses the others", () => {
    const { mac, request } = rig();
    for (const [code, { get }] of [...selectors, ["Zz?!", {}] as [string, Partial<InputSelector>]]) {
      const pb = request(code);
      const result = mac.toolbox.PBStatusImmed(pb);
      expect([code, result]).toEqual([code, get && !lacks.includes(code) ? 0 : OSErr.siUnknownInfoType]);
      if (result !== 0 || !get) continue;
      const length = code === "lmac" ? 2 : get.size > 18 ? 0 : get.size;
      expect([code, mac.memory.read32(pb + 28), mac.memory.read32(pb + 50)]).toEqual([code, length, 0]);
    }
  });

  test("takes back every value that it gives, and refuses to set what is read-only", () => {
    const { mac, input, inRefNum, buffer } = rig();
    for (const [code, { get, set }] of selectors.filter(([code, { get }]) => get && !lacks.includes(code))) {
      mac.input.SPBGetDeviceInfo(inRefNum, code, buffer);
      const settable = get && set && code !== "optd";
      expect([code, input.SPBSetDeviceInfo(inRefNum, code, buffer)]).toEqual([code, settable ? 0 : -231]);
    }
  });

  test("puts its name in the caller's buffer", () => {
    const { mac, request, buffer, name } = rig();
    mac.toolbox.PBStatusImmed(request("name"));
    expect(str255.read(mac.memory, buffer)).toBe(name);
  });

  test("ends immediate requests and KillIO by RTS, and queued ones through JIODone", () => {
    const { mac, request, ioDone, refNum } = rig();
    mac.toolbox.PBStatusImmed(request("srat"));
    mac.toolbox.PBControlImmed(request("paus", 0));
    mac.toolbox.PBKillIO({ ioRefNum: refNum });
    expect(ioDone).toEqual([]);
    expect([mac.toolbox.PBStatus(request("srat")), mac.toolbox.PBControl(request("Zz?!"))]).toEqual([0, -231]);
    expect(ioDone).toEqual([0, -231]);
  });

  test("starts at 22 kHz, 8-bit mono, and goes back to that for the next user", () => {
    const { input, inRefNum } = rig();
    input.setInfo(inRefNum, "srat", 0x2b7745d1);
    for (const selector of ["twos", "cont", "lmet"] as const) input.setInfo(inRefNum, selector, 1);
    expect(input.getInfo(inRefNum, "srat")).toBe(0x2b7745d1);
    input.SPBCloseDevice(inRefNum);
    const again = input.SPBOpenDevice("", 1);
    const codes = ["srat", "ssiz", "chan", "comp", "cmfa", "twos", "cont", "lmet", "dbin"] as const;
    const expected = [0x56ee8ba3, 8, 1, "NONE", 1, 0, 0, { on: 0, level: 0 }, block];
    expect(codes.map((code) => input.getInfo(again, code))).toEqual(expected);
  });

  test("refuses bad values, each with its own code", () => {
    const { input, inRefNum } = rig();
    expect(input.setInfo(inRefNum, "srat", 8000 << 16)).toBe(OSErr.siInvalidSampleRate);
    expect(input.setInfo(inRefNum, "ssiz", 12)).toBe(OSErr.siInvalidSampleSize);
    expect(input.setInfo(inRefNum, "comp", "ACE2")).toBe(OSErr.siInvalidCompression);
    expect(input.setInfo(inRefNum, "qual", "fine")).toBe(OSErr.siUnknownQuality);
    expect(input.setInfo(inRefNum, "chan", 3)).toBe(OSErr.paramErr);
  });

  test("hands out new handles, or the Memory Manager's error", () => {
    const { mac, input, inRefNum, buffer } = rig();
    const [first, second] = [input.getInfo(inRefNum, "srav"), input.getInfo(inRefNum, "srav")];
    expect(first.handle).not.toBe(second.handle);
    expect(bytesOf(mac, first.handle).length).toBe(4 * first.count);
    expect(bytesOf(mac, input.getInfo(inRefNum, "icon")).length).toBe(256);
    mac.faults.fillHeap();
    expect(input.SPBGetDeviceInfo(inRefNum, "icon", buffer)).toBe(OSErr.memFullErr);
  });

  test("records at each rate that it lists", () => {
    const { mac, input, inRefNum, record } = rig();
    const { count, handle } = input.getInfo(inRefNum, "srav");
    expect(count).toBeGreaterThan(1);
    for (let index = 0; index < count; index++) {
      const rate = viewOf(bytesOf(mac, handle)).getUint32(4 * index);
      input.setInfo(inRefNum, "srat", rate);
      speak(mac, 0.5, sine(440));
      expect(pitch(signal(record(4000), rate / 65536))).toBeCloseTo(440, 0);
    }
  });

  test("stores the converter's bytes, counts them as it goes, and keeps within the buffer", () => {
    const { mac, startRead, finish, ioDone } = rig();
    const produced = converted(mac);
    speak(mac, 1, sine(440));
    const pb = startRead(5001);
    mac.idle({ seconds: 2300 / RATE });
    expect([pb.ioResult, pb.ioActCount]).toEqual([1, 2048]);
    expect([...finish(pb)]).toEqual(produced.slice(0, 5001));
    expect([ioDone, mac.memory.read8(pb.ioBuffer + 5001)]).toEqual([[0], 0xee]);
  });

  test("loses nothing between continuous Reads of any size, even with gaps", () => {
    const { mac, input, inRefNum, startRead, finish } = rig();
    const produced = converted(mac);
    speak(mac, 2, sine(440));
    input.setInfo(inRefNum, "cont", 1);
    const recorded = [700, 1, 3000, 13, 512, 9000].flatMap((count, index) => {
      mac.idle({ seconds: index % 2 ? 0.2 : 0 });
      return [...finish(startRead(count))];
    });
    expect(recorded).toEqual(produced.slice(0, 13_226));
  });

  test("serves many small Reads, each started by the last one's completion routine", () => {
    const { mac, input, inRefNum, newSPB, contents } = rig();
    const produced = converted(mac);
    speak(mac, 1, sine(440));
    input.setInfo(inRefNum, "cont", 1);
    const recorded: number[] = [];
    const spb = newSPB(3);
    spb.completionRoutine = input.NewSICompletionProc(() => {
      spb.milliseconds = 0;
      if (recorded.push(...contents(spb)) < 900) input.SPBRecord(spb, true);
    });
    input.SPBRecord(spb, true);
    mac.idle({ until: () => recorded.length === 900, seconds: 3 });
    expect(recorded).toEqual(produced.slice(0, 900));
  });

  test("keeps the newest samples when continuous recording outruns its ring", () => {
    const { mac, input, inRefNum, record } = rig();
    speak(mac, 3, (seconds) => sine(seconds < 0.4 ? 440 : 1000)(seconds));
    input.setInfo(inRefNum, "cont", 1);
    record(100);
    mac.idle({ seconds: 2.2 });
    expect(pitch(signal(record(6000).subarray(1024), RATE))).toBeCloseTo(1000, 0);
  });

  test.each(["KillIO", "clos"])("stops storing and frees the hardware at %s", (how) => {
    const { mac, input, inRefNum, refNum, startRead } = rig();
    const produced = converted(mac);
    input.setInfo(inRefNum, "cont", 1);
    const pb = startRead(20_000);
    mac.idle({ seconds: 1300 / RATE });
    if (how === "KillIO") mac.toolbox.PBKillIO({ ioRefNum: refNum });
    else input.setInfo(inRefNum, "clos", {});
    const { length } = produced;
    mac.idle({ seconds: 0.2 });
    expect([pb.ioResult, pb.ioActCount, produced.length]).toEqual([OSErr.abortErr, 1024, length]);
    expect(mac.memory.read8(pb.ioBuffer + 1024)).toBe(0xee);
  });

  test("stores nothing while paused", () => {
    const { mac, input, inRefNum, startRead, finish } = rig();
    speak(mac, 1, (seconds) => sine(seconds < 0.25 ? 1000 : 440)(seconds));
    input.setInfo(inRefNum, "paus", 1);
    const pb = startRead(4000);
    mac.idle({ seconds: 0.35 });
    expect(pb.ioActCount).toBe(0);
    input.setInfo(inRefNum, "paus", 0);
    expect(pitch(signal(finish(pb), RATE))).toBeCloseTo(440, 0);
  });

  test("shows each block to the interrupt routine, and stores what that makes of it", () => {
    const { mac, input, inRefNum, startRead, finish } = rig();
    speak(mac, 1, sine(440, 0.5));
    const calls: number[][] = [];
    const routine = input.NewSIInterruptProc((spb, samples, peak, size) => {
      calls.push([spb.address, Math.round(peak / 8), size]);
      for (let index = 0; index < size; index++) mac.memory.write8(samples + index, 0x55);
    });
    input.setInfo(inRefNum, "user", routine);
    input.setInfo(inRefNum, "lmet", 1);
    expect(finish(startRead(2048))).toEqual(new Uint8Array(2048).fill(0x55));
    expect(calls).toEqual(new Array(2048 / block).fill([0x1234, 128 / 8, block]));
  });

  test("with no buffer, records until it is killed and stores nothing", () => {
    const { mac, input, inRefNum, startRead } = rig();
    let bytes = 0;
    const count = input.NewSIInterruptProc((_spb, _samples, _peak, size) => {
      bytes += size;
    });
    input.setInfo(inRefNum, "user", count);
    const vectors = bytesAt(mac, 0, 256);
    const pb = startRead(10, 0);
    mac.idle({ seconds: 4300 / RATE });
    expect([bytes, pb.ioResult, bytesAt(mac, 0, 256)]).toEqual([4096, 1, vectors]);
  });

  test("records silence as $80, or as 0 in two's complement", () => {
    const { input, inRefNum, record } = rig();
    expect(new Set(record(600))).toEqual(new Set([0x80]));
    input.setInfo(inRefNum, "twos", 1);
    expect(new Set(record(600))).toEqual(new Set([0]));
  });

  test("will not change its format within a Read", () => {
    const { input, inRefNum, startRead } = rig();
    startRead(4000);
    expect(input.setInfo(inRefNum, "srat", 0x2b7745d1)).toBe(OSErr.siDeviceBusyErr);
  });

  test("loses samples, and the machine counts an overrun, when interrupts are masked for too long", () => {
    const { mac, startRead, finish } = rig();
    const produced = converted(mac);
    speak(mac, 1, sine(440));
    const pb = startRead(10_000);
    mac.faults.maskInterrupts({ seconds: 0.02 });
    expect(mac.machine.statistics.overruns).toBe(0);
    mac.faults.maskInterrupts({ seconds: 0.25 });
    expect([...finish(pb)]).not.toEqual(produced.slice(0, 10_000));
    expect([pb.ioResult, mac.machine.statistics.overruns]).toEqual([0, 1]);
  });

  test("signs out when it is closed, but not while it is in use", () => {
    const { mac, input, inRefNum, refNum, name } = rig();
    expect(mac.toolbox.PBClose({ ioRefNum: refNum })).toBeLessThan(0);
    input.SPBCloseDevice(inRefNum);
    expect(mac.toolbox.PBClose({ ioRefNum: refNum })).toBe(0);
    expect(() => input.SPBOpenDevice(name, 0)).toThrow("siBadDeviceName");
  });

  if (!options.inputCard) return;

  const words = (bytes: Uint8Array) =>
    Int16Array.from({ length: bytes.length / 2 }, (_, index) => viewOf(bytes).getInt16(2 * index));

  test.each([8, 16])("in %i bits, mono is left, right or both as the bitmap says, and stereo interleaves", (bits) => {
    const { mac, input, inRefNum, record } = rig();
    const take = (channels: number, bitmap: number) => {
      input.setInfo(inRefNum, "chan", channels);
      input.setInfo(inRefNum, "chac", bitmap);
      speak(mac, 0.5, sine(440), sine(1000));
      const bytes = record((4096 * channels * bits) / 8);
      return Array.from({ length: channels }, (_, channel) =>
        tones(signal(bits === 8 ? bytes : words(bytes), RATE, channels, channel), 2)
          .filter(({ db }) => db > -20)
          .map(({ hz }) => Math.round(hz))
          .sort((a, b) => a - b),
      );
    };
    input.setInfo(inRefNum, "ssiz", bits);
    expect([take(1, 1), take(1, 2), take(1, 3)]).toEqual([[[440]], [[1000]], [[440, 1000]]]);
    expect(take(2, 1)).toEqual([[440], [1000]]);
  });

  test("sets the gain and meters the level of each channel", () => {
    const { mac, input, inRefNum, record } = rig();
    for (const [code, value] of [
      ["chan", 2],
      ["ssiz", 16],
      ["lmet", 1],
    ] as const)
      input.setInfo(inRefNum, code, value);
    expect(input.setInfo(inRefNum, "sgai", { left: 0x8000, right: 0x18000 })).toBe(0);
    expect(input.setInfo(inRefNum, "gain", 0x18001)).toBe(OSErr.paramErr);
    speak(mac, 0.5, sine(440), sine(440));
    const samples = words(record(16_384));
    const amplitudes = [0, 1].map((channel) => 10 ** (level(signal(samples, RATE, 2, channel)) / 20));
    expect(amplitudes).toEqual([expect.closeTo(0.25, 2), expect.closeTo(0.75, 2)]);
    expect(input.getInfo(inRefNum, "lmac").map((peak) => Math.round(peak / 8))).toEqual([64 / 8, 192 / 8]);
  });

  test("has two sources", () => {
    const { mac, input, inRefNum, record } = rig();
    speak(mac, 1, sine(440));
    mac.lineIn.connect(sourceFrom(1, sine(1000)));
    expect([0, 3, 2].map((source) => input.setInfo(inRefNum, "sour", source))).toEqual([-50, -50, 0]);
    expect(pitch(signal(record(4000), RATE))).toBeCloseTo(1000, 0);
    expect(new TextDecoder().decode(bytesOf(mac, input.getInfo(inRefNum, "snam")))).toBe(
      "\0\x02\nMicrophone\x07Line in",
    );
  });

  test("keeps up with 16-bit stereo at 44.1 kHz", () => {
    const { mac, input, inRefNum, record } = rig();
    const produced = converted(mac);
    for (const [code, value] of [
      ["chan", 2],
      ["ssiz", 16],
      ["srat", 0xac440000],
    ] as const) {
      input.setInfo(inRefNum, code, value);
    }
    speak(mac, 0.3, sine(440), sine(1000));
    expect([...record(40_000)]).toEqual(produced.slice(0, 40_000));
  });
});
