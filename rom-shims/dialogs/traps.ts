import { str255 } from "../../emulator/media/fields.ts";
import { decodeMacRoman, encodeMacRoman, pascalBytes } from "../../emulator/media/mac-roman.ts";
import { EventRecord } from "../events/records.ts";
import { OSErr } from "../kernel/os-errors.ts";
import type { Variable } from "../kernel/parameters.ts";
import type { Bodies } from "../kernel/traps.ts";
import type { Waiting } from "../kernel/waiting.ts";
import type { Managers } from "../managers.ts";
import { HandleState } from "../memory/records.ts";
import { contains, EMPTY_RECT } from "../quickdraw/geometry.ts";
import { Rect } from "../quickdraw/records.ts";
import { LONGEST_TEXT } from "../quickdraw/text.ts";
import { positioned } from "../windows/positioning.ts";
import { dBoxProc } from "../windows/records.ts";
import { IN_FRONT } from "../windows/windows.ts";
import type { DialogEvents } from "./dialog-events.ts";
import type { DialogManager, DialogParts } from "./dialogs.ts";
import { AlertTemplate, DialogTemplate, editText, type Item, itemDisable } from "./records.ts";
import { type dialogRoutines, ModalFilter, SoundProc } from "./routines.ts";

type Traps = Bodies<typeof dialogRoutines>;

/** An alert has four stages of four bits. */
const Stage = { sound: 3, boxDrawn: 4, cancelIsDefault: 8 } as const;
const LAST_STAGE = 3;
const [ok, cancel] = [1, 2];

