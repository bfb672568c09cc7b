// Inside Macintosh: Sound, chapter 4.
import * as macsnd from "macsnd";
import {
  bytes,
  chars,
  deref,
  filled,
  fix,
  handle,
  hex,
  l,
  ostype,
  poke,
  ptr,
  s16,
  text,
  u32,
  w,
  zeros,
} from "./rig/bytes.ts";
import { gestalt, open, play, timed, wait } from "./rig/channels.ts";
import { claimsOf } from "./rig/claim.ts";
import { hear, length, level, next, span, tone } from "./rig/listening.ts";
import { about, eq, err, II2, II3, II6, mac, near, ok, PLUS2, RATE } from "./rig/machine.ts";
import { HZ, sampled, sine, stdHeader } from "./rig/sounds.ts";
import { find } from "./sound-components.ts";

const claim = claimsOf("IM 4");

let voice = 0;
function speaker(spec = 0) {
  voice = mac.speech.NewSpeechChannel(spec);
  return voice;
}
const say = (words, flags = 0) => eq(mac.speech.SpeakBuffer(voice, words, flags), 0);
const spoken = (words, flags) => {
  say(words, flags);
  return hear().left;
};
const phonemes = (words) => mac.speech.TextToPhonemes(voice, words);
const bare = (words) => phonemes(words).replace(/\[\[.*?\]\]|[^A-Za-z]/g, "");
const setting = (selector) => {
  const at = ptr(32);
  eq(mac.speech.GetSpeechInfo.exact(voice, selector, at), 0);
  return at;
};
const adjust = (selector, data) => mac.speech.SetSpeechInfo.exact(voice, selector, ptr(data));
const state = () => mac.speech.GetSpeechInfo(voice, "stat");
const watch = (selector) => {
  const log = [];
  eq(
    mac.speech.SetSpeechInfo(voice, selector, (_, refCon, a, b) => void log.push({ at: mac.seconds, refCon, a, b })),
    0,
  );
  return log;
};
const words = (source) => {
  const log = watch("wdcb");
  return () => log.map(({ a, b }) => source.slice(a, a + b));
};
const errorsOf = (source) => {
  const log = watch("ercb");
  spoken(source);
  return log.map((e) => e.a);
};
/** The pitch of each voiced 40 ms, as a MIDI value, by autocorrelation. */
function melody(x) {
  const y = filled(Float32Array, x.length >> 2, (i) => x[4 * i] + x[4 * i + 1] + x[4 * i + 2] + x[4 * i + 3]),
    rate = RATE / 4,
    out = [];
  const energy = new Float64Array(y.length + 1);
  for (let i = 0; i < y.length; i++) energy[i + 1] = energy[i] + y[i] * y[i];
  for (let at = 0; at + 640 < y.length; at += 220) {
    const r = [];
    let best = 0;
    const power = energy[at + 440] - energy[at];
    for (let lag = 25; lag < 190 && power > 4e8; lag++) {
      let s = 0;
      for (let i = at; i < at + 440; i++) s += y[i] * y[i + lag];
      r[lag] = s / Math.sqrt(power * (energy[at + lag + 440] - energy[at + lag]));
      best = Math.max(best, r[lag]);
    }
    if (best > 0.8)
      out.push(60 + 12 * Math.log2(rate / r.findIndex((v, k) => v >= 0.93 * best && !(r[k + 1] > v)) / 261.625));
  }
  return out;
}
const quantile = (v, q) => [...v].sort((a, b) => a - b)[Math.floor(q * (v.length - 1))];
const median = (v) => quantile(v, 0.5),
  ending = (x) => median(melody(x).slice(-4)),
  range = (x) => {
    const v = melody(x);
    return quantile(v, 0.9) - quantile(v, 0.1);
  };
const VOICED = "We were away a year ago",
  LONG = "One two three four. Five six seven eight. Nine ten.";
