import { bool, bytes, i16, i32, ptr, scalar, str255, u8, u16, u32 } from "../../emulator/media/fields.ts";
import { record, type Values } from "../../emulator/media/record.ts";

export const Point = record({ v: i16, h: i16 });

/** A Point as an argument, where it travels as one long. */
export const point = scalar<Values<typeof Point>>(
  4,
  (bits) => ({ v: bits >> 16, h: (bits << 16) >> 16 }),
  ({ v, h }) => (v << 16) | (h & 0xffff),
  ({ v, h }) => `{v: ${v}, h: ${h}}`,
);

export const Rect = record({ top: i16, left: i16, bottom: i16, right: i16 });
export type Rectangle = Values<typeof Rect>;

/** Every region here is a rectangle. */
export const Region = record({ rgnSize: u16, rgnBBox: Rect });

const Pattern = bytes(8);
const BitMap = record({ baseAddr: ptr, rowBytes: i16, bounds: Rect });

export const GrafPort = record({
  device: i16,
  portBits: BitMap,
  portRect: Rect,
  visRgn: ptr,
  clipRgn: ptr,
  bkPat: Pattern,
  fillPat: Pattern,
  pnLoc: Point,
  pnSize: Point,
  pnMode: i16,
  pnPat: Pattern,
  pnVis: i16,
  txFont: i16,
  txFace: u8,
  txMode: i16,
  txSize: i16,
  spExtra: i32,
  fgColor: i32,
  bkColor: i32,
  colrBit: i16,
  patStretch: i16,
  picSave: ptr,
  rgnSave: ptr,
  polySave: ptr,
  grafProcs: ptr,
});

/** InitGraf is given the address of the last field. */
export const QDGlobals = record({
  privates: bytes(76),
  randSeed: i32,
  screenBits: BitMap,
  arrow: bytes(68),
  dkGray: Pattern,
  ltGray: Pattern,
  gray: Pattern,
  black: Pattern,
  white: Pattern,
  thePort: ptr,
});

export const FontInfo = record({ ascent: i16, descent: i16, widMax: i16, leading: i16 });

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

/** A 'WIND' resource. */
export const WindowTemplate = record({
  boundsRect: Rect,
  procID: i16,
  visible: i16,
  goAwayFlag: i16,
  refCon: i32,
  title: str255,
});

/** The title and the items follow. */
export const MenuInfo = record({ menuID: i16, menuWidth: i16, menuHeight: i16, menuProc: ptr, enableFlags: i32 });

export const EventRecord = record({ what: i16, message: u32, when: u32, where: Point, modifiers: u16 });
