import { readBytes } from "../../emulator/media/fields.ts";
import { decodeMacRoman } from "../../emulator/media/mac-roman.ts";
import { costs } from "../kernel/costs.ts";
import type { Guest } from "../kernel/guest.ts";
import type { Variable } from "../kernel/parameters.ts";
import type { MemoryManager } from "../memory/memory-manager.ts";
import { EMPTY_RECT } from "./geometry.ts";
import { NORMAL_PEN, type Ports } from "./ports.ts";
import { FontInfo, GrafPort, Rect } from "./records.ts";
import { portRoutines, textRoutines, unseenDrawing } from "./routines.ts";
import { CHARACTER_WIDTH, type TextScreen } from "./text-screen.ts";

/** 9-point Monaco. */
const FONT = { ascent: 9, descent: 2, widMax: CHARACTER_WIDTH, leading: 0 };
const LINE_HEIGHT = FONT.ascent + FONT.descent;

/** The calls that put text on the screen, measure it, or take it off again. */
export function installTextTraps(guest: Guest, ports: Ports, screen: TextScreen): void {
  const { bus } = guest;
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

  guest.traps.installAll(textRoutines, {
    DrawChar: (ch) => draw(decodeMacRoman(Uint8Array.of(ch))),
    DrawString: draw,
    DrawText: (buffer, first, count) => draw(textAt(buffer + first, count)),
    TETextBox: (p, n, box) => {
      screen.erase(ports.current.address, box);
      for (const [index, line] of textAt(p, Math.min(n, 0x7fff)).split("\r").entries()) {
        Object.assign(ports.current.pnLoc, { h: box.left, v: box.top + FONT.ascent + index * LINE_HEIGHT });
        draw(line);
      }
    },
    EraseRect: ({ address }) => {
      screen.erase(ports.current.address, Rect.copy(bus, address));
    },
    EraseRgn: (rgn) => screen.erase(ports.current.address, ports.boundsOf(rgn)),
    ScrollRect: ({ address }, _dh, dv, updateRgn) => {
      const area = Rect.copy(bus, address);
      screen.scroll(ports.current.address, area, dv);
      const uncovered = dv < 0 ? { ...area, top: area.bottom + dv } : { ...area, bottom: area.top + dv };
      if (updateRgn !== 0) ports.setRegion(updateRgn, uncovered);
    },

    CharWidth: () => CHARACTER_WIDTH,
    StringWidth: (s) => CHARACTER_WIDTH * s.length,
    TextWidth: (_buffer, _first, count) => CHARACTER_WIDTH * count,
    GetFontInfo: (info) => FontInfo.write(bus, info.address, FONT),
    // 0 is the system font, and the answer for a font that is not installed.
    GetFNum: (_name, familyID) => {
      familyID.value = 0;
    },
  });
}

/** The calls that keep a port's state, and those that draw what is not text. */
export function installPortTraps(guest: Guest, memory: MemoryManager, ports: Ports): void {
  const { bus } = guest;
  const set = (fields: Parameters<typeof GrafPort.write>[2]): void =>
    GrafPort.write(bus, ports.current.address, fields);
  const moveTo = (h: number, v: number): void => set({ pnLoc: { h, v } });
  const move = (dh: number, dv: number): void => moveTo(ports.current.pnLoc.h + dh, ports.current.pnLoc.v + dv);
  const setPort = (address: number): void => {
    ports.globals.thePort = address;
  };

  const translating =
    (sign: number) =>
    (pt: Variable<{ v: number; h: number }>): void => {
      const { top, left } = ports.current.portBits.bounds;
      pt.value = { v: pt.value.v + sign * top, h: pt.value.h + sign * left };
    };

  guest.traps.installUnseen(unseenDrawing);

  guest.traps.installAll(portRoutines, {
    LocalToGlobal: translating(-1),
    GlobalToLocal: translating(1),

    InitGraf: (address) => ports.initGraf(address),
    OpenPort: (address) => {
      ports.open(address, ports.screen);
      setPort(address);
    },
    ClosePort: (address) => ports.close(address),
    SetPort: setPort,
    GetPort: (result) => {
      result.value = ports.current.address;
    },

    MoveTo: moveTo,
    LineTo: moveTo,
    Move: move,
    Line: move,
    GetPen: (pt) => {
      pt.value = ports.current.pnLoc;
    },
    PenNormal: () => set(NORMAL_PEN),
    PenSize: (h, v) => set({ pnSize: { h, v } }),
    PenMode: (pnMode) => set({ pnMode }),
    PenPat: (pnPat) => set({ pnPat }),
    BackPat: (bkPat) => set({ bkPat }),
    ForeColor: (fgColor) => set({ fgColor }),
    BackColor: (bkColor) => set({ bkColor }),
    TextFont: (txFont) => set({ txFont }),
    TextFace: (txFace) => set({ txFace }),
    TextMode: (txMode) => set({ txMode }),
    TextSize: (txSize) => set({ txSize }),

    NewRgn: () => ports.newRegion(),
    DisposeRgn: (rgn) => memory.disposeHandle(rgn),
    SetEmptyRgn: (rgn) => ports.setRegion(rgn, EMPTY_RECT),
    RectRgn: (rgn, r) => ports.setRegion(rgn, r),
    ClipRect: (r) => ports.setRegion(ports.current.clipRgn, r),
    SetClip: (rgn) => ports.setRegion(ports.current.clipRgn, ports.boundsOf(rgn)),
    GetClip: (rgn) => ports.setRegion(rgn, ports.boundsOf(ports.current.clipRgn)),

    // Park and Miller's minimal standard generator, of which the low word is returned.
    Random: () => {
      const seed = ((ports.globals.randSeed >>> 0) * 16807) % 0x7fffffff;
      ports.globals.randSeed = seed;
      return (seed & 0xffff) === 0x8000 ? 0 : seed;
    },
  });
}