/** Figures 4-5 to 4-7. */
function dictionary(entries, type = 0x21) {
  const field = (kind, s) => [...w(4 + s.length), ...w(kind), ...chars(s), ...(s.length & 1 ? [0xee] : [])];
  const body = Object.entries(entries).flatMap(([word, sound]) => {
    const f = [...field(0x21, word), ...field(0x22, sound)];
    return [...w(6 + f.length), ...w(type), ...w(2), ...f];
  });
  return handle(
    bytes(l(42 + body.length), chars("dict"), l(1), zeros(6), l(0), zeros(16), l(Object.keys(entries).length), body),
  );
}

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
claim("GetIndVoice", "Indexes run from 1 to CountVoices, with voiceNotFound outside", II3, () => {
  const n = mac.speech.CountVoices();
  eq(
    [0, 1, n, n + 1].map((i) => err(() => mac.speech.GetIndVoice(i))),
    [-244, 0, 0, -244],
  );
});
claim(
  "GetVoiceDescription",
  "The record has 362 bytes, the voice's own spec, a name, a gender, and zeros in the reserved fields",
  II3,
  () => {
    const v = mac.speech.GetIndVoice(2),
      d = mac.speech.GetVoiceDescription(v);
    eq([d.length, d.voice, [...d.reserved]], [362, v, [0, 0, 0, 0]]);
    ok(d.name && d.gender <= 2);
  },
);
claim("GetVoiceDescription", "No more than infoLength bytes are written, and length says how many", II3, () => {
  const at = ptr(zeros(362).fill(0xee));
  eq(mac.speech.GetVoiceDescription.exact(0, at, 40), 0);
  eq([u32(at), mac.memory.read8(at + 40)], [40, 0xee]);
});
claim("GetVoiceDescription", "With no record it only checks the voice", II3, () =>
  eq(
    [
      mac.speech.GetVoiceDescription.exact(mac.speech.GetIndVoice(1), 0, 362),
      mac.speech.GetVoiceDescription.exact(mac.speech.MakeVoiceSpec("None", 1), 0, 362),
    ],
    [0, -244],
  ),
);
claim(
  "GetVoiceInfo",
  "soVoiceDescription mimics GetVoiceDescription, within the length that the caller set",
  II3,
  () => {
    const at = ptr(zeros(362).fill(0xee));
    mac.memory.write32(at, 80);
    eq(mac.speech.GetVoiceInfo(0, "info", at), 0);
    eq(
      [text(at + 17, mac.memory.read8(at + 16)), mac.memory.read8(at + 80)],
      [mac.speech.GetVoiceDescription().name, 0xee],
    );
  },
);
claim("GetVoiceInfo", "soVoiceFile names a file that holds the voice's resource", II3, () => {
  const at = ptr(72);
  eq(mac.speech.GetVoiceInfo(0, "fref", at), 0);
  const name = text(at + 7, mac.memory.read8(at + 6));
  err(() => mac.toolbox.OpenResFile(name));
  ok(mac.toolbox.GetResource("ttvd", s16(at + 70)), `no 'ttvd' ${s16(at + 70)} in "${name}"`);
});
claim("Listing 4-3", "There is a boy's voice to find, and it sounds higher than the default", II3, () => {
  const boy = Array.from({ length: mac.speech.CountVoices() }, (_, i) =>
    mac.speech.GetVoiceDescription(mac.speech.GetIndVoice(i + 1)),
  ).find((d) => d.age < 16 && d.gender === 1);
  speaker();
  const a = median(melody(spoken(VOICED)));
  speaker(boy.voice);
  ok(median(melody(spoken(VOICED))) > a + 5);
});
claim("NewSpeechChannel", "An unknown voice gives voiceNotFound", II3, () =>
  eq(
    err(() => speaker(mac.speech.MakeVoiceSpec("None", 1))),
    -244,
  ),
);
claim("soCurrentVoice", "It changes the voice, and a voice of an unknown synthesizer is refused", II3, () => {
  speaker();
  const a = median(melody(spoken(VOICED))),
    v = mac.speech.GetIndVoice(2);
  eq(adjust("cvox", [...chars(v.creator), ...l(v.id)]), 0);
  ok(Math.abs(median(melody(spoken(VOICED))) - a) > 3);
  ok([-244, -245].includes(adjust("cvox", [...chars("None"), ...l(1)])));
});
for (const p of [40, 46, 58])
  claim("Speech Attributes", `With no modulation, a pitch of ${p} is a monotone at that MIDI note`, II3, () => {
    speaker();
    mac.speech.SetSpeechPitch(voice, fix(p));
    adjust("pmod", l(0));
    const x = spoken(VOICED);
    near(median(melody(x)), p, 0.3);
    ok(range(x) < 0.5, range(x));
    eq([mac.speech.GetSpeechPitch(voice), u32(setting("pbas"))], [fix(p), fix(p)]);
  });
