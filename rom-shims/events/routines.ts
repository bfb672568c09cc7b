import { bool, bytes, i16, i32, ptr, u16, u32 } from "../../emulator/media/fields.ts";
import { osErr } from "../kernel/os-errors.ts";
import { arg, inOut, out, text } from "../kernel/parameters.ts";
import { inRegisters, MOVES, pascalTraps } from "../kernel/signature.ts";
import { Point } from "../quickdraw/records.ts";
import { KEY_MAP_SIZE } from "./records.ts";

const event = arg("theEvent", ptr);
const request = [arg("eventMask", u16), event] as const;
const inD0AndA0 = { eventMask: "d0", theEvent: "a0" } as const;

export const eventRoutines = {
  ...pascalTraps({
    GetNextEvent: [0xa970, request, bool, MOVES],
    EventAvail: [0xa971, request, bool, MOVES],
    WaitNextEvent: [0xa860, [...request, arg("sleep", u32), arg("mouseRgn", ptr)], bool, MOVES],
    Button: [0xa974, [], bool],
    StillDown: [0xa973, [], bool],
    WaitMouseUp: [0xa977, [], bool],
    GetKeys: [0xa976, [out("theKeys", bytes(KEY_MAP_SIZE))]],
    GetMouse: [0xa972, [out("mouseLoc", Point)]],
    KeyTranslate: [0xa9c3, [arg("transData", ptr), arg("keycode", u16), inOut("state", i32)], i32],

    // The Desk Manager
    SystemTask: [0xa9b4, [], undefined, MOVES],
    SystemEvent: [0xa9b2, [event], bool],
    SystemEdit: [0xa9c2, [arg("editCmd", i16)], bool],
    OpenDeskAcc: [0xa9b6, [arg("deskAccName", text)], i16, MOVES],
  }),
  OSEventAvail: inRegisters("OSEventAvail", request, i16, inD0AndA0, { trap: 0xa030 }),
  GetOSEvent: inRegisters("GetOSEvent", request, i16, inD0AndA0, { trap: 0xa031 }),
  // As PPostEvent, it leaves the queue element in A0.
  PostEvent: inRegisters(
    "PostEvent",
    [inOut("what", u32), arg("message", u32)],
    osErr,
    { what: "a0", message: "d0" },
    { trap: 0xa02f },
  ),
  FlushEvents: inRegisters("FlushEvents", [arg("masks", u32)], i16, { masks: "d0" }, { trap: 0xa032 }),
};
