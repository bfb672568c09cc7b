import { i16, ptr, u32 } from "../../emulator/media/fields.ts";
import { globals, record } from "../../emulator/media/record.ts";
import type { Guest } from "../kernel/guest.ts";
import { InterruptHandler } from "../kernel/interrupts.ts";
import { osErr } from "../kernel/os-errors.ts";
import { arg, ref } from "../kernel/parameters.ts";
import { inRegisters } from "../kernel/signature.ts";
import { via1, viaInterrupt } from "../kernel/via.ts";
import { succeeding } from "../result-codes.ts";

const EPOCH = Date.UTC(1904, 0, 1);
/** Every machine is switched on at the same moment, so that every run is the same. */
const POWER_ON = Date.UTC(1991, 0, 1, 12);

export const momentOf = (seconds: number): Date => new Date(EPOCH + 1000 * seconds);

export const CalendarGlobals = globals({ Time: [0x20c, u32] });

export const DateTimeRec = record({
  year: i16,
  month: i16,
  day: i16,
  hour: i16,
  minute: i16,
  second: i16,
  dayOfWeek: i16,
});

const secs = arg("secs", u32);
const date = arg("date", ref(DateTimeRec));

export const calendarRoutines = {
  ReadDateTime: inRegisters("ReadDateTime", [arg("secs", ptr)], osErr, { secs: "a0" }, { trap: 0xa039 }),
  SetDateTime: inRegisters("SetDateTime", [secs], osErr, { secs: "d0" }, { trap: 0xa03a }),
  SecondsToDate: inRegisters("SecondsToDate", [secs, date], undefined, { secs: "d0", date: "a0" }, { trap: 0xa9c6 }),
  DateToSeconds: inRegisters("DateToSeconds", [date], u32, { date: "a0" }, { trap: 0xa9c7 }),
};

/** Counts `Time` from the one-second interrupt. */
export function startCalendar(guest: Guest): void {
  const { bus } = guest;
  const clock = CalendarGlobals.in(bus);
  const port = via1(guest);
  clock.Time = (POWER_ON - EPOCH) / 1000;
  const handler = (): void => {
    port.acknowledge(viaInterrupt.oneSecond);
    clock.Time++;
  };
  guest.lowMemory.Lvl1DT.set(viaInterrupt.oneSecond, guest.addressOf(InterruptHandler, handler));
  port.acknowledge(viaInterrupt.oneSecond);
  port.enable(viaInterrupt.oneSecond);

  guest.traps.installAll(calendarRoutines, {
    ReadDateTime: succeeding((address) => bus.write32(address, clock.Time)),
    SetDateTime: succeeding((seconds) => (clock.Time = seconds)),
    SecondsToDate(seconds, { address }): void {
      const moment = momentOf(seconds);
      DateTimeRec.write(bus, address, {
        year: moment.getUTCFullYear(),
        month: moment.getUTCMonth() + 1,
        day: moment.getUTCDate(),
        hour: moment.getUTCHours(),
        minute: moment.getUTCMinutes(),
        second: moment.getUTCSeconds(),
        dayOfWeek: moment.getUTCDay() + 1,
      });
    },
    DateToSeconds: ({ year, month, day, hour, minute, second }) =>
      (Date.UTC(year, month - 1, day, hour, minute, second) - EPOCH) / 1000,
  });
}
