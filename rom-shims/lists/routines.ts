import { bool, i16, ptr } from "../../emulator/media/fields.ts";
import { arg, inOut, out, ref } from "../kernel/parameters.ts";
import { pascal } from "../kernel/signature.ts";
import { Point, point, Rect } from "../quickdraw/records.ts";

const [list, cell, flag, data] = [arg("lHandle", ptr), arg("theCell", point), arg("flag", bool), arg("dataPtr", ptr)];
const [count, at, length] = [arg("count", i16), arg("position", i16), arg("dataLen", i16)];
const pair = [arg("h", i16), arg("v", i16)] as const;
const flags = [arg("drawIt", bool), arg("hasGrow", bool), arg("scrollHoriz", bool), arg("scrollVert", bool)] as const;
const [view, bounds] = [arg("rView", ref(Rect)), arg("dataBounds", ref(Rect))];

export const listRoutines = {
  LActivate: pascal("LActivate", [flag, list], undefined, { selector: 0 }),
  LAddColumn: pascal("LAddColumn", [count, at, list], i16, { selector: 4 }),
  LAddRow: pascal("LAddRow", [count, at, list], i16, { selector: 8 }),
  LAddToCell: pascal("LAddToCell", [data, length, cell, list], undefined, { selector: 12 }),
  LAutoScroll: pascal("LAutoScroll", [list], undefined, { selector: 16 }),
  LCellSize: pascal("LCellSize", [arg("cSize", point), list], undefined, { selector: 20 }),
  LClick: pascal("LClick", [arg("pt", point), arg("modifiers", i16), list], bool, { selector: 24 }),
  LClrCell: pascal("LClrCell", [cell, list], undefined, { selector: 28 }),
  LDelColumn: pascal("LDelColumn", [count, at, list], undefined, { selector: 32 }),
  LDelRow: pascal("LDelRow", [count, at, list], undefined, { selector: 36 }),
  LDispose: pascal("LDispose", [list], undefined, { selector: 40 }),
  LSetDrawingMode: pascal("LSetDrawingMode", [flag, list], undefined, { selector: 44 }),
  LDraw: pascal("LDraw", [cell, list], undefined, { selector: 48 }),
  LGetCellDataLocation: pascal("LGetCellDataLocation", [out("offset", i16), out("len", i16), cell, list], undefined, {
    selector: 52,
  }),
  LGetCell: pascal("LGetCell", [data, inOut("dataLen", i16), cell, list], undefined, { selector: 56 }),
  LGetSelect: pascal("LGetSelect", [flag, inOut("theCell", Point), list], bool, { selector: 60 }),
  LLastClick: pascal("LLastClick", [list], point, { selector: 64 }),
  LNew: pascal("LNew", [view, bounds, arg("cSize", point), arg("theProc", i16), arg("theWindow", ptr), ...flags], ptr, {
    selector: 68,
  }),
  LNextCell: pascal("LNextCell", [flag, arg("vNext", bool), inOut("theCell", Point), list], bool, { selector: 72 }),
  LRect: pascal("LRect", [out("cellRect", Rect), cell, list], undefined, { selector: 76 }),
  LScroll: pascal("LScroll", [...pair, list], undefined, { selector: 80 }),
  LSetCell: pascal("LSetCell", [data, length, cell, list], undefined, { selector: 88 }),
  LSetSelect: pascal("LSetSelect", [flag, cell, list], undefined, { selector: 92 }),
  LSize: pascal("LSize", [...pair, list], undefined, { selector: 96 }),
  LUpdate: pascal("LUpdate", [arg("theRgn", ptr), list], undefined, { selector: 100 }),
};
