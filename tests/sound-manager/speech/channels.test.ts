import { describe, expect, test } from "vitest";
import * as m from "../../../bin/library.ts";
import { duration, level, sounds } from "../../kit/measure.ts";
import { dacOf, ONE, SYSTEMS, spoken, startOf, talker } from "./fixtures.ts";

const { OSErr } = m;
const TEXT = "Many yellow lemons. Nobody knows.";
const status = ({ speech, chan }) => speech.GetSpeechInfo(chan, m.soStatus);

/** Speaks TEXT until a little way into its second word. */
function inSecondWord(options = {}) {
  const talk = talker(options);
  talk.speech.SpeakText(talk.chan, TEXT);
  talk.mac.idle({ until: () => talk.words.length === 2 });
  talk.mac.idle({ seconds: 0.05 });
  return talk;
}

describe.each([
  ["plus", "6.0.2"],
  ["ii", "3.0"],
])("on %s, %s", (model, soundManager) => {
  test.each([
    ["kImmediate", m.kImmediate, "Many yellow", "Many yellow yellow lemons Nobody knows"],
    ["kEndOfWord", m.kEndOfWord, "Many yellow", "Many yellow lemons Nobody knows"],
    ["kEndOfSentence", m.kEndOfSentence, "Many yellow lemons", "Many yellow lemons Nobody knows"],
  ])("%s (%i) ends after %j, and a pause goes on to %j", (_, where, before, inAll) => {
    const stopped = inSecondWord({ model, soundManager });
    stopped.speech.StopSpeechAt(stopped.chan, where);
    stopped.finish();
    expect([stopped.wordsOf(TEXT), stopped.speech.SpeechBusy()]).toEqual([before, 0]);

    const paused = inSecondWord({ model, soundManager });
    paused.speech.PauseSpeechAt(paused.chan, where);
    paused.finish();
    expect(level(dacOf(paused.mac.run({ seconds: 1 })))).toBeLessThan(-90);
    expect([paused.wordsOf(TEXT), paused.speech.SpeechBusy()]).toEqual([before, 1]);
    expect(status(paused)).toMatchObject({ outputBusy: true, outputPaused: true });
    paused.speech.ContinueSpeech(paused.chan);
    expect(paused.finish().underruns).toBe(0);
    expect([paused.wordsOf(TEXT), paused.speech.SpeechBusy()]).toEqual([inAll, 0]);
  });

  test.each([0.25, 0.07])("a stop asked for %d s before a word's end is heard at that end", (ahead) => {
    const whole = talker({ model, soundManager });
    whole.say(TEXT);
    const { mac, speech, chan, words, finish } = inSecondWord({ model, soundManager });
    const end = words[1].seconds + whole.words[2].seconds - whole.words[1].seconds;
    mac.idle({ seconds: end - ahead - mac.seconds });
    speech.StopSpeechAt(chan, m.kEndOfWord);
    const heard = finish();
    // The last vowel rings for a few periods.
    const late = startOf(heard) + sounds(dacOf(heard), { threshold: -40 }).at(-1).to - end;
    expect(late).toSatisfy((seconds) => seconds > 0 && seconds < 0.04);
  });
});

test("a stop asked for before the first word lets that word be said", () => {
  const { speech, chan, finish, wordsOf } = talker();
  speech.SpeakText(chan, TEXT);
  speech.StopSpeechAt(chan, m.kEndOfWord);
  finish();
  expect(wordsOf(TEXT)).toBe("Many");
});

test("ContinueSpeech cancels a pause that has not come", () => {
  const { speech, chan, finish } = inSecondWord();
  speech.PauseSpeechAt(chan, m.kEndOfSentence);
  speech.ContinueSpeech(chan);
  expect(spoken(finish())).toEqual(spoken(talker().say(TEXT)));
});

test("a pause beyond the text comes at its end", () => {
  const talk = talker();
  talk.speech.SpeakText(talk.chan, "One more");
  talk.speech.PauseSpeechAt(talk.chan, m.kEndOfSentence);
  talk.finish();
  expect(status(talk)).toMatchObject({ outputPaused: true, inputBytesLeft: 0 });
  talk.speech.ContinueSpeech(talk.chan);
  talk.finish();
  expect([talk.words.length, talk.speech.SpeechBusy()]).toEqual([2, 0]);
});

test("a word callback may pause its own channel", () => {
  const { speech, chan, say, finish } = talker();
  const positions = [];
  speech.SetSpeechInfo(chan, m.soWordCallBack, (_chan, _refCon, position) => {
    positions.push(position);
    speech.PauseSpeechAt(chan, m.kEndOfWord);
  });
  say("to a mat");
  for (const expected of [[0], [0, 3], [0, 3, 5]]) {
    expect(positions).toEqual(expected);
    speech.ContinueSpeech(chan);
    finish();
  }
});

