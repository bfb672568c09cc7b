// Inside Macintosh: Sound, chapter 4: callbacks and status.
import { bytes, chars, hex, l, poke, ptr, u32, zeros } from "../rig/bytes.ts";
import { wait } from "../rig/channels.ts";
import { claimsOf } from "../rig/claim.ts";
import { hear, length, span } from "../rig/listening.ts";
import { eq, II2, II3, mac, ok } from "../rig/machine.ts";
import { adjust, LONG, say, speaker, spoken, state, voice, watch, words } from "../rig/speech.ts";

const claim = claimsOf("IM 4");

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
  // MOVE.L A5,out; MOVEA.L (SP)+,A0; ADDQ.L #8,SP; JMP (A0)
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
