// Resources as Rez text. Only `data` statements can be read: a `resource` statement needs Apple's templates.
import { InputError } from "../errors.ts";
import { hex } from "../hex.ts";
import { ByteWriter } from "./bytes.ts";
import { decodeMacRoman, encodeMacRoman, fourCCText } from "./mac-roman.ts";
import {
  type Resource,
  resChanged,
  resLocked,
  resPreload,
  resProtected,
  resPurgeable,
  resSysHeap,
} from "./resource-fork.ts";
import { RezScanner, type Token } from "./rez-tokens.ts";

/** The words that set a bit, and those that leave it clear. */
const ATTRIBUTES: readonly (readonly [bit: number, set: string, clear: string])[] = [
  [resSysHeap, "sysheap", "appheap"],
  [resPurgeable, "purgeable", "nonpurgeable"],
  [resLocked, "locked", "unlocked"],
  [resProtected, "protected", "unprotected"],
  [resPreload, "preload", "nonpreload"],
  [resChanged, "changed", "unchanged"],
];
const BYTES_PER_LINE = 16;
const MAX_PROBLEMS = 100;

export function isRez(text: string): boolean {
  return /(?:^|;|\*\/)[ \t]*(?:data|resource|read)\s{0,80}'[^\r\n]{4,20}?'\s{0,80}\(/im.test(text);
}

class RezParser {
  readonly resources: Resource[] = [];
  readonly problems: InputError[] = [];
  private readonly scanner: RezScanner;
  private token: Token;

  constructor(text: string) {
    this.scanner = new RezScanner(text);
    this.token = this.scanner.next();
  }

  /** A statement that cannot be read is reported and skipped. */
  parse(): void {
    while (this.token.kind !== "end" && this.problems.length < MAX_PROBLEMS) {
      try {
        if (this.accept("data")) this.resources.push(this.data());
        else if (this.accept("resource") || this.accept("read")) this.refuseSound();
        else this.advance();
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        this.problems.push(error);
      }
    }
  }

  private advance(): Token {
    const { token } = this;
    this.token = { kind: "mark", text: "" }; // in case the scanner throws
    this.token = this.scanner.next();
    return token;
  }

  private accept(text: string): boolean {
    const found = "text" in this.token && this.token.text === text;
    if (found) this.advance();
    return found;
  }

  private unexpected(wanted: string): InputError {
    const { token } = this;
    const found = token.kind === "end" ? token.text : "text" in token ? `"${token.text}"` : `a ${token.kind}`;
    return this.scanner.error(`expected ${wanted}, and found ${found}`);
  }

  private expect(text: string): void {
    if (!this.accept(text)) throw this.unexpected(`"${text}"`);
  }

  private refuseSound(): void {
    if (this.token.kind !== "type" || decodeMacRoman(this.token.bytes) !== "snd ") return;
    throw this.scanner.error("only data statements can be read; compile it with Rez, or DeRez it without Types.r");
  }

  private data(): Resource {
    const { token } = this;
    if (token.kind !== "type" && token.kind !== "number") throw this.unexpected("a resource type");
    const type = token.kind === "number" ? fourCCText(token.value) : decodeMacRoman(token.bytes);
    this.advance();
    this.expect("(");
    const id = this.id();
    let name: string | null = null;
    let attributes = 0;
    while (this.accept(",") || this.accept("|")) {
      if (this.token.kind === "string") name = decodeMacRoman(this.strings());
      else attributes |= this.attribute();
    }
    this.expect(")");
    this.expect("{");
    const data = this.strings();
    this.accept(";");
    this.expect("}");
    return { type, id, name, attributes, data };
  }

  private id(): number {
    const sign = this.accept("-") ? -1 : 1;
    const { token } = this;
    if (token.kind !== "number") throw this.unexpected("an ID as a number, or a #define of one in this file");
    this.advance();
    return ((sign * token.value) << 16) >> 16;
  }

  private attribute(): number {
    for (const [bit, set, clear] of ATTRIBUTES) {
      if (this.accept(set)) return bit;
      if (this.accept(clear)) return 0;
    }
    const { token } = this;
    if (token.kind !== "number") throw this.unexpected("a name or an attribute");
    this.advance();
    return token.value & 0xff;
  }

  /** Strings side by side are one. */
  private strings(): Uint8Array {
    const bytes = new ByteWriter();
    for (; this.token.kind === "string"; this.advance()) bytes.bytes(this.token.bytes);
    return bytes.finish();
  }
}

export function readRez(text: string): { resources: Resource[]; problems: InputError[] } {
  const parser = new RezParser(text);
  parser.parse();
  return { resources: parser.resources, problems: parser.problems };
}

function quoted(text: string, quote: string): string {
  const characters = Array.from(encodeMacRoman(text), (byte) => {
    const character = String.fromCharCode(byte);
    if (character === quote || character === "\\") return `\\${character}`;
    return byte >= 0x20 && byte < 0x7f ? character : `\\0x${hex(byte, 2).slice(1)}`;
  });
  return quote + characters.join("") + quote;
}

function attributeWords(attributes: number): string[] {
  const named = ATTRIBUTES.filter(([bit]) => attributes & bit);
  const complete = named.reduce((bits, [bit]) => bits | bit, 0) === attributes;
  return complete ? named.map(([, word]) => word) : [hex(attributes, 2)];
}

/** Laid out as DeRez does, without its comments, so that the text is plain ASCII. */
export function writeRez(resources: readonly Resource[]): Uint8Array {
  const pairs = Array.from({ length: 256 }, (_, byte) => hex(byte, 2).slice(1));
  const lines: string[] = [];
  for (const { type, id, name, attributes, data } of resources) {
    const details = [id, ...(name === null ? [] : [quoted(name, '"')]), ...attributeWords(attributes)];
    lines.push(`data ${quoted(type, "'")} (${details.join(", ")}) {`);
    for (let at = 0; at < data.length; at += BYTES_PER_LINE) {
      const row = Array.from(data.subarray(at, at + BYTES_PER_LINE), (byte, i) => (i % 2 ? "" : " ") + pairs[byte]);
      lines.push(`\t$"${row.join("").slice(1)}"`);
    }
    lines.push("};", "");
  }
  return new TextEncoder().encode(lines.join("\n"));
}