claim("Speech Attributes", "A pitch of 46 with a modulation of 2 stays within 44 to 48", II3, () => {
  speaker();
  const v = melody(spoken(`[[pbas 46; pmod 2]] Were you [[emph +]] really away? ${VOICED}!`));
  ok(quantile(v, 0.03) > 43.7 && quantile(v, 0.97) < 48.3, [quantile(v, 0.03), quantile(v, 0.97)]);
});
claim("Speech Attributes", "A change of pitch takes effect in mid-word", II3, () => {
  speaker();
  adjust("pmod", l(0));
  say("[[inpt PHON]]>>>>>>>>1AA>>>>>>>>AA");
  wait(0.15);
  mac.speech.SetSpeechPitch(voice, fix(57));
  near(ending(hear().left), 57, 0.5);
});
const PROSE = "The quick brown fox jumps over the lazy dog, and then it runs back home to rest for a while.";
for (const rate of [100, 180, 360])
  claim("Speech Attributes", `A rate of ${rate} is about that many words a minute`, II3, () => {
    speaker();
    mac.speech.SetSpeechRate(voice, fix(rate));
    about((20 * 60) / length(spoken(PROSE)), rate, 0.15);
  });
claim("Adjusting Speech Attributes", "A rate out of reach becomes the nearest that can be had", II3, () => {
  speaker();
  eq(mac.speech.SetSpeechRate(voice, fix(60000)), 0);
  const r = mac.speech.GetSpeechRate(voice);
  ok(r >= fix(300) && r < fix(60000), r);
});
claim("Listing 4-4", "Doubling the pitch and the rate succeeds and still speaks", II3, () => {
  speaker();
  eq(
    [
      mac.speech.SetSpeechPitch(voice, 2 * mac.speech.GetSpeechPitch(voice)),
      mac.speech.SetSpeechRate(voice, 2 * mac.speech.GetSpeechRate(voice)),
    ],
    [0, 0],
  );
  ok(length(spoken("This is the new pitch and rate.")) > 0.6);
});
claim("soVolume", "It is linear in amplitude, and 0 is silence", II3, () => {
  speaker();
  const v = [1, 0.5, 0].map((x) => {
    adjust("volm", l(fix(x)));
    return level(spoken(VOICED));
  });
  about(v[1] / v[0], 0.5, 0.06);
  ok(v[2] < 30);
});
claim("soReset", "It restores rate, pitch, volume and the modes", II3, () => {
  speaker();
  const all = () => ["rate", "pbas", "pmod", "volm", "char", "nmbr", "inpt"].map((s) => u32(setting(s))),
    before = all();
  spoken("[[rate 300; pbas 60; pmod 1; volm 0.2; char LTRL; nmbr LTRL; inpt PHON]]AA");
  ok(
    all().every((v, i) => v !== before[i]),
    all(),
  );
  eq(mac.speech.SetSpeechInfo.exact(voice, "rset", 0), 0);
  eq(all(), before);
});
claim("Table 4-2: rset", "It restores the attributes", II3, () => {
  speaker();
  const r = mac.speech.GetSpeechRate(voice);
  spoken("[[rate 300]] a [[rset 0]] b");
  eq(mac.speech.GetSpeechRate(voice), r);
});
for (const [selector, a, b, want] of [
  ["rate", "200", "+20.5", 220.5],
  ["pbas", "50", "-2", 48],
  ["pmod", "3", "+1", 4],
  ["volm", "0.3", "+0.1", 0.4],
])
  claim(`Table 4-2: ${selector}`, "A bare value is absolute and a signed one relative", II3, () => {
    speaker();
    spoken(`[[${selector} ${a}]] a [[${selector}   ${b}]] b`);
    near(u32(setting(selector)), fix(want), 2);
  });
