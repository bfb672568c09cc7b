// The pronunciation dictionary resource, 'dict'.
import { aString, having } from "../../../emulator/checks.ts";
import { ByteWriter, viewOf } from "../../../emulator/media/bytes.ts";
import { decodeMacRoman, encodeMacRoman, fourCC } from "../../../emulator/media/mac-roman.ts";
import type { Word } from "../phonemes.ts";
import { parsePhonemes } from "./phoneme-text.ts";

/** By the written word in lower case. */
export type Dictionary = Map<string, readonly Word[]>;

const FORMAT_VERSION = 1;
const ENTRY = { pronunciation: 0x21, abbreviation: 0x22 };
const FIELD = { text: 0x21, phonemes: 0x22 };
/** Script, language, region, date and 16 reserved bytes. */
const DESCRIPTION_SIZE = 26;
const ENTRY_HEADER_SIZE = 6;
const FIELD_HEADER_SIZE = 4;

/** The text of each field by its type, or nothing if the fields overrun their entry. */
function readFields(entry: Uint8Array): Map<number, string> | undefined {
  const view = viewOf(entry);
  const fields = new Map<number, string>();
  for (let left = view.getUint16(4), at = ENTRY_HEADER_SIZE; left > 0; left--) {
    const length = at + FIELD_HEADER_SIZE <= entry.length ? view.getUint16(at) : 0;
    if (length < FIELD_HEADER_SIZE || at + length > entry.length) return undefined;
    fields.set(view.getUint16(at + 2), decodeMacRoman(entry.subarray(at + FIELD_HEADER_SIZE, at + length)));
    at += length + (length & 1);
  }
  return fields;
}

/** Gives nothing for a malformed resource. Entries and fields of other types are skipped, as the book allows. */
export function readDictionary(bytes: Uint8Array): Dictionary | undefined {
  const view = viewOf(bytes);
  let at = 8;
  // The book's text gives no width for the version and the count. A long starts with a zero word, so both are read.
  const wordOrLong = (): number => {
    const size = at + 2 <= bytes.length && view.getUint16(at) > 0 ? 2 : 4;
    at += size;
    return at > bytes.length ? 0 : view.getUint16(at - 2);
  };
  if (wordOrLong() !== FORMAT_VERSION || view.getUint32(4) !== fourCC("dict")) return undefined;
  const end = view.getUint32(0);
  at += DESCRIPTION_SIZE;
  const count = wordOrLong();
  if (end > bytes.length || at > end) return undefined;

  const dictionary: Dictionary = new Map();
  for (let left = count; left > 0; left--) {
    const length = at + ENTRY_HEADER_SIZE <= end ? view.getUint16(at) : 0;
    if (length < ENTRY_HEADER_SIZE || at + length > end) return undefined;
    if (Object.values(ENTRY).includes(view.getUint16(at + 2))) {
      const fields = readFields(bytes.subarray(at, at + length));
      const text = fields?.get(FIELD.text) ?? "";
      const { words, invalid } = parsePhonemes(fields?.get(FIELD.phonemes) ?? "");
      if (!/^\S+$/.test(text) || words.length === 0 || invalid.length > 0) return undefined;
      dictionary.set(text.toLowerCase(), words);
    }
    at += length + (length & 1);
  }
  return dictionary;
}

/** Builds a 'dict' resource for UseDictionary: `makeDictionary({ Chelsea: "_C1EHls2IY" })`. */
export function makeDictionary(pronunciations: Readonly<Record<string, string>>): Uint8Array {
  const words = Object.keys(Object(pronunciations)).map((word) => [word, aString]);
  having(Object.fromEntries(words), "an object of words and their phonemes")(
    pronunciations,
    "makeDictionary: pronunciations",
  );
  const field = (type: number, text: string): Uint8Array => {
    const data = encodeMacRoman(text);
    return new ByteWriter()
      .u16(FIELD_HEADER_SIZE + data.length)
      .u16(type)
      .bytes(data)
      .align(2)
      .finish();
  };
  const entries = Object.entries(pronunciations);
  const writer = new ByteWriter().u32(0).u32(fourCC("dict")).u32(FORMAT_VERSION);
  writer.zeros(DESCRIPTION_SIZE).u32(entries.length);
  for (const [word, phonemes] of entries) {
    const [text, sound] = [field(FIELD.text, word), field(FIELD.phonemes, phonemes)];
    writer.u16(ENTRY_HEADER_SIZE + text.length + sound.length).u16(ENTRY.pronunciation);
    writer.u16(2).bytes(text).bytes(sound);
  }
  const bytes = writer.finish();
  viewOf(bytes).setUint32(0, bytes.length);
  return bytes;
}
