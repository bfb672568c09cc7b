// Inside Macintosh: Sound, chapter 4: embedded commands.
import { chars, fix, l, ostype, ptr, u32 } from "../rig/bytes.ts";
import { claimsOf } from "../rig/claim.ts";
import { hear, length, span } from "../rig/listening.ts";
import { eq, II3, mac, near, ok } from "../rig/machine.ts";
import { adjust, bare, errorsOf, setting, speaker, spoken, voice, watch } from "../rig/speech.ts";

const claim = claimsOf("IM 4");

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
