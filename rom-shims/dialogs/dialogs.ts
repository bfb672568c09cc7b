import { i16 } from "../../emulator/media/fields.ts";
import { decodeMacRoman, readPascalString } from "../../emulator/media/mac-roman.ts";
import type { View } from "../../emulator/media/record.ts";
import type { ControlManager } from "../controls/controls.ts";
import type { Graphics } from "../graphics.ts";
import { costs } from "../kernel/costs.ts";
import type { Waiting } from "../kernel/waiting.ts";
import type { Managers } from "../managers.ts";
import { offset } from "../quickdraw/geometry.ts";
import { resultOf } from "../result-codes.ts";
import type { TextEdit } from "../text-edit/text-edit.ts";
import { dialogKind } from "../windows/records.ts";
import type { WindowDescription, WindowManager } from "../windows/windows.ts";
import {
  btnCtrl,
  DialogGlobals,
  DialogItem,
  DialogRecord,
  editText,
  type Item,
  iconItem,
  isControl,
  isText,
  parseItems,
  picItem,
  resCtrl,
  statText,
  userItem,
} from "./records.ts";
import { UserItemProc } from "./routines.ts";

/** A hidden item is moved this far to the right. */
const HIDING_PLACE = 16384;

export const isHidden = ({ box }: Item): boolean => box.left > HIDING_PLACE / 2;

export interface DialogParts {
  readonly graphics: Graphics;
  readonly windows: WindowManager;
  readonly controls: ControlManager;
  readonly textEdit: TextEdit;
  /** Gets the words of each alert and dialog that comes up. */
  onAlert(text: string): void;
}

/** Dialog records and their item lists, in guest RAM. */
export class DialogManager {
  readonly globals: ReturnType<typeof DialogGlobals.in>;
  /** By dialog, the item that Escape presses. */
  readonly cancelItems = new Map<number, number>();
  /** By dialog, what it was last reported to say. */
  private readonly said = new Map<number, string>();

  constructor(
    private readonly toolbox: Managers,
    private readonly parts: DialogParts,
  ) {
    this.globals = DialogGlobals.in(toolbox.guest.bus);
  }

  at(dialog: number): View<typeof DialogRecord> {
    return DialogRecord.at(this.toolbox.guest.bus, dialog);
  }

  isDialog(window: number): boolean {
    return window !== 0 && this.at(window).window.windowKind === dialogKind;
  }

  items(dialog: number): Item[] {
    return parseItems(this.toolbox.memory.contentsOf(this.at(dialog).items));
  }

  setItem(dialog: number, { offset }: Item, fields: Parameters<typeof DialogItem.write>[2]): void {
    DialogItem.write(this.toolbox.guest.bus, this.toolbox.memory.deref(this.at(dialog).items) + offset, fields);
  }

  /** A copy of a 'DITL', or 0. */
  loadItems(id: number): number {
    const { memory, resources } = this.toolbox;
    const list = resources.get("DITL", id);
    if (list) resources.load(list);
    return list && memory.handleFrom(memory.bytesOf(list));
  }

  *open(storage: number, behind: number, description: WindowDescription, items: number): Waiting<number> {
    const { guest, memory } = this.toolbox;
    const { windows, textEdit } = this.parts;
    const dialog = windows.open(storage, behind, description, DialogRecord.size);
    const { boundsRect } = description;
    const textH = textEdit.open(boundsRect, boundsRect, dialog, 0);
    DialogRecord.write(guest.bus, dialog, {
      window: { windowKind: dialogKind },
      items,
      textH,
      editField: -1,
      aDefItem: 1,
    });
    this.said.delete(dialog);
    this.cancelItems.delete(dialog);
    for (const item of this.items(dialog)) {
      const handle = isText(item) ? memory.handleFrom(item.data) : yield* this.handleFor(dialog, item);
      this.setItem(dialog, item, { handle });
    }
    const field = this.items(dialog).find(({ kind }) => kind === editText);
    if (field) this.edit(dialog, field, 0, 0);
    return dialog;
  }

