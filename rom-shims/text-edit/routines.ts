import { bool, i16, i32, ptr, u16 } from "../../emulator/media/fields.ts";
import { arg, ref } from "../kernel/parameters.ts";
import { moving, pascal, pascalTraps } from "../kernel/signature.ts";
import { point, Rect } from "../quickdraw/records.ts";

const hTE = arg("hTE", ptr);
const span = [arg("text", ptr), arg("length", i32)] as const;
const rects = [arg("destRect", ref(Rect)), arg("viewRect", ref(Rect))] as const;
const scrolling = [arg("dh", i16), arg("dv", i16), hTE] as const;

export const textEditRoutines = moving(
  pascalTraps({
    TEInit: [0xa9cc, []],
    TENew: [0xa9d2, rects, ptr],
    TEStyleNew: [0xa83e, rects, ptr],
    TEDispose: [0xa9cd, [hTE]],
    TESetText: [0xa9cf, [...span, hTE]],
    TEGetText: [0xa9cb, [hTE], ptr],
    TECalText: [0xa9d0, [hTE]],
    TESetSelect: [0xa9d1, [arg("selStart", i32), arg("selEnd", i32), hTE]],
    TEUpdate: [0xa9d3, [arg("rUpdate", ptr), hTE]],
    TEClick: [0xa9d4, [arg("pt", point), arg("fExtend", bool), hTE]],
    TEGetOffset: [0xa83c, [arg("pt", point), hTE], i16],
    TECopy: [0xa9d5, [hTE]],
    TECut: [0xa9d6, [hTE]],
    TEDelete: [0xa9d7, [hTE]],
    TEPaste: [0xa9db, [hTE]],
    TEActivate: [0xa9d8, [hTE]],
    TEDeactivate: [0xa9d9, [hTE]],
    TEKey: [0xa9dc, [arg("key", u16), hTE]],
    TEInsert: [0xa9de, [...span, hTE]],
    TEScroll: [0xa9dd, scrolling],
    TEPinScroll: [0xa812, scrolling],
    TESetAlignment: [0xa9df, [arg("just", i16), hTE]],
  }),
);

const [styles, redraw] = [arg("styles", ptr), arg("redraw", bool)];
const range = [arg("first", i32), arg("last", i32)] as const;

export const styleRoutines = {
  TEStylePaste: pascal("TEStylePaste", [hTE], undefined, { selector: 0 }),
  TESetStyle: pascal("TESetStyle", [arg("mode", i16), styles, redraw, hTE], undefined, { selector: 1 }),
  TEStyleInsert: pascal("TEStyleInsert", [...span, styles, hTE], undefined, { selector: 7 }),
  TEGetHeight: pascal("TEGetHeight", [...range, hTE], i32, { selector: 9 }),
  TEUseStyleScrap: pascal("TEUseStyleScrap", [...range, styles, redraw, hTE], undefined, { selector: 11 }),
};

/** Their whole effect would be pixels. */
export const unseenTextEdit = pascalTraps({
  TEIdle: [0xa9da, [hTE]],
  TESelView: [0xa811, [hTE]],
  TEAutoView: [0xa813, [arg("fAuto", bool), hTE]],
});
