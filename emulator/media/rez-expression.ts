// A stream of Rez's tokens, and the arithmetic in it, which is C's on 32-bit integers.
import type { InputError } from "../errors.ts";
import type { RezToken, TokenSource } from "./rez-tokens.ts";

type Operator = (a: number, b: number) => number | boolean;

/** From the loosest binding to the tightest. */
const LEVELS: readonly Readonly<Record<string, Operator>>[] = [
  { "||": (a, b) => a !== 0 || b !== 0 },
  { "&&": (a, b) => a !== 0 && b !== 0 },
  { "|": (a, b) => a | b },
  { "^": (a, b) => a ^ b },
  { "&": (a, b) => a & b },
  { "==": (a, b) => a === b, "!=": (a, b) => a !== b },
  { "<": (a, b) => a < b, ">": (a, b) => a > b, "<=": (a, b) => a <= b, ">=": (a, b) => a >= b },
  { "<<": (a, b) => a << b, ">>": (a, b) => a >> b },
  { "+": (a, b) => a + b, "-": (a, b) => a - b },
  { "*": Math.imul, "/": (a, b) => a / b, "%": (a, b) => a % b },
];
const MAX_DEPTH = 64;

/** The value of a word, if it has one. */
export type RezSymbols = (word: string) => number | undefined;

export class RezReader {
  token: RezToken = { kind: "mark", text: "" };
  private depth = 0;

  constructor(readonly source: TokenSource) {}

  advance(): RezToken {
    const { token } = this;
    this.token = { kind: "mark", text: "" }; // in case the source throws
    this.token = this.source.next();
    return token;
  }

  at(text: string): boolean {
    return "text" in this.token && this.token.text === text;
  }

  accept(text: string): boolean {
    const found = this.at(text);
    if (found) this.advance();
    return found;
  }

  expect(text: string): void {
    if (!this.accept(text)) throw this.unexpected(`"${text}"`);
  }

  unexpected(wanted: string): InputError {
    const { token } = this;
    const found = token.kind === "end" ? token.text : "text" in token ? `"${token.text}"` : `a ${token.kind}`;
    return this.source.error(`expected ${wanted}, and found ${found}`);
  }

  expression(symbols: RezSymbols, level: number = 0): number {
    if (level === LEVELS.length) return this.operand(symbols);
    let value = this.expression(symbols, level + 1);
    while (this.token.kind === "mark" && Object.hasOwn(LEVELS[level], this.token.text)) {
      const operator = LEVELS[level][this.token.text];
      this.advance();
      const result = Number(operator(value, this.expression(symbols, level + 1)));
      if (!Number.isFinite(result)) throw this.source.error("this divides by zero");
      value = result | 0;
    }
    return value;
  }

  private operand(symbols: RezSymbols): number {
    try {
      if (++this.depth > MAX_DEPTH) throw this.source.error(`this is nested more than ${MAX_DEPTH} deep`);
      if (this.accept("-")) return -this.operand(symbols) | 0;
      if (this.accept("+")) return this.operand(symbols);
      if (this.accept("~")) return ~this.operand(symbols);
      if (this.accept("!")) return Number(this.operand(symbols) === 0);
      if (this.accept("(")) {
        const value = this.expression(symbols);
        this.expect(")");
        return value;
      }
      const { token } = this;
      let value = token.kind === "number" ? token.value : token.kind === "word" ? symbols(token.text) : undefined;
      if (token.kind === "type") value = token.bytes.reduce((code, byte) => (code << 8) | byte, 0);
      if (value === undefined) throw this.unexpected("a number, or a #define of one in this file or one beside it");
      this.advance();
      return value | 0;
    } finally {
      this.depth--;
    }
  }
}