  /** With `dispose`, the item list and the record go too. */
  *close(dialog: number, dispose: boolean): Waiting {
    const { memory } = this.toolbox;
    const { windows, controls } = this.parts;
    if (!windows.list().includes(dialog)) return;
    const { items, textH } = this.at(dialog);
    const owned: number[] = [];
    if (this.isDialog(dialog)) {
      const texts = this.items(dialog).filter(isText);
      owned.push(...texts.map(({ handle }) => handle), textH, dispose ? items : 0);
    }
    yield* controls.disposeAll(dialog);
    if (dispose) windows.dispose(dialog);
    else windows.close(dialog);
    for (const handle of owned) if (handle) resultOf(() => memory.disposeHandle(handle));
    this.said.delete(dialog);
    this.cancelItems.delete(dialog);
  }

  /** Moves the insertion point or selection into a text field. */
  edit(dialog: number, { number, handle, box }: Item, start: number, end: number): void {
    const { textEdit } = this.parts;
    const record = this.at(dialog);
    record.editField = number - 1;
    Object.assign(textEdit.at(record.textH), { hText: handle, destRect: box, viewRect: box });
    textEdit.calculate(record.textH);
    textEdit.select(record.textH, start, end);
  }

  showItem(dialog: number, item: Item | undefined, shown: boolean): void {
    if (!item || isHidden(item) !== shown) return;
    const box = offset(item.box, shown ? -HIDING_PLACE : HIDING_PLACE, 0);
    this.setItem(dialog, item, { box });
    if (isControl(item) && item.handle) Object.assign(this.parts.controls.at(item.handle).contrlRect, box);
  }

  /** The static text on one line, with ParamText's strings put in. */
  words(dialog: number): string {
    const { memory } = this.toolbox;
    const parameter = (_: string, digit: string): string => {
      const bytes = memory.contentsOf(this.globals.DAStrings(Number(digit)));
      return bytes.length > bytes[0] ? readPascalString(bytes, 0) : "";
    };
    const texts = this.items(dialog).filter((item) => item.kind === statText && !isHidden(item));
    texts.sort((a, b) => a.box.top - b.box.top || a.box.left - b.box.left);
    const words = texts.map(({ handle }) => decodeMacRoman(memory.contentsOf(handle).subarray(0, 255))).join(" ");
    return words
      .replace(/\^([0-3])/g, parameter)
      .replace(/\s+/g, " ")
      .trim();
  }

  announce(dialog: number): void {
    const words = this.words(dialog);
    if (words !== "" && words !== this.said.get(dialog)) this.parts.onAlert(words);
    this.said.set(dialog, words);
  }

  /** All that is left of drawing is to call the user items. */
  *draw(dialog: number): Waiting {
    const { guest } = this.toolbox;
    const { ports } = this.parts.graphics;
    const before = ports.current.address;
    const items = this.items(dialog);
    if (!this.said.has(dialog) && this.at(dialog).window.visible) this.announce(dialog);
    guest.owe(costs.step, items.length);
    ports.setPort(dialog);
    for (const { kind, handle, number } of items) {
      if (kind === userItem && handle !== 0) yield* guest.calling(UserItemProc, handle, dialog, number);
    }
    ports.setPort(before);
  }

  private *handleFor(dialog: number, item: Item): Waiting<number> {
    const { kind, box, data } = item;
    const { resources } = this.toolbox;
    const { controls } = this.parts;
    const id = i16.decode((data[0] << 8) | data[1]);
    if (kind === iconItem || kind === picItem) return resources.get(kind === iconItem ? "ICON" : "PICT", id);
    if (!isControl(item)) return 0;
    if (kind !== resCtrl) {
      const title = decodeMacRoman(data);
      return yield* controls.open(dialog, {
        boundsRect: box,
        title,
        visible: true,
        value: 0,
        min: 0,
        max: 1,
        procID: kind - btnCtrl,
        refCon: 0,
      });
    }
    const control = yield* controls.fromResource(id, dialog);
    if (control) {
      const { contrlRect } = controls.at(control);
      Object.assign(contrlRect, offset(contrlRect, box.left - contrlRect.left, box.top - contrlRect.top));
    }
    return control;
  }
}
