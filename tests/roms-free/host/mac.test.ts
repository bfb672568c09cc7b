import { boot, InputError, makeSnd, makeWav, OSErr, resourcesOf, soundsOf, swMode, ToolboxError } from "macsnd";
import { describe, expect, test } from "vitest";
import { image as decompressor } from "../../../roms-free/68k/delta-decompressor.image.ts";
import { bytesOf } from "../../../roms-free/68k/image.ts";
import { image as tuneApp } from "../../../roms-free/68k/tune-app.image.ts";
import { forkOf, sineWav } from "../../bin/fixtures.ts";
import { joined, longs, noise, words } from "../../bytes.ts";
import { channelOf, duration, excerpt, pitch } from "../../kit/measure.ts";
import { application, RTS } from "../../rom-shims/process/applications.ts";
import { compressedHeader, format1 } from "../../sound-manager/fixtures.ts";

const MAC_RATE = 15_667_200 / 704;
const sndOf = (samples) => makeSnd({ samples, rate: MAC_RATE });
const holds = (heard, bytes) => Buffer.from(heard.dac.samples).includes(Buffer.from(bytes));

test("boot's onDebugStr hears what no application's own listener takes", () => {
  const said: string[] = [];
  const mac = boot({ onDebugStr: (text) => said.push(`boot ${text}`) });
  for (const [text, options] of [
    ["a", { onDebugStr: (text) => said.push(`start ${text}`) }],
    ["b", {}],
  ] as const) {
    mac.start("Quits", application([RTS]), options);
    mac.idle({ seconds: 0.1 });
    mac.toolbox.DebugStr(text);
  }
  expect(said).toEqual(["start a", "boot b"]);
});

describe("play", () => {
  test.each(["plus", "se", "ii", "lc"] as const)("8-bit sound reaches the converter of a %s byte for byte", (model) => {
    const mac = boot({ model });
    const samples = noise(3000);
    expect(mac.play(sndOf(samples))).toEqual({ notes: [] });
    expect(holds(mac.run({ seconds: 0 }), samples)).toBe(true);
  });

  test("what a Plus cannot play is converted, and the note comes before the sound", () => {
    const mac = boot({ model: "plus" });
    const [sound] = soundsOf(sineWav([440, 440], 44_100, 0.3));
    const start = mac.seconds;
    const times = [];
    const played = mac.play(sound, { onNote: () => times.push(mac.seconds) });
    expect(played.converted).toBe("8-bit mono at 22254.545 Hz");
    expect(played.notes).toEqual([
      expect.stringMatching(/cannot play a WAV file or 16-bit samples or stereo or 44100 Hz/),
    ]);
    expect(times).toEqual([start]);
    const heard = channelOf(mac.run({ seconds: 0 }).dac);
    expect(pitch(heard)).toBeCloseTo(440, 0);
    expect(duration(heard)).toBeCloseTo(0.3, 1);
  });

  test.each(["6.0.2", "2.0"] as const)(
    "under %s, a sound larger than the free memory comes from disk",
    (soundManager) => {
      const mac = boot({ model: "se", soundManager });
      mac.faults.fillHeap({ leave: 280_000 });
      const [samples, free] = [noise(50_000), mac.toolbox.FreeMem()];
      expect(mac.play(sndOf(samples)).streamed).toBe(true);
      expect(holds(mac.run({ seconds: 0 }), samples)).toBe(true);
      expect(free - mac.toolbox.FreeMem()).toBeLessThan(8880); // less than one of its buffers
    },
  );

  test("a format that only a component in `with` knows is left to that", () => {
    // In 'DLT4' the codes $B and $5 step up and down by 3.
    const snd = format1(compressedHeader(new Uint8Array(500).fill(0xb5), 500, "DLT4"));
    expect(() => boot().play(snd)).toThrow(/unknown codec 'DLT4'/);
    const mac = boot({ with: resourcesOf(bytesOf(decompressor)) });
    mac.play(snd);
    expect(
      holds(
        mac.run({ seconds: 0 }),
        new Uint8Array(1000).map((_, i) => (i % 2 ? 128 : 131)),
      ),
    ).toBe(true);
  });

  test("a refused sound throws Apple's code and costs no channel, and what is no sound is bad input", () => {
    const mac = boot({ model: "plus" });
    const [stranger] = soundsOf(forkOf(joined(words(1, 1, 257, 0, 0, 1, 40, 200), longs(69))));
    expect(() => mac.play(stranger)).toThrow(expect.objectContaining({ code: OSErr.resProblem }));
    expect(() => mac.play(stranger)).toThrow(ToolboxError);
    expect(() => mac.play(new TextEncoder().encode("no sound at all"))).toThrow(InputError);
    expect(mac.play(sndOf(noise(500))).notes).toEqual([]);
  });

  test("any size of step gives the same bytes", () => {
    const [whole, ...cut] = [Infinity, 0, 0.037].map((seconds) => {
      const mac = boot({ model: "plus" });
      const playing = mac.startPlaying(sndOf(noise(9000)));
      let steps = 1;
      while (playing.step(seconds)) steps++;
      return { steps, dac: mac.run({ seconds: 0 }).dac };
    });
    expect(whole.steps).toBe(1);
    for (const { steps, dac } of cut) expect([steps > 9, dac]).toEqual([true, whole.dac]);
  });

  test("stop cuts the sound off, and frees a Plus's one channel", () => {
    const mac = boot({ model: "plus" });
    const playing = mac.startPlaying(sndOf(noise(Math.round(2 * MAC_RATE))));
    expect(playing.duration).toBeCloseTo(2, 3);
    expect(playing.step(0.5)).toBe(true);
    expect(playing.seconds).toBeCloseTo(0.5, 1);
    playing.stop();
    playing.stop();
    expect(playing.step(1)).toBe(false);
    expect(duration(channelOf(mac.run({ seconds: 1 }).dac))).toBeCloseTo(0.5, 1);
    const next = noise(700);
    mac.play(sndOf(next));
    expect(holds(mac.run({ seconds: 0 }), next)).toBe(true);
  });
});

