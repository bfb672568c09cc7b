import { dictionary } from "cmu-pronouncing-dictionary";
import { expect, test } from "vitest";
import { loadPronunciations } from "../../../bin/pronunciations.ts";
import { fromArpabet } from "../../../sound-manager/speech/text/arpabet.ts";
import { letterToSound } from "../../../sound-manager/speech/text/letter-to-sound.ts";
import { parsePhonemes } from "../../../sound-manager/speech/text/phoneme-text.ts";

const SAMPLE = Object.keys(dictionary).filter((word, index) => index % 20 === 7 && /^[a-z]+$/.test(word));

/** Without stress, which is all that tells AX from UX and IX from IH. */
function phonemes(text) {
  return (
    text
      .replace(/\d/g, "")
      .replaceAll("UX", "AX")
      .replaceAll("IX", "IH")
      .match(/[AEIOU][A-Z]|./g) ?? []
  );
}

function edits(from, to) {
  let row = [...Array(to.length + 1).keys()];
  for (const [i, item] of from.entries()) {
    const next = [i + 1];
    for (const [j, other] of to.entries())
      next.push(Math.min(row[j] + Number(item !== other), row[j + 1] + 1, next[j] + 1));
    row = next;
  }
  return row.at(-1);
}

test("searching the dictionary's text finds what importing it does", () => {
  const lookUp = loadPronunciations();
  expect(SAMPLE.filter((word) => lookUp(word) !== dictionary[word])).toEqual([]);
});

test("every entry is valid phonemic text", () => {
  expect(Object.values(dictionary).filter((entry) => parsePhonemes(fromArpabet(entry)).invalid.length > 0)).toEqual([]);
});

test("the letter-to-sound rules agree with the dictionary on most phonemes", () => {
  let [wrong, total] = [0, 0];
  for (const word of SAMPLE) {
    const expected = phonemes(fromArpabet(dictionary[word]));
    wrong += edits(expected, phonemes(letterToSound(word)));
    total += expected.length;
  }
  console.log(
    `letter-to-sound: ${(100 - (100 * wrong) / total).toFixed(1)}% of the phonemes of ${SAMPLE.length} words`,
  );
  expect(wrong / total).toBeLessThan(0.15);
});
