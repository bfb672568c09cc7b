import { array, bytes, i16, i32, ptr, u16 } from "../../emulator/media/fields.ts";
import { globals, record } from "../../emulator/media/record.ts";
import { arg } from "../kernel/parameters.ts";
import { copied } from "../quickdraw/arguments.ts";
import { Rect, RGBColor } from "../quickdraw/records.ts";

export const ColorSpec = record({ value: u16, rgb: RGBColor });
/** `ctSize` is one less than the number of entries. */
export const ColorTable = record({ ctSeed: i32, ctFlags: u16, ctSize: i16, ctTable: array(ColorSpec, 0) });
/** The table follows. */
export const ITab = record({ iTabSeed: i32, iTabRes: i16 });

// biome-ignore format: a table
export const GDevice = record({
  gdRefNum: i16, gdID: i16, gdType: i16, gdITable: ptr, gdResPref: i16, gdSearchProc: ptr, gdCompProc: ptr, gdFlags: u16,
  gdPMap: ptr, gdRefCon: i32, gdNextGD: ptr, gdRect: Rect, gdMode: i32, gdCursor: bytes(16),
});

// biome-ignore format: a table
export const GrafVars = record({
  rgbOpColor: RGBColor, rgbHiliteColor: RGBColor, pmFgColor: ptr, pmFgIndex: i16, pmBkColor: ptr, pmBkIndex: i16, pmFlags: i16,
});

export const ColorGlobals = globals({
  MainDevice: [0x8a4, ptr],
  DeviceList: [0x8a8, ptr],
  TheGDevice: [0xcc8, ptr],
  ChunkyDepth: [0xd60, i16],
  HiliteRGB: [0xda0, RGBColor],
});

/** Bit numbers in `gdFlags`. */
export const DeviceFlag = {
  gdDevType: 0,
  ramInit: 10,
  mainScreen: 11,
  allInit: 12,
  screenDevice: 13,
  noDriver: 14,
  screenActive: 15,
} as const;

export const ColorErr = { cRangeErr: -153, cProtectErr: -154, cResErr: -156, cDepthErr: -157 } as const;

export const rgb = arg("color", copied(RGBColor));
