import { bytes, i16, i32, ptr, readBytes, u16 } from "../../emulator/media/fields.ts";
import { decodeMacRoman } from "../../emulator/media/mac-roman.ts";
import { costs } from "../kernel/costs.ts";
import { Definer } from "../kernel/definer.ts";
import type { Guest } from "../kernel/guest.ts";
import { arg, inOut, out, ref, text } from "../kernel/parameters.ts";
import type { MemoryManager } from "../memory/memory-manager.ts";
import { EMPTY_RECT } from "./geometry.ts";
import { NORMAL_PEN, type Ports } from "./ports.ts";
import { FontInfo, GrafPort, Point, Rect } from "./records.ts";
import { CHARACTER_WIDTH, type TextScreen } from "./text-screen.ts";

/** 9-point Monaco. */
const FONT = { ascent: 9, descent: 2, widMax: CHARACTER_WIDTH, leading: 0 };
const LINE_HEIGHT = FONT.ascent + FONT.descent;

const rect = arg("r", ref(Rect));
const region = arg("rgn", ptr);
const port = arg("port", ptr);
const pen = [arg("h", i16), arg("v", i16)] as const;

/** The calls that put text on the screen, measure it, or take it off again. */
export function installTextTraps(guest: Guest, ports: Ports, screen: TextScreen): void {
  const define = new Definer(guest);
  const { bus } = guest;
  const span = [arg("textBuf", ptr), arg("firstByte", i16), arg("byteCount", i16)] as const;
  const textAt = (address: number, count: number): string =>
    decodeMacRoman(readBytes(bus, address, Math.max(0, count)));

  function draw(characters: string): void {
    const { address, pnLoc } = ports.current;
    const { v } = pnLoc;
    for (const character of characters) {
      if (character === "\r" || character === "\n") {
        screen.endLine(address, v);
      } else {
        screen.draw(address, pnLoc.h, v, character);
        pnLoc.h += CHARACTER_WIDTH;
      }
    }
    guest.pay(costs.step, characters.length);
  }

  define.procedure("DrawChar", 0xa883, [arg("ch", u16)], (ch) => draw(decodeMacRoman(Uint8Array.of(ch))));
  define.procedure("DrawString", 0xa884, [arg("s", text)], draw);
  define.procedure("DrawText", 0xa885, span, (buffer, first, count) => draw(textAt(buffer + first, count)));
  define.procedure("TETextBox", 0xa9ce, [arg("text", ptr), arg("length", i32), rect, arg("just", i16)], (p, n, box) => {
    screen.erase(ports.current.address, box);
    for (const [index, line] of textAt(p, Math.min(n, 0x7fff)).split("\r").entries()) {
      Object.assign(ports.current.pnLoc, { h: box.left, v: box.top + FONT.ascent + index * LINE_HEIGHT });
      draw(line);
    }
  });
  define.procedure("EraseRect", 0xa8a3, [rect], ({ address }) => {
    screen.erase(ports.current.address, Rect.copy(bus, address));
  });
  define.procedure("EraseRgn", 0xa8d4, [region], (rgn) => screen.erase(ports.current.address, ports.boundsOf(rgn)));
  define.procedure("ScrollRect", 0xa8ef, [rect, ...pen, region], ({ address }, _dh, dv, updateRgn) => {
    const area = Rect.copy(bus, address);
    screen.scroll(ports.current.address, area, dv);
    const uncovered = dv < 0 ? { ...area, top: area.bottom + dv } : { ...area, bottom: area.top + dv };
    if (updateRgn !== 0) ports.setRegion(updateRgn, uncovered);
  });

  define.function("CharWidth", 0xa88d, [arg("ch", u16)], i16, () => CHARACTER_WIDTH);
  define.function("StringWidth", 0xa88c, [arg("s", text)], i16, (s) => CHARACTER_WIDTH * s.length);
  define.function("TextWidth", 0xa886, span, i16, (_buffer, _first, count) => CHARACTER_WIDTH * count);
  define.procedure("GetFontInfo", 0xa88b, [out("info", FontInfo)], (info) => FontInfo.write(bus, info.address, FONT));
  // 0 is the system font, and the answer for a font that is not installed.
  define.procedure("GetFNum", 0xa900, [arg("name", text), out("familyID", i16)], (_name, familyID) => {
    familyID.value = 0;
  });
  define.unseen("InitFonts", 0xa8fe);
  define.unseen("TEInit", 0xa9cc);
}

