import { TICKS_PER_SECOND } from "../../devices/time.ts";
import { OWN_ACTION } from "../controls/controls.ts";
import type { EventManager } from "../events/events.ts";
import { CharCode } from "../events/keyboard.ts";
import type { Event } from "../events/queue.ts";
import { activateEvt, autoKey, cmdKey, EventRecord, keyDown, mouseDown, updateEvt } from "../events/records.ts";
import type { Waiting } from "../kernel/waiting.ts";
import type { Managers } from "../managers.ts";
import { contains } from "../quickdraw/geometry.ts";
import { LONGEST_TEXT } from "../quickdraw/text.ts";
import { WindowPart } from "../windows/records.ts";
import { type DialogManager, type DialogParts, isHidden } from "./dialogs.ts";
import { editText, isControl } from "./records.ts";
import { BEEP_TICKS, ModalFilter, SoundProc, SysBeep } from "./routines.ts";

/** Mouse, key, update and activate events. */
const MODAL_MASK = 0x017f;
const LONGEST_FIELD = 255;

const isKey = ({ what }: Event): boolean => what === keyDown || what === autoKey;

/** What dialogs make of events. */
export class DialogEvents {
  /** The last dialog that was run modally, and so is what the user has to answer if it is in front. */
  modalDialog = 0;
  private beepEnds = 0;

  constructor(
    private readonly toolbox: Managers,
    private readonly parts: DialogParts,
    private readonly events: EventManager,
    private readonly dialogs: DialogManager,
  ) {
    parts.windows.beforeClose.push((window) => {
      if (window === this.modalDialog) this.modalDialog = 0;
    });
  }

  /** What is heard now is an alert's beep or its echo, and no sound of the program's. */
  get beeping(): boolean {
    return this.toolbox.guest.now < this.beepEnds;
  }

  reset(): void {
    this.beepEnds = 0;
    this.modalDialog = 0;
    this.dialogs.globals.DABeeper = 0;
  }

  /** The dialog that an event is for, or 0. */
  addressee(event: Event): number {
    const { windows } = this.parts;
    const window = event.what === updateEvt || event.what === activateEvt ? event.message : windows.front();
    const [part, clicked] = event.what === mouseDown ? windows.find(event.where) : [WindowPart.inContent, window];
    return this.dialogs.isDialog(window) && part === WindowPart.inContent && clicked === window ? window : 0;
  }

  /** Returns the enabled item that the event hit, or 0. */
  *select(dialog: number, event: Event): Waiting<number> {
    const { windows } = this.parts;
    if (event.what === mouseDown) return yield* this.click(dialog, event);
    if (isKey(event)) return this.type(dialog, event);
    if (event.what === updateEvt) {
      windows.beginUpdate(dialog);
      yield* this.dialogs.draw(dialog);
      windows.limitDrawing(dialog);
    }
    return 0;
  }

  /** The item that Return, Enter, Escape or Command-period stands for, or 0. */
  standardFilter(dialog: number, event: Event): number {
    const character = isKey(event) ? event.message & 0xff : 0;
    if (character === CharCode.return || character === CharCode.enter) return this.dialogs.at(dialog).aDefItem;
    const cancels = character === CharCode.escape || (character === CharCode.period && event.modifiers & cmdKey);
    return cancels ? (this.dialogs.cancelItems.get(dialog) ?? 0) : 0;
  }

  *modal(filter: number): Waiting<number> {
    const { windows } = this.parts;
    const [first = 0] = windows.list();
    const dialog = this.dialogs.isDialog(first) ? first : windows.front();
    if (!this.dialogs.isDialog(dialog)) {
      throw this.toolbox.guest.crash("ModalDialog ($A991) was called with no dialog in front");
    }
    windows.show(dialog, true);
    this.dialogs.announce(dialog);
    for (;;) {
      const item = yield* this.turn(dialog, filter, Infinity);
      if (item !== undefined) return item;
    }
  }

  /** Deals with one event, for which it waits `ticks` at most; a filter gets a null event each tick. Returns the item hit. */
  turn(dialog: number, filter: number, ticks: number): Waiting<number | undefined> {
    return this.toolbox.guest.withLocal(EventRecord.size, (record) => this.turnWith(record, dialog, filter, ticks));
  }

  *beep(sound: number): Waiting {
    const { guest } = this.toolbox;
    const { DABeeper } = this.dialogs.globals;
    if (DABeeper !== 0) yield* guest.calling(SoundProc, DABeeper, sound);
  }

  /** The sound procedure that InitDialogs installs. */
  *standardSound(sound: number): Waiting {
    this.beepEnds = Infinity;
    for (let beep = 0; beep < Math.min(sound, 3); beep++)
      yield* this.toolbox.guest.calling(SysBeep, undefined, BEEP_TICKS);
    this.beepEnds = this.toolbox.guest.now + TICKS_PER_SECOND / 5;
  }

  private *turnWith(record: number, dialog: number, filter: number, ticks: number): Waiting<number | undefined> {
    const { guest, devices } = this.toolbox;
    this.modalDialog = dialog;
    yield* devices.giveTime();
    yield* this.events.deliver(MODAL_MASK, record, true, filter ? Math.min(ticks, 1) : ticks);
    const hit = { value: 0 };
    if (filter !== 0 && (yield* guest.calling(ModalFilter, filter, dialog, record, hit))) return hit.value;
    const event = EventRecord.copy(guest.bus, record);
    const addressee = this.addressee(event);
    if (addressee === 0 && event.what === mouseDown) yield* this.beep(1);
    const pressed = filter === 0 ? this.standardFilter(dialog, event) : 0;
    if (pressed !== 0) return pressed;
    return addressee === 0 ? undefined : (yield* this.select(addressee, event)) || undefined;
  }

  private *click(dialog: number, event: Event): Waiting<number> {
    const { windows, controls } = this.parts;
    const where = windows.toLocal(dialog, event.where);
    const items = this.dialogs.items(dialog);
    const [part, control] = yield* controls.find(dialog, where);
    const item = items.find((each) => (part ? each.handle === control : !isControl(each) && contains(each.box, where)));
    if (!item) return 0;
    if (part) yield* controls.track(control, where, OWN_ACTION);
    if (item.kind === editText) this.dialogs.edit(dialog, item, LONGEST_TEXT, LONGEST_TEXT);
    return item.enabled ? item.number : 0;
  }

  private type(dialog: number, { message, modifiers }: Event): number {
    const { textEdit } = this.parts;
    const { editField, textH } = this.dialogs.at(dialog);
    const fields = this.dialogs.items(dialog).filter((item) => item.kind === editText && !isHidden(item));
    const index = fields.findIndex(({ number }) => number === editField + 1);
    const character = message & 0xff;
    if (index < 0 || modifiers & cmdKey) return 0;
    if (character === CharCode.tab) this.dialogs.edit(dialog, fields[(index + 1) % fields.length], 0, LONGEST_TEXT);
    else if (character < CharCode.space || textEdit.at(textH).teLength < LONGEST_FIELD) textEdit.key(textH, character);
    return fields[index].enabled ? fields[index].number : 0;
  }
}