claim("Table 4-2: rate", "The sign may stand apart from the number, as the syntax has it", II3, () => {
  speaker();
  eq(errorsOf("[[rate 200; rate + 20]] a"), []);
  eq(mac.speech.GetSpeechRate(voice), fix(220));
});
claim("Table 4-2: pbas", "Pitches from 1 to 127 are valid", II3, () => {
  speaker();
  eq(errorsOf("[[pbas 1.0]] a [[pbas 127]] a"), []);
});
claim("Table 4-2: char", "LTRL spells words, and numbers too", II3, () => {
  speaker();
  eq(bare("[[char LTRL]]cat 12"), "sIYEYtIYwUXntUW");
});
claim("Table 4-2: char", "LTRL speaks symbols too", II3, () => {
  speaker();
  eq(
    [..."#*,.?;(-/"].filter((c) => bare(`[[char LTRL]]${c}`).length < 3),
    [],
  );
});
claim("Table 4-2: nmbr", "12 is twelve, or with LTRL one two", II3, () => {
  speaker();
  eq([bare("12"), bare("[[nmbr LTRL]]12")], [bare("twelve"), bare("one two")]);
});
claim("soCharacterMode", "The three mode selectors act as the commands do, and TextToPhonemes heeds them", II3, () => {
  speaker();
  adjust("nmbr", chars("LTRL"));
  eq(bare("12"), "wUXntUW");
  adjust("char", chars("LTRL"));
  eq(bare("cat"), "sIYEYtIY");
  adjust("char", chars("NORM"));
  adjust("inpt", chars("PHON"));
  eq(bare("kAEt"), "kAEt");
});
claim("SetSpeechInfo", "A bad mode gives paramErr, and an unknown selector siUnknownInfoType", II3, () => {
  speaker();
  eq(
    [adjust("char", chars("What")), adjust("What", l(0)), mac.speech.GetSpeechInfo.exact(voice, "What", ptr(8))],
    [-50, -231, -231],
  );
});
claim("Table 4-2: cmnt", "Everything up to the end delimiter is comment, semicolons included", II3, () => {
  speaker();
  const r = mac.speech.GetSpeechRate(voice);
  eq(errorsOf("[[cmnt note; rate 400]] a"), []);
  eq(mac.speech.GetSpeechRate(voice), r);
});
claim("Table 4-2: dlim", "New delimiters hold from the end of the list", II3, () => {
  speaker();
  eq(errorsOf("[[dlim { } ; rate 222]] a {pbas 50} b"), []);
  eq([mac.speech.GetSpeechRate(voice), mac.speech.GetSpeechPitch(voice)], [fix(222), fix(50)]);
});
claim("Table 4-2: dlim", "Empty delimiters are an error", II3, () => {
  speaker();
  eq(errorsOf("[[dlim]] a").length, 1);
});
claim("soCommandDelimiter", "One character and a NIL is a delimiter, and two NILs turn commands off", II3, () => {
  speaker();
  adjust("dlim", [60, 0, 62, 0]);
  spoken("<rate 222> a");
  eq(mac.speech.GetSpeechRate(voice), fix(222));
  adjust("dlim", [0, 0, 0, 0]);
  ok(bare("[[rate 300]]").includes("rEYt"));
});
claim("Table 4-2: slnc", "It adds that many milliseconds", II3, () => {
  speaker();
  near(length(spoken("one [[slnc 900]] two")) - length(spoken("one [[slnc 100]] two")), 0.8, 0.08);
});
claim("Table 4-2: emph", "+ lengthens the next word and - shortens it", II3, () => {
  speaker();
  const log = watch("wdcb"),
    v = ["[[emph -]]", "", "[[emph +]]"].map((e) => {
      spoken(`We saw ${e} nine men there.`);
      return log.at(-2).at - log.at(-3).at;
    });
  ok(v[0] < v[1] && v[1] < v[2], v);
});
claim("Table 4-1", "A 32-bit value may be decimal, hexadecimal in either style, or four characters", II3, () => {
  speaker();
  const log = watch("sycb");
  spoken("[[sync 4294967295]] a [[sync $1A22]] b [[sync 0x1A22]] c [[sync Mark]] d");
  eq(
    log.map((e) => e.a >>> 0),
    [0xffffffff, 0x1a22, 0x1a22, ostype("Mark")],
  );
});
claim("Table 4-2: sync", "The callback comes as the next word begins to sound", II3, () => {
  speaker();
  const log = watch("sycb");
  hear(0.01);
  const t = mac.seconds,
    x = spoken("[[slnc 600; sync 1]] apple");
  near(log[0].at - t, span(x)[0], 0.05);
});
claim("Synchronization Callback", "A sync at the very end of the text is delivered", II3, () => {
  speaker();
  const log = watch("sycb");
  spoken("The end. [[sync 7]]");
  eq(
    log.map((e) => e.a),
    [7],
  );
});
claim("soRecentSync", "It is 0 at first, then the latest message", II3, () => {
  speaker();
  eq(u32(setting("sync")), 0);
  spoken("[[sync 5]] a [[sync 6]] b");
  eq(u32(setting("sync")), 6);
});
claim("Table 4-2: vers", "Version 1 is accepted, as is an xtnd for another synthesizer", II3, () => {
  speaker();
  eq(errorsOf("[[vers $00000001]] [[xtnd Othr 1 2]] a"), []);
});
for (const [source, codes, name] of [
  ["[[inpt WHAT]]", [-245], "badParmVal"],
  ["[[rate fast]]", [-245, -246], "badParmVal or badCmdText"],
  ["[[zzzz 1]]", [-247], "unimplCmd"],
  ["[[rate]]", [-252], "badParmCount"],
  ["[[rate 1 2]]", [-252], "badParmCount"],
  ["[[rate 100", [-246], "badCmdText"],
])
  claim("Embedded command errors", `${source} reports ${name}, once`, II3, () => {
    speaker();
    const e = errorsOf(`a ${source}`);
    ok(e.length === 1 && codes.includes(e[0]), e);
  });
