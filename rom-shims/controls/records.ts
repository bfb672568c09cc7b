import { bool, i16, i32, ptr, str255, u8 } from "../../emulator/media/fields.ts";
import { record } from "../../emulator/media/record.ts";
import { Rect } from "../quickdraw/records.ts";

export const ControlRecord = record({
  nextControl: ptr,
  contrlOwner: ptr,
  contrlRect: Rect,
  contrlVis: u8,
  contrlHilite: u8,
  contrlValue: i16,
  contrlMin: i16,
  contrlMax: i16,
  contrlDefProc: ptr,
  contrlData: ptr,
  contrlAction: ptr,
  contrlRfCon: i32,
  contrlTitle: str255,
});

export const PopupPrivateData = record({ mHandle: ptr, mID: i16 });

/** A 'CNTL' resource. */
export const ControlTemplate = record({
  boundsRect: Rect,
  value: i16,
  visible: bool,
  max: i16,
  min: i16,
  procID: i16,
  refCon: i32,
  title: str255,
});
