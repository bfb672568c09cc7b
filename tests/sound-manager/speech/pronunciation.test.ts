import { describe, expect, test } from "vitest";
import { loadPronunciations } from "../../../bin/pronunciations.ts";
import { viewOf } from "../../../emulator/media/bytes.ts";
import { makeDictionary, readDictionary } from "../../../sound-manager/speech/text/dict-resource.ts";
import { letterToSound } from "../../../sound-manager/speech/text/letter-to-sound.ts";
import { Lexicon } from "../../../sound-manager/speech/text/lexicon.ts";
import { formatWord, parsePhonemes } from "../../../sound-manager/speech/text/phoneme-text.ts";
import { textToPhonemes } from "../../../sound-manager/speech/text/text-to-phonemes.ts";
import { readingState } from "./fixtures.ts";

const phonemes = (text, state = readingState()) => textToPhonemes(text, state);

test("the examples of table 4-3 have the book's phonemes", () => {
  expect(phonemes("bat bait about beet bet bit bite roses cot boot book bud boat bout boy")).toBe(
    "_b1AEt _b1EYt _AXb1AWt _b1IYt _b1EHt _b1IHt _b1AYt _r1OWzIXz _k1AAt _b1UWt _b1UHk _b1UXd _b1OWt _b1AWt _b1OY",
  );
  expect(phonemes("chin jump tang shin thin yet measure")).toBe("_C1IHn _J1UXmp _t1AEN _S1IHn _T1IHn _y1EHt _m1EHZAXr");
});

test.each([
  ["the dog, the owl", "~DAX _d1AOg , ~DIY _1AWl"],
  ["to record a record", "~tUW _rIXk1AOrd ~AX _r1EHkAXrd"],
  ["I read, have read", "~AY _r1IYd , ~hAEv _r1EHd"],
  ["A", "_1EY"],
  ["F.B.I", "_1EHf_b1IY_1AY"],
  ["MacPaint", "_m1AEk_p1EYnt"],
  ["VBLs", "_v1IY_b1IY_1EHlz"],
  ["reblogged", "_rIYbl1AOgd"],
  ["wavetables", "_w1EYvt2EYbAXlz"],
  ["[[char LTRL]]cat 4!", "_s1IY_1EY_t1IY _f1AOr_2EHksklAXm1EYSAXn_m1AArk"],
  ["[[nmbr LTRL]]12 [[nmbr NORM]]12", "_w1UXn_t1UW _tw1EHlv"],
  ["[[emph +]]a [[emph -]]cat sat", "+AX ~k1AEt _s1AEt"],
  ["Title\r\n\r\nText\r\nhere", "_t1AYtAXl . _t1EHkst _h1IYr"],
])("%j is %s", (text, expected) => {
  expect(phonemes(text)).toBe(expected);
});

test.each([
  ["blick", "bl1IHk"],
  ["snape", "sn1EYp"],
  ["knurch", "n1UXrC"],
  ["phlight", "fl1AYt"],
  ["wugged", "w1UXgd"],
  ["zorbation", "z2AOrb1EYSAXn"],
  ["throoming", "Tr1UWmIXN"],
])("the rules read %s as %s", (word, expected) => {
  expect(letterToSound(word)).toBe(expected);
});

test("the dictionary is loaded once, at the first word that needs it", () => {
  let loads = 0;
  const lexicon = new Lexicon(() => {
    loads++;
    return loadPronunciations();
  });
  phonemes("[[inpt PHON]]h1AY", { ...readingState(), lexicon });
  expect(loads).toBe(0);
  expect(phonemes("colonel yacht", { ...readingState(), lexicon })).toBe("_k1UXrnAXl _y1AAt");
  expect(loads).toBe(1);
});

test("without a dictionary, words are read by rule", () => {
  expect(phonemes("the cat sat", { ...readingState(), lexicon: new Lexicon() })).toBe("~DAX _k1AEt _s1AEt");
});

test("phonemic text keeps the marks of table 4-4", () => {
  const { words, invalid } = parsePhonemes("AEn=t2IH=sIX=p1EY=SAXn~//>>AA+\\<%@");
  expect(words.map(formatWord)).toEqual(["_AEn=t2IH=sIX=p1EY=SAXn", "~//>>AA", "+\\<%@"]);
  expect(invalid).toEqual([]);
  expect(parsePhonemes("hqAEx").invalid).toEqual([1, 4]);
});

describe("a 'dict' resource", () => {
  // biome-ignore format: a record a line
  const ONE_ENTRY = Uint8Array.from([
    0, 0, 0, 64, ..."dict", 0, 0, 0, 1, ...Array(26).fill(0), 0, 0, 0, 1,
    0, 22, 0, 0x21, 0, 2,
    0, 7, 0, 0x21, ..."CAT", 0,
    0, 8, 0, 0x22, ..."dAOg",
  ], (item) => (typeof item === "string" ? item.charCodeAt(0) : item));

  test("is written as the book lays it out", () => {
    expect(makeDictionary({ CAT: "dAOg" })).toEqual(ONE_ENTRY);
  });

  test("applies to whole words, in any case, with digits and periods", () => {
    const dictionary = readDictionary(makeDictionary({ CAT: "d1AOg", "R2.D2": "r1OWbAAt", Café: "t1IY" }));
    expect(phonemes("Cat, cat's cats r2.d2. CAFÉ", { ...readingState(), dictionary })).toBe(
      "_d1AOg , _d1AOgz _k1AEts _r1OWbAAt . _t1IY",
    );
  });

  test("is refused when it is cut anywhere", () => {
    for (let length = 0; length < ONE_ENTRY.length; length++) {
      const cut = ONE_ENTRY.slice(0, length);
      if (length >= 4) viewOf(cut).setUint32(0, length);
      expect(readDictionary(cut), `${length} bytes`).toBeUndefined();
    }
  });

  test.each([
    ["atom type", 4, 0x58],
    ["version", 11, 2],
    ["entry count", 41, 2],
    ["field length", 49, 99],
    ["phoneme", 60, 0x71],
  ])("is refused with a wrong %s", (_, offset, byte) => {
    expect(readDictionary(ONE_ENTRY.with(offset, byte))).toBeUndefined();
  });
});
