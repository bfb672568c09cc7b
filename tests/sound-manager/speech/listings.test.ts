// The listings of Inside Macintosh: Sound, chapter 4.
import { expect, test } from "vitest";
import * as m from "../../../bin/library.ts";
import { duration } from "../../kit/measure.ts";
import { dacOf, median, ONE, pitchTrack, spoken, talker } from "./fixtures.ts";

const { noErr, voiceNotFound, badDictFormat } = m.OSErr;

function waitWhileBusy(mac, during = () => {}) {
  while (mac.speech.SpeechBusy() !== 0) {
    mac.idle({ seconds: 1 / 60 });
    during();
  }
  return mac.run({ seconds: 0.1 });
}

test("4-1: Gestalt finds the Speech Manager, and SpeakString speaks twice", () => {
  const mac = m.boot({ rate: 8000 });
  expect(mac.toolbox.Gestalt(m.gestaltSpeechAttr) & (1 << m.gestaltSpeechMgrPresent)).toBe(1);
  for (const text of ["The Speech Manager is working and", "is almost done. "]) {
    expect([mac.speech.SpeakString(text), mac.speech.SpeechBusy()]).toEqual([noErr, 1]);
    expect(duration(dacOf(waitWhileBusy(mac)))).toBeGreaterThan(0.9);
  }
});

test("4-2: the mouse button stops speech", () => {
  const { mac, speech, chan } = talker();
  speech.SpeakText(chan, "Hold the mouse button down to stop speech.");
  const pressed = mac.seconds + 1;
  const heard = waitWhileBusy(mac, () => mac.seconds > pressed && speech.StopSpeech(chan));
  // What has been mixed ahead is still heard.
  expect(duration(dacOf(heard))).toSatisfy((seconds) => seconds > 0.95 && seconds < 1.08);
  expect(speech.DisposeSpeechChannel(chan)).toBe(noErr);
});

test("4-3: there is a boy's voice to find", () => {
  const { speech } = m.boot();
  // The listing starts at index 0, which the reference says is no voice.
  expect(speech.GetIndVoice.exact(0, { value: undefined })).toBe(voiceNotFound);
  const voices = Array.from({ length: speech.CountVoices() }, (_, index) => speech.GetIndVoice(index + 1));
  const boys = voices
    .map((voice) => speech.GetVoiceDescription(voice))
    .filter(({ age, gender }) => age < 16 && gender === m.kMale);
  expect(boys).toMatchObject([{ length: 362, name: "Toby" }]);
  expect(speech.GetSpeechPitch(speech.NewSpeechChannel(boys[0].voice)) / ONE).toBeGreaterThanOrEqual(55);
});

test("4-4: pitch and rate are doubled", () => {
  const { speech, chan, say } = talker();
  speech.SetSpeechPitch(chan, 32 * ONE);
  const before = dacOf(say("This is the old pitch and rate."));
  expect(speech.SetSpeechPitch(chan, 2 * speech.GetSpeechPitch(chan))).toBe(noErr);
  expect(speech.SetSpeechRate(chan, 2 * speech.GetSpeechRate(chan))).toBe(noErr);
  const after = dacOf(say("This is the new pitch and rate."));
  expect(duration(before) / duration(after)).toBeCloseTo(2, 0.7);
  expect(median(pitchTrack(after, 200, 500))).toBeCloseTo(64, 0);
});

test("4-5: speech paused in mid-word goes on from the start of that word", () => {
  const text = "Hold the mouse button down.";
  const { mac, speech, chan, words, wordsOf } = talker();
  speech.SpeakText(chan, text);
  waitWhileBusy(mac, () => {
    if (words.length !== 3) return;
    expect(speech.PauseSpeechAt(chan, m.kImmediate)).toBe(noErr);
    mac.idle({ seconds: 0.5 });
    speech.ContinueSpeech(chan);
    mac.idle({ seconds: 0.1 });
  });
  expect(wordsOf(text)).toBe("Hold the mouse mouse button down");
});

test.each(["plus", "ii"])("4-6 to 4-8, on %s: a 68k word callback reaches its globals through A5", (model) => {
  const { mac, speech, chan, say } = talker({ model });
  const globals = mac.newPtr(10);
  // biome-ignore format: an instruction a line
  const MyWordCallback = mac.newPtr(Uint8Array.of(
    0x20, 0x5f,             // MOVEA.L (SP)+,A0
    0x3b, 0x5f, 0xff, 0xfe, // MOVE.W  (SP)+,gWordLen(A5)
    0x2b, 0x5f, 0xff, 0xfa, // MOVE.L  (SP)+,gWordPos(A5)
    0x2b, 0x5f, 0xff, 0xf6, // MOVE.L  (SP)+,gWindowBeingRead(A5)
    0x58, 0x8f,             // ADDQ.L  #4,SP
    0x4e, 0xd0,             // JMP     (A0)
  ));
  speech.SetSpeechInfo(chan, m.soCurrentA5, globals + 10);
  speech.SetSpeechInfo(chan, m.soRefCon, 0x123456);
  speech.SetSpeechInfo(chan, m.soWordCallBack, MyWordCallback);
  say("Read this window.");
  const { memory } = mac;
  expect([memory.read32(globals), memory.read32(globals + 4), memory.read16(globals + 8)]).toEqual([0x123456, 10, 6]);
});

test("4-9 and 4-10: a dictionary resource outlives its handle, and the last one is searched first", () => {
  const data = m.makeDictionary({ ROOSEVELT: "_1EHf_d1IY_1AAr", WEDNESDAY: "_m1IHd_w1IYk" });
  const { mac, speech, chan } = talker({ with: [{ type: "dict", id: 1, name: "TestDict", attributes: 0, data }] });
  const myDict = mac.toolbox.GetResource("dict", 1);
  expect(speech.UseDictionary(chan, myDict)).toBe(noErr);
  mac.toolbox.ReleaseResource(myDict);
  speech.UseDictionary(chan, mac.newHandle(m.makeDictionary({ wednesday: "h1UXmp" })));
  expect(speech.TextToPhonemes(chan, "Roosevelt Wednesday")).toBe("_1EHf_d1IY_1AAr _h1UXmp");
  expect(speech.UseDictionary(chan, mac.newHandle(data.subarray(0, 50)))).toBe(badDictFormat);
});

test("the phonemic Michael sounds like the written one", () => {
  const say = (name) => spoken(talker().say(`Hello, I am ${name}, the talking computer.`));
  expect(say("[[inpt PHON]]mAYkAXl[[inpt TEXT]]")).toEqual(say("Michael"));
});

test("the paragraph of embedded commands has no error and leaves the pitch as it was", () => {
  const { speech, chan, say, words } = talker();
  const pitch = speech.GetSpeechPitch(chan);
  say(
    "[[vers $00000001]][[emph -; pmod +1; pbas +1]] Good morning! [[pmod -1; pbas -1]] [[slnc 500]] A [[emph\r-]] test.",
  );
  expect([speech.GetSpeechInfo(chan, m.soErrors).count, speech.GetSpeechPitch(chan), words.length]).toEqual([
    0,
    pitch,
    4,
  ]);
});
