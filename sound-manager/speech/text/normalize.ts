// English as people type it, turned into words and punctuation. The first rule that matches and has an answer wins.
import type { Punctuation } from "../tokens.ts";
import * as names from "./names.ts";
import { cardinal, decimal, digitByDigit, fraction, ordinal, pair, romanValue, year } from "./numbers.ts";

/** What some characters say: words apart by spaces, then a mark. Either may be missing. */
export interface TextReading {
  readonly length: number;
  readonly words: string;
  readonly mark?: Punctuation;
}

/** Up to 24 characters on each side of a match. */
interface Context {
  readonly before: string;
  readonly after: string;
}

type Answer = string | Omit<TextReading, "length"> | undefined;
type Rule = readonly [pattern: RegExp, answer: (match: string[], context: Context) => Answer];

const CONTEXT = 24;
const NUMBER = String.raw`(?:\d{1,3}(?:,\d{3}){1,4}(?!\d)|\d{1,40})(?:\.\d{1,40}){0,3}|(?<![\w.])\.\d{1,40}`;
const MONTH = names.MONTH_NAMES.map(
  (name) => `${name[0].toUpperCase()}${name.slice(1, 3)}(?:${name.slice(3)}\\b|t?\\b\\.?)`,
).join("|");
const DAY = String.raw`0?([12]\d|3[01]|[1-9])(?:st|nd|rd|th)?\b`;
const STARTS_SENTENCE =
  /^["')\s]*$|^["')]*\s+["(]?(The|A|An|I|It|He|She|We|They|You|This|That|There|Then|But|And|So|In|What|How)\b/;
const BEFORE_CAPITAL = /^["')\s]*$|^["')]*\s+["(]?[A-Z]/;

/** Wherever a rule has a space, wrapped text may have a line break. */
const GAP = String.raw`(?:[ \t]|\r\n?|\n)`;
const unwrapped = (text: string): string => text.replace(/(?<![\r\n])(\r\n?|\n|\t)(?![\r\n])/g, " ");

function rule(source: string, answer: Rule[1], flags: string = ""): Rule {
  return [new RegExp(source.replaceAll(" ", GAP), `y${flags}`), answer];
}

const spelled = (letters: string): string => (letters.toUpperCase().match(/[A-Z]/g) ?? []).join(" ");
const monthName = (text: string): string =>
  names.MONTH_NAMES.find((name) => name.startsWith(text.slice(0, 3).toLowerCase())) ?? "";

/** An abbreviation's period may be the sentence's too. */
function abbreviated(words: string, written: string, endsSentence: boolean): Answer {
  return written.endsWith(".") && endsSentence ? { words, mark: "." } : words;
}

function date(month: number, day: number, years: string): Answer {
  if (month < 1 || month > 12 || day < 1 || day > 31) return undefined;
  return `${names.MONTH_NAMES[month - 1]} ${ordinal(day)} ${year(years)}`;
}

function money([, sign, amount, magnitude]: string[]): string {
  const [unit, hundredth] = (names.CURRENCIES.get(sign) ?? "").split(",");
  const scale = magnitude?.trim().toLowerCase();
  if (scale) return `${decimal(amount)} ${names.MAGNITUDES.get(scale) ?? scale} ${names.counted(unit, false)}`;
  const parts = /^([\d,]*)(?:\.(\d\d?))?$/.exec(amount);
  if (!parts) return `${decimal(amount)} ${names.counted(unit, false)}`;
  const [whole, cents] = [parts[1].replace(/^0+/, ""), Number((parts[2] ?? "").padEnd(2, "0"))];
  const large = `${cardinal(whole || 0)} ${names.counted(unit, whole === "1")}`;
  const small = `${cardinal(cents)} ${names.counted(hundredth, cents === 1)}`;
  if (cents === 0) return large;
  return whole === "" ? small : `${large} and ${small}`;
}

function time([written, hour, minute, second, half]: string[], { after }: Context): Answer {
  if (!minute && !half) return undefined;
  const onTheHour = half ? "" : Number(hour) > 12 || Number(hour) === 0 ? "hundred" : "o'clock";
  const seconds =
    Number(second) > 0 ? `and ${cardinal(Number(second))} ${names.counted("second", second === "01")}` : "";
  const words = `${cardinal(Number(hour))} ${Number(minute) > 0 ? pair(minute) : onTheHour} ${seconds} ${spelled(half ?? "")}`;
  return abbreviated(words, written, STARTS_SENTENCE.test(after));
}

function abbreviation([written, letters]: string[], { before, after }: Context): Answer {
  const [key, dotted] = [letters.toLowerCase(), written.endsWith(".")];
  const beforeName = /^\s+[A-Z]/.test(after);
  const [title, trailing] = [names.TITLES.get(key), dotted ? names.ABBREVIATIONS.get(key) : undefined];
  // "Dr." and "St." are titles before a name, and streets after one.
  const afterName = /[\w,] [A-Z]\w* $|\d(st|nd|rd|th) $/.test(before);
  const isTitle = !trailing || (beforeName && !(afterName && STARTS_SENTENCE.test(after)));
  if (title && isTitle && (dotted || key === "vs" || (beforeName && /^[A-Z][a-z]/.test(letters)))) return title;
  if (!dotted) return key === "etc" ? names.ABBREVIATIONS.get(key) : undefined;
  if (trailing) return abbreviated(trailing, written, BEFORE_CAPITAL.test(after));
  if (/^\s*\d/.test(after)) return names.REFERENCES.get(key);
  return beforeName && /^[A-Z]/.test(letters) ? names.RANKS.get(key) : undefined;
}

function number([digits]: string[], { before, after }: Context): string {
  const dated = /\b(in|of|since|until|year|from|by) $/i.test(before) && !/^ \w+s\b/.test(after);
  return /^(1[5-9]|20)\d\d$/.test(digits) || (dated && /^1\d{3}$/.test(digits)) ? year(digits) : decimal(digits);
}

const NUMBER_RULES: readonly Rule[] = [
  // Money, dates and times
  rule(String.raw`([$£€¥]) ?(${NUMBER})( (?:thousand|[mb]illion|trillion)\b|(?:[kmb]|bn)\b)?`, money, "i"),
  rule(String.raw`(\d{4})-(\d\d)-(\d\d)\b`, ([, years, month, day]) => date(Number(month), Number(day), years)),
  rule(
    String.raw`(\d\d?)/(\d\d?)/(\d{4}|\d\d)\b`,
    ([, first, second, years]) =>
      date(Number(first), Number(second), years) ?? date(Number(second), Number(first), years),
  ),
  rule(`${DAY}(?= (?:${MONTH}))`, ([, day], { before }) => `${/the $/i.test(before) ? "" : "the"} ${ordinal(day)} of`),
  rule(String.raw`(?<=\b(?:${MONTH}) )${DAY}(?![:.]\d)`, ([, day]) => ordinal(day)),
  rule(String.raw`(?:${MONTH})(?= \d)|(?<=\d )(?:${MONTH})(?<!\.)`, ([month]) => monthName(month)),
  rule(String.raw`([01]?\d|2[0-4])(?::([0-5]\d)(?::([0-5]\d))?(?!\d))?(?: ?([ap]m\b|[ap]\.m\b\.?))?`, time, "i"),
  // Telephone numbers, ordinals, decades, fractions and measures
  rule(String.raw`(?:(?:1-)?\d{3}-\d{3}|\(\d{3}\) ?\d{3}|\d{3}-\d\d|\d{3}(?!-\d\d00))-\d{4}\b`, ([digits]) =>
    digitByDigit(digits),
  ),
  rule(`(${NUMBER})(?:st|nd|rd|th)\\b`, ([, digits]) => ordinal(digits), "i"),
  rule(String.raw`'?((?:\d\d)?\d0)'?s\b`, ([, digits]) => `${year(digits).replace(/y$/, "ie")}s`),
  rule(String.raw`([1-9]\d?)/([1-9]\d?)\b(?!/)`, ([, top, bottom], { before }) =>
    Number(top) < Number(bottom)
      ? `${/\d $/.test(before) ? "and" : ""} ${fraction(Number(top), Number(bottom))}`
      : undefined,
  ),
  rule(String.raw`(${NUMBER}) ?(km/h|°[CF]?|[%¢]|[a-zA-Z]{1,4})(?!\w)(\.(?= [a-z]))?`, ([, amount, unit]) => {
    const forms = names.UNITS.get(unit);
    return forms && `${decimal(amount)} ${names.counted(forms, amount === "1")}`;
  }),
  rule(NUMBER, number),
  // Signs beside numbers
  rule(String.raw`(?<![\w)])[-–](?=[$£€¥]?\.?\d)|(?<=\d )-(?= \d[\d.,]* =)`, () => "minus"),
  rule(String.raw`(?<=(?<![-\w])[\d.,:]{1,12})[-–](?=\$?[\d.,:]{1,12}(?![-\d]))`, () => "to"),
  rule(String.raw`(?<=\d ?)[x*](?= ?\d)`, ([sign]) => (sign === "x" ? "by" : "times")),
  rule(String.raw`#(?=\d)`, () => "number"),
  // A Roman numeral after a name
  rule(String.raw`(?=[IVX]{2})X{0,3}(?:IX|IV|V?I{0,3})\b(?<=[IVX])`, ([numeral], { before }) =>
    /\b[A-Z][a-z]+ $/.test(before) ? cardinal(romanValue(numeral)) : undefined,
  ),
];

const WORD_RULES: readonly Rule[] = [
  rule(String.raw`([a-z]{1,6}(?:\.[a-z]\b)?)(?![\w'])\.?`, abbreviation, "i"),
  rule(
    String.raw`(?:[a-z]\.){2,12}(?![a-z])|(?:[a-z]\.){1,12}[a-z](?![\w'.])`,
    ([letters], { after }) => abbreviated(spelled(letters), letters, STARTS_SENTENCE.test(after)),
    "i",
  ),
  rule(String.raw`[A-HJ-Z]\.(?= [A-Z])`, ([initial], { after }) =>
    STARTS_SENTENCE.test(after) ? undefined : initial[0],
  ),
  // "A" is a letter where it cannot be the article.
  rule(String.raw`[Aa](?![\w'])`, ([letter], { before, after }) =>
    /^\S/.test(after) || before + after === "" || (letter === "A" && /[a-z,] $|\w$/.test(before)) ? "A" : "a",
  ),
  rule(String.raw`(?:US|ID|AI|OS|UN|LA|IP|AD)\b(?!')`, ([letters], { before, after }) =>
    /[a-z]\W*$/.test(before) || /^\W*[A-Z]?[a-z]/.test(after) ? spelled(letters) : undefined,
  ),
  rule("[a-z]{1,40}(?:'[a-z]{1,8}){0,2}", ([word]) => word, "i"),
];

const SIGN_RULES: readonly Rule[] = [
  rule(String.raw`\.{3,}|(?:\. ){2,}\.|…`, () => ({ words: "", mark: "…" })),
  rule(String.raw`(?<=[\w])\.(?=[a-z\d])|(?<!\S)\.(?=[a-z])`, () => "dot"),
  rule(":(?=//)", () => "colon"),
  rule(String.raw`!{0,8}\?[!?]*`, () => ({ words: "", mark: "?" })),
  rule("[.!,;:()]", ([mark]) => ({ words: "", mark: mark as Punctuation })),
  rule(String.raw`--+|[–—•]|(?<!\S)-|-(?!\S)`, () => ({ words: "", mark: "-" })),
  rule(String.raw`[\s\S]`, ([sign]) => names.SYMBOLS.get(sign) ?? ""),
];

const RULES = [...NUMBER_RULES, ...WORD_RULES, ...SIGN_RULES];
const LITERAL_NUMBER_RULES = [
  rule(String.raw`\d{1,40}`, ([digits]) => digitByDigit(digits)),
  rule(String.raw`\.(?=\d)`, () => "point"),
  rule(String.raw`,(?=\d)`, () => ""),
  ...WORD_RULES,
  ...SIGN_RULES,
];

/** Reads what begins at `at` in text that `plainLetters` has simplified. */
export function readingAt(text: string, at: number, literalNumbers: boolean): TextReading {
  for (const [pattern, answer] of literalNumbers ? LITERAL_NUMBER_RULES : RULES) {
    pattern.lastIndex = at;
    const match = pattern.exec(text);
    if (!match) continue;
    const end = pattern.lastIndex;
    const found = answer(match, {
      before: unwrapped(text.slice(Math.max(0, at - CONTEXT), at)),
      after: unwrapped(text.slice(end, end + CONTEXT)),
    });
    if (found !== undefined) return { length: end - at, ...(typeof found === "string" ? { words: found } : found) };
  }
  throw new RangeError("there is no text to read");
}

/** The name of one character. */
export function nameOf(character: string): string {
  return (
    names.MARK_NAMES.get(character) ?? names.SYMBOLS.get(character) ?? (digitByDigit(character) || spelled(character))
  );
}
