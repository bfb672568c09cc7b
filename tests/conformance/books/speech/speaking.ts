// Inside Macintosh: Sound, chapter 4: starting, pausing and stopping.

import { chars, fix, handle, l, poke, ptr } from "../rig/bytes.ts";
import { gestalt, open, play, timed, wait } from "../rig/channels.ts";
import { claimsOf } from "../rig/claim.ts";
import { find } from "../rig/components.ts";
import { hear, length, next, tone } from "../rig/listening.ts";
import { eq, err, II2, II3, II6, mac, near, ok, PLUS2 } from "../rig/machine.ts";
import { HZ, sampled, sine, stdHeader } from "../rig/sounds.ts";
import {
  adjust,
  dictionary,
  ending,
  LONG,
  melody,
  phonemes,
  say,
  speaker,
  spoken,
  state,
  VOICED,
  voice,
  watch,
  words,
} from "../rig/speech.ts";

const claim = claimsOf("IM 4");

claim("Listing 4-1", "Gestalt reports the Speech Manager, and it has a version", II3, () => {
  eq(gestalt("ttsc") & 1, 1);
  ok(mac.speech.SpeechManagerVersion().majorRev >= 1);
});

claim("Listing 4-1", "If Gestalt reports the Speech Manager, its trap is there", II6, () => {
  let present = 0;
  err(() => {
    present = gestalt("ttsc") & 1;
  });
  ok(
    !present || mac.toolbox.GetToolTrapAddress(0xa800) !== mac.toolbox.GetToolTrapAddress(0xa89f),
    "present, without _SoundDispatch",
  );
});

claim("About the Speech Manager", "A synthesizer is a component, which the Component Manager can find", II3, () =>
  ok(find("ttsc"), "no 'ttsc' component"),
);

for (const m of [II3, PLUS2])
  claim("SpeakString", "It returns at once, and SpeechBusy is 1 until the sound is over", m, () => {
    ok(timed(() => eq(mac.speech.SpeakString("Hello there."), 0)) < 0.2);
    eq([mac.speech.SpeechBusy(), mac.speech.SpeechBusySystemWide()], [1, 1]);
    const h = hear();
    ok(length(h.left) > 0.4);
    eq([mac.speech.SpeechBusy(), h.underruns], [0, 0]);
  });

claim("SpeakString", "The string is copied", II3, () => {
  const s = ptr([14, ...chars("One two three.")]);
  mac.speech.SpeakString(s);
  poke(s + 1, chars("              "));
  ok(length(hear().left) > 0.7);
});

claim("SpeakString", "A new string interrupts the old, and an empty or NIL one only stops it", II3, () => {
  mac.speech.SpeakString(LONG);
  wait(0.2);
  mac.speech.SpeakString("No.");
  ok(length(hear().left) < 1);
  for (const s of ["", 0]) {
    mac.speech.SpeakString(LONG);
    wait(0.2);
    eq([mac.speech.SpeakString(s), mac.speech.SpeechBusy()], [0, 0]);
  }
});

claim("SpeakString", "An empty string leaves other channels speaking", II3, () => {
  speaker();
  say(LONG);
  mac.speech.SpeakString(LONG);
  eq(mac.speech.SpeechBusy(), 2);
  mac.speech.SpeakString("");
  eq([mac.speech.SpeechBusy(), state().outputBusy], [1, true]);
});

claim(
  "SpeakString (IM 1)",
  "Its channel is disposed of when the speech is complete, so that other kinds of sound can play",
  II2,
  () => {
    mac.speech.SpeakString("Hi.");
    wait(2);
    eq(
      err(() => open(1)),
      0,
    );
  },
);

claim("SpeakString (IM 1)", "On a Plus, a sampled sound can play once the speech is complete", PLUS2, () => {
  mac.speech.SpeakString("Hi.");
  wait(2);
  eq(mac.sound.SndPlay(0, handle(sampled(stdHeader(sine(0.05))))), 0);
});

claim("SpeakText", "Only textBytes bytes are spoken", II3, () => {
  speaker();
  const said = words(LONG);
  mac.speech.SpeakText(voice, ptr(chars(LONG)), 7);
  hear();
  eq(said(), ["One", "two"]);
});

claim("SpeakText", "A length of 0 stops the channel", II3, () => {
  speaker();
  say(LONG);
  wait(0.2);
  eq([mac.speech.SpeakText(voice, 0, 0), state().outputBusy], [0, false]);
});

claim("Speech Manager Routines", "Every call on a disposed channel gives invalidComponentID", II3, () => {
  mac.speech.DisposeSpeechChannel(speaker());
  const v = voice;
  eq(
    [
      ...new Set([
        mac.speech.SpeakText(v, "a"),
        mac.speech.SpeakBuffer(v, "a", 0),
        mac.speech.StopSpeech(v),
        mac.speech.StopSpeechAt(v, 1),
        mac.speech.PauseSpeechAt(v, 1),
        mac.speech.ContinueSpeech(v),
        mac.speech.DisposeSpeechChannel(v),
        mac.speech.SetSpeechRate(v, 1),
        mac.speech.SetSpeechPitch(v, 1),
        err(() => mac.speech.GetSpeechRate(v)),
        err(() => mac.speech.GetSpeechPitch(v)),
        err(state),
        adjust("rate", l(1)),
        err(() => phonemes("a")),
        mac.speech.UseDictionary(v, dictionary({})),
      ]),
    ],
    [-3000],
  );
});

