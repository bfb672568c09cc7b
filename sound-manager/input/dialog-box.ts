import type { UserInterface } from "../../rom-shims/desktop.ts";
import { btnCtrl, itemList } from "../../rom-shims/dialogs/records.ts";
import { mouseDown } from "../../rom-shims/events/records.ts";
import type { Waiting } from "../../rom-shims/kernel/waiting.ts";
import { point, type Rectangle } from "../../rom-shims/quickdraw/records.ts";
import type { Toolbox } from "../../rom-shims/toolbox.ts";
import { MENU_BAR_HEIGHT } from "../../rom-shims/windows/records.ts";
import { IN_FRONT } from "../../rom-shims/windows/windows.ts";

export const DIALOG_BUTTONS = ["record", "pause", "stop", "play", "save", "cancel"] as const;
/** A button of the recording dialog. */
export type DialogButton = (typeof DIALOG_BUTTONS)[number];

/** In the order of their item numbers, which the books do not give. */
const ITEMS: readonly DialogButton[] = ["save", "cancel", "record", "stop", "pause", "play"];
const [PITCH, MARGIN, HEIGHT] = [64, 8, 36];
const dBoxProc = 1;

const boxOf = (index: number): Rectangle => ({
  top: MARGIN,
  left: MARGIN + PITCH * index,
  bottom: HEIGHT - MARGIN,
  right: PITCH * (index + 1),
});

/** The recording dialog as the Dialog Manager has it. Its events go through the caller's filter. */
export class DialogBox {
  private constructor(
    private readonly ui: UserInterface,
    private readonly dialog: number,
    readonly filter: number,
  ) {}

  static *open({ desktop, memory }: Toolbox, corner: number, filter: number): Waiting<DialogBox> {
    const ui = desktop.ui();
    const { v, h: left } = point.decode(corner);
    const top = Math.max(v, MENU_BAR_HEIGHT);
    const boundsRect = { top, left, bottom: top + HEIGHT, right: left + PITCH * ITEMS.length + MARGIN };
    const items = itemList(ITEMS.map((name, index) => [btnCtrl, boxOf(index), name[0].toUpperCase() + name.slice(1)]));
    const description = { boundsRect, title: "", visible: true, procID: dBoxProc, goAwayFlag: false, refCon: 0 };
    return new DialogBox(ui, yield* ui.dialogs.open(0, IN_FRONT, description, memory.handleFrom(items)), filter);
  }

  close(): Waiting {
    return this.ui.dialogs.close(this.dialog, true);
  }

  /** Deals with one event, for which it waits `ticks` at most, and returns the button that it pressed. */
  *next(ticks: number): Waiting<DialogButton | undefined> {
    const item = yield* this.ui.dialogEvents.turn(this.dialog, this.filter, ticks);
    return item === undefined ? undefined : ITEMS[item - 1];
  }

  /** Clicks a button in no time. The filter may make another of it, or none. */
  *press(button: DialogButton): Waiting<DialogButton | undefined> {
    const { queue } = this.ui.events;
    const origin = this.ui.windows.origin(this.dialog);
    const { top, left } = boxOf(ITEMS.indexOf(button));
    queue.moveMouse({ v: origin.v + top, h: origin.h + left });
    queue.setButton(true);
    queue.setButton(false);
    let pressed: DialogButton | undefined;
    while (pressed === undefined && queue.next(1 << mouseDown)) pressed = yield* this.next(0);
    return pressed;
  }
}