export function dialogTraps(
  { guest, memory, resources }: Managers,
  { graphics, windows, textEdit }: DialogParts,
  dialogs: DialogManager,
  modal: DialogEvents,
): Traps {
  const { bus } = guest;
  const { globals } = dialogs;
  const itemOf = (dialog: number, number: number): Item | undefined => dialogs.items(dialog)[number - 1];
  const colored = (type: string, id: number): boolean =>
    graphics.hasColor && resources.get(type, id, { load: false }) !== 0;

  function template(type: string, id: number): number {
    const handle = resources.get(type, id);
    if (handle) resources.load(handle);
    return handle;
  }

  const creating =
    (color: boolean): Traps["NewDialog"] =>
    (storage, bounds, title, visible, procID, behind, goAwayFlag, refCon, items) =>
      dialogs.open(
        storage,
        behind,
        { boundsRect: Rect.copy(bus, bounds.address), title, visible, procID, goAwayFlag, refCon, color },
        items,
      );

  const keeping =
    (type: string, kept: boolean) =>
    (id: number): void => {
      const handle = template(type, id);
      if (handle) memory.setState(handle, kept ? 0 : HandleState.purgeable, HandleState.purgeable);
    };

  function* alert(id: number, filter: number): Waiting<number> {
    const handle = template("ALRT", id);
    if (handle === 0) return -1;
    const { boundsRect, itemsID, stages } = AlertTemplate.copy(bus, memory.deref(handle));
    const bounds = positioned(boundsRect, graphics.ports.screen, memory.bytesOf(handle), AlertTemplate.size);
    globals.ACount = globals.ANumber === id ? Math.min(globals.ACount + 1, LAST_STAGE) : 0;
    globals.ANumber = id;
    const stage = stages >> (4 * globals.ACount);
    if (stage & Stage.sound) yield* modal.beep(stage & Stage.sound);
    const items = stage & Stage.boxDrawn ? dialogs.loadItems(itemsID) : 0;
    if (items === 0) return -1;
    const port = graphics.ports.current.address;
    const description = {
      boundsRect: bounds,
      title: "",
      visible: true,
      procID: dBoxProc,
      goAwayFlag: false,
      refCon: 0,
    };
    const dialog = yield* dialogs.open(0, IN_FRONT, { ...description, color: colored("actb", id) }, items);
    dialogs.at(dialog).aDefItem = stage & Stage.cancelIsDefault ? cancel : ok;
    graphics.ports.setPort(dialog);
    const item = yield* modal.modal(filter);
    yield* dialogs.close(dialog, true);
    graphics.ports.setPort(port);
    return item;
  }

  const standardSound = (sound: number): Waiting => modal.standardSound(sound);
  function standardFilter(dialog: number, event: number, hit: Variable<number>): boolean {
    const item = modal.standardFilter(dialog, EventRecord.copy(bus, event));
    if (item) hit.value = item;
    return item !== 0;
  }

  return {
    InitDialogs: (ResumeProc) => {
      Object.assign(globals, {
        ResumeProc,
        ANumber: 0,
        ACount: -1,
        DABeeper: guest.addressOf(SoundProc, standardSound),
      });
    },
    ErrorSound: (procedure) => {
      globals.DABeeper = procedure;
    },
    NewDialog: creating(false),
    NewColorDialog: creating(graphics.hasColor),
    *GetNewDialog(id, storage, behind) {
      const handle = template("DLOG", id);
      if (handle === 0) return 0;
      const description = DialogTemplate.copy(bus, memory.deref(handle));
      const end = DialogTemplate.offsets.title + 1 + description.title.length;
      const boundsRect = positioned(description.boundsRect, graphics.ports.screen, memory.bytesOf(handle), end);
      const items = dialogs.loadItems(description.itemsID);
      if (items === 0) return 0;
      return yield* dialogs.open(storage, behind, { ...description, boundsRect, color: colored("dctb", id) }, items);
    },
    CloseDialog: (dialog) => dialogs.close(dialog, false),
    DisposeDialog: (dialog) => dialogs.close(dialog, true),
    CouldDialog: keeping("DLOG", true),
    FreeDialog: keeping("DLOG", false),
    CouldAlert: keeping("ALRT", true),
    FreeAlert: keeping("ALRT", false),
    Alert: alert,
    StopAlert: alert,
    NoteAlert: alert,
    CautionAlert: alert,

    *ModalDialog(filter, hit) {
      hit.value = yield* modal.modal(filter);
    },
    IsDialogEvent: (event) => modal.addressee(EventRecord.copy(bus, event)) !== 0,
    *DialogSelect(record, dialog, hit) {
      const event = EventRecord.copy(bus, record);
      const addressee = modal.addressee(event);
      dialog.value = addressee;
      const item = addressee && (yield* modal.select(addressee, event));
      if (item) hit.value = item;
      return item !== 0;
    },
    DrawDialog: (dialog) => dialogs.draw(dialog),
    UpdateDialog: (dialog) => dialogs.draw(dialog),

    // NIL leaves a string as it was.
    ParamText: (...strings) => {
      const texts = strings.map((address) => address && pascalBytes(str255.read(bus, address)));
      for (const [index, text] of texts.entries()) {
        if (text === 0) continue;
        if (globals.DAStrings(index) === 0) globals.DAStrings.set(index, memory.newHandle(0, { system: true }));
        memory.setContents(globals.DAStrings(index), text);
      }
    },
    GetDialogItem: (dialog, number, type, handle, box) => {
      const item = itemOf(dialog, number);
      if (type.address) type.value = item ? item.kind | (item.enabled ? 0 : itemDisable) : 0;
      if (handle.address) handle.value = item?.handle ?? 0;
      if (box.address) box.value = item?.box ?? EMPTY_RECT;
    },
    SetDialogItem: (dialog, number, type, handle, box) => {
      const item = itemOf(dialog, number);
      if (item) dialogs.setItem(dialog, item, { type, handle, box });
    },
    GetDialogItemText: (handle, text) => {
      text.value = decodeMacRoman(memory.contentsOf(handle).subarray(0, 255));
    },
    SetDialogItemText: (handle, text) => {
      if (handle === 0) return;
      memory.setContents(handle, encodeMacRoman(text));
      for (const dialog of windows.list().filter((window) => dialogs.isDialog(window))) {
        const field = itemOf(dialog, dialogs.at(dialog).editField + 1);
        if (field?.handle !== handle) continue;
        const { selStart, selEnd } = textEdit.at(dialogs.at(dialog).textH);
        dialogs.edit(dialog, field, selStart, selEnd);
      }
    },
    SelectDialogItemText: (dialog, number, start, end) => {
      const item = itemOf(dialog, number);
      if (item?.kind === editText) dialogs.edit(dialog, item, start, end < 0 ? LONGEST_TEXT : end);
    },
    HideDialogItem: (dialog, number) => dialogs.showItem(dialog, itemOf(dialog, number), false),
    ShowDialogItem: (dialog, number) => dialogs.showItem(dialog, itemOf(dialog, number), true),
    FindDialogItem: (dialog, where) => dialogs.items(dialog).findIndex(({ box }) => contains(box, where)),

    GetStdFilterProc: (procedure) => {
      procedure.value = guest.addressOf(ModalFilter, standardFilter);
      return OSErr.noErr;
    },
    SetDialogDefaultItem: (dialog, item) => {
      dialogs.at(dialog).aDefItem = item;
      return OSErr.noErr;
    },
    SetDialogCancelItem: (dialog, item) => {
      if (windows.list().includes(dialog)) dialogs.cancelItems.set(dialog, item);
      return OSErr.noErr;
    },
  };
}
