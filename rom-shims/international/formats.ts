// The records from which programs learn how numbers, dates and times are written: here, as in the United States.

import { ByteWriter } from "../../emulator/media/bytes.ts";
import { encodeMacRoman, pascalBytes } from "../../emulator/media/mac-roman.ts";
export const DAYS = ["Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"];
// biome-ignore format: a table
export const MONTHS = [
  "January", "February", "March", "April", "May", "June",
  "July", "August", "September", "October", "November", "December",
];
/** The letters of a name that a short form keeps. */
export const ABBREVIATION = 3;

const [mdy, longMdy, twelveHours] = [0, 255, 255];
const [currSymLead, currNegSym, currTrailingZ] = [0x10, 0x20, 0x40];
const [secLeadingZ, minLeadingZ] = [0x20, 0x40];
const NAME_SIZE = 16;
const RTS = 0x4e75;

/** Padded with zeros. */
const characters = (text: string, size: number): Uint8Array => encodeMacRoman(text.padEnd(size, "\0"));

export function intl0(): Uint8Array {
  return new ByteWriter()
    .bytes(characters(".,;", 3)) // decimalPt, thousSep, listSep
    .bytes(characters("$", 3)) // currSym
    .u8(currSymLead | currNegSym | currTrailingZ)
    .u8(mdy) // dateOrder
    .u8(0) // shrtDateFmt: no leading zeros, and no century
    .bytes(characters("/", 1))
    .u8(twelveHours)
    .u8(secLeadingZ | minLeadingZ)
    .bytes(characters(" AM", 4))
    .bytes(characters(" PM", 4))
    .bytes(characters(":", 9)) // timeSep, and no suffixes
    .u8(0) // metricSys
    .u16(0) // intl0Vers
    .finish();
}

export function intl1(): Uint8Array {
  const record = new ByteWriter();
  for (const name of [...DAYS, ...MONTHS]) record.bytes(pascalBytes(name)).align(NAME_SIZE);
  record
    .u8(0) // suppressDay
    .u8(longMdy)
    .u8(0) // dayLeading0
    .u8(ABBREVIATION);
  for (const separator of ["", ", ", " ", ", ", ""]) record.bytes(characters(separator, 4));
  return record.u16(0).u16(RTS).finish(); // intl1Vers, localRtn
}
