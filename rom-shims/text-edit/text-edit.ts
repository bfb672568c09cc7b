import { concat } from "../../emulator/media/bytes.ts";
import type { View } from "../../emulator/media/record.ts";
import { CharCode } from "../events/keyboard.ts";
import type { Graphics } from "../graphics.ts";
import { costs } from "../kernel/costs.ts";
import type { Managers } from "../managers.ts";
import type { Position, Rectangle } from "../quickdraw/records.ts";
import { LONGEST_TEXT } from "../quickdraw/text.ts";
import { CHARACTER_WIDTH } from "../quickdraw/text-screen.ts";
import { TERec } from "./records.ts";

export const NOTHING = new Uint8Array(0);

/** Where each line starts, and then where the last one ends. A line breaks after a return, or after its last space. */
function lineStartsOf(text: Uint8Array, columns: number): number[] {
  const starts = [0];
  for (let at = 0, start = 0, afterSpace = 0; at < text.length; at++) {
    if (at - start >= columns && text[at] > CharCode.space) {
      start = afterSpace > start ? afterSpace : at;
      starts.push(start);
    }
    if (text[at] === CharCode.space) afterSpace = at + 1;
    if (text[at] === CharCode.return || at === text.length - 1) {
      start = at + 1;
      starts.push(start);
    }
  }
  return starts;
}

/** TextEdit in one style. */
export class TextEdit {
  constructor(
    private readonly toolbox: Managers,
    private readonly graphics: Graphics,
  ) {}

  /** Good until memory moves. */
  at(hTE: number): View<typeof TERec> {
    return TERec.at(this.toolbox.guest.bus, this.toolbox.memory.deref(hTE));
  }

  open(destRect: Rectangle, viewRect: Rectangle, inPort: number, hText: number): number {
    const { guest, memory } = this.toolbox;
    const { ascent, descent, leading } = this.graphics.text.font;
    const hTE = memory.newHandle(TERec.size + 2, { clear: true });
    TERec.write(guest.bus, memory.deref(hTE), {
      destRect,
      viewRect,
      inPort,
      hText,
      lineHeight: ascent + descent + leading,
      fontAscent: ascent,
    });
    return hTE;
  }

  text(hTE: number): Uint8Array {
    return this.toolbox.memory.contentsOf(this.at(hTE).hText).slice(0, LONGEST_TEXT);
  }

  select(hTE: number, start: number, end: number = start): void {
    const record = this.at(hTE);
    const within = (position: number): number => Math.max(0, Math.min(position, record.teLength));
    Object.assign(record, { selStart: within(Math.min(start, end)), selEnd: within(Math.max(start, end)) });
  }

  /** Brings the length and the lines into accord with the text. */
  calculate(hTE: number): void {
    const { guest, memory } = this.toolbox;
    const text = this.text(hTE);
    const starts = this.lineStarts(hTE);
    memory.setHandleSize(hTE, TERec.size + 2 * starts.length);
    Object.assign(this.at(hTE), { teLength: text.length, nLines: starts.length - 1 });
    for (const [line, start] of starts.entries()) guest.bus.write16(memory.deref(hTE) + TERec.size + 2 * line, start);
    guest.owe(costs.copyByte, 4 * text.length);
  }

  /** Puts `bytes` in the place of a stretch of the text, and the insertion point behind them. */
  replace(
    hTE: number,
    bytes: Uint8Array,
    start: number = this.at(hTE).selStart,
    end: number = this.at(hTE).selEnd,
  ): void {
    const text = this.text(hTE);
    const changed = concat([text.subarray(0, start), bytes, text.subarray(end)]);
    this.toolbox.memory.setContents(this.at(hTE).hText, changed.subarray(0, LONGEST_TEXT));
    this.calculate(hTE);
    this.select(hTE, start + bytes.length);
  }

  key(hTE: number, character: number): void {
    const { selStart, selEnd } = this.at(hTE);
    const step = Number(selStart === selEnd);
    if (character === CharCode.backspace) this.replace(hTE, NOTHING, Math.max(0, selStart - step));
    else if (character < CharCode.leftArrow || character > CharCode.downArrow)
      this.replace(hTE, Uint8Array.of(character));
    else if (character === CharCode.leftArrow) this.select(hTE, selStart - step);
    else if (character === CharCode.rightArrow) this.select(hTE, selEnd + step);
    else this.select(hTE, character === CharCode.downArrow ? LONGEST_TEXT : 0);
  }

  offsetAt(hTE: number, { v, h }: Position): number {
    const { destRect, lineHeight, teLength } = this.at(hTE);
    const starts = this.lineStarts(hTE);
    const line = Math.max(0, Math.floor((v - destRect.top) / Math.max(1, lineHeight)));
    const column = Math.max(0, Math.round((h - destRect.left) / CHARACTER_WIDTH));
    return line + 1 < starts.length ? Math.min(starts[line] + column, starts[line + 1]) : teLength;
  }

  private lineStarts(hTE: number): number[] {
    const { destRect, crOnly } = this.at(hTE);
    const columns = Math.max(1, Math.floor((destRect.right - destRect.left) / CHARACTER_WIDTH));
    return lineStartsOf(this.text(hTE), crOnly < 0 ? Infinity : columns);
  }
}
