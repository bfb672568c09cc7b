import { concat, memoryOf, roundUp } from "../../emulator/media/bytes.ts";
import { array, i16, ptr, str255, u8, u16 } from "../../emulator/media/fields.ts";
import { pascalBytes } from "../../emulator/media/mac-roman.ts";
import { globals, record } from "../../emulator/media/record.ts";
import { wordBytes } from "../quickdraw/handles.ts";
import { Rect, type Rectangle } from "../quickdraw/records.ts";
import { templateFields, WindowRecord } from "../windows/records.ts";

// The types of item
export const userItem = 0;
export const btnCtrl = 4;
export const resCtrl = 7;
export const statText = 8;
export const editText = 16;
export const iconItem = 32;
export const picItem = 64;
export const itemDisable = 128;

export const DialogRecord = record({
  window: WindowRecord,
  items: ptr,
  textH: ptr,
  editField: i16,
  editOpen: i16,
  aDefItem: i16,
});
export const DialogTemplate = record({ ...templateFields, itemsID: i16, title: str255 });
export const AlertTemplate = record({ boundsRect: Rect, itemsID: i16, stages: u16 });

/** An entry of an item list. `length` bytes of text or of a resource's ID follow. */
export const DialogItem = record({ handle: ptr, box: Rect, type: u8, length: u8 });

export const DialogGlobals = globals({
  ResumeProc: [0xa8c, ptr],
  ANumber: [0xa98, i16],
  ACount: [0xa9a, i16],
  DABeeper: [0xa9c, ptr],
  DAStrings: [0xaa0, array(ptr, 4)],
});

export interface Item {
  /** From 1. */
  readonly number: number;
  /** Within the list. */
  readonly offset: number;
  readonly handle: number;
  readonly box: Rectangle;
  readonly kind: number;
  readonly enabled: boolean;
  readonly data: Uint8Array;
}

export const isControl = ({ kind }: Item): boolean => kind >= btnCtrl && kind <= resCtrl;
export const isText = ({ kind }: Item): boolean => kind === statText || kind === editText;

/** A list starts with the number of its items less one. */
export function parseItems(list: Uint8Array): Item[] {
  const memory = memoryOf(list);
  const items: Item[] = [];
  for (let offset = i16.size; offset + DialogItem.size <= list.length && items.length <= i16.read(memory, 0); ) {
    const { handle, box, type, length } = DialogItem.copy(memory, offset);
    const start = offset + DialogItem.size;
    const data = list.slice(start, start + length);
    items.push({
      number: items.length + 1,
      offset,
      handle,
      box,
      kind: type & ~itemDisable,
      enabled: type < itemDisable,
      data,
    });
    offset = start + roundUp(length, 2);
  }
  return items;
}

/** The contents of a 'DITL'. */
export function itemList(items: readonly (readonly [type: number, box: Rectangle, text: string])[]): Uint8Array {
  const rows = items.flatMap(([type, { top, left, bottom, right }, text]) => [
    wordBytes([0, 0, top, left, bottom, right]),
    Uint8Array.of(type),
    pascalBytes(text),
    new Uint8Array(text.length & 1),
  ]);
  return concat([wordBytes([items.length - 1]), ...rows]);
}
