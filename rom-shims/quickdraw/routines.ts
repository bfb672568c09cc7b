import { bool, bytes, i16, i32, ptr, u16 } from "../../emulator/media/fields.ts";
import { arg, inOut, out, ref, text } from "../kernel/parameters.ts";
import { pascalTraps } from "../kernel/signature.ts";
import { FontInfo, Point, point, Rect } from "./records.ts";

const rect = arg("r", ref(Rect));
const region = arg("rgn", ptr);
const port = arg("port", ptr);
const pen = [arg("h", i16), arg("v", i16)] as const;
const span = [arg("textBuf", ptr), arg("firstByte", i16), arg("byteCount", i16)] as const;
const id = arg("id", i16);
const word = arg("value", i16);
const pattern = arg("pat", ref(bytes(8)));
const size = [arg("ovalWidth", i16), arg("ovalHeight", i16)];
const angles = [arg("startAngle", i16), arg("arcAngle", i16)];
const [a, b] = [arg("a", ref(Rect)), arg("b", ref(Rect))];
const [h, v] = [arg("h", i16), arg("v", i16)];
const edges = [arg("left", i16), arg("top", i16), arg("right", i16), arg("bottom", i16)] as const;

export const textRoutines = pascalTraps({
  DrawChar: [0xa883, [arg("ch", u16)]],
  DrawString: [0xa884, [arg("s", text)]],
  DrawText: [0xa885, span],
  TETextBox: [0xa9ce, [arg("text", ptr), arg("length", i32), rect, arg("just", i16)]],
  EraseRect: [0xa8a3, [rect]],
  EraseRgn: [0xa8d4, [region]],
  ScrollRect: [0xa8ef, [rect, ...pen, region]],
  CharWidth: [0xa88d, [arg("ch", u16)], i16],
  StringWidth: [0xa88c, [arg("s", text)], i16],
  TextWidth: [0xa886, span, i16],
  GetFontInfo: [0xa88b, [out("info", FontInfo)]],
  GetFNum: [0xa900, [arg("name", text), out("familyID", i16)]],
});

export const portRoutines = pascalTraps({
  LocalToGlobal: [0xa870, [inOut("pt", Point)]],
  GlobalToLocal: [0xa871, [inOut("pt", Point)]],
  InitGraf: [0xa86e, [arg("globalPtr", ptr)]],
  OpenPort: [0xa86f, [port]],
  ClosePort: [0xa87d, [port]],
  SetPort: [0xa873, [port]],
  GetPort: [0xa874, [out("port", ptr)]],
  MoveTo: [0xa893, pen],
  LineTo: [0xa891, pen],
  Move: [0xa894, pen],
  Line: [0xa892, pen],
  GetPen: [0xa89a, [out("pt", Point)]],
  PenNormal: [0xa89e, []],
  PenSize: [0xa89b, pen],
  PenMode: [0xa89c, [word]],
  PenPat: [0xa89d, [pattern]],
  BackPat: [0xa87c, [pattern]],
  ForeColor: [0xa862, [arg("color", i32)]],
  BackColor: [0xa863, [arg("color", i32)]],
  TextFont: [0xa887, [word]],
  TextFace: [0xa888, [word]],
  TextMode: [0xa889, [word]],
  TextSize: [0xa88a, [word]],
  NewRgn: [0xa8d8, [], ptr],
  DisposeRgn: [0xa8d9, [region]],
  SetEmptyRgn: [0xa8dd, [region]],
  RectRgn: [0xa8df, [region, rect]],
  ClipRect: [0xa87b, [rect]],
  SetClip: [0xa879, [region]],
  GetClip: [0xa87a, [region]],
  Random: [0xa861, [], i16],
});

export const geometryRoutines = pascalTraps({
  SetPt: [0xa880, [out("pt", Point), h, v]],
  SetRect: [0xa8a7, [out("r", Rect), ...edges]],
  OffsetRect: [0xa8a8, [inOut("r", Rect), h, v]],
  InsetRect: [0xa8a9, [inOut("r", Rect), h, v]],
  SectRect: [0xa8aa, [a, b, out("r", Rect)], bool],
  UnionRect: [0xa8ab, [a, b, out("r", Rect)]],
  PtInRect: [0xa8ad, [arg("pt", point), a], bool],
  EmptyRect: [0xa8ae, [a], bool],
  EqualRect: [0xa8a6, [a, b], bool],
});

export const drawingResourceRoutines = pascalTraps({
  GetPattern: [0xa9b8, [id], ptr],
  GetCursor: [0xa9b9, [id], ptr],
  GetIcon: [0xa9bb, [id], ptr],
  GetPicture: [0xa9bc, [id], ptr],
});

/** Each shape has five traps in a row. Erasing a rectangle takes text away, so that one is among the text calls. */
const shapes = (
  [
    ["Rect", 0xa8a1, []],
    ["RoundRect", 0xa8b0, size],
    ["Oval", 0xa8b7, []],
    ["Arc", 0xa8be, angles],
  ] as const
).flatMap(([shape, first, more]) =>
  ["Frame", "Paint", "Erase", "Invert", "Fill"].map(
    (verb, index) => [verb + shape, [first + index, [rect, ...more, ...(verb === "Fill" ? [pattern] : [])]]] as const,
  ),
);

/** Their whole effect would be pixels. */
export const unseenDrawing = pascalTraps({
  ...Object.fromEntries(shapes.filter(([name]) => name !== "EraseRect")),
  InitCursor: [0xa850, []],
  HideCursor: [0xa852, []],
  ShowCursor: [0xa853, []],
  ObscureCursor: [0xa856, []],
  InitFonts: [0xa8fe, []],
  TEInit: [0xa9cc, []],
  DrawPicture: [0xa8f6, [arg("myPicture", ptr), rect]],
  PlotIcon: [0xa94b, [rect, arg("theIcon", ptr)]],
  SetCursor: [0xa851, [arg("crsr", ptr)]],
});