claim("soErrors", "It gives the count, the first and the last with their places, and then is clear", II3, () => {
  speaker();
  spoken("one [[zzzz]] two [[rate]] three [[inpt WHAT]]");
  const e = mac.speech.GetSpeechInfo(voice, "erro");
  eq([e.count, e.oldest, e.newest], [3, -247, -245]);
  near(e.oldPos, 7, 4);
  near(e.newPos, 38, 6);
  eq(mac.speech.GetSpeechInfo(voice, "erro").count, 0);
});
claim(
  "Examples of Embedded Commands",
  "The book's example, with a command broken across lines, has no errors",
  II3,
  () => {
    speaker();
    eq(
      errorsOf(
        "[[emph -; pmod +1; pbas +1]] Good morning! [[pmod -1; pbas -1]] It has been [[emph\r-]] adopted. [[volm 0.3 ; rate 165]] At 4pm.",
      ),
      [],
    );
  },
);
claim("Phonemic Representation", "Text and phonemes can be mixed", II3, () => {
  speaker();
  const log = watch("phcb");
  spoken("I am [[inpt PHON]]mAYkAXl[[inpt TEXT]], too.");
  ok(
    log
      .map((e) => e.a)
      .join(" ")
      .includes("28 9 26 5 27"),
  );
});
const SYMBOLS =
  "% @ AE EY AO AX IY EH IH AY IX AA UW UH UX OW AW OY b C d D f g h J k l m n N p r s S t T v w y z Z".split(" ");
