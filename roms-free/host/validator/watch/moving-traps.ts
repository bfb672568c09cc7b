import { deviceRoutines } from "../../../../rom-shims/devices/routines.ts";
import { resourceFileRoutines } from "../../../../rom-shims/files/routines.ts";
import { trapTableEntry } from "../../../../rom-shims/kernel/traps.ts";
import { memoryRoutines } from "../../../../rom-shims/memory/routines.ts";
import { LOAD_SEG } from "../../../../rom-shims/process/segment-loader.ts";
import { resourceRoutines } from "../../../../rom-shims/resources/routines.ts";
import { stringRoutines } from "../../../../rom-shims/utilities/bits-and-strings.ts";

/** Of the traps that applications draw and wait with, those on Inside Macintosh's list of routines that may move memory. */
// biome-ignore format: a table
const USER_INTERFACE = {
  DrawChar: 0xa883, DrawString: 0xa884, DrawText: 0xa885, TETextBox: 0xa9ce, CharWidth: 0xa88d, StringWidth: 0xa88c,
  TextWidth: 0xa886, GetFontInfo: 0xa88b, GetFNum: 0xa900, LineTo: 0xa891, Line: 0xa892, FrameRect: 0xa8a1,
  PaintRect: 0xa8a2, EraseRect: 0xa8a3, InvertRect: 0xa8a4, FillRect: 0xa8a5, FrameOval: 0xa8b7, PaintOval: 0xa8b8,
  EraseOval: 0xa8b9, InvertOval: 0xa8ba, FillOval: 0xa8bb, ScrollRect: 0xa8ef, DrawPicture: 0xa8f6, PlotIcon: 0xa94b,
  NewRgn: 0xa8d8, DisposeRgn: 0xa8d9, RectRgn: 0xa8df, ClipRect: 0xa87b, SetClip: 0xa879, GetClip: 0xa87a,
  OpenPort: 0xa86f, ClosePort: 0xa87d, GetPattern: 0xa9b8, GetCursor: 0xa9b9, GetIcon: 0xa9bb, GetPicture: 0xa9bc,
  GetNextEvent: 0xa970, EventAvail: 0xa971, WaitNextEvent: 0xa860, SystemTask: 0xa9b4, Button: 0xa974,
  NewWindow: 0xa913, GetNewWindow: 0xa9bd, CloseWindow: 0xa92d, DisposeWindow: 0xa914, ShowWindow: 0xa915,
  HideWindow: 0xa916, SelectWindow: 0xa91f, SetWTitle: 0xa91a, InvalRect: 0xa928, BeginUpdate: 0xa922, EndUpdate: 0xa923,
  NewMenu: 0xa931, GetMenu: 0xa9bf, AppendMenu: 0xa933, InsertMenu: 0xa935, CheckItem: 0xa945, DrawMenuBar: 0xa937,
  FlashMenuBar: 0xa94c, HiliteMenu: 0xa938,
};

const MOVING = new Set(
  [memoryRoutines, resourceRoutines, resourceFileRoutines, deviceRoutines, stringRoutines]
    .flatMap((group) => Object.values(group))
    .flatMap(({ trap = 0, interruptSafe }) => (interruptSafe === false ? trapTableEntry(trap) : [])),
);
for (const trap of [LOAD_SEG, ...Object.values(USER_INTERFACE)]) MOVING.add(trapTableEntry(trap));

/** Whether a Toolbox trap may move or purge memory, whatever flag bits its word has. */
export const mayMoveMemory = (trapWord: number): boolean => MOVING.has(trapTableEntry(trapWord));