test("new text interrupts, unless kNoSpeechInterrupt makes it wait its turn", () => {
  const talk = inSecondWord();
  const { mac, speech, chan, words } = talk;
  expect(speech.SpeakBuffer(chan, "   later", m.kNoSpeechInterrupt)).toBe(OSErr.synthNotReady);
  expect(status(talk).inputBytesLeft).toBe(TEXT.length - "Many yellow".length);
  speech.SpeakText(chan, "right now");
  while (speech.SpeakBuffer(chan, "   later", m.kNoSpeechInterrupt) !== OSErr.noErr) mac.idle({ seconds: 0.02 });
  talk.finish();
  expect(words.map(({ position }) => position)).toEqual([0, 5, 0, 6, 3]);
});

test("empty text stops speech", () => {
  const { speech, chan } = inSecondWord();
  expect([speech.SpeakText(chan, 0, 0), speech.SpeechBusy()]).toEqual([OSErr.noErr, 0]);
});

test("kPreflightThenPause waits for ContinueSpeech", () => {
  const talk = talker();
  talk.speech.SpeakBuffer(talk.chan, TEXT, m.kPreflightThenPause);
  expect(level(dacOf(talk.mac.run({ seconds: 0.5 })))).toBeLessThan(-90);
  expect(status(talk)).toMatchObject({ outputBusy: true, outputPaused: true });
  talk.speech.ContinueSpeech(talk.chan);
  expect(spoken(talk.finish())).toEqual(spoken(talker().say(TEXT)));
});

test("all six callbacks come in order, at interrupt time, with the channel and its refCon", () => {
  const { mac, speech, chan, say } = talker();
  const log = [];
  const logger =
    (name) =>
    (given, refCon, ...rest) => {
      expect([given, refCon, mac.system.guest.atInterruptTime]).toEqual([chan, 77, true]);
      if (name === "text") rest[0].value = 0;
      log.push(name === "text" ? name : [name, ...rest].join(" "));
    };
  speech.SetSpeechInfo(chan, m.soRefCon, 77);
  const names = { wdcb: "word", phcb: "phoneme", sycb: "sync", ercb: "error", tdcb: "text", sdcb: "done" };
  for (const [selector, name] of Object.entries(names)) speech.SetSpeechInfo(chan, selector, logger(name));
  say("bat [[sync 9; oops 1]] see");
  expect(log.filter((entry) => entry !== "text")).toEqual([
    ...["word 0 3", "phoneme 18", "phoneme 2", "phoneme 35"],
    ...["sync 9", `error ${OSErr.unimplCmd} 14`, "word 23 3", "phoneme 33", "phoneme 6", "done"],
  ]);
  expect(log.indexOf("text")).toSatisfy((at) => at > 0 && at < log.indexOf("phoneme 6"));
  expect(speech.GetSpeechInfo(chan, m.soRecentSync)).toBe(9);
});

test.each(SYSTEMS)("%s, %s: a text-done callback adds text without a gap", (model, soundManager) => {
  const { mac, speech, chan, words, finish } = talker({ model, soundManager });
  const more = mac.newPtr(new TextEncoder().encode("are you"));
  let calls = 0;
  speech.SetSpeechInfo(chan, m.soTextDoneCallBack, (_chan, _refCon, nextBuf, byteLen) => {
    // The first call leaves the parameters alone, which repeats the text.
    if (++calls > 1) [nextBuf.value, byteLen.value] = calls === 2 ? [more, 7] : [0, 0];
  });
  speech.SpeakBuffer(chan, "where", m.kNoEndingProsody);
  expect(sounds(dacOf(finish()), { gap: 0.015 })).toHaveLength(1);
  expect(words.map(({ length }) => length)).toEqual([5, 5, 3, 3]);
});

test("soErrors keeps the oldest and the newest, and reading clears them", () => {
  const { speech, chan, say } = talker();
  say("[[rate]] a [[volm 7]] [[inpt PHON]] bAEq");
  const errors = { count: 3, oldest: OSErr.badParmCount, oldPos: 2, newest: OSErr.badPhonemeText, newPos: 39 };
  expect(speech.GetSpeechInfo(chan, m.soErrors)).toEqual(errors);
  expect(speech.GetSpeechInfo(chan, m.soErrors).count).toBe(0);
});

test("embedded commands change the channel's settings, and soReset restores them", () => {
  const { speech, chan, say } = talker();
  const read = () => ["rate", "pbas", "pmod", "volm", "char", "nmbr", "inpt"].map((s) => speech.GetSpeechInfo(chan, s));
  const defaults = read();
  say("[[rate 200; rate -20; pbas 50.5; pmod 3; volm 0.25; char LTRL; nmbr LTRL; inpt PHON]]");
  expect(read()).toEqual([180 * ONE, 50.5 * ONE, 3 * ONE, ONE / 4, "LTRL", "LTRL", "PHON"]);
  speech.SetSpeechInfo(chan, m.soReset, 0);
  expect(read()).toEqual(defaults);
});