/** The calls that keep a port's state, and those that draw what is not text. */
export function installPortTraps(guest: Guest, memory: MemoryManager, ports: Ports): void {
  const define = new Definer(guest);
  const { bus } = guest;
  const set = (fields: Parameters<typeof GrafPort.write>[2]): void =>
    GrafPort.write(bus, ports.current.address, fields);
  const moveTo = (h: number, v: number): void => set({ pnLoc: { h, v } });
  const move = (dh: number, dv: number): void => moveTo(ports.current.pnLoc.h + dh, ports.current.pnLoc.v + dv);
  const setPort = (address: number): void => {
    ports.globals.thePort = address;
  };
  const word = arg("value", i16);
  const pattern = arg("pat", ref(bytes(8)));

  define.procedure("InitGraf", 0xa86e, [arg("globalPtr", ptr)], (address) => ports.initGraf(address));
  define.procedure("OpenPort", 0xa86f, [port], (address) => {
    ports.open(address, ports.screen);
    setPort(address);
  });
  define.procedure("ClosePort", 0xa87d, [port], (address) => ports.close(address));
  define.procedure("SetPort", 0xa873, [port], setPort);
  define.procedure("GetPort", 0xa874, [out("port", ptr)], (result) => {
    result.value = ports.current.address;
  });

  for (const [name, trap, sign] of [
    ["LocalToGlobal", 0xa870, -1],
    ["GlobalToLocal", 0xa871, 1],
  ] as const) {
    define.procedure(name, trap, [inOut("pt", Point)], (pt) => {
      const { top, left } = ports.current.portBits.bounds;
      pt.value = { v: pt.value.v + sign * top, h: pt.value.h + sign * left };
    });
  }

  define.procedure("MoveTo", 0xa893, pen, moveTo);
  define.procedure("LineTo", 0xa891, pen, moveTo);
  define.procedure("Move", 0xa894, pen, move);
  define.procedure("Line", 0xa892, pen, move);
  define.procedure("GetPen", 0xa89a, [out("pt", Point)], (pt) => {
    pt.value = ports.current.pnLoc;
  });
  define.procedure("PenNormal", 0xa89e, [], () => set(NORMAL_PEN));
  define.procedure("PenSize", 0xa89b, pen, (h, v) => set({ pnSize: { h, v } }));
  define.procedure("PenMode", 0xa89c, [word], (pnMode) => set({ pnMode }));
  define.procedure("PenPat", 0xa89d, [pattern], (pnPat) => set({ pnPat }));
  define.procedure("BackPat", 0xa87c, [pattern], (bkPat) => set({ bkPat }));
  define.procedure("ForeColor", 0xa862, [arg("color", i32)], (fgColor) => set({ fgColor }));
  define.procedure("BackColor", 0xa863, [arg("color", i32)], (bkColor) => set({ bkColor }));
  define.procedure("TextFont", 0xa887, [word], (txFont) => set({ txFont }));
  define.procedure("TextFace", 0xa888, [word], (txFace) => set({ txFace }));
  define.procedure("TextMode", 0xa889, [word], (txMode) => set({ txMode }));
  define.procedure("TextSize", 0xa88a, [word], (txSize) => set({ txSize }));

  define.function("NewRgn", 0xa8d8, [], ptr, () => ports.newRegion());
  define.procedure("DisposeRgn", 0xa8d9, [region], (rgn) => memory.disposeHandle(rgn));
  define.procedure("SetEmptyRgn", 0xa8dd, [region], (rgn) => ports.setRegion(rgn, EMPTY_RECT));
  define.procedure("RectRgn", 0xa8df, [region, rect], (rgn, r) => ports.setRegion(rgn, r));
  define.procedure("ClipRect", 0xa87b, [rect], (r) => ports.setRegion(ports.current.clipRgn, r));
  define.procedure("SetClip", 0xa879, [region], (rgn) => ports.setRegion(ports.current.clipRgn, ports.boundsOf(rgn)));
  define.procedure("GetClip", 0xa87a, [region], (rgn) => ports.setRegion(rgn, ports.boundsOf(ports.current.clipRgn)));

  // Park and Miller's minimal standard generator, of which the low word is returned.
  define.function("Random", 0xa861, [], i16, () => {
    const seed = ((ports.globals.randSeed >>> 0) * 16807) % 0x7fffffff;
    ports.globals.randSeed = seed;
    return (seed & 0xffff) === 0x8000 ? 0 : seed;
  });

  // Each shape has five traps in a row. Erasing a rectangle takes text away, so that one is among the text calls.
  const size = [arg("ovalWidth", i16), arg("ovalHeight", i16)];
  const angles = [arg("startAngle", i16), arg("arcAngle", i16)];
  for (const [shape, first, more] of [
    ["Rect", 0xa8a1, []],
    ["RoundRect", 0xa8b0, size],
    ["Oval", 0xa8b7, []],
    ["Arc", 0xa8be, angles],
  ] as const) {
    for (const [index, verb] of ["Frame", "Paint", "Erase", "Invert", "Fill"].entries()) {
      const name = verb + shape;
      if (name !== "EraseRect")
        define.unseen(name, first + index, rect, ...more, ...(verb === "Fill" ? [pattern] : []));
    }
  }
  define.unseen("DrawPicture", 0xa8f6, arg("myPicture", ptr), rect);
  define.unseen("PlotIcon", 0xa94b, rect, arg("theIcon", ptr));
  const cursor = { InitCursor: 0xa850, HideCursor: 0xa852, ShowCursor: 0xa853, ObscureCursor: 0xa856 };
  for (const [name, trap] of Object.entries(cursor)) define.unseen(name, trap);
  define.unseen("SetCursor", 0xa851, arg("crsr", ptr));
}