claim(
  "kNoSpeechInterrupt",
  "A busy channel gives synthNotReady, and repeating the call until it succeeds speaks both texts whole",
  II3,
  () => {
    speaker();
    const log = watch("wdcb");
    say("One two three");
    eq(mac.speech.SpeakBuffer(voice, "four five", 2), -242);
    for (let i = 0; i < 400 && mac.speech.SpeakBuffer(voice, "four five", 2); i++) wait(0.01);
    hear();
    eq(
      log.map((e) => e.a),
      [0, 4, 8, 0, 5],
    );
  },
);

claim("kPreflightThenPause", "The channel waits, paused and silent, for ContinueSpeech", II3, () => {
  speaker();
  say("Ready.", 4);
  eq(length(hear(0.5).left), 0);
  eq([state().outputBusy, state().outputPaused], [true, true]);
  mac.speech.ContinueSpeech(voice);
  ok(length(hear().left) > 0.2);
});

claim("kNoEndingProsody", "The pitch does not fall at the end of the buffer", II3, () => {
  speaker();
  const v = [ending(spoken(VOICED)), ending(spoken(VOICED, 1))];
  ok(v[1] > v[0] + 1, v);
});

claim("StopSpeech", "It silences at once, and is harmless on an idle channel", II3, () => {
  speaker();
  say(LONG);
  wait(0.3);
  eq([mac.speech.StopSpeech(voice), mac.speech.StopSpeech(voice), mac.speech.SpeechBusy()], [0, 0, 0]);
  eq(length(next(0.5).left), 0);
});

const until = (said, word) => mac.idle({ until: () => said().includes(word), seconds: 5 });

for (const [where, name, last] of [
  [1, "word", "two"],
  [2, "sentence", "four"],
]) {
  claim("StopSpeechAt", `It returns at once, and speech stops at the end of the ${name}`, II3, () => {
    speaker();
    const said = words(LONG);
    say(LONG);
    until(said, "two");
    ok(timed(() => mac.speech.StopSpeechAt(voice, where)) < 0.02);
    hear();
    eq([said().at(-1), mac.speech.SpeechBusy()], [last, 0]);
  });
  claim(
    "PauseSpeechAt",
    `It pauses at the end of the ${name}, still busy, and ContinueSpeech says each other word once`,
    II3,
    () => {
      speaker();
      const said = words(LONG);
      say(LONG);
      until(said, "two");
      mac.speech.PauseSpeechAt(voice, where);
      wait(3);
      eq([said().at(-1), state().outputBusy, state().outputPaused, mac.speech.SpeechBusy()], [last, true, true, 1]);
      mac.speech.ContinueSpeech(voice);
      hear();
      eq(said().join(" "), LONG.replaceAll(".", ""));
    },
  );
}

claim("ContinueSpeech", "After a pause in mid-word, that word starts again", II3, () => {
  speaker();
  const said = words(LONG);
  say(LONG);
  until(said, "three");
  wait(0.1);
  mac.speech.PauseSpeechAt(voice, 0);
  eq(length(next(0.3).left), 0);
  mac.speech.ContinueSpeech(voice);
  hear();
  eq(said().slice(0, 5), ["One", "two", "three", "three", "four"]);
});

claim("ContinueSpeech", "It cancels a pause that has not yet come, and does nothing to a later one", II3, () => {
  speaker();
  say(LONG);
  mac.speech.PauseSpeechAt(voice, 2);
  mac.speech.ContinueSpeech(voice);
  wait(2.2);
  eq(state().outputPaused, false);
  mac.speech.ContinueSpeech(voice);
  mac.speech.PauseSpeechAt(voice, 0);
  eq(state().outputPaused, true);
});

claim("PauseSpeechAt", "If the buffer ends first, it pauses there", II3, () => {
  speaker();
  say("One two");
  mac.speech.PauseSpeechAt(voice, 2);
  wait(2);
  eq([state().outputBusy, state().outputPaused], [true, true]);
  mac.speech.ContinueSpeech(voice);
  wait(0.5);
  eq(mac.speech.SpeechBusy(), 0);
});

claim("DisposeSpeechChannel", "It stops speech without calling either done callback, and frees its memory", II3, () => {
  mac.speech.DisposeSpeechChannel(speaker());
  const free = mac.toolbox.FreeMem();
  speaker();
  const a = watch("tdcb"),
    b = watch("sdcb");
  say(LONG);
  wait(0.2);
  mac.speech.DisposeSpeechChannel(voice);
  eq([length(next(0.4).left), a.length, b.length], [0, 0, 0]);
  near(mac.toolbox.FreeMem(), free, 1200);
});

claim("Speech Channels", "Two channels speak at once, each with its own settings", II3, () => {
  const a = speaker();
  say(LONG);
  speaker();
  mac.speech.SetSpeechRate(voice, fix(300));
  say(LONG);
  wait(0.5);
  eq(mac.speech.SpeechBusy(), 2);
  ok(mac.speech.GetSpeechRate(a) !== fix(300));
  eq(hear().underruns, 0);
});

claim("Speech Channels", "Speech mixes with other sound", II3, () => {
  play(open(), sine(1.5, 3000, HZ, 10));
  mac.speech.SpeakString(VOICED);
  const h = next(0.5);
  ok(tone(h.left, 3000) > 500 && melody(h.left).length > 5);
});

claim("NewSpeechChannel", "Lack of memory gives memFullErr", II3, () => {
  mac.faults.fillHeap({});
  mac.faults.fillHeap({ system: true });
  eq(
    err(() => speaker()),
    -108,
  );
});