test("soCommandDelimiter changes the delimiters, or turns commands off", () => {
  const { speech, chan } = talker();
  speech.SetSpeechInfo(chan, m.soCommandDelimiter, { startDelimiter: "{", endDelimiter: "}" });
  expect(speech.TextToPhonemes(chan, "{emph +}cat")).toBe("+k1AEt");
  speech.SetSpeechInfo(chan, m.soCommandDelimiter, { startDelimiter: "", endDelimiter: "" });
  expect(speech.TextToPhonemes(chan, "[[cat]]")).toBe("_k1AEt");
});

test("soCurrentVoice changes the voice", () => {
  const { speech, chan, say } = talker();
  expect(speech.SetSpeechInfo(chan, m.soCurrentVoice, { creator: "gala", id: 1 })).toBe(OSErr.voiceNotFound);
  speech.SetSpeechInfo(chan, m.soCurrentVoice, speech.GetIndVoice(2));
  expect(spoken(say("hello"))).toEqual(spoken(talker({}, 2).say("hello")));
});

test("soPhonemeSymbols describes table 4-3", () => {
  const { mac, speech, chan } = talker();
  const descriptor = m.PhonemeDescriptor.at(
    mac.memory,
    mac.memory.read32(speech.GetSpeechInfo(chan, m.soPhonemeSymbols)),
  );
  const { opcode, phStr, exampleStr, hiliteStart, hiliteEnd } = descriptor.thePhonemes(30);
  expect([descriptor.phonemeCount, opcode, phStr, exampleStr.slice(hiliteStart, hiliteEnd)]).toEqual([
    42,
    30,
    "N",
    "ng",
  ]);
});

test("what a channel does not know is refused", () => {
  const { speech, chan } = talker();
  expect(speech.SetSpeechInfo(chan, m.soInputMode, "TUNE")).toBe(OSErr.paramErr);
  expect(speech.StopSpeechAt(chan, 3)).toBe(OSErr.paramErr);
  for (const selector of [m.soSynthExtension, m.soStatus, "none"]) {
    expect(speech.SetSpeechInfo.exact(chan, selector, 0x4000)).toBe(OSErr.siUnknownInfoType);
  }
  speech.DisposeSpeechChannel(chan);
  expect(speech.SpeakText(chan, "late")).toBe(OSErr.invalidComponentID);
});

test.each(["2.0", "3.0"])("two channels speak at once under %s", (soundManager) => {
  const { speech, chan, finish } = talker({ soundManager });
  const other = speech.NewSpeechChannel(speech.GetIndVoice(2));
  speech.SpeakText(chan, "one");
  speech.SpeakText(other, "one two three four");
  expect([speech.SpeechBusy(), speech.SpeechBusySystemWide()]).toEqual([2, 2]);
  const heard = finish();
  expect([heard.underruns, speech.SpeechBusy()]).toEqual([0, 0]);
  expect(duration(dacOf(heard))).toBeGreaterThan(1.2);
});

test("on a Plus, channels take turns at its one sound channel, and give it back", () => {
  const { mac, speech, chan, finish } = talker({ model: "plus" });
  speech.SpeakString("first");
  expect(speech.SpeakText(chan, "second")).toBe(OSErr.synthOpenFailed);
  finish();
  expect(speech.SpeakText(chan, "second")).toBe(OSErr.noErr);
  finish();
  expect(speech.SpeechBusy()).toBe(0);
  expect(mac.sound.SndNewChannel(m.sampledSynth)).not.toBe(0);
});

test("a sound channel that stops taking samples is a hang, as after a sampled SysBeep on a Plus under 6.0.2", () => {
  const { mac } = inSecondWord({ model: "plus", soundManager: "6.0.2", alertSound: 2 });
  mac.sound.SysBeep(1);
  expect(() => mac.idle({ seconds: 6 })).toThrow(/Speech Manager's sound channel took no samples/);
});

test.each(["plus", "ii"])("on %s, callbacks keep in step after interrupts were masked", (model) => {
  const { mac, speech, chan, words, finish } = talker({ model });
  speech.SpeakText(chan, "[[slnc 1000]] now");
  mac.idle({ seconds: 0.2 });
  mac.faults.maskInterrupts({ seconds: 0.3 });
  const heard = finish();
  expect(words[0].seconds).toBeGreaterThan(1.2);
  expect(Math.abs(startOf(heard) + sounds(dacOf(heard))[0].from - words[0].seconds)).toBeLessThan(0.03);
});

test("disposing of a channel in mid-word calls nothing and leaves no memory behind", () => {
  const { mac, speech, finish } = talker();
  let calls = 0;
  const useChannel = () => {
    const chan = speech.NewSpeechChannel();
    speech.SetSpeechInfo(chan, m.soSpeechDoneCallBack, () => void calls++);
    speech.SpeakText(chan, TEXT);
    mac.idle({ seconds: 0.1 });
    speech.DisposeSpeechChannel(chan);
    finish();
    return [...mac.system.toolbox.memory.blocks()].filter(({ kind }) => kind !== "free").length;
  };
  expect([useChannel(), calls]).toEqual([useChannel(), 0]);
});
