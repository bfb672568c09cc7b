import { bool, bytes, i16, ptr, u16, u32 } from "../../emulator/media/fields.ts";
import { osErr } from "../kernel/os-errors.ts";
import { arg, out } from "../kernel/parameters.ts";
import { inRegisters, pascalTraps } from "../kernel/signature.ts";
import { Point } from "../quickdraw/records.ts";

export const KEY_MAP_SIZE = 16;

const request = [arg("eventMask", u16), arg("theEvent", ptr)] as const;
const posting = [arg("what", u16), arg("message", u32)] as const;

export const eventRoutines = pascalTraps({
  GetNextEvent: [0xa970, request, bool],
  EventAvail: [0xa971, request, bool],
  WaitNextEvent: [0xa860, [...request, arg("sleep", u32), arg("mouseRgn", ptr)], bool],
  SystemTask: [0xa9b4, []],
  Button: [0xa974, [], bool],
  StillDown: [0xa973, [], bool],
  WaitMouseUp: [0xa977, [], bool],
  GetKeys: [0xa976, [out("theKeys", bytes(KEY_MAP_SIZE))]],
  GetMouse: [0xa972, [out("mouseLoc", Point)]],
});

const inD0AndA0 = { eventMask: "d0", theEvent: "a0" } as const;

export const osEventRoutines = {
  OSEventAvail: inRegisters("OSEventAvail", request, i16, inD0AndA0, { trap: 0xa030 }),
  GetOSEvent: inRegisters("GetOSEvent", request, i16, inD0AndA0, { trap: 0xa031 }),
  PostEvent: inRegisters("PostEvent", posting, osErr, { what: "a0", message: "d0" }, { trap: 0xa02f }),
  FlushEvents: inRegisters("FlushEvents", [arg("masks", u32)], i16, { masks: "d0" }, { trap: 0xa032 }),
};
