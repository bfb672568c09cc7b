// The International Utilities Package and the Script Manager, of a United States system with the Roman script alone.

import { bool, i8, i16, i32, ptr, readBytes, str255, u32 } from "../../emulator/media/fields.ts";
import { decodeMacRoman } from "../../emulator/media/mac-roman.ts";
import type { Guest } from "../kernel/guest.ts";
import { arg, inOut, out } from "../kernel/parameters.ts";
import { pascal } from "../kernel/signature.ts";
import type { MemoryManager } from "../memory/memory-manager.ts";
import { CHARACTER_WIDTH } from "../quickdraw/text-screen.ts";
import { momentOf } from "../utilities/calendar.ts";
import { installPackage } from "../utilities/packages.ts";

const DAYS = "Sunday Monday Tuesday Wednesday Thursday Friday Saturday".split(" ");
const MONTHS = "January February March April May June July August September October November December".split(" ");
const [shortDate, longDate] = [0, 1];

const [dateTime, result, intlParam] = [arg("dateTime", u32), out("result", str255), arg("intlParam", ptr)];
const date = [dateTime, arg("form", i8), result] as const;
const time = [dateTime, arg("wantSeconds", bool), result] as const;
const texts = [arg("aPtr", ptr), arg("bPtr", ptr), arg("aLen", i16), arg("bLen", i16)] as const;

const routines = {
  IUDateString: pascal("IUDateString", date, undefined, { selector: 0 }),
  IUTimeString: pascal("IUTimeString", time, undefined, { selector: 2 }),
  IUMetric: pascal("IUMetric", [], bool, { selector: 4 }),
  IUGetIntl: pascal("IUGetIntl", [arg("theID", i16)], ptr, { selector: 6 }),
  IUMagString: pascal("IUMagString", texts, i16, { selector: 0xa }),
  IUMagIDString: pascal("IUMagIDString", texts, i16, { selector: 0xc }),
  IUDatePString: pascal("IUDatePString", [...date, intlParam], undefined, { selector: 0xe }),
  IUTimePString: pascal("IUTimePString", [...time, intlParam], undefined, { selector: 0x10 }),
  IUMagPString: pascal("IUMagPString", [...texts, intlParam], i16, { selector: 0x1a }),
  IUMagIDPString: pascal("IUMagIDPString", [...texts, intlParam], i16, { selector: 0x1c }),
};

const [script, verb] = [arg("script", i16), arg("verb", i16)];
const scriptRoutines = {
  FontScript: pascal("FontScript", [], i16, { selector: 0x82000000 }),
  IntlScript: pascal("IntlScript", [], i16, { selector: 0x82000002 }),
  KeyScript: pascal("KeyScript", [script], undefined, { selector: 0x80020004 }),
  Font2Script: pascal("Font2Script", [arg("fontNumber", i16)], i16, { selector: 0x82020006 }),
  GetEnvirons: pascal("GetEnvirons", [verb], i32, { selector: 0x84020008 }),
  GetScript: pascal("GetScript", [script, verb], i32, { selector: 0x8404000c }),
  TruncString: pascal("TruncString", [arg("width", i16), inOut("theString", str255), arg("truncWhere", i16)], i16, {
    selector: 0x8208ffe0,
  }),
  CharByte: pascal("CharByte", [arg("textBuf", ptr), arg("textOffset", i16)], i16, { selector: 0x82060010 }),
};

const smRoman = 0;
const smSingleByte = 0;
const [smNotTruncated, smTruncated, smTruncErr, smTruncMiddle] = [0, 1, -1, 0x4000];
/** By verb; every other variable is 0. smVersion and smEnabled. */
const ENVIRONMENT: Record<number, number | undefined> = { 0: 0x0200, 4: 1 };
/** smScriptEnabled, smScriptAppFond, and the sizes of the system's and the application's fonts. */
const ROMAN: Record<number, number | undefined> = { 4: 0xff, 12: 3, 78: 12, 80: 0x0003000c };

