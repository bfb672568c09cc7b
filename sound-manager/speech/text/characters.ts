// The Speech Manager reads Mac OS Roman, a byte to a character.
import { encodeMacRoman } from "../../../emulator/media/mac-roman.ts";

// biome-ignore format: a table
const LOOKALIKES: Readonly<Record<string, string>> = {
  "‘": "'", "’": "'", "‚": "'", "´": "'", "‹": "'", "›": "'", "“": '"', "”": '"', "„": '"', "«": '"', "»": '"',
  "\u00a0": " ", "⁄": "/", ø: "o", Ø: "O", ı: "i", æ: "e", Æ: "E", œ: "e", Œ: "E", ß: "s",
};
// biome-ignore format: a table
const BEYOND_MAC_ROMAN: Readonly<Record<string, string>> = {
  "−": "-", "‐": "-", "‑": "-", "‒": "–", "―": "—", "′": "'", "ʼ": "'", "″": '"', "×": " times ", "²": " squared ",
  "³": " cubed ", "½": " 1/2", "¼": " 1/4", "¾": " 3/4", "⅓": " 1/3", "⅔": " 2/3", μ: "µ", "\u2028": "\r",
  "\u2029": "\r\r", ł: "l", Ł: "L", đ: "d", Đ: "D", ð: "th", Ð: "Th", þ: "th", Þ: "Th",
};

const withoutAccents = (text: string): string => text.normalize("NFD").replace(/\p{M}/gu, "");

/** Straightens quotes and drops accents, a character for a character, so that positions still hold. */
export function plainLetters(text: string): string {
  return text.replace(/[^\0-~]/g, (one) => LOOKALIKES[one] ?? (/\p{L}/u.test(one) ? withoutAccents(one) : one));
}

/**
 * Fits Unicode text into Mac OS Roman. A character that it lacks becomes its nearest relative, or else a
 * space: the usual question mark would bend the tune.
 */
export function asSpeechText(text: string): string {
  const fits = (one: string): boolean => one === "?" || encodeMacRoman(one)[0] !== "?".charCodeAt(0);
  const nearest = (one: string): string => {
    if (/[\p{Cf}\p{M}]/u.test(one)) return "";
    if (fits(one) && one !== "ﬁ" && one !== "ﬂ") return one;
    const relatives = BEYOND_MAC_ROMAN[one] ?? withoutAccents(one.normalize("NFKD"));
    return [...relatives].every(fits) ? relatives : " ";
  };
  return text.normalize("NFC").replace(/[^\0-~]/gu, nearest);
}
