import fc from "fast-check";
import { expect, test } from "vitest";
import { asSpeechText, plainLetters } from "../../../sound-manager/speech/text/characters.ts";
import { readingAt } from "../../../sound-manager/speech/text/normalize.ts";
import { cardinal } from "../../../sound-manager/speech/text/numbers.ts";

function read(written, literalNumbers = false) {
  const text = plainLetters(asSpeechText(written));
  const parts = [];
  for (let at = 0; at < text.length; ) {
    const { length, words, mark } = readingAt(text, at, literalNumbers);
    parts.push(words, mark ?? "");
    at += length;
  }
  return parts.join(" ").trim().replace(/ +/g, " ");
}

test.each([
  ["0 7 13 40 101", "zero seven thirteen forty one hundred one"],
  ["1,234,567", "one million two hundred thirty four thousand five hundred sixty seven"],
  ["2000000", "two million"],
  ["1,2,3", "one , two , three"],
  ["3.14 .5 -2", "three point one four point five minus two"],
  ["007", "zero zero seven"],
  ["1234567890123456", "one two three four five six seven eight nine zero one two three four five six"],
  ["1st 2nd 23rd 40th 112th", "first second twenty third fortieth one hundred twelfth"],
  ["1/2 or 2 3/4 or 2/3", "one half or two and three quarters or two thirds"],
  ["10-20 kg", "ten to twenty kilograms"],
  ["1 ft, 6 ft, 50%, 21°C", "one foot , six feet , fifty percent , twenty one degrees celsius"],
  ["System 6.0.2", "System six point zero point two"],
  ["$12.50", "twelve dollars and fifty cents"],
  ["$1 $0.01 $3.00", "one dollar one cent three dollars"],
  ["£2.05 €5 million $2.5bn", "two pounds and five pence five million euros two point five billion dollars"],
  [
    "1984 1900 1905 2000 2024",
    "nineteen eighty four nineteen hundred nineteen oh five two thousand twenty twenty four",
  ],
  ["in 1066 in 1024 bytes", "in ten sixty six in one thousand twenty four bytes"],
  ["the 1980s, the '90s", "the nineteen eighties , the nineties"],
  ["Jan. 24, 1984", "january twenty fourth , nineteen eighty four"],
  ["24 January 1984", "the twenty fourth of january nineteen eighty four"],
  ["1/24/1984", "january twenty fourth nineteen eighty four"],
  ["24/1/84", "january twenty fourth eighty four"],
  ["1984-01-24", "january twenty fourth nineteen eighty four"],
  ["4pm, 4:15, 7:05 a.m., 12:00", "four P M , four fifteen , seven oh five A M , twelve o'clock"],
  ["555-0199", "five five five zero one nine nine"],
  ["Dr. Lee lives on Elm St. He likes St. Paul.", "doctor Lee lives on Elm street . He likes saint Paul ."],
  ["Mr Jones, Jr., e.g. pens, etc.", "mister Jones , junior , for example pens , et cetera ."],
  ["I said no. No. 5 said yes.", "I said no . number five said yes ."],
  ["The U.S. is big. J. R. Smith left the U.K. Then", "The U S is big . J R Smith left the U K . Then"],
  ["A plan is plan A.", "a plan is plan A ."],
  ["a\r\ncat, a *big* one, on May\n3, for $2\nmillion", "a cat , a big one , on may third , for two million dollars"],
  ["the Mac II", "the Mac two"],
  ["“Don’t,” she said — it’s naïve…", "Don't , she said - it's naive …"],
  ["Dvořák’s cafe\u0301 😀 ﬁx", "Dvorak's cafe fix"],
  ["R&D, 2+2=4, #1", "R and D , two plus two equals four , number one"],
  ["me@example.org", "me at example dot org"],
  ["well-known - really?!", "well known - really ?"],
])("%s is read as %s", (written, spoken) => {
  expect(read(written)).toBe(spoken);
});

test("literal numbers are read digit by digit", () => {
  expect(read("12 or 1,984.5", true)).toBe("one two or one nine eight four point five");
});

test("a number's words add up to the number", () => {
  const values = new Map(Array.from({ length: 100 }, (_, value) => [cardinal(value), value]));
  const scales = { thousand: 1e3, million: 1e6, billion: 1e9, trillion: 1e12 };
  const property = fc.property(fc.integer({ min: 0, max: 1e15 - 1 }), (number) => {
    let [total, group] = [0, 0];
    for (const word of cardinal(number).split(" ")) {
      if (word in scales) [total, group] = [total + group * scales[word], 0];
      else group = word === "hundred" ? group * 100 : group + values.get(word);
    }
    return total + group === number;
  });
  fc.assert(property, { seed: 1 });
});
