import { bytes, i16, ptr, u8, u16, u32 } from "../../emulator/media/fields.ts";
import { globals, record } from "../../emulator/media/record.ts";
import { QHdr } from "../kernel/low-memory.ts";
import { Point } from "../quickdraw/records.ts";

export const [nullEvent, mouseDown, mouseUp, keyDown, keyUp, autoKey, updateEvt, activateEvt] = [
  0, 1, 2, 3, 4, 5, 6, 8,
];
export const [activeFlag, btnState, cmdKey, shiftKey, alphaLock] = [0x01, 0x80, 0x100, 0x200, 0x400];
export const [optionKey, controlKey] = [0x800, 0x1000];
export const KEY_MAP_SIZE = 16;

export const EventRecord = record({ what: i16, message: u32, when: u32, where: Point, modifiers: u16 });
export const EvQEl = record({ qLink: ptr, qType: i16, event: EventRecord });

export const EventGlobals = globals({
  SysEvtMask: [0x144, u16],
  SysEvtBuf: [0x146, ptr],
  EventQueue: [0x14a, QHdr],
  EvtBufCnt: [0x154, i16],
  MBTicks: [0x16e, u32],
  MBState: [0x172, u8],
  KeyMap: [0x174, bytes(KEY_MAP_SIZE)],
  KeyLast: [0x184, u16],
  KeyTime: [0x186, u32],
  MTemp: [0x828, Point],
  RawMouse: [0x82c, Point],
  Mouse: [0x830, Point],
});
