import { bool, i16, i32, ptr, u8 } from "../../emulator/media/fields.ts";
import { record } from "../../emulator/media/record.ts";
import { Point, Rect } from "../quickdraw/records.ts";

/** A word for each cell follows, and one more: where its data starts, with the top bit set if it is selected. */
export const ListRec = record({
  rView: Rect,
  port: ptr,
  indent: Point,
  cellSize: Point,
  visible: Rect,
  vScroll: ptr,
  hScroll: ptr,
  selFlags: u8,
  lActive: bool,
  lReserved: u8,
  listFlags: u8,
  clikTime: i32,
  clikLoc: Point,
  mouseLoc: Point,
  lClikLoop: ptr,
  lastClick: Point,
  refCon: i32,
  listDefProc: ptr,
  userHandle: ptr,
  dataBounds: Rect,
  cells: ptr,
  maxIndex: i16,
});
