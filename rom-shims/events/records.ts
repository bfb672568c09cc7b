import { bytes, i16, ptr, u8, u16, u32 } from "../../emulator/media/fields.ts";
import { globals, record } from "../../emulator/media/record.ts";
import { QHdr } from "../kernel/low-memory.ts";
import { Point } from "../quickdraw/records.ts";

export const nullEvent = 0;
export const mouseDown = 1;
export const mouseUp = 2;
export const keyDown = 3;
export const keyUp = 4;
export const autoKey = 5;
export const updateEvt = 6;
export const activateEvt = 8;
/** A mask. */
export const everyEvent = -1;

// An event's modifiers
export const activeFlag = 0x0001;
export const btnState = 0x0080;
export const cmdKey = 0x0100;
export const shiftKey = 0x0200;
export const alphaLock = 0x0400;
export const optionKey = 0x0800;
export const controlKey = 0x1000;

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
