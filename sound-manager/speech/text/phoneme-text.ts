// Phonemic text, as in tables 4-3 and 4-4: "_h1EHlOW ~DAX +w1UXrld".
import { isPhoneme, isVowel, type Phone, type Prominence, type Word } from "../phonemes.ts";

export interface ParsedPhonemes {
  readonly words: Word[];
  /** Offsets of the characters that are neither phoneme nor mark. They are skipped. */
  readonly invalid: number[];
}

const NO_MARKS = { rise: 0, stretch: 0, startsSyllable: false };
/** Bounds the work on a "word" that never ends. */
const LONGEST_WORD = 64;

/** A space or a prominence mark begins a word. */
export function parsePhonemes(text: string): ParsedPhonemes {
  const words: Word[] = [];
  const invalid: number[] = [];
  let phones: Phone[] = [];
  let prominence: Prominence = "_";
  let stress: Phone["stress"] = 0;
  let marks = { ...NO_MARKS };
  const endWord = (next: Prominence): void => {
    if (phones.length > 0) words.push({ prominence, phones });
    [phones, prominence, stress] = [[], next, 0];
  };

  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    const pair = text.slice(at, at + 2);
    const symbol = isPhoneme(pair) ? pair : character;
    if (isPhoneme(symbol)) {
      if (phones.length === LONGEST_WORD) endWord(prominence);
      // A stress mark may stand before its syllable's consonants.
      phones.push({ phoneme: symbol, stress: isVowel(symbol) ? stress : 0, ...marks });
      if (isVowel(symbol)) stress = 0;
      marks = { ...NO_MARKS };
      at += symbol.length - 1;
    } else if (character === "~" || character === "_" || character === "+") endWord(character);
    else if (character === " ") endWord("_");
    else if (character === "1" || character === "2") stress = character === "1" ? 1 : 2;
    else if (character === "=") marks.startsSyllable = true;
    else if (character === "/" || character === "\\") marks.rise += character === "/" ? 1 : -1;
    else if (character === ">" || character === "<") marks.stretch += character === ">" ? 1 : -1;
    else invalid.push(at);
  }
  endWord("_");
  return { words, invalid };
}

function repeated(count: number, positive: string, negative: string): string {
  return (count > 0 ? positive : negative).repeat(Math.abs(count));
}

export function formatWord({ prominence, phones }: Word): string {
  const symbols = phones.map(
    ({ phoneme, stress, rise, stretch, startsSyllable }) =>
      `${startsSyllable ? "=" : ""}${repeated(rise, "/", "\\")}${repeated(stretch, ">", "<")}${stress || ""}${phoneme}`,
  );
  return prominence + symbols.join("");
}
