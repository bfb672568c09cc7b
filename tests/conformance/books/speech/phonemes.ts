// Inside Macintosh: Sound, chapter 4: phonemes and prosody.
import * as macsnd from "macsnd";
import { chars, deref, handle, ptr, s16, u32 } from "../rig/bytes.ts";
import { wait } from "../rig/channels.ts";
import { claimsOf } from "../rig/claim.ts";
import { length } from "../rig/listening.ts";
import { eq, err, II3, mac, ok } from "../rig/machine.ts";
import {
  bare,
  ending,
  errorsOf,
  median,
  melody,
  phonemes,
  range,
  setting,
  speaker,
  spoken,
  VOICED,
  voice,
  watch,
} from "../rig/speech.ts";

const claim = claimsOf("IM 4");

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
