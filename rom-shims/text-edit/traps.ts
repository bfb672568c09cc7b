import { decodeMacRoman } from "../../emulator/media/mac-roman.ts";
import type { EventManager } from "../events/events.ts";
import type { Graphics } from "../graphics.ts";
import type { Bodies } from "../kernel/traps.ts";
import type { Managers } from "../managers.ts";
import { stripAddress } from "../memory/zone.ts";
import { offset } from "../quickdraw/geometry.ts";
import { Rect } from "../quickdraw/records.ts";
import { LONGEST_TEXT } from "../quickdraw/text.ts";
import { resultOf } from "../result-codes.ts";
import { TextEditGlobals } from "./records.ts";
import type { styleRoutines, textEditRoutines } from "./routines.ts";
import { NOTHING, type TextEdit } from "./text-edit.ts";

export function textEditTraps(
  { guest, memory }: Managers,
  graphics: Graphics,
  events: EventManager,
  edit: TextEdit,
): Bodies<typeof textEditRoutines & typeof styleRoutines> {
  const { bus } = guest;
  const scrap = TextEditGlobals.in(bus);
  const bytesAt = (address: number, length: number): Uint8Array =>
    length > 0 ? guest.readBlock(stripAddress(address), Math.min(length, LONGEST_TEXT)).slice() : NOTHING;

  function setScrap(bytes: Uint8Array): void {
    scrap.TEScrpHandle ||= memory.newHandle(0, { system: true });
    memory.setContents(scrap.TEScrpHandle, bytes);
    scrap.TEScrpLength = bytes.length;
  }
  const copy = (hTE: number): void => setScrap(edit.text(hTE).subarray(edit.at(hTE).selStart, edit.at(hTE).selEnd));
  const scroll = (dh: number, dv: number, hTE: number): void => {
    Object.assign(edit.at(hTE).destRect, offset(edit.at(hTE).destRect, dh, dv));
  };

  const plain: Bodies<Omit<typeof textEditRoutines, "TEStyleNew">> = {
    TEInit: () => setScrap(NOTHING),
    TENew: (dest, view) =>
      edit.open(
        Rect.copy(bus, dest.address),
        Rect.copy(bus, view.address),
        graphics.ports.current.address,
        memory.newHandle(0),
      ),
    TEDispose: (hTE) => {
      for (const handle of [edit.at(hTE).hText, hTE]) resultOf(() => memory.disposeHandle(handle));
    },
    TEUpdate: (_, hTE) =>
      graphics.text.box(decodeMacRoman(edit.text(hTE)), Rect.copy(bus, edit.at(hTE).destRect.address)),
    TESetText: (text, length, hTE) => edit.replace(hTE, bytesAt(text, length), 0, LONGEST_TEXT),
    TEGetText: (hTE) => edit.at(hTE).hText,
    TECalText: (hTE) => edit.calculate(hTE),
    TESetSelect: (start, end, hTE) => edit.select(hTE, start, end),
    TEGetOffset: (where, hTE) => edit.offsetAt(hTE, where),
    *TEClick(where, extend, hTE) {
      yield* events.track();
      const position = edit.offsetAt(hTE, where);
      edit.select(hTE, extend ? edit.at(hTE).selStart : position, position);
    },
    TECopy: copy,
    TECut: (hTE) => {
      copy(hTE);
      edit.replace(hTE, NOTHING);
    },
    TEDelete: (hTE) => edit.replace(hTE, NOTHING),
    TEPaste: (hTE) => edit.replace(hTE, memory.contentsOf(scrap.TEScrpHandle).slice(0, scrap.TEScrpLength)),
    TEKey: (key, hTE) => edit.key(hTE, key & 0xff),
    TEInsert: (text, length, hTE) => {
      const { selStart, selEnd } = edit.at(hTE);
      const bytes = bytesAt(text, length);
      edit.replace(hTE, bytes, selStart, selStart);
      edit.select(hTE, selStart + bytes.length, selEnd + bytes.length);
    },
    TEActivate: (hTE) => {
      edit.at(hTE).active = -1;
    },
    TEDeactivate: (hTE) => {
      edit.at(hTE).active = 0;
    },
    TESetAlignment: (just, hTE) => {
      edit.at(hTE).just = just;
    },
    TEScroll: scroll,
    TEPinScroll: (dh, dv, hTE) => {
      const { destRect, viewRect, nLines, lineHeight } = edit.at(hTE);
      const highest = Math.min(viewRect.top, viewRect.bottom - nLines * lineHeight);
      scroll(dh, Math.max(highest, Math.min(destRect.top + dv, viewRect.top)) - destRect.top, hTE);
    },
  };
  // All fonts have the same measures, so styles would change only pixels.
  return {
    ...plain,
    TEStyleNew: plain.TENew,
    TEStylePaste: plain.TEPaste,
    TEStyleInsert: (text, length, _styles, hTE) => plain.TEInsert(text, length, hTE),
    TEGetHeight: (end, start, hTE) => {
      const { nLines, lineHeight } = edit.at(hTE);
      const first = Math.max(1, Math.min(start, end));
      const last = Math.min(nLines, Math.max(start, end));
      return lineHeight * Math.max(0, last - first + 1);
    },
    TESetStyle: () => guest.traps.countUnseen("TESetStyle"),
    TEUseStyleScrap: () => guest.traps.countUnseen("TEUseStyleScrap"),
  };
}
