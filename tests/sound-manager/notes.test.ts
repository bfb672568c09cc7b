import * as m from "macsnd";
import { describe, expect, test } from "vitest";
import { cents, level, pitch, signal, sounds, tones } from "../kit/measure.ts";
import {
  type Configuration,
  channelOn,
  during,
  EVERY,
  hertzOf,
  ON,
  RATE,
  SINCE_2,
  side,
  sine,
  slackOf,
  sounding,
  standardHeader,
  swing,
  withChannel,
} from "./fixtures.ts";

const quiet = { until: "quiet" } as const;
const compact = ({ model }: Configuration) => model === "plus" || model === "se";
const hasWaveTable = (configuration: Configuration) =>
  !compact(configuration) || configuration.soundManager !== "6.0.2";

/** A channel that is ready for notes, and the frequency that it gives a note. */
function voiced(configuration: Configuration, synth: number) {
  const channel = withChannel(configuration, synth);
  const { mac, now } = channel;
  if (synth === m.waveTableSynth) now(m.waveTableCmd, 100, mac.newPtr(sine(100, 100, 120)));
  if (synth !== m.sampledSynth) return { ...channel, hertz: hertzOf };
  now(m.soundCmd, 0, mac.newPtr(standardHeader(sine(400, 50), { loop: [100, 300], baseNote: 69 })));
  return { ...channel, hertz: (note: number) => (RATE / 50) * 2 ** ((note - 69) / 12) };
}

const SYNTHS = { square: m.squareWaveSynth, "wave-table": m.waveTableSynth, sampled: m.sampledSynth };
const CASES = EVERY.flatMap((configuration) =>
  Object.entries(SYNTHS)
    .filter(([, synth]) => synth !== m.waveTableSynth || hasWaveTable(configuration))
    .map(([name, synth]) => ({ ...configuration, name, synth })),
);

describe.each(CASES)(`$name on ${ON}`, ({ name: _, synth, ...configuration }) => {
  const exact = configuration.soundManager !== "3.0" && (synth !== m.sampledSynth || compact(configuration));

  test.runIf(!exact)("a tune has every note, each within a refill or block of its time, and does not drift", () => {
    const { mac, queue, hertz } = voiced(configuration, synth);
    const notes = [57, 64, 71, 78, 61, 68];
    for (const note of notes) {
      queue(m.freqDurationCmd, 403, note);
      queue(m.restCmd, 401);
    }
    const heard = mac.run(quiet);
    const spans = sounds(signal(sounding(heard), RATE), { gap: 0.01 });
    expect([spans.length, heard.underruns]).toEqual([notes.length, 0]);
    for (const [index, { from, to }] of spans.entries()) {
      expect(Math.abs(from - index * 0.402)).toBeLessThan(slackOf(configuration) / RATE);
      expect(Math.abs(cents(pitch(during(heard, from + 0.002, to - 0.002)), hertz(notes[index])))).toBeLessThan(2);
    }
  });

  test.runIf(exact)("a tune is within 2 cents and 1 ms on every note, and does not drift", () => {
    const { mac, queue, hertz } = voiced(configuration, synth);
    const tune = Array.from({ length: 16 }, (_, index) => ({
      note: 57 + ((index * 7) % 24),
      length: 203 + 31 * (index % 5),
    }));
    for (const { note, length } of tune) {
      queue(m.freqDurationCmd, length, note);
      queue(m.restCmd, 61);
    }
    const heard = mac.run(quiet);
    const spans = sounds(signal(sounding(heard), RATE), { gap: 0.01 });
    expect([spans.length, heard.underruns]).toEqual([tune.length, 0]);
    let start = 0;
    for (const [index, { note, length }] of tune.entries()) {
      const { from, to } = spans[index];
      expect(Math.abs(from - start)).toBeLessThan(0.001);
      expect(Math.abs(to - from - length / 2000)).toBeLessThan(0.001);
      expect(Math.abs(cents(pitch(during(heard, from + 0.002, to - 0.002)), hertz(note)))).toBeLessThan(2);
      start += (length + 61) / 2000;
    }
  });

  test("freqCmd starts an endless note and then bends it, until quietCmd", () => {
    const { mac, now, hertz } = voiced(configuration, synth);
    for (const note of [60, 67]) {
      now(m.freqCmd, 0, note);
      mac.run({ seconds: 0.08 });
      expect(Math.abs(cents(pitch(during(mac.run({ seconds: 0.4 }))), hertz(note)))).toBeLessThan(2);
    }
    now(m.quietCmd);
    mac.run({ seconds: 0.08 });
    expect(swing(side(mac.run({ seconds: 0.1 })))).toBe(0);
  });
});

