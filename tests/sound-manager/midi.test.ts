import * as m from "macsnd";
import { describe, expect, test } from "vitest";
import { pitch } from "../kit/measure.ts";
import { during, EVERY, ON, sine, standardHeader, withChannel } from "./fixtures.ts";

describe.each(EVERY.filter(({ soundManager }) => soundManager === "6.0.2"))(ON, (configuration) => {
  test("midiSynthOut sends each note's start and end, at 320 µs a byte", () => {
    const { mac, queue } = withChannel(configuration, m.midiSynthOut, 2);
    const [bytes, times] = [[], []];
    mac.midi.modem.listen((byte, seconds) => bytes.push(byte) && times.push(seconds));
    queue(m.noteCmd, 200, 60);
    queue(m.restCmd, 100);
    queue(m.ampCmd, 100);
    queue(m.noteCmd, 400, 64);
    mac.idle({ until: "quiet" });
    mac.idle({ seconds: 0.05 });
    expect(bytes).toEqual([0x92, 60, 127, 0x82, 60, 64, 0x92, 64, 50, 0x82, 64, 64]);
    expect(times[1] - times[0]).toBeCloseTo(0.00032, 6);
    for (const [index, seconds] of [0, 0.1, 0.15, 0.35].entries()) {
      expect(Math.abs(times[3 * index] - times[0] - seconds)).toBeLessThan(0.02);
    }
    expect(mac.machine.statistics.interrupts.scc).toBeGreaterThanOrEqual(8);
  });

  test("a burst larger than the driver's buffer is sent whole", () => {
    const { mac, now } = withChannel(configuration, m.midiSynthOut);
    let count = 0;
    mac.midi.modem.listen(() => count++);
    for (let index = 0; index < 200; index++) now(m.freqCmd, 0, 1 + (index % 100));
    now(m.quietCmd);
    mac.idle({ until: "quiet" });
    expect(count).toBe(200 * 6);
  });

  test("midiSynthIn in front of a synthesizer plays the keys of its MIDI channel", () => {
    const { mac, chan } = withChannel(configuration, m.noteSynth);
    expect(mac.sound.SndAddModifier(chan, 0, m.midiSynthIn, m.midiInitChanFilter + 1)).toBe(0);
    mac.midi.modem.play([
      { seconds: 0, bytes: [0x91, 69, 100, 0x90, 81, 100] },
      { seconds: 0.3, bytes: [0x91, 0xf8, 69, 0] },
    ]);
    const heard = mac.run({ seconds: 0.6 });
    expect(pitch(during(heard, 0.05, 0.25))).toBeCloseTo(440, -1);
    expect(new Set(mac.run({ seconds: 0.1 }).dac.samples).size).toBeLessThanOrEqual(1);
  });
});

test("a Plus that is busy with sampled sound loses no byte of a full cable", () => {
  const { mac, queue } = withChannel({ model: "plus", soundManager: "6.0.2" }, m.sampledSynth);
  const keys = mac.sound.SndNewChannel(m.midiSynthIn);
  const heard = [];
  mac.sound.SndAddModifier(keys, (_, { cmd, param2 }) => {
    if (cmd === m.freqCmd) heard.push(param2);
    return false;
  });
  const notes = Array.from({ length: 100 }, (_, index) => index + 1);
  const clocks = new Array(24).fill(0xf8);
  mac.midi.modem.play(notes.map((note) => ({ seconds: 0, bytes: [0x90, note, 64, ...clocks] })));
  queue(m.bufferCmd, 0, mac.newPtr(standardHeader(sine(12000, 30), { rate: m.rate11025hz })));
  mac.idle({ seconds: 1.5 });
  expect(heard).toEqual(notes);
});
