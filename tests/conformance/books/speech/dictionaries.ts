// Inside Macintosh: Sound, chapter 4: pronunciation dictionaries.
import { deref, handle, poke, zeros } from "../rig/bytes.ts";
import { claimsOf } from "../rig/claim.ts";
import { eq, II3, mac } from "../rig/machine.ts";
import { bare, dictionary, speaker, voice } from "../rig/speech.ts";

const claim = claimsOf("IM 4");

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