const twoDigits = (n: number): string => String(n).padStart(2, "0");

function dateString(seconds: number, form: number, text: { value: string }): void {
  const moment = momentOf(seconds);
  const [year, month, day] = [moment.getUTCFullYear(), moment.getUTCMonth(), moment.getUTCDate()];
  const word = (name: string): string => (form === longDate ? name : name.slice(0, 3));
  text.value =
    form === shortDate
      ? `${month + 1}/${day}/${twoDigits(year % 100)}`
      : `${word(DAYS[moment.getUTCDay()])}, ${word(MONTHS[month])} ${day}, ${year}`;
}

function timeString(seconds: number, wantSeconds: boolean, text: { value: string }): void {
  const hour = Math.floor(seconds / 3600) % 24;
  const rest = [Math.floor(seconds / 60) % 60, ...(wantSeconds ? [seconds % 60] : [])].map(twoDigits);
  text.value = `${[hour % 12 || 12, ...rest].join(":")} ${hour < 12 ? "AM" : "PM"}`;
}

/** An Intl0Rec and an Intl1Rec that describe those formats. */
function formats(id: number): Uint8Array {
  const names = [...DAYS, ...MONTHS].map((name) => (String.fromCharCode(name.length) + name).padEnd(16, "\0"));
  const text = [
    ".,;$\0\0p\0\0/\xff` AM\0 PM\0:",
    `${names.join("")}\0\0\0\0, \0\0 \0\0\0, \0\0\0\0\0\0\0\xff\0\x03\0\0Nu`,
  ][id];
  return Uint8Array.from(text.padEnd(32, "\0"), (character) => character.charCodeAt(0));
}

export function installInternational(guest: Guest, memory: MemoryManager): void {
  const handles: number[] = [];
  const order = (a: string, b: string): number => Number(a > b) - Number(a < b);
  const primary = (text: string): string => text.normalize("NFD").replace(/\p{M}/gu, "").toUpperCase();
  const comparing =
    (compare: (a: string, b: string) => number) =>
    (a: number, b: number, aLen: number, bLen: number): number => {
      const read = (at: number, length: number): string =>
        decodeMacRoman(readBytes(guest.bus, at, Math.max(0, length)));
      return compare(read(a, aLen), read(b, bLen));
    };
  const magnitude = comparing((a, b) => order(primary(a), primary(b)) || order(a, b));
  const identity = comparing((a, b) => Number(primary(a) !== primary(b)));

  installPackage(guest, { name: "Pack6", trap: 0xa9ed }, routines, {
    IUDateString: dateString,
    IUTimeString: timeString,
    IUMetric: () => false,
    IUGetIntl(id): number {
      if (id === 0 || id === 1) handles[id] ??= memory.handleFrom(formats(id), { system: true });
      return handles[id] ?? 0;
    },
    IUMagString: magnitude,
    IUMagIDString: identity,
    IUDatePString: dateString,
    IUTimePString: timeString,
    IUMagPString: magnitude,
    IUMagIDPString: identity,
  });
  installPackage(guest, { name: "ScriptUtil", trap: 0xa8b5, size: 4 }, scriptRoutines, {
    FontScript: () => smRoman,
    IntlScript: () => smRoman,
    // There is no other script to switch the keyboard to.
    KeyScript: () => {},
    Font2Script: () => smRoman,
    GetEnvirons: (which) => ENVIRONMENT[which] ?? 0,
    GetScript: (code, which) => (code <= smRoman ? (ROMAN[which] ?? 0) : 0),
    TruncString: (width, string, where) => {
      const { value } = string;
      const kept = Math.floor(width / CHARACTER_WIDTH) - 1;
      if (value.length <= kept + 1) return smNotTruncated;
      if (kept < 0) return smTruncErr;
      const tail = where === smTruncMiddle ? kept >> 1 : 0;
      string.value = `${value.slice(0, kept - tail)}…${value.slice(value.length - tail)}`;
      return smTruncated;
    },
    CharByte: () => smSingleByte,
  });
}
