// The words of Rez, MPW's resource language.
import { InputError } from "../errors.ts";
import { ByteWriter } from "./bytes.ts";
import { encodeMacRoman } from "./mac-roman.ts";
import { lineAt } from "./text.ts";

export type RezToken =
  | { readonly kind: "string" | "type"; readonly bytes: Uint8Array }
  | { readonly kind: "number"; readonly value: number }
  | { readonly kind: "word" | "mark" | "directive" | "end"; readonly text: string };

export const END: RezToken = { kind: "end", text: "the end of the text, so it is cut off" };

export interface TokenSource {
  next(): RezToken;
  error(problem: string): InputError;
}

/** In Rez, as on the Macintosh, \n is a carriage return and \r a line feed. */
const ESCAPES: Readonly<Record<string, number>> = { t: 9, b: 8, n: 13, r: 10, f: 12, v: 11, "?": 127 };
const ESCAPE = /\\(?:(?:0[xX]|\$)([\da-fA-F]{2})|0[dD](\d{3})|0[bB]([01]{8})|([0-3][0-7]{2})|(.))|[^\\]+/gs;

function unescaped(text: string): Uint8Array {
  const out = new ByteWriter();
  for (const [plain, hex, decimal, binary, octal, letter] of text.matchAll(ESCAPE)) {
    const digits = hex ?? decimal ?? binary ?? octal;
    if (digits !== undefined) out.u8(Number.parseInt(digits, hex ? 16 : decimal ? 10 : binary ? 2 : 8));
    else if (letter !== undefined && letter in ESCAPES) out.u8(ESCAPES[letter]);
    else out.bytes(encodeMacRoman(letter ?? plain));
  }
  return out.finish();
}

function numberOf(text: string): number {
  return /^0[0-7]+$/.test(text) ? Number.parseInt(text, 8) : Number(text.replace("$", "0x"));
}

export class RezScanner implements TokenSource {
  private at = 0;
  private counted = { at: 0, line: 1 };

  /** A scanner that is not `strict` reads a directive's text, where a bad string may never be used. */
  constructor(
    private readonly text: string,
    private readonly strict: boolean = true,
  ) {}

  error(problem: string): InputError {
    const { text, at, counted } = this;
    this.counted = { at, line: counted.line + lineAt(text, at, counted.at) - 1 };
    return new InputError(`line ${this.counted.line} of the Rez text: ${problem}`);
  }

  /** While `skipping`, nothing is an error. */
  next(skipping: boolean = false): RezToken {
    this.skipSpace();
    const first = this.text[this.at];
    if (first === undefined) return END;
    if (first === "#" && this.strict) return { kind: "directive", text: this.directive() };
    const hex = this.match(/\$"([^"\r\n]*)"/y);
    if (hex) return this.hexString(hex[1], this.strict && !skipping);
    if (first === '"') return this.string();
    const type = this.match(/'((?:[^'\\\r\n]|\\.){0,32})'/y);
    if (type) return { kind: "type", bytes: unescaped(type[1]) };
    const number = this.match(/((?:\$|0x)[\da-f]+|0b[01]+|\d+)[ul]{0,2}/iy);
    if (number) return { kind: "number", value: numberOf(number[1]) };
    const word = this.match(/(?:\$\$)?\w+/y);
    if (word) return { kind: "word", text: word[0].toLowerCase() };
    return { kind: "mark", text: this.match(/<<|>>|[<>=!]=|&&|\|\||./sy)?.[0] ?? "" };
  }

  /** To the end of the line, unless a backslash or a comment carries it on. */
  private directive(): string {
    let line = "";
    for (;;) {
      line += this.match(/[^\r\n/\\"]*/y)?.[0];
      const start = this.at;
      if (this.match(/\/\/[^\r\n]*|(?=[\r\n])|$/y)) return line;
      if (this.match(/\\(?:\r\n?|\n)/y) || this.skipComment()) line += " ";
      else if (this.text[start] === '"' && this.string()) line += this.text.slice(start, this.at);
      else line += this.text[this.at++];
    }
  }

  /** One that is not closed takes the rest of its line, which is then not searched again. */
  private string(): RezToken {
    const start = ++this.at;
    do this.match(/[^"\\\r\n]*/y);
    while (this.match(/\\./y));
    const text = this.text.slice(start, this.at);
    return this.match(/"/y) ? { kind: "string", bytes: unescaped(text) } : { kind: "mark", text: '"' };
  }

  private match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text);
    if (found) this.at = pattern.lastIndex;
    return found;
  }

  private skipComment(): boolean {
    if (!this.text.startsWith("/*", this.at)) return false;
    const end = this.text.indexOf("*/", this.at + 2);
    this.at = end < 0 ? this.text.length : end + 2;
    return true;
  }

  private skipSpace(): void {
    while (this.match(/\s+|\/\/[^\r\n]*/y) || this.skipComment());
  }

  private hexString(text: string, strict: boolean): RezToken {
    const digits = text.replace(/\s/g, "");
    if (digits.length % 2 === 1 || /[^\da-f]/i.test(digits)) {
      if (strict) throw this.error("this is not a string of hex bytes");
      return { kind: "mark", text: "$" };
    }
    const bytes = new Uint8Array(digits.length / 2);
    for (let i = 0; i < bytes.length; i++) bytes[i] = Number.parseInt(digits.slice(2 * i, 2 * i + 2), 16);
    this.skipEcho(bytes.length);
    return { kind: "string", bytes };
  }

  /** DeRez's comment echoes the bytes, and may by chance hold a comment's end. Its length tells where it really ends. */
  private skipEcho(length: number): void {
    const start = this.at;
    if (this.match(/[ \t]*\/\* /y)) {
      this.at += length;
      if (this.match(/ \*\/(?=[\r\n])/y)) return;
    }
    this.at = start;
  }
}
