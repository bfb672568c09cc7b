import { bool, bytes, fixed, i16, i32, ptr, scalar, u8, u16 } from "../../emulator/media/fields.ts";
import { globals, record, type Values } from "../../emulator/media/record.ts";

export const Point = record({ v: i16, h: i16 });
export type Position = Values<typeof Point>;

/** A Point as an argument, where it travels as one long. */
export const point = scalar<Position>(
  4,
  (bits) => ({ v: bits >> 16, h: (bits << 16) >> 16 }),
  ({ v, h }) => (v << 16) | (h & 0xffff),
  ({ v, h }) => `{v: ${v}, h: ${h}}`,
);

export const Rect = record({ top: i16, left: i16, bottom: i16, right: i16 });
export type Rectangle = Values<typeof Rect>;

/** Unless it is a rectangle, its inversion points follow. */
export const Region = record({ rgnSize: u16, rgnBBox: Rect });

/** The points follow. */
export const Polygon = record({ polySize: u16, polyBBox: Rect });
/** The opcodes follow. */
export const Picture = record({ picSize: u16, picFrame: Rect });

export const Pattern = bytes(8);
/** An image, a mask and a hot spot. */
export const Cursor = bytes(68);
export const BitMap = record({ baseAddr: ptr, rowBytes: u16, bounds: Rect });
export const PenState = record({ pnLoc: Point, pnSize: Point, pnMode: i16, pnPat: Pattern });

/** In `rowBytes`: the record is a PixMap, or the start of a CGrafPort. */
export const [IS_PIX_MAP, IS_COLOR_PORT] = [0x8000, 0xc000];
/** In `pmVersion`: what an offscreen world's `baseAddr` is at the moment. */
export const [BASE_IS_POINTER, BASE_IS_HANDLE] = [1, 2];

// biome-ignore format: a table
export const PixMap = record({
  baseAddr: ptr, rowBytes: u16, bounds: Rect, pmVersion: i16, packType: i16, packSize: i32, hRes: fixed, vRes: fixed,
  pixelType: i16, pixelSize: i16, cmpCount: i16, cmpSize: i16, planeBytes: i32, pmTable: ptr, pmReserved: i32,
});

// biome-ignore format: a table
export const PixPat = record({
  patType: i16, patMap: ptr, patData: ptr, patXData: ptr, patXValid: i16, patXMap: ptr, pat1Data: Pattern,
});

export const PatType = { classic: 0, fullColor: 1, dithered: 2 } as const;

/** All that a classic port knows of colour. */
// biome-ignore format: a table
export const ClassicColor = {
  blackColor: 33, whiteColor: 30, redColor: 205, greenColor: 341, blueColor: 409, cyanColor: 273, magentaColor: 137,
  yellowColor: 69,
} as const;

export const RGBColor = record({ red: u16, green: u16, blue: u16 });
export type Color = Values<typeof RGBColor>;

/** The first part, where it differs from a GrafPort. */
// biome-ignore format: a table
export const CGrafPort = record({
  device: i16, portPixMap: ptr, portVersion: u16, grafVars: ptr, chExtra: i16, pnLocHFrac: u16, portRect: Rect,
  visRgn: ptr, clipRgn: ptr, bkPixPat: ptr, rgbFgColor: RGBColor, rgbBkColor: RGBColor, pnLoc: Point, pnSize: Point,
  pnMode: i16, pnPixPat: ptr, fillPixPat: ptr,
});

export const QuickDrawGlobals = globals({
  ScrVRes: [0x102, i16],
  ScrHRes: [0x104, i16],
  ScreenRow: [0x106, i16],
  ScrnBase: [0x824, ptr],
  CrsrPin: [0x834, Rect],
  CrsrVis: [0x8cc, bool],
  CrsrState: [0x8d0, i16],
  HiliteMode: [0x938, u8],
  QDErr: [0xd6e, i16],
});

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
  arrow: Cursor,
  dkGray: Pattern,
  ltGray: Pattern,
  gray: Pattern,
  black: Pattern,
  white: Pattern,
  thePort: ptr,
});

export const FontInfo = record({ ascent: i16, descent: i16, widMax: i16, leading: i16 });