claim(
  "Table 4-3",
  "soPhonemeSymbols lists the 42 symbols with their opcodes, and examples with a highlight",
  II3,
  () => {
    speaker();
    const at = deref(u32(setting("phsy"))),
      all = Array.from({ length: s16(at) }, (_, i) => macsnd.PhonemeInfo.copy(mac.memory, at + 2 + 54 * i));
    eq(
      all.map((p) => [p.opcode, p.phStr]),
      SYMBOLS.map((s, i) => [i, s]),
    );
    eq(all[2].exampleStr.slice(all[2].hiliteStart, all[2].hiliteEnd), "a");
  },
);
claim("Table 4-3", "The phoneme callback gives each symbol's opcode", II3, () => {
  speaker();
  const log = watch("phcb");
  spoken(`[[inpt PHON]]${SYMBOLS.slice(1).join(" ")}`);
  eq(log.map((e) => e.a).filter(Boolean), SYMBOLS.map((_, i) => i).slice(1));
});
claim("Table 4-3", "Each example word converts with the symbol that it is the example of", II3, () => {
  speaker();
  const examples =
    "bat bait caught about beet bet bit bite roses cot boot book bud boat bout boy bin chin din them fin gain hat jump kin limb mat nat tang pin ran sin shin tin thin van wet yet zen measure".split(
      " ",
    );
  eq(
    examples.filter(
      (word, i) =>
        !bare(word)
          .match(/[AEIOU][A-Z]|./g)
          .includes(SYMBOLS[i + 2]),
    ),
    [],
  );
});
claim("Table 4-4", "> lengthens and < shortens, cumulatively, silence too", II3, () => {
  speaker();
  const v = ["<<", "<", "", ">", ">>"].map((k) => length(spoken(`[[inpt PHON]]m${k}1AAm`)));
  ok(
    v.every((x, i) => !i || x > v[i - 1]),
    v,
  );
  ok(length(spoken("mAA>>%mAA")) > length(spoken("mAA%mAA")) + 0.02);
});
claim("Table 4-4", "/ raises the pitch and \\ lowers it", II3, () => {
  speaker();
  const v = ["\\\\", "", "//"].map((k) => {
    const m = melody(spoken(`[[inpt PHON]]mAAmAAm${k}>>AA`, 1));
    return median(m.slice(-5)) - median(m.slice(0, 8));
  });
  ok(v[0] < v[1] - 0.5 && v[2] > v[1] + 0.5, v);
});
claim("Table 4-4", "The examples with stress and syllable marks are valid", II3, () => {
  speaker();
  eq(errorsOf("[[inpt PHON]]AEnt2IHsIXp1EYSAXn ~AEn=t2IH=sIX=p1EY=SAXn +_h1AAl2OW_w1IYn @"), []);
});
claim(
  "Table 4-5",
  "The pitch falls at a period, more at an exclamation, and rises at a comma, a semicolon and a question",
  II3,
  () => {
    speaker();
    const v = Object.fromEntries([..."!.,;?"].map((k) => [k, ending(spoken(VOICED + k))]));
    ok(v["!"] <= v["."] + 0.3 && v[","] > v["."] + 1 && v[";"] > v["."] + 1 && v["?"] > v["."] + 2, v);
  },
);
for (const mark of [",", ":", ";", " -", "...", ".", " ("])
  claim("Table 4-5", `There is a pause at "${mark.trim()}"`, II3, () => {
    speaker();
    const log = watch("wdcb"),
      gap = (k) => {
        spoken(`nine${k} Men`);
        return log.at(-1).at - log.at(-2).at;
      };
    ok(gap(mark) > gap("") + 0.05);
  });
