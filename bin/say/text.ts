// The text that `say` is given.

import { isatty } from "node:tty";
import { asSpeechText } from "../../roms-free/host/entries/machine.ts";
import { checkSize, decodeMacRoman, decodeText, InputError } from "../../roms-free/host/entries/media.ts";
import { STDIN } from "../descriptors.ts";
import { readStandardInput } from "../files/source.ts";
import { note } from "../terminal.ts";

/** About a day of speech, and it still fits the heap of a Plus. */
const MAX_TEXT = 1 << 20;

/** The words of the command line, or else standard input. */
export function textFrom(words: readonly string[]): string {
  const given = words.length > 0 && words.join() !== "-";
  if (!given && isatty(STDIN))
    throw new InputError('there is nothing to say; give some text, as in macsnd say "Hello"');
  const text = given ? words.join(" ") : standardInput();
  if (text.trim() === "") throw new InputError("there is nothing to say: the text is empty");
  return text.trimEnd();
}

function standardInput(): string {
  const room = new Uint8Array(MAX_TEXT + 1);
  let length = 0;
  for (let count = 1; count > 0; length += count) {
    checkSize(length, MAX_TEXT, "the text on standard input");
    count = readStandardInput(room.subarray(length));
  }
  const bytes = room.subarray(0, length);
  const text = decodeText(bytes);
  if (text.includes("\0")) throw new InputError("standard input is not text; give it as UTF-8 or UTF-16");
  return /[^\0-~]/.test(text) && text === decodeMacRoman(bytes) ? likelierCodePage(bytes, text) : text;
}

/** The wrong code page turns small accented letters and quotes into capitals and odd signs, or quotes into letters. */
function likelierCodePage(bytes: Uint8Array, macRoman: string): string {
  // Streaming keeps some versions of Node from taking this for Latin-1.
  const windows = new TextDecoder("windows-1252").decode(bytes, { stream: true });
  const sense = (text: string): number => text.match(/[ß-ÿ£…–—”]|(?<!\p{L})[“‘]|(?<=\p{L})’/gu)?.length ?? 0;
  const isWindows = sense(windows) > sense(macRoman);
  note(`standard input is not UTF-8, and was read as ${isWindows ? "Windows-1252" : "Mac OS Roman"}`);
  return isWindows ? windows : macRoman;
}

/** Words in scripts that the voice has no rules for. */
export function foreignWords(text: string): string[] {
  const isForeign = (word: string): boolean => /[^\p{Script=Latin}\p{Script=Common}\p{M}]/u.test(word);
  const isDropped = (word: string): boolean => asSpeechText(word).includes(" ");
  return (text.match(/[\p{L}\p{M}]+/gu) ?? []).filter((word) => isForeign(word) && isDropped(word));
}

/**
 * Phonemic text has pairs of capitals for vowels, and English hardly ever puts one beside a small consonant or a mark.
 * Ordinary words give themselves away by their small vowels.
 */
export function isPhonemic(text: string): boolean {
  const words = text.replace(/\[\[.*?(?:\]\]|$)/gs, " ").match(/\S+/g) ?? [];
  const VOWEL = "(?:A[EOXYAW]|E[YH]|I[YHX]|U[WHX]|O[WY])";
  const phonemic = new RegExp(`[12_~+=/\\\\<>bdfghklmnprstvwyz]${VOWEL}|(?<![A-Z])${VOWEL}[bdfghklmnprstvwyz]`);
  const count = (pattern: RegExp): number => words.filter((word) => pattern.test(word)).length;
  return count(phonemic) > 0 && count(phonemic) >= count(/[aeiou]/);
}
