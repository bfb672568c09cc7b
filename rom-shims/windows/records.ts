import { bool, i16, i32, ptr, str255 } from "../../emulator/media/fields.ts";
import { globals, record } from "../../emulator/media/record.ts";
import { GrafPort, Rect } from "../quickdraw/records.ts";

export const [dialogKind, userKind] = [2, 8];
export const MENU_BAR_HEIGHT = 20;

// Variations of the standard window
export const dBoxProc = 1;
export const plainDBox = 2;
export const altDBoxProc = 3;
export const zoomDocProc = 8;

/** What FindWindow answers. */
export const WindowPart = { inDesk: 0, inMenuBar: 1, inContent: 3, inDrag: 4, inGoAway: 6, inZoomIn: 7 } as const;

export const WindowRecord = record({
  port: GrafPort,
  windowKind: i16,
  visible: bool,
  hilited: bool,
  goAwayFlag: bool,
  spareFlag: bool,
  strucRgn: ptr,
  contRgn: ptr,
  updateRgn: ptr,
  windowDefProc: ptr,
  dataHandle: ptr,
  titleHandle: ptr,
  titleWidth: i16,
  controlList: ptr,
  nextWindow: ptr,
  windowPic: ptr,
  refCon: i32,
});

/** How a 'WIND' and a 'DLOG' begin. The flags are the high bytes of their words. */
export const templateFields = {
  boundsRect: Rect,
  procID: i16,
  visible: bool,
  filler1: bool,
  goAwayFlag: bool,
  filler2: bool,
  refCon: i32,
};
export const WindowTemplate = record({ ...templateFields, title: str255 });

export const AuxWinRec = record({
  awNext: ptr,
  awOwner: ptr,
  awCTable: ptr,
  dialogCItem: ptr,
  awFlags: i32,
  awReserved: ptr,
  awRefCon: i32,
});

export const WindowGlobals = globals({
  WindowList: [0x9d6, ptr],
  WMgrPort: [0x9de, ptr],
  GrayRgn: [0x9ee, ptr],
  CurActivate: [0xa64, ptr],
  CurDeactive: [0xa68, ptr],
  GhostWindow: [0xa84, ptr],
  MBarHeight: [0xbaa, i16],
  WMgrCPort: [0xd2c, ptr],
});