claim("Table 4-5", "Parentheses narrow the range of pitch", II3, () => {
  speaker();
  const v = [range(spoken(`${VOICED},`)), range(spoken(`(${VOICED},)`))];
  ok(v[1] < 0.85 * v[0], v);
});
claim(
  "Word Callback",
  "It gives each word's place and length, with the reference constant, and NIL turns it off",
  II3,
  () => {
    speaker();
    const source = 'Hi, [[emph +]] "big" world.',
      log = watch("wdcb");
    mac.speech.SetSpeechInfo.exact(voice, "refc", 777);
    spoken(source);
    eq(
      log.map((e) => [e.refCon, source.substr(e.a, e.b)]),
      [
        [777, "Hi"],
        [777, "big"],
        [777, "world"],
      ],
    );
    mac.speech.SetSpeechInfo.exact(voice, "wdcb", 0);
    spoken("a");
    eq(log.length, 3);
  },
);
claim("soCurrentA5", "A callback runs with that A5", II3, () => {
  speaker();
  const out = ptr(4);
  mac.speech.SetSpeechInfo.exact(voice, "myA5", 0x123456);
  mac.speech.SetSpeechInfo.exact(voice, "sdcb", ptr(bytes(hex("23cd"), l(out), hex("205f 508f 4ed0"))));
  spoken("a");
  eq(u32(out), 0x123456);
});
const textDone = (routine) => mac.speech.SetSpeechInfo(voice, "tdcb", routine);
claim(
  "Implementing Callback Procedures",
  "Text-done comes before speech-done, which comes after the last sound",
  II3,
  () => {
    speaker();
    let early: unknown;
    textDone((_, __, buf) => {
      early = mac.seconds;
      buf.value = 0;
    });
    const log = watch("sdcb");
    hear(0.01);
    const t = mac.seconds,
      x = spoken("One two.");
    eq(log.length, 1);
    ok(early < log[0].at && log[0].at - t >= span(x)[1] - 0.01);
  },
);
claim("Text-Done Callback", "It may supply the next buffer", II3, () => {
  speaker();
  const more = [ptr(chars("three four"))],
    log = watch("wdcb"),
    over = watch("sdcb");
  textDone((_, __, buf, n) => {
    buf.value = more.pop() ?? 0;
    n.value = 10;
  });
  spoken("One two", 1);
  eq([log.map((e) => e.b), over.length], [[3, 3, 5, 4], 1]);
});
claim("Text-Done Callback", "If it changes nothing, the buffer is spoken again", II3, () => {
  speaker();
  let n = 0;
  const log = watch("wdcb");
  textDone((_, __, buf) => {
    if (++n === 2) buf.value = 0;
  });
  spoken("One two");
  eq(log.length, 4);
});
claim("Text-Done Callback", "After it, the text may be overwritten", II3, () => {
  speaker();
  const at = ptr(chars(LONG)),
    said = words(LONG);
  textDone((_, __, buf) => {
    poke(at, zeros(LONG.length).fill(32));
    buf.value = 0;
  });
  mac.speech.SpeakText(voice, at, LONG.length);
  hear();
  eq(said().length, 10);
});
claim("soStatus", "inputBytesLeft falls to 0, and phonemeCode follows the speech", II3, () => {
  speaker();
  say(LONG);
  const left = [],
    codes = new Set();
  for (let i = 0; i < 50; i++) {
    const s = state();
    left.push(s.inputBytesLeft);
    codes.add(s.phonemeCode);
    wait(0.1);
  }
  ok(left[0] > 0 && left.at(-1) === 0 && left.every((v, i) => !i || v <= left[i - 1]) && codes.size > 8, left);
});
claim("soSynthType", "The type is 'ttsc', and the maker is the voices' creator", II3, () => {
  speaker();
  const v = mac.speech.GetSpeechInfo(voice, "vers");
  eq([v.synthType, v.synthManufacturer], ["ttsc", mac.speech.GetIndVoice(1).creator]);
});
claim("Speech Version Information", "synthFlags shows which of the three control flags are active", II3, () => {
  speaker();
  say(LONG, 5);
  eq(mac.speech.GetSpeechInfo(voice, "vers").synthFlags & 7, 5);
});
claim("soSynthExtension", "Another synthesizer's extension gives siUnknownInfoType", II3, () => {
  speaker();
  eq(adjust("xtnd", chars("Othr..")), -231);
});
claim("TextToPhonemes", "It resizes the handle, reports the length, and makes no callbacks", II3, () => {
  speaker();
  const logs = ["wdcb", "phcb", "sycb", "ercb", "sdcb"].map(watch),
    h = handle([]),
    s = "one [[sync 1; zzzz]] two",
    n = mac.speech.TextToPhonemes(voice, ptr(chars(s)), s.length, h);
  wait(0.3);
  ok(n > 6 && mac.toolbox.GetHandleSize(h) >= n);
  eq(logs.flat(), []);
});
claim("TextToPhonemes", "A NIL handle gives nilHandleErr", II3, () => {
  speaker();
  eq(
    err(() => mac.speech.TextToPhonemes(voice, ptr(chars("a")), 1, 0)),
    -109,
  );
});
claim("TextToPhonemes", "Its result, spoken as phonemes, gives the phonemes of the text", II3, () => {
  speaker();
  const log = watch("phcb"),
    s = "Dr. Smith paid $3.50, didn't he?",
    p = phonemes(s);
  spoken(s);
  const first = log.splice(0).map((e) => e.a);
  spoken(`[[inpt PHON]]${p}`);
  eq(
    log.map((e) => e.a),
    first,
  );
});
claim(
  "Listing 4-10",
  "A dictionary in the book's format overrides words, whatever their case, and may be released",
  II3,
  () => {
    speaker();
    const h = dictionary({ ROOSEVELT: "_1EHf_d1IY_1AAr", WEDNESDAY: "_m1IHd_w1IYk" });
    eq(mac.speech.UseDictionary(voice, h), 0);
    poke(deref(h), zeros(mac.toolbox.GetHandleSize(h)));
    mac.toolbox.DisposeHandle(h);
    eq(bare("Wednesday, Roosevelt."), "mIHdwIYkEHfdIYAAr");
  },
);
claim("UseDictionary", "The last installed is searched first, and only on its own channel", II3, () => {
  speaker();
  mac.speech.UseDictionary(voice, dictionary({ CAT: "dAOg", COW: "mUW" }));
  mac.speech.UseDictionary(voice, dictionary({ CAT: "fIHS" }));
  eq(bare("cat cow"), "fIHSmUW");
  speaker();
  eq(bare("cat"), "kAEt");
});
claim(
  "The Dictionary Resource",
  "An abbreviation entry works like a pronunciation, and a null entry is skipped",
  II3,
  () => {
    speaker();
    eq(
      [
        mac.speech.UseDictionary(voice, dictionary({ QTY: "fIHS" }, 0x22)),
        mac.speech.UseDictionary(voice, dictionary({ CAT: "dAOg" }, 0)),
      ],
      [0, 0],
    );
    eq(bare("qty cat"), "fIHSkAEt");
  },
);
for (const word of ["Dr.", "R2D2", "AT&T", "C++", "e-mail", "911", "O'Neil"])
  claim("Including Pronunciation Dictionaries", `The dictionary is searched first, even for ${word}`, II3, () => {
    speaker();
    mac.speech.UseDictionary(voice, dictionary({ [word.toUpperCase()]: "fIHS" }, word.endsWith(".") ? 0x22 : 0x21));
    eq(bare(`see ${word} now`), "sIYfIHSnAW");
  });
