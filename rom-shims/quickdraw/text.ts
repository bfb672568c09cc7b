import { i16, i32, readBytes, u16 } from "../../emulator/media/fields.ts";
import { decodeMacRoman } from "../../emulator/media/mac-roman.ts";
import { costs } from "../kernel/costs.ts";
import type { Guest } from "../kernel/guest.ts";
import { arg, out } from "../kernel/parameters.ts";
import { moving, pascalTraps } from "../kernel/signature.ts";
import type { Waiting } from "../kernel/waiting.ts";
import { hv, pointer, rect, rgn, word } from "./arguments.ts";
import { customized, type MayWait } from "./bottlenecks.ts";
import { offset, rectAt } from "./geometry.ts";
import type { Ports } from "./ports.ts";
import { COPYING } from "./ports.ts";
import { FontInfo, type Rectangle } from "./records.ts";
import { shapeDifference, shapeOf } from "./shapes.ts";
import { CHARACTER_WIDTH, type TextScreen } from "./text-screen.ts";

/** Every font has the measures of 9-point Monaco. */
export const FONT = { ascent: 9, descent: 2, widMax: CHARACTER_WIDTH, leading: 0 };
const LINE_HEIGHT = FONT.ascent + FONT.descent;
export const LONGEST_TEXT = 0x7fff;
const UNSCALED = { v: 1, h: 1 };
const span = [pointer("textBuf"), word("firstByte"), word("byteCount")] as const;

const routines = moving(
  pascalTraps({
    MeasureText: [0xa837, [word("count"), pointer("textAddr"), pointer("charLocs")]],
    DrawChar: [0xa883, [arg("ch", u16)]],
    DrawString: [0xa884, [pointer("s")]],
    DrawText: [0xa885, span],
    TextWidth: [0xa886, span, i16],
    GetFontInfo: [0xa88b, [out("info", FontInfo)]],
    StringWidth: [0xa88c, [pointer("s")], i16],
    CharWidth: [0xa88d, [arg("ch", u16)], i16],
    ScrollRect: [0xa8ef, [rect, ...hv, rgn]],
    TETextBox: [0xa9ce, [pointer("text"), arg("length", i32), rect, word("just")]],
  }),
);

/** Text in the current port, which is reported in place of being drawn. */
export class Text {
  readonly font = FONT;

  constructor(
    private readonly guest: Guest,
    readonly ports: Ports,
    readonly screen: TextScreen,
  ) {}

  width(characters: string): number {
    return CHARACTER_WIDTH * characters.length;
  }

  draw(characters: string): void {
    const { address, pnLoc } = this.ports.current;
    const { v, h: left } = pnLoc;
    for (const character of characters) {
      if (character === "\r" || character === "\n") {
        this.screen.endLine(address, v);
      } else {
        this.screen.draw(address, pnLoc.h, v, character);
        pnLoc.h += CHARACTER_WIDTH;
      }
    }
    this.guest.owe(costs.step, characters.length);
    this.ports.charge(rectAt({ v: v - FONT.ascent, h: left }, this.width(characters), LINE_HEIGHT));
  }

  drawBytes(address: number, count: number): void {
    this.draw(decodeMacRoman(readBytes(this.guest.bus, address, Math.max(0, count))));
  }

  /** Erases a box and draws a line for each paragraph. */
  box(characters: string, box: Rectangle): void {
    this.erase(box);
    for (const [index, line] of characters.split("\r").entries()) {
      Object.assign(this.ports.current.pnLoc, { h: box.left, v: box.top + FONT.ascent + index * LINE_HEIGHT });
      this.draw(line);
    }
  }

  erase(area: Rectangle): void {
    this.screen.erase(this.ports.current.address, area);
  }
}

export function installTextTraps(guest: Guest, getText: () => Text): void {
  guest.traps.installTable(routines, () => {
    const { bus } = guest;
    const text = getText();
    const { ports } = text;
    const draw = (address: number, count: number): MayWait =>
      customized(guest, ports, "StdText", count, address, UNSCALED, UNSCALED) ?? text.drawBytes(address, count);
    function measure(address: number, count: number): Waiting<number> | number {
      const [numer, denom, info] = [{ value: UNSCALED }, { value: UNSCALED }, { value: FONT }];
      return customized(guest, ports, "StdTxMeas", count, address, numer, denom, info) ?? CHARACTER_WIDTH * count;
    }
    const ofCharacter = <T>(character: number, work: (address: number, count: number) => T): T =>
      guest.withLocal(2, (address) => {
        bus.write8(address, character & 0xff);
        return work(address, 1);
      });

    return {
      DrawChar: (ch) => ofCharacter(ch, draw),
      DrawString: (s) => draw(s + 1, s && bus.read8(s)),
      DrawText: (buffer, first, count) => draw(buffer + first, count),
      CharWidth: (ch) => ofCharacter(ch, measure),
      StringWidth: (s) => measure(s + 1, s && bus.read8(s)),
      TextWidth: (buffer, first, count) => measure(buffer + first, count),
      MeasureText(count, _text, charLocs): void {
        for (let index = 0; index <= count; index++) bus.write16(charLocs + 2 * index, CHARACTER_WIDTH * index);
      },
      TETextBox: (address, length, box) =>
        text.box(decodeMacRoman(readBytes(bus, address, Math.max(0, Math.min(length, LONGEST_TEXT)))), box),
      GetFontInfo: (info) => FontInfo.write(bus, info.address, FONT),
      ScrollRect(area, dh, dv, updateRgn): void {
        text.screen.scroll(ports.current.address, area, dv);
        if (updateRgn !== 0) {
          ports.regions.write(updateRgn, shapeDifference(shapeOf(area), shapeOf(offset(area, dh, dv))));
        }
        ports.charge(area, COPYING);
      },
    };
  });
}
