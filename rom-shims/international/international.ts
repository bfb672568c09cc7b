// The International Utilities Package of a United States system.

import { bool, i8, i16, ptr, readBytes, str255, u32 } from "../../emulator/media/fields.ts";
import { decodeMacRoman } from "../../emulator/media/mac-roman.ts";
import type { Guest } from "../kernel/guest.ts";
import { arg, out } from "../kernel/parameters.ts";
import { pascal } from "../kernel/signature.ts";
import type { MemoryManager } from "../memory/memory-manager.ts";
import { momentOf } from "../utilities/calendar.ts";
import { order, withoutMarks } from "../utilities/names.ts";
import { installPackage } from "../utilities/packages.ts";
import { ABBREVIATION, DAYS, intl0, intl1, MONTHS } from "./formats.ts";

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

const twoDigits = (n: number): string => String(n).padStart(2, "0");

function dateString(seconds: number, form: number, text: { value: string }): void {
  const moment = momentOf(seconds);
  const [year, month, day] = [moment.getUTCFullYear(), moment.getUTCMonth(), moment.getUTCDate()];
  const word = (name: string): string => (form === longDate ? name : name.slice(0, ABBREVIATION));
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

export function installInternational(guest: Guest, memory: MemoryManager): void {
  const handles: number[] = [];
  const primary = (text: string): string => withoutMarks(text).toUpperCase();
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
      if (id === 0 || id === 1) handles[id] ??= memory.handleFrom(id === 0 ? intl0() : intl1(), { system: true });
      return handles[id] ?? 0;
    },
    IUMagString: magnitude,
    IUMagIDString: identity,
    IUDatePString: dateString,
    IUTimePString: timeString,
    IUMagPString: magnitude,
    IUMagIDPString: identity,
  });
}
