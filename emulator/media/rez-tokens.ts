// The words of Rez, MPW's resource language.
import { InputError } from "../errors.ts";
import { ByteWriter } from "./bytes.ts";
import { encodeMacRoman } from "./mac-roman.ts";
import { lineAt } from "./text.ts";

export type Token =
  | { readonly kind: "string" | "type"; readonly bytes: Uint8Array }
  | { readonly kind: "number"; readonly value: number }
  | { readonly kind: "word" | "mark" | "end"; readonly text: string };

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

export class RezScanner {
  private readonly text: string;
  /** Names that `#define` gave to numbers. No other directive is obeyed. */
  private readonly defined = new Map<string, number>();
  private at = 0;

  constructor(text: string) {
    this.text = text;
  }

  error(problem: string): InputError {
    return new InputError(`line ${lineAt(this.text, this.at)} of the Rez text: ${problem}`);
  }

  next(): Token {
    this.skipSpace();
    if (this.at >= this.text.length) return { kind: "end", text: "the end of the text, so it is cut off" };
    const hex = this.match(/\$"([^"\r\n]*)"/y);
    if (hex) return { kind: "string", bytes: this.hexString(hex[1]) };
    const quoted = this.match(/"([^"\\\r\n]*(?:\\.[^"\\\r\n]*){0,9999})"|'((?:[^'\\\r\n]|\\.){0,32})'/y);
    if (quoted) return { kind: quoted[1] === undefined ? "type" : "string", bytes: unescaped(quoted[1] ?? quoted[2]) };
    const number = this.match(/(?:\$|0x)[\da-f]+|0b[01]+|\d+/iy);
    if (number) return { kind: "number", value: numberOf(number[0]) };
    const word = this.match(/\w+/y)?.[0];
    if (word === undefined) return { kind: "mark", text: this.text[this.at++] };
    const value = this.defined.get(word.toLowerCase());
    return value === undefined ? { kind: "word", text: word.toLowerCase() } : { kind: "number", value };
  }

  private match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text);
    if (found) this.at = pattern.lastIndex;
    return found;
  }

  private skipSpace(): void {
    for (;;) {
      this.match(/\s+/y);
      if (this.text.startsWith("/*", this.at)) {
        const end = this.text.indexOf("*/", this.at + 2);
        this.at = end < 0 ? this.text.length : end + 2;
        continue;
      }
      const line = this.match(/(?:\/\/|#)[^\r\n]*/y)?.[0];
      if (line === undefined) return;
      const [, name, sign, digits] = /^#\s*define\s+(\w+)\s+\(?(-?)([$\w]+)\)?\s*(?:$|\/)/i.exec(line) ?? [];
      const value = digits === undefined ? Number.NaN : numberOf(digits);
      if (!Number.isNaN(value)) this.defined.set(name.toLowerCase(), sign ? -value : value);
    }
  }

  private hexString(text: string): Uint8Array {
    const digits = text.replace(/\s/g, "");
    if (digits.length % 2 === 1 || /[^\da-f]/i.test(digits)) throw this.error("this is not a string of hex bytes");
    const bytes = new Uint8Array(digits.length / 2);
    for (let i = 0; i < bytes.length; i++) bytes[i] = Number.parseInt(digits.slice(2 * i, 2 * i + 2), 16);
    this.skipEcho(bytes.length);
    return bytes;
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