claim("UseDictionary", "A damaged dictionary gives badDictFormat", II3, () => {
  speaker();
  eq(mac.speech.UseDictionary(voice, handle(zeros(60).fill(7))), -246);
});
claim("Speech Attributes", "A change of rate takes effect during a buffer", II3, () => {
  speaker();
  const whole = length(spoken(LONG));
  say(LONG);
  wait(0.3);
  mac.speech.SetSpeechRate(voice, fix(400));
  ok(length(hear().left) < 0.65 * whole);
});
claim("SpeechBusy", "It and the rate calls may be used at interrupt time", II2, () => {
  speaker();
  const seen = [];
  mac.speech.SetSpeechInfo(voice, "wdcb", () => {
    seen.push(mac.speech.SpeechBusy());
    mac.speech.SetSpeechRate(voice, mac.speech.GetSpeechRate(voice));
  });
  mac.speech.SetSpeechInfo(voice, "sdcb", () => void mac.speech.SpeechBusy());
  spoken("One two");
  eq(seen, [1, 1]);
});
claim("Error Callback", "The callback itself can read soErrors", II3, () => {
  speaker();
  let e: unknown;
  mac.speech.SetSpeechInfo(voice, "ercb", () => {
    e = mac.speech.GetSpeechInfo(voice, "erro");
  });
  spoken("a [[zzzz]] b");
  eq([e.count, e.newest], [1, -247]);
});
claim("soTextDoneCallBack", "A sentence split between two buffers is spoken without a break", II3, () => {
  speaker();
  const whole = length(spoken("We were away a year ago.")),
    more = [ptr(chars(" a year ago."))];
  textDone((_, __, buf, n, flags) => {
    buf.value = more.pop() ?? 0;
    n.value = 12;
    flags.value = 0;
  });
  ok(length(spoken("We were away", 1)) < whole + 0.1);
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
claim("Table 4-4", "~, _ and + give a word rising prominence", II3, () => {
  speaker();
  const log = watch("wdcb"),
    v = ["~", "_", "+"].map((k) => {
      spoken(`[[inpt PHON]]_wIY ${k}n1AYn _m1EHn`);
      return log.at(-1).at - log.at(-2).at;
    });
  ok(v[0] < v[1] && v[1] < v[2], v);
});
claim("Table 4-5", "& between phonemic words adds no silence", II3, () => {
  speaker();
  ok(length(spoken("[[inpt PHON]]_n1AYn & _m1EHn")) <= length(spoken("_n1AYn _m1EHn")) + 0.01);
});
