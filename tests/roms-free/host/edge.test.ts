import * as m from "macsnd";
import { expect, onTestFinished, test, vi } from "vitest";

const mac = m.boot({ model: "lc" });
const wrong = (value: unknown) => value as never;
const bytes = new Uint8Array(400);
const resource = { type: "snd ", id: 1, name: null, attributes: 0, data: bytes };

test.each<[() => unknown, RegExp]>([
  [() => m.boot(wrong({ modle: "plus" })), /no field "modle"\. Did you mean model\?/],
  [() => m.boot(wrong("plus")), /options must be an object, not the string "plus"/],
  [() => m.boot({ with: wrong(bytes) }), /with must be a list of resources, as resourcesOf/],
  [() => m.boot({ rate: Number.NaN }), /rate must be .* not NaN/],
  [() => m.soundsOf(wrong("a.rsrc")), /Uint8Array, not the string "a.rsrc"; if that is a path, read/],
  [() => m.resourcesOf(wrong(bytes.buffer)), /not an ArrayBuffer; pass new Uint8Array/],
  [() => m.readResourceFork(wrong(undefined)), /fork must be a Uint8Array, not undefined/],
  [() => m.writeResourceFork([{ ...resource, id: 70000 }]), /\[0\]\.id must be .* 32767, not 70000/],
  [() => m.writeResourceFork([{ ...resource, type: "sound" }]), /type must be a code of four/],
  [() => m.validate(wrong("a.rsrc")), /input must be a Uint8Array/],
  [() => m.validate([resource], { seconds: Number.NaN }), /seconds must be .* not NaN/],
  [() => m.makeSnd(wrong({ samples: bytes, rate: 8000, chanels: 2 })), /Did you mean channels/],
  [() => m.makeSnd({ samples: bytes, rate: 96000 }), /rate must be/],
  [() => m.makeSnd({ samples: Float32Array.of(Number.NaN), rate: 8000 }), /without NaN/],
  [() => m.makeSnd({ samples: bytes, rate: 8000, loop: { start: 0, end: 401 } }), /not within the 400 frames/],
  [() => m.makeSnd({ samples: bytes, rate: 8000, channels: 3 }), /not whole frames/],
  [() => m.makeSnd({ samples: bytes, rate: 8000 }, wrong("mac3")), /Did you mean MAC3/],
  [() => m.makeWav(wrong(mac.run({ seconds: 0 }))), /samples must be/],
  [() => m.makeDictionary(wrong({ word: 1 })), /word must be a string/],
  [() => m.sourceOf(wrong(new Int16Array(2)), 8000), /not an Int16Array/],
  [() => new m.MemoryFork(wrong("a.rsrc")), /must be a Uint8Array/],
  [() => mac.run(wrong({ until: "quite" })), /Did you mean quiet/],
  [() => mac.run(wrong({ second: 1 })), /Did you mean seconds/],
  [() => mac.idle(wrong(undefined)), /\{ seconds \} or \{ until \}/],
  [() => mac.play(wrong("a.wav")), /read the file first/],
  [() => mac.newHandle(wrong(bytes.buffer)), /ArrayBuffer/],
  [() => m.makeInstrument(wrong(bytes)), /one that soundsOf gives/],
  [() => mac.midi.modem.play(wrong([{ second: 0 }])), /seconds must be/],
  [() => mac.newPtr(-1), /from 0 to/],
  [() => mac.start("A", wrong(bytes)), /list of resources/],
  [() => mac.toolbox.mount("A", { data: wrong(bytes) }), /new MemoryFork/],
  [() => mac.microphone.connect(wrong(new Float32Array(2))), /sourceOf/],
  [() => mac.microphone.connect({ rate: 0, channels: 1, read: () => 0 }), /rate|AudioSource/],
  [() => mac.faults.busyProcessor({ load: 2 }), /load must be a number from 0 to 1/],
  [() => mac.sound.SndDoCommand(0, wrong({ cmd: 3, parm1: 1 })), /SndDoCommand: cmd has no field "parm1".*param1/],
  [() => mac.sound.SndDoCommand(0, { cmd: 3, param1: 70000 }), /cmd\.param1 must be .* 65535, not 70000/],
  [() => mac.sound.SndPlay(0, wrong(bytes)), /SndPlay: \w+ must be a number/],
  [() => Reflect.apply(mac.sound.SndPlay, null, [1]), /SndPlay takes \(chan, /],
  [() => mac.sound.SndNewChannel.exact(wrong({ valu: 0 }), 5, 0, 0), /Did you mean value/],
  [() => mac.toolbox.GetResource(wrong(0x736e6420), 1), /code of four/],
  [() => mac.input.setInfo(0, m.siSampleRate, Number.NaN), /value must be/],
  [() => mac.input.scriptDialog(wrong(["recrod"])), /Did you mean record/],
  [() => mac.speech.SetSpeechInfo(0, m.soRate, wrong("fast")), /value must be/],
  [() => m.SndCommand.write(mac.memory, 0x10000, wrong({ parm1: 1 })), /Did you mean param1/],
  [() => Object.assign(m.SndCommand.at(mac.memory, 0x10000), { param1: Number.NaN }), /param1 must be/],
])("%s names its mistake", (call, message) => {
  expect(call).toThrow(m.InputError);
  expect(call).toThrow(message);
});

test("every routine refuses NaN, in either form, before any time passes", () => {
  const tables = [mac.sound, mac.soundDriver, mac.speech, mac.input, mac.helper, mac.components, mac.toolbox];
  const routines = tables.flatMap((table) => Object.entries(table)).filter(([, each]) => typeof each === "function");
  const before = mac.seconds;
  const refuses = (routine: (...values: unknown[]) => unknown) => {
    try {
      routine(Number.NaN, "too", "many", 1, 1, 1, 1, 1, 1, 1, 1, 1);
    } catch (error) {
      return error instanceof m.InputError;
    }
    return false;
  };
  const lax = routines.filter(([, routine]) => !refuses(routine) || (routine.exact && !refuses(routine.exact)));
  expect(routines.length).toBeGreaterThan(300);
  expect([lax.map(([name]) => name), mac.seconds]).toEqual([[], before]);
});

test("what C would take is taken: either sign, a fraction, null for NIL, and forEach's extras", () => {
  const chan = mac.sound.SndNewChannel(m.sampledSynth);
  for (const param2 of [-1, 0xffffffff, 1.5])
    expect(mac.sound.SndDoImmediate(chan, { cmd: m.nullCmd, param2 })).toBe(0);
  expect(mac.sound.SndPlay(wrong(null), mac.newHandle(m.makeSnd({ samples: bytes, rate: 22050 })))).toBe(0);
  expect([mac.newPtr(4)].map(mac.toolbox.GetPtrSize)).toEqual([4]);
});

test("makeSnd stores floats in 16 bits, and clips them", () => {
  const snd = m.makeSnd({ samples: Float32Array.of(0, 0.5, -0.5, 1, -2), rate: 22050 });
  expect([...snd.slice(-10)]).toEqual([0, 0, 0x40, 0, 0xc0, 0, 0x7f, 0xff, 0x80, 0]);
});

test("a run that gave up waiting says so, aloud if nobody set its limit", () => {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  const idle = m.boot({ rate: 8000 });
  const runs = [{ seconds: 0.01 }, { until: "quiet" as const }, { until: () => false, seconds: 0.01 }];
  expect(runs.map((options) => idle.run(options).timedOut)).toEqual([false, false, true]);
  expect(warn).not.toHaveBeenCalled();
  expect(idle.run({ until: () => false }).timedOut).toBe(true);
  expect(warn).toHaveBeenCalledWith(expect.stringContaining("gave up waiting for its condition after 60 s"));
});