describe.each(EVERY)(ON, (configuration) => {
  test("a last square-wave note ends by itself", () => {
    const { mac, queue } = withChannel(configuration, m.squareWaveSynth);
    queue(m.freqDurationCmd, 1000, 69);
    const beyond = sounding(mac.run({ seconds: 1 })).length / RATE - 0.5;
    // 3.0 has mixed up to a block and a half ahead, and made one more.
    const [least, most] = configuration.soundManager === "3.0" ? [1400 / RATE, 2560 / RATE] : [-0.001, 0.001];
    expect(beyond).toBeGreaterThan(least);
    expect(beyond).toBeLessThan(most);
  });

  test("timbre narrows a sine's upper half before 3.0, whose wave is square", () => {
    const wave = (timbre: number) => {
      const { mac, queue } = withChannel(configuration, m.squareWaveSynth);
      queue(m.timbreCmd, timbre);
      queue(m.freqDurationCmd, 600, 69);
      const heard = mac.run(quiet);
      const [first, second] = tones(during(heard), 2);
      const bytes = sounding(heard);
      return {
        db: second.db - first.db,
        hz: second.hz,
        duty: bytes.filter((byte) => byte > 128).length / bytes.length,
      };
    };
    if (configuration.soundManager === "3.0") {
      expect(wave(254).hz).toBeCloseTo(1320, 0);
      expect(wave(254).db).toBeCloseTo(20 * Math.log10(1 / 3), 0);
    } else {
      expect(wave(0).db).toBeLessThan(-35);
      expect(wave(192).duty).toBeCloseTo(0.125, 1);
    }
  });

  test("an instrument without a loop stops at its end, but the note still takes its time", () => {
    const { mac, queue, callbacks } = withChannel(configuration, m.sampledSynth);
    queue(m.soundCmd, 0, mac.newPtr(standardHeader(new Uint8Array(1000).fill(200), { loop: [998, 999] })));
    const start = mac.seconds;
    queue(m.freqDurationCmd, 1000, 72);
    queue(m.callBackCmd);
    expect(sounding(mac.run(quiet)).length).toBe(500);
    expect(callbacks[0].seconds - start).toBeCloseTo(0.5, 1);
  });

  test("a loop ends before the frame that loopEnd names", () => {
    const { mac, queue } = withChannel(configuration, m.sampledSynth);
    queue(m.soundCmd, 0, mac.newPtr(standardHeader(Uint8Array.of(1, 2, 3, 4, 5, 6, 7), { loop: [2, 6] })));
    queue(m.freqDurationCmd, 200, 60);
    queue(m.quietCmd);
    const expected = Array.from({ length: 2000 }, (_, index) => (index < 2 ? index + 1 : 3 + ((index - 2) % 4)));
    expect([...sounding(mac.run(quiet)).subarray(0, 2000)]).toEqual(expected);
  });
});

describe.each(EVERY.filter(hasWaveTable))(ON, (configuration) => {
  test("four wave-table channels, started by syncCmd, play a chord", () => {
    const mac = m.boot(configuration);
    const wave = mac.newPtr(sine(512, 512, 127));
    const chord = [60, 64, 67, 72];
    for (const [index, note] of chord.entries()) {
      const { queue } = channelOn(mac, m.waveTableSynth, m.waveInitChannel0 + index);
      queue(m.waveTableCmd, 512, wave);
      queue(m.syncCmd, 4 - index, 77);
      queue(m.freqDurationCmd, 1200, note);
      if (index < 3) expect(swing(side(mac.run({ seconds: 0.07 })))).toBe(0);
    }
    const heard = mac.run({ seconds: 0.8 });
    const found = tones(during(heard), 4).sort((a, b) => a.hz - b.hz);
    for (const [index, note] of chord.entries())
      expect(Math.abs(cents(found[index].hz, hertzOf(note)))).toBeLessThan(2);
    expect(heard.underruns).toBe(0);
    const inChip = configuration.model === "ii" && configuration.soundManager !== "3.0";
    expect(mac.machine.model.asc !== 0 && mac.memory.read8(mac.machine.model.asc + 0x801) === 2).toBe(inChip);
  });
});

test.each(SINCE_2)(`ampCmd halves a square wave on ${ON}`, (configuration) => {
  const [full, half] = [255, 128].map((amplitude) => {
    const { mac, queue } = withChannel(configuration, m.squareWaveSynth);
    queue(m.ampCmd, amplitude);
    queue(m.freqDurationCmd, 200, 69);
    return level(during(mac.run(quiet)));
  });
  expect(full - half).toBeCloseTo(6, 0);
});

test.each([
  ["2.0", 0],
  ["3.0", 20],
] as const)("a duration above 32767 lasts, under %s, %i s", (soundManager, seconds) => {
  const { mac, queue, callbacks } = withChannel({ soundManager, keep: false }, m.squareWaveSynth);
  queue(m.restCmd, 40000);
  queue(m.callBackCmd);
  mac.idle(quiet);
  expect(callbacks[0].seconds).toBeCloseTo(seconds, 1);
});

test.each(EVERY)(`on ${ON}, a note takes over from the one before in mid-cycle`, (configuration) => {
  const { mac, queue } = withChannel(configuration, m.squareWaveSynth);
  // Started afresh every 10 ms, 4.4 cycles would sound as 400 Hz.
  for (let count = 0; count < 30; count++) queue(m.noteCmd, 20, 69);
  expect(Math.abs(cents(pitch(during(mac.run({ until: "quiet" }))), 440))).toBeLessThan(2);
});

test.each([149, 150])("a loop from 100 to %i has that many frames less 100", (loopEnd) => {
  const { mac, queue } = withChannel({ model: "ii" }, m.sampledSynth);
  queue(m.soundCmd, 0, mac.newPtr(standardHeader(sine(200, 50), { loop: [100, loopEnd] })));
  queue(m.noteCmd, 600, 60);
  queue(m.quietCmd);
  expect(Math.abs(cents(pitch(during(mac.run({ until: "quiet" }))), RATE / (loopEnd - 100)))).toBeLessThan(0.5);
});
