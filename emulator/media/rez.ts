// Resources as Rez text. A `resource` statement needs a template, and only that of 'snd ' is known.
import { InputError } from "../errors.ts";
import { hex } from "../hex.ts";
import { readAll } from "./byte-source.ts";
import { ByteWriter } from "./bytes.ts";
import { checkSize, MAX_IN_MEMORY } from "./limits.ts";
import { type Neighbours, NO_NEIGHBOURS } from "./mac-file.ts";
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
import { RezReader } from "./rez-expression.ts";
import { RezPreprocessor, rezPath } from "./rez-preprocessor.ts";
import { compileSnd } from "./rez-snd.ts";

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
const ATTRIBUTE_VALUES = new Map(
  ATTRIBUTES.flatMap(([bit, set, clear]): [string, number][] => [
    [set, bit],
    [clear, 0],
  ]),
);
const NO_SYMBOLS = (): undefined => undefined;

export function isRez(text: string): boolean {
  return /(?:^|;|\*\/)[ \t]*(?:data|resource|read)\s{0,80}'[^\r\n]{4,20}?'\s{0,80}\(/im.test(text);
}

export interface RezFile {
  readonly resources: Resource[];
  readonly problems: InputError[];
  /** The resource files that `include` statements name. They are not read. */
  readonly includes: string[];
}

class RezParser implements RezFile {
  readonly resources: Resource[] = [];
  readonly problems: InputError[] = [];
  readonly includes: string[] = [];
  private readonly source: RezPreprocessor;
  private readonly reader: RezReader;
  private bytesRead = 0;

  constructor(
    text: string,
    private readonly neighbours: Neighbours,
  ) {
    this.source = new RezPreprocessor(text, neighbours);
    this.reader = new RezReader(this.source);
  }

  /** A statement that cannot be read is reported and skipped. */
  parse(): this {
    const { reader } = this;
    while (reader.token.kind !== "end" && this.problems.length < MAX_PROBLEMS) {
      try {
        if (reader.accept("data")) this.data();
        else if (reader.accept("read")) this.read();
        else if (reader.accept("resource")) this.resource();
        else if (reader.accept("enum")) this.enumeration();
        else if (!reader.accept("include")) reader.advance();
        else if (reader.token.kind === "string") this.includes.push(decodeMacRoman(this.strings()));
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        this.problems.push(error);
      }
    }
    return this;
  }

  private atSound(): boolean {
    const { token } = this.reader;
    return token.kind === "type" && decodeMacRoman(token.bytes) === "snd ";
  }

  private data(): void {
    this.resources.push({ ...this.heading(), data: this.body(() => this.strings()) });
  }

  private resource(): void {
    if (!this.atSound()) return;
    this.resources.push({ ...this.heading(), data: this.body(() => compileSnd(this.reader, () => this.strings())) });
  }

  /** Other resources often come from files that a build would make, so only a sound's absence is a problem. */
  private read(): void {
    const isSound = this.atSound();
    try {
      this.resources.push({ ...this.heading(), data: this.file() });
    } catch (error) {
      if (isSound || !(error instanceof InputError)) throw error;
    }
  }

  private enumeration(): void {
    const { reader } = this;
    if (reader.token.kind === "word") reader.advance();
    if (!reader.accept("{")) return;
    try {
      for (let value = 0; reader.token.kind === "word"; value++) {
        const name = reader.token.text;
        reader.advance();
        if (reader.accept("=")) value = reader.expression(NO_SYMBOLS);
        this.source.define(name, value);
        reader.accept(",");
      }
    } catch (error) {
      // It may build on a header that is not here. A name that is then missed is reported where it is used.
      if (!(error instanceof InputError)) throw error;
    }
  }

  private heading(): Omit<Resource, "data"> {
    const { reader } = this;
    if (reader.token.kind !== "type" && reader.token.kind !== "number") throw reader.unexpected("a resource type");
    const type = fourCCText(reader.expression(NO_SYMBOLS));
    reader.expect("(");
    const id = (reader.expression(NO_SYMBOLS) << 16) >> 16;
    let name: string | null = null;
    let attributes = 0;
    while (reader.accept(",")) {
      if (this.atString()) name = decodeMacRoman(this.strings());
      else attributes |= reader.expression((word) => ATTRIBUTE_VALUES.get(word)) & 0xff;
    }
    reader.expect(")");
    return { type, id, name, attributes };
  }

  private body(read: () => Uint8Array): Uint8Array {
    this.reader.expect("{");
    const data = read();
    this.reader.accept(";");
    this.reader.expect("}");
    return data;
  }

  private atString(): boolean {
    return this.reader.token.kind === "string" || this.reader.at("$$read");
  }

  /** Strings side by side are one. */
  private strings(): Uint8Array {
    const { reader } = this;
    const bytes = new ByteWriter();
    while (this.atString()) {
      const token = reader.advance();
      if (token.kind === "string") bytes.bytes(token.bytes);
      else {
        reader.expect("(");
        bytes.bytes(this.file());
        reader.expect(")");
      }
    }
    return bytes.finish();
  }

  /** The data fork of the file whose name comes next. */
  private file(): Uint8Array {
    const { token } = this.reader;
    if (token.kind !== "string") throw this.reader.unexpected("the name of a file");
    const name = decodeMacRoman(token.bytes);
    const file = this.neighbours.find(rezPath(name));
    if (file === null) throw this.source.error(`it reads "${name}", which is not in its folder or below`);
    this.bytesRead += file.data.length;
    checkSize(this.bytesRead, MAX_IN_MEMORY, "what the Rez text reads");
    this.reader.advance();
    return readAll(file.data);
  }
}

export function readRez(text: string, neighbours: Neighbours = NO_NEIGHBOURS): RezFile {
  return new RezParser(text, neighbours).parse();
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
