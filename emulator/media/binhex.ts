// BinHex 4.0 (RFC 1741): both forks with checksums, run-length coded, then spelt six bits to a character.
import { InputError } from "../errors.ts";
import { type ByteSource, cutOff, damaged, fromBytes, readAll, readExactly, readRecord } from "./byte-source.ts";
import { ByteWriter } from "./bytes.ts";
import { badChecksum, crc16 } from "./checksums.ts";
import { checkSize, MAX_IN_MEMORY } from "./limits.ts";
import { failing, type MacFile, type Member } from "./mac-file.ts";
import { fourCC, fourCCText, pascalBytes, readPascalString } from "./mac-roman.ts";
import { lineAt } from "./text.ts";

const BANNER = "(This file must be converted with BinHex 4.0)";
const ALPHABET = "!\"#$%&'()*+,-012345689@ABCDEFGHIJKLMNPQRSTUVXYZ[`abcdefhijklmpqr";
const RUN = 0x90;
const LINE_LENGTH = 64;
/** The banner, whose wording varies after these words, or else a first line that can only be BinHex. */
const START = /^[ \t]*\(This file must be converted.*$|^(?=:[!-9@-r]{63}[ \t]*$)/gm;
/** What lies between the parts of a file that was posted in several messages. */
const END_OF_PART = "--- end of part";
const START_OF_PART = /^---[ \t]*$/gm;

function search(pattern: RegExp, text: string, from: number): number {
  const copy = new RegExp(pattern);
  copy.lastIndex = from;
  return copy.exec(text) === null ? -1 : copy.lastIndex;
}

export function isBinHex(text: string): boolean {
  return search(START, text, 0) >= 0;
}

/** Goes through a text once, however many files in it are broken. */
class Decoder {
  private readonly values = new Int8Array(128).fill(-1);
  private at = 0;
  private total = 0;
  private counted = { at: 0, line: 1 };
  private moreParts = true;

  constructor(private readonly text: string) {
    for (let value = 0; value < 64; value++) this.values[ALPHABET.charCodeAt(value)] = value;
  }

  *files(): Generator<Member> {
    const { text } = this;
    for (let found = search(START, text, 0); found >= 0 && this.total <= MAX_IN_MEMORY; ) {
      const start = text.indexOf(":", found) + 1 || text.length;
      this.at = start;
      let member: Member;
      try {
        const stream = fromBytes(this.decode());
        member = { path: [], open: (): MacFile => readFile(stream) };
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        member = failing(error);
      }
      yield member;
      // A file that is cut off ends within the first line of the next.
      let line = this.at;
      while (line > start && text[line - 1] !== "\n" && text[line - 1] !== "\r") line--;
      found = search(START, text, line);
    }
  }

  private badCharacter(): InputError {
    const { text, at, counted } = this;
    this.counted = { at, line: counted.line + lineAt(text, at, counted.at) - 1 };
    return damaged(`line ${this.counted.line} has "${text[at]}", which is not a BinHex character`);
  }

  /** Undoes the spelling and the runs, up to the closing colon. */
  private decode(): Uint8Array {
    const { text, values } = this;
    const out = new ByteWriter();
    let bits = 0;
    let held = 0;
    let last = 0;
    let inRun = false;
    for (; this.at < text.length && text[this.at] !== ":"; this.at++) {
      if (text[this.at] === "-" && text.startsWith(END_OF_PART, this.at)) {
        const next: number = this.moreParts ? search(START_OF_PART, text, this.at) : -1;
        this.moreParts = next >= 0;
        if (next < 0) break;
        this.at = next;
      }
      const value = values[text.charCodeAt(this.at)] ?? -1;
      if (value < 0) {
        if (this.at >= text.length || /\s/.test(text[this.at])) continue;
        throw this.badCharacter();
      }
      bits = (bits << 6) | value;
      held += 6;
      if (held < 8) continue;
      held -= 8;
      const byte = (bits >> held) & 0xff;
      if (inRun && byte > 0) {
        this.total += byte;
        checkSize(this.total, MAX_IN_MEMORY, "what the BinHex text expands to");
        for (let count = 1; count < byte; count++) out.u8(last);
      } else if (inRun || byte !== RUN) {
        last = inRun ? RUN : byte;
        out.u8(last);
      }
      inRun = !inRun && byte === RUN;
    }
    return out.finish();
  }
}

/** Each file in the text: a mail may have several attached. */
export function binHexFiles(text: string): Iterable<Member> {
  return new Decoder(text).files();
}

function readFile(stream: ByteSource): MacFile {
  let at = 0;
  const checked = (length: number, what: string): Uint8Array => {
    const bytes = readExactly(stream, at, length, what);
    if (readRecord(stream, at + length, 2, what).getUint16(0) !== crc16(bytes)) throw badChecksum(what);
    at += length + 2;
    return bytes;
  };
  if (stream.length === 0) throw cutOff("the BinHex text");
  const nameEnd = stream.read(0, 1)[0] + 2;
  const name = readPascalString(checked(nameEnd + 18, "the BinHex header"), 0);
  const fields = readRecord(stream, nameEnd, 18, "the BinHex header");
  return {
    name,
    type: fourCCText(fields.getUint32(0)),
    creator: fourCCText(fields.getUint32(4)),
    data: fromBytes(checked(fields.getUint32(10), "the BinHex data fork")),
    resourceFork: fromBytes(checked(fields.getUint32(14), "the BinHex resource fork")),
  };
}

function codeRuns(bytes: Uint8Array): Uint8Array {
  const out = new ByteWriter();
  for (let at = 0; at < bytes.length; ) {
    const byte = bytes[at];
    let count = 1;
    // Decoders disagree about a run of the marker itself, so none is written.
    while (byte !== RUN && count < 255 && bytes[at + count] === byte) count++;
    out.u8(byte);
    if (byte === RUN) out.u8(0);
    if (count > 3) out.u8(RUN).u8(count);
    at += count > 3 ? count : 1;
  }
  return out.finish();
}

export function writeBinHex({ name, type, creator, data, resourceFork }: MacFile): Uint8Array {
  const header = new ByteWriter().bytes(pascalBytes(name, 63)).u8(0).u32(fourCC(type)).u32(fourCC(creator));
  header.u16(0).u32(data.length).u32(resourceFork.length);
  const stream = new ByteWriter();
  for (const part of [header.finish(), readAll(data), readAll(resourceFork)]) stream.bytes(part).u16(crc16(part));

  const coded = codeRuns(stream.finish());
  const text = new ByteWriter().bytes(new TextEncoder().encode(`${BANNER}\n\n:`));
  for (let bit = 0, column = 1; bit < coded.length * 8; bit += 6) {
    const pair = (coded[bit >> 3] << 8) | (coded[(bit >> 3) + 1] ?? 0);
    text.u8(ALPHABET.charCodeAt((pair >> (10 - (bit & 7))) & 63));
    if (++column % LINE_LENGTH === 0) text.u8(0x0a);
  }
  return text.bytes(new TextEncoder().encode(":\n")).finish();
}
