import { describe, expect, test } from "vitest";
import { modePhonemes, soInputMode, soPitchMod, soVolume } from "../../../bin/library.ts";
import { duration, excerpt, level, peak, sounds } from "../../kit/measure.ts";
import { dacOf, median, ONE, pitchTrack, SYSTEMS, spoken, startOf, talker } from "./fixtures.ts";

const PROSE = "The old man walked slowly along the river, and his dog ran on ahead. Nobody knew where they were going.";
const SHORT_WORDS = "We saw the big red bus go by and ran to get on it.";
const LONG_WORDS = "Several children were playing quietly in the garden behind our yellow cottage.";
const track = (heard) => pitchTrack(dacOf(heard));

describe("on every system", () => {
  const TEXT = "Ann [[slnc 200]] made [[slnc 200]] two [[slnc 200]] big [[slnc 200]] shoes.";
  test.each(SYSTEMS)("%s, %s: the same bytes, no underrun, and callbacks within 30 ms", (model, soundManager) => {
    const { say, words } = talker({ model, soundManager });
    const heard = say(TEXT);
    expect(heard.underruns).toBe(0);
    expect(spoken(heard)).toEqual(spoken(talker().say(TEXT)));
    const onsets = sounds(dacOf(heard), { threshold: -45, gap: 0.15 }).map(({ from }) => startOf(heard) + from);
    expect(onsets).toHaveLength(5);
    for (const [index, onset] of onsets.entries()) expect(Math.abs(words[index].seconds - onset)).toBeLessThan(0.03);
  });
});

test.each([
  [80, SHORT_WORDS],
  [160, PROSE],
  [180, LONG_WORDS],
  [300, SHORT_WORDS],
  [500, PROSE],
])("%i words a minute is within 10%: %s", (rate, text) => {
  const { speech, chan, say } = talker();
  speech.SetSpeechRate(chan, rate * ONE);
  const measured = (60 * text.split(" ").length) / duration(dacOf(say(text)));
  expect(Math.abs(measured / rate - 1)).toBeLessThan(0.1);
});

test.each([40, 46.5, 60])("speech pitch %d is the middle pitch, within a quarter tone", (pitch) => {
  const { speech, chan, say } = talker();
  speech.SetSpeechPitch(chan, pitch * ONE);
  expect(Math.abs(median(track(say(LONG_WORDS))) - pitch)).toBeLessThan(0.5);
});

test("a modulation of 2 about pitch 46 stays from 44 to 48, and one of 0 is a monotone", () => {
  const { speech, chan, say } = talker();
  speech.SetSpeechPitch(chan, 46 * ONE);
  const range = (modulation) => {
    speech.SetSpeechInfo(chan, soPitchMod, modulation * ONE);
    const pitches = track(say("We all know our way around!")).toSorted((a, b) => a - b);
    return [pitches[1], pitches.at(-2)];
  };
  // A moving formant shifts the measured period a little.
  const [low, high] = range(2);
  expect([low > 43.6, high < 48.4, high - low > 2.5]).toEqual([true, true, true]);
  expect(range(0).map(Math.round)).toEqual([46, 46]);
});

test("volume is linear in amplitude", () => {
  const at = (volume) => {
    const { speech, chan, say } = talker();
    speech.SetSpeechInfo(chan, soVolume, volume * ONE);
    return dacOf(say("How loud is this?"));
  };
  expect(level(at(1)) - level(at(0.5))).toBeCloseTo(6.02, 0);
  expect(peak(at(0))).toBeLessThan(-90);
});

test.each([
  ["You are going away.", "falls"],
  ["You are going away?", "rises"],
  ["Why are you going away?", "falls"],
])("%s %s at its end", (text, direction) => {
  const pitches = track(talker().say(text));
  const change = median(pitches.slice(-3)) - median(pitches);
  expect(direction === "rises" ? change : -change).toBeGreaterThan(1.5);
});

test("emphasis makes a word longer and higher", () => {
  const measure = (command) => {
    const { say, words } = talker();
    const heard = say(`We all ${command} knew our way around.`);
    const [from, to] = [words[2].seconds - startOf(heard), words[3].seconds - startOf(heard)];
    return { length: to - from, pitch: Math.max(...pitchTrack(excerpt(dacOf(heard), { from, to }))) };
  };
  const [less, normal, more] = ["[[emph -]]", "", "[[emph +]]"].map(measure);
  for (const quality of ["length", "pitch"]) {
    expect(less[quality], quality).toBeLessThan(normal[quality]);
    expect(normal[quality], quality).toBeLessThan(more[quality]);
  }
});

test("prosodic marks lengthen, shorten, raise and lower a phoneme", () => {
  const said = (marks) => talker().say(`[[inpt PHON]]m${marks}1AA`);
  const [plain, long, short] = ["", ">>", "<<"].map((marks) => duration(dacOf(said(marks))));
  expect([long > 1.3 * plain, short < 0.8 * plain]).toEqual([true, true]);
  const [middle, high, low] = ["", "//", "\\\\"].map((marks) => {
    const sound = dacOf(said(marks));
    const from = sounds(sound)[0].from + 0.22;
    return pitchTrack(excerpt(sound, { from, to: from + 0.05 }))[0];
  });
  expect([high > middle + 0.8, low < middle - 0.8]).toEqual([true, true]);
});

test("slnc adds its milliseconds at any rate", () => {
  for (const rate of [100, 400]) {
    const lengths = [300, 1300].map((ms) => duration(dacOf(talker().say(`[[rate ${rate}]]one [[slnc ${ms}]] more`))));
    expect(lengths[1] - lengths[0]).toBeCloseTo(1, 1);
  }
});

test("a new pitch is heard in the middle of a word", () => {
  const { mac, speech, chan, finish } = talker();
  speech.SpeakText(chan, "[[pmod 0; pbas 45; inpt PHON]]>>>>1AA");
  mac.idle({ seconds: 0.5 });
  speech.SetSpeechPitch(chan, 57 * ONE);
  const pitches = track(finish());
  expect([pitches[2], pitches.at(-3)].map(Math.round)).toEqual([45, 57]);
});

test("TextToPhonemes gives exactly what SpeakText would say", () => {
  const text = "Why pay $12.50 (plus tax)... [[rate +20; slnc 80]] for [[emph +]] that, Dr. Zorb? [[rset 0]] No!";
  const { speech, chan, say } = talker();
  const phonemes = speech.TextToPhonemes(chan, text);
  speech.SetSpeechInfo(chan, soInputMode, modePhonemes);
  expect(spoken(say(phonemes))).toEqual(spoken(talker().say(text)));
});

test.each([
  ["Walter", 1, 45],
  ["Nora", 2, 55],
  ["Toby", 3, 60],
  ["Unit", 4, 40],
])("%s, voice %i, speaks at pitch %i and fills the eight bits without clipping", (_, voice, pitch) => {
  const sound = dacOf(talker({}, voice).say("We saw the big red bus."));
  expect(median(pitchTrack(sound))).toBeCloseTo(pitch, 0);
  expect(peak(sound)).toSatisfy((db) => db > -5 && db < -0.1);
});
