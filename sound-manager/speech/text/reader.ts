// Walks through a text buffer, obeying its commands and turning the rest into words and punctuation.
import { OSErr } from "../../../rom-shims/kernel/os-errors.ts";
import { modeLiteral, modePhonemes } from "../constants.ts";
import { isVowel, type Word } from "../phonemes.ts";
import { endsSentence, type Punctuation, type Token } from "../tokens.ts";
import { plainLetters } from "./characters.ts";
import { DEFAULT_MODES, type Modes, parseCommandList } from "./commands.ts";
import type { Dictionary } from "./dict-resource.ts";
import { type Lexicon, withPluralEnding } from "./lexicon.ts";
import { nameOf, readingAt } from "./normalize.ts";
import { formatWord, parsePhonemes } from "./phoneme-text.ts";

/** What a speech channel reads with. Commands in the text change `modes`. */
export interface ReadingState {
  readonly modes: Modes;
  readonly dictionary: Dictionary;
  readonly lexicon: Lexicon;
}

/** A passage ends with the first sentence that takes it past this many phonemes and marks, or else at four times as many. */
const PASSAGE = 250;

const SPACE = /[\s\p{Cc}]+/uy;
const BLANK_LINE = /\n[ \t\r]*\n|\r[ \t]*\r/;
const CHUNK = /\S{1,40}/y;
const PHONEMIC = /\.\.\.|[.?!,;:\-…()&]|(["']+)|([^\s.?!,;:\-…()&"']{1,255})/y;

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

export class TextReader {
  private readonly plain: string;
  private position = 0;
  /** The text between the commands on either side of `position`. */
  private run = { start: 0, text: "" };
  private tokens: Token[] = [];
  private phonemes = 0;
  private emphasis: boolean | undefined;
  private previousWord = "";

  constructor(
    private readonly text: string,
    private readonly state: ReadingState,
  ) {
    this.plain = plainLetters(text);
  }

  get done(): boolean {
    return this.position >= this.text.length;
  }

  /** A few sentences: enough to set a steady pace by, and little enough to read at interrupt time. */
  readPassage(): Token[] {
    this.tokens = [];
    this.phonemes = 0;
    while (!this.done && !this.passageIsFull()) {
      if (this.position < this.run.start + this.run.text.length) this.readText();
      else this.readCommands();
    }
    // Trailing space must not pass for more to come.
    if (matchAt(/\s*$/y, this.text, this.position)) this.position = this.text.length;
    return this.tokens;
  }

  private passageIsFull(): boolean {
    const last = this.tokens.at(-1);
    const betweenSentences = last?.kind === "punctuation" && endsSentence(last.mark);
    return this.tokens.length + this.phonemes >= (betweenSentences ? 1 : 4) * PASSAGE;
  }

  /** Obeys the command block that begins here, if there is one, and finds the run of text after it. */
  private readCommands(): void {
    const { modes } = this.state;
    const [begin, end] = modes.dlim;
    if (begin && end && this.text.startsWith(begin, this.position)) {
      const start = this.position + begin.length;
      const close = this.text.indexOf(end, start);
      if (close < 0) {
        // With no end in sight, neither this delimiter nor a later one opens a block.
        this.tokens.push({ kind: "error", error: OSErr.badCmdText, position: this.position });
        this.run = { start, text: this.plain.slice(start) };
        this.position = start;
        return;
      }
      for (const command of parseCommandList(this.text.slice(start, close), start)) {
        if (command.kind === "modes") Object.assign(modes, command.modes);
        else if (command.kind === "emphasis") this.emphasis = command.more;
        else this.tokens.push(command);
        if (command.kind === "reset") Object.assign(modes, DEFAULT_MODES);
      }
      this.position = close + end.length;
    }
    const next = modes.dlim.includes("") ? -1 : this.text.indexOf(modes.dlim[0], this.position);
    this.run = { start: this.position, text: this.plain.slice(this.position, next < 0 ? undefined : next) };
  }

  private readText(): void {
    const { modes } = this.state;
    const { text } = this.run;
    const at = this.position - this.run.start;
    const space = matchAt(SPACE, text, at)?.[0];
    if (space) {
      // A heading or a paragraph may end without a period.
      if (BLANK_LINE.test(space) && this.tokens.at(-1)?.kind === "words") this.addMark(".");
      this.position += space.length;
    } else if (modes.inpt === modePhonemes) {
      this.readPhonemes(text, at);
    } else if (modes.char === modeLiteral) {
      const chunk = matchAt(CHUNK, text, at)?.[0] ?? "";
      const words = [...chunk].flatMap((character) => this.pronounce(nameOf(character)));
      this.addWords(
        words.map((word) => withEmphasis(word, "_")),
        chunk.length,
      );
    } else if (!this.readDictionaryEntry(text, at)) {
      const { length, words, mark } = readingAt(text, at, modes.nmbr === modeLiteral);
      const beforeVowel = /^the$/i.test(words) && this.startsWithVowel(text, at + length);
      this.addWords(beforeVowel ? parsePhonemes("~DIY").words : this.pronounce(words), length);
      if (mark) this.addMark(mark);
    }
  }

  private readPhonemes(text: string, at: number): void {
    const [written, quote, phonemes] = matchAt(PHONEMIC, text, at) ?? [""];
    const { words, invalid } = parsePhonemes(phonemes ?? "");
    for (const offset of invalid) {
      this.tokens.push({ kind: "error", error: OSErr.badPhonemeText, position: this.position + offset });
    }
    this.addWords(words, written.length);
    if (!quote && !phonemes) this.addMark(written === "..." ? "…" : (written as Punctuation));
  }

  /** Takes the longest entry that ends where a word can, so that an entry may hold digits and periods. */
  private readDictionaryEntry(text: string, at: number): boolean {
    const { dictionary } = this.state;
    const chunk = dictionary.size > 0 ? (matchAt(CHUNK, text, at)?.[0] ?? "") : "";
    for (let length = chunk.length; length > 0; length--) {
      const written = this.text.slice(this.position, this.position + length).toLowerCase();
      const words = dictionary.get(written) ?? dictionary.get(chunk.slice(0, length).toLowerCase());
      if (words && !/^\w'?\w/.test(chunk.slice(length - 1))) {
        this.addWords(words, length);
        return true;
      }
    }
    return false;
  }

  private pronounce(words: string): Word[] {
    const { dictionary, lexicon } = this.state;
    return (words.match(/\S+/g) ?? []).flatMap((word) => {
      const previous = this.previousWord;
      this.previousWord = word;
      const owner = /'s$/i.test(word) ? dictionary.get(word.slice(0, -2).toLowerCase()) : undefined;
      if (owner) return parsePhonemes(withPluralEnding(owner.map(formatWord).join(""))).words;
      return dictionary.get(word.toLowerCase()) ?? parsePhonemes(lexicon.pronounce(word, previous)).words;
    });
  }

  private startsWithVowel(text: string, at: number): boolean {
    const next = matchAt(/\s+([a-z']{1,40})/iy, text, at)?.[1];
    return next !== undefined && isVowel(parsePhonemes(this.state.lexicon.pronounce(next)).words[0]?.phones[0].phoneme);
  }

  private addWords(words: readonly Word[], length: number): void {
    if (words.length > 0) {
      const { emphasis } = this;
      const marked = emphasis === undefined ? words : words.map((word) => withEmphasis(word, emphasis ? "+" : "~"));
      this.tokens.push({ kind: "words", words: marked, span: { position: this.position, length } });
      this.emphasis = undefined;
      for (const { phones } of words) this.phonemes += phones.length;
    }
    this.position += length;
  }

  private addMark(mark: Punctuation): void {
    this.tokens.push({ kind: "punctuation", mark });
    this.previousWord = "";
  }
}

function withEmphasis({ phones }: Word, prominence: Word["prominence"]): Word {
  return { prominence, phones };
}
