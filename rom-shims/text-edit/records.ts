import { i16, i32, ptr, u8, u16 } from "../../emulator/media/fields.ts";
import { globals, record } from "../../emulator/media/record.ts";
import { Point, Rect } from "../quickdraw/records.ts";

/** The offsets at which the lines start follow. */
export const TERec = record({
  destRect: Rect,
  viewRect: Rect,
  selRect: Rect,
  lineHeight: i16,
  fontAscent: i16,
  selPoint: Point,
  selStart: u16,
  selEnd: u16,
  active: i16,
  wordBreak: ptr,
  clickLoop: ptr,
  clickTime: i32,
  clickLoc: i16,
  caretTime: i32,
  caretState: i16,
  just: i16,
  teLength: u16,
  hText: ptr,
  recalBack: i16,
  recalLines: i16,
  clikStuff: i16,
  crOnly: i16,
  txFont: i16,
  txFace: u8,
  txMode: i16,
  txSize: i16,
  inPort: ptr,
  highHook: ptr,
  caretHook: ptr,
  nLines: i16,
});

export const TextEditGlobals = globals({ TEScrpLength: [0xab0, u16], TEScrpHandle: [0xab4, ptr] });
