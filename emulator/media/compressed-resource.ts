// System 7's compressed resources. An 18-byte header names the 'dcmp' that expands them; the System file has four.
// This is general data compression, and has nothing to do with MACE.
import { InputError } from "../errors.ts";
import { hex } from "../hex.ts";
import { type ByteSource, cutOff, damaged, hasMagic } from "./byte-source.ts";
import { ByteWriter, fromHex, viewOf } from "./bytes.ts";
import { DCMP0_WORDS, DCMP1_WORDS, DCMP2_WORDS } from "./dcmp-tables.ts";
import { expandDcmp3 } from "./dcmp3.ts";
import { checkSize, MAX_EXPANDED_RESOURCE } from "./limits.ts";

const HEADER_SIZE = 18;
/** The header has two versions, which keep the ID of the 'dcmp' in different places. */
const Header = { version: 6, size: 8, id9: 12, id8: 14, lastEntry: 16, flags: 17 };
const ESCAPE = 0xfe;
const END = 0xff;
const OWN_TABLE = 1;
const TAGGED = 2;

/** An expansion under way: the compressed bytes, the result, and the literals that may be recalled by number. */
class Expansion {
  readonly out = new ByteWriter();
  readonly size: number;
  private readonly input: Uint8Array;
  private readonly remembered: Uint8Array[] = [];
  private at = HEADER_SIZE;

  constructor(input: Uint8Array, size: number) {
    this.input = input;
    this.size = size;
  }

  take(count: number): Uint8Array {
    this.at += count;
    if (this.at > this.input.length) throw cutOff("the compressed resource");
    return this.input.subarray(this.at - count, this.at);
  }

  byte(): number {
    return this.take(1)[0];
  }

  /** A number in one byte (0 to 127), in two (biased by $C000), or in four after $FF. */
  number(): number {
    const first = this.byte();
    if (first === 0xff) return viewOf(this.take(4)).getInt32(0);
    return first < 0x80 ? first : first * 256 + this.byte() - 0xc000;
  }

  /** A number of items of `size` bytes, which must fit in the result. */
  count(size: number): number {
    const count = this.number();
    this.expectRoom(count < 0 ? Infinity : count * size);
    return count;
  }

  /** The word-wide format pads an odd length with one byte. */
  expectRoom(bytes: number): void {
    if (this.out.length + bytes > this.size + 1) throw damaged("the compressed resource outgrows its stated size");
  }

  literal(length: number, remember: boolean): void {
    const bytes = this.take(length);
    if (remember) this.remembered.push(bytes);
    this.out.bytes(bytes);
  }

  recall(index: number): void {
    if (index >= this.remembered.length) throw damaged("the compressed resource recalls a literal that it never had");
    this.out.bytes(this.remembered[index]);
  }

  word(table: Uint8Array, index: number): void {
    if (2 * index >= table.length) throw damaged("the compressed resource uses a word that its table lacks");
    this.out.u8(table[2 * index]).u8(table[2 * index + 1]);
  }
}

/** Codes that follow $FE: runs, and series in which each item is coded by its distance from the last. */
function expandSeries(job: Expansion): void {
  const { out } = job;
  const kind = job.byte();
  let value = job.number();
  switch (kind) {
    case 0: {
      // Unloaded entries of a jump table, MOVE.W #segment,-(SP) and _LoadSeg, with each routine's offset between.
      const entry = new ByteWriter().u16(0x3f3c).u16(value).u16(0xa9f0).finish();
      out.bytes(entry);
      for (let left = job.count(8), offset = 6; left > 0; left--) {
        offset += job.number() - 6;
        out.u16(offset).bytes(entry);
      }
      break;
    }
    case 2:
      for (let left = job.count(1); left >= 0; left--) out.u8(value);
      break;
    case 3:
      for (let left = job.count(2); left >= 0; left--) out.u16(value);
      break;
    case 4:
      for (let left = job.count(2); left >= 0; left--) {
        out.u16(value);
        if (left > 0) value += (job.byte() << 24) >> 24;
      }
      break;
    case 6:
      for (let left = job.count(4); left >= 0; left--) {
        out.u32(value);
        if (left > 0) value += job.number();
      }
      break;
    default:
      throw new InputError(`the compressed resource uses extension ${kind}, which macsnd cannot expand`);
  }
}

/** 'dcmp' 0 works in words. */
function expandWords(job: Expansion): void {
  const table = fromHex(DCMP0_WORDS);
  for (let code = job.byte(); code !== END; code = job.byte()) {
    if (code === ESCAPE) expandSeries(job);
    else if (code >= 0x4b) job.word(table, code - 0x4b);
    else if (code >= 0x23) job.recall(code - 0x23);
    else if (code >= 0x20) job.recall(40 + 256 * (code === 0x22 ? job.byte() : code & 1) + job.byte());
    else job.literal(2 * (code & 15 || job.byte()), code >= 0x10);
    job.expectRoom(0);
  }
}

/** 'dcmp' 1 is the same idea in bytes. */
function expandBytes(job: Expansion): void {
  const table = fromHex(DCMP1_WORDS);
  for (let code = job.byte(); code !== END; code = job.byte()) {
    if (code === ESCAPE) expandSeries(job);
    else if (code >= 0xd5) job.word(table, code - 0xd5);
    else if (code > 0xd2) throw new InputError(`the compressed resource uses code ${hex(code, 2)}, which is unknown`);
    else if (code === 0xd2) job.recall(176 + job.byte());
    else if (code >= 0xd0) job.literal(job.byte(), code === 0xd1);
    else if (code >= 0x20) job.recall(code - 0x20);
    else job.literal((code & 15) + 1, code >= 0x10);
    job.expectRoom(0);
  }
}

/** 'dcmp' 2 replaces words by their place in a table. If some are not in it, a tag byte tells eight apart. */
function expandByTable(job: Expansion, lastEntry: number, flags: number): void {
  const table = flags & OWN_TABLE ? job.take(2 * (lastEntry + 1)) : fromHex(DCMP2_WORDS);
  for (let word = 0, tag = 0xff; word < job.size >> 1; word++) {
    if (flags & TAGGED && word % 8 === 0) tag = job.byte();
    if (tag & (0x80 >> (word % 8))) job.word(table, job.byte());
    else job.literal(2, false);
  }
  job.literal(job.size % 2, false);
}

export function isCompressedResource(data: ByteSource): boolean {
  return data.length >= HEADER_SIZE && hasMagic(data, 0, "\xa8\x9f\x65\x72");
}

export function expandResource(bytes: Uint8Array): Uint8Array {
  const header = viewOf(bytes);
  const job = new Expansion(bytes, header.getUint32(Header.size));
  checkSize(job.size, MAX_EXPANDED_RESOURCE, "the expanded resource");
  const id = header.getInt16(bytes[Header.version] === 8 ? Header.id8 : Header.id9);
  if (id === 3) return expandDcmp3(bytes.subarray(HEADER_SIZE), job.size);
  if (id === 0) expandWords(job);
  else if (id === 1) expandBytes(job);
  else if (id === 2) expandByTable(job, bytes[Header.lastEntry], bytes[Header.flags]);
  else {
    throw new InputError(
      `the resource is compressed with 'dcmp' ${id}, and macsnd expands 0 to 3; save it from ResEdit uncompressed`,
    );
  }
  if (job.out.length < job.size) throw cutOff("the compressed resource");
  return job.out.finish().subarray(0, job.size);
}