test("a started application runs in run and idle, which last their time after it has quit", () => {
  const mac = boot({ model: "se" });
  const lines = [];
  const app = mac.start("Tune", resourcesOf(bytesOf(tuneApp)), { onLine: (line) => lines.push(line) });
  const first = channelOf(mac.run({ seconds: 0.2 }).dac);
  expect(pitch(excerpt(first, 0.1, 0.2))).toBeCloseTo(261.6, -0.5);
  expect(app.hasQuit).toBe(false);
  expect(() => mac.start("Tune", resourcesOf(bytesOf(tuneApp)))).toThrow(/already running/);
  expect(mac.run({ seconds: 3 }).seconds).toBeCloseTo(3, 2);
  expect([app.hasQuit, lines]).toEqual([true, ["do re mi fa sol"]]);
  const again = mac.start("Tune", resourcesOf(bytesOf(tuneApp)));
  expect(mac.idle({ until: () => again.hasQuit })).toBe(true);
});

test.each(["dac", "line"] as const)("listen gives the %s samples that run returns, until it is stopped", (tap) => {
  const mac = boot({ model: "plus", rate: 8000 });
  const blocks = [];
  const formats = [];
  const stop = mac.listen(tap, (samples, format) => [blocks.push(samples), formats.push(format)]);
  const all = () => blocks.flatMap((block) => [...block]);
  mac.play(sndOf(noise(3000)));
  const { samples, ...format } = mac.run({ seconds: 0.01 })[tap];
  expect(samples.length).toBeGreaterThan(1000);
  expect([all(), formats[0]]).toEqual([[...samples], format]);
  stop();
  const { length } = all();
  mac.idle({ seconds: 1 });
  expect(all().length).toBe(length);
  expect(() => mac.listen("speaker", () => {})).toThrow(/choose dac or line/);
});

test("asking for quiet takes no time, and waits for the Sound Driver too", () => {
  const mac = boot({ model: "plus" });
  const start = mac.seconds;
  expect([mac.idle({ until: "quiet" }), mac.seconds]).toEqual([true, start]);
  const thirtyTicks = words(swMode, 1000, 255, 30, 0, 0, 0);
  mac.soundDriver.StartSound(mac.newPtr(thirtyTicks), thirtyTicks.length);
  expect(mac.run({ until: "quiet" }).seconds).toBeCloseTo(0.5, 1);
});

test("makeWav writes the RIFF layout, with a pad byte after odd data", () => {
  const fields = (wav) =>
    [22, 34].map((at) => wav.readUInt16LE(at)).concat([4, 24, 40].map((at) => wav.readUInt32LE(at)));
  const narrow = Buffer.from(makeWav({ samples: Uint8Array.of(1, 128, 255), rate: MAC_RATE, channels: 1 }));
  expect([fields(narrow), [...narrow.subarray(44)]]).toEqual([
    [1, 8, 40, 22255, 3],
    [1, 128, 255, 0],
  ]);
  const wide = Buffer.from(makeWav({ samples: Int16Array.of(0x1234, -2), rate: 48_000, channels: 2 }));
  expect([fields(wide), [...wide.subarray(44)]]).toEqual([
    [2, 16, 40, 48_000, 4],
    [0x34, 0x12, 0xfe, 0xff],
  ]);
});
