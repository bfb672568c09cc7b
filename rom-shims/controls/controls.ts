import { hex } from "../../emulator/hex.ts";
import { pascalBytes } from "../../emulator/media/mac-roman.ts";
import type { Values, View } from "../../emulator/media/record.ts";
import type { EventManager } from "../events/events.ts";
import { costs } from "../kernel/costs.ts";
import { jumpTo } from "../kernel/jump.ts";
import type { Waiting } from "../kernel/waiting.ts";
import type { Managers } from "../managers.ts";
import { stripAddress } from "../memory/zone.ts";
import type { MenuManager } from "../menus/menus.ts";
import { contains } from "../quickdraw/geometry.ts";
import { type Position, point } from "../quickdraw/records.ts";
import { resultOf } from "../result-codes.ts";
import { definitionID, variantIn, withVariant } from "../windows/definitions.ts";
import type { WindowManager } from "../windows/windows.ts";
import { ControlRecord, ControlTemplate, PopupPrivateData } from "./records.ts";
import { ControlAction, ControlDefProc } from "./routines.ts";

const Message = { testCntl: 1, initCntl: 3, dispCntl: 4, autoTrack: 8 } as const;
// biome-ignore format: a table
const Part = {
  inButton: 10, inCheckBox: 11, inUpButton: 20, inDownButton: 21, inPageUp: 22, inPageDown: 23, inThumb: 129,
} as const;
/** In `contrlHilite`. */
export const INACTIVE = 255;
/** In `contrlVis`. */
export const VISIBLE = 255;
/** As an action procedure: the one in the control, or there, its definition function. */
export const OWN_ACTION = 0xffffffff;
const [SCROLL_BAR_CDEF, POPUP_CDEF] = [1, 63];
const ARROW = 16;
const MOST_CONTROLS = 1024;
const useWFont = 8;

/** The other variations of the standard control are the check box and the radio button. */
const isButton = (variant: number): boolean => variant % useWFont === 0;

/** Control records and each window's list of them. A definition function gets every message but those to draw. */
export class ControlManager {
  /** Our stand-ins for the System file's two definition functions. */
  private readonly buttons: number;
  private readonly scrollBars: number;

  constructor(
    private readonly toolbox: Managers,
    private readonly events: EventManager,
    private readonly windows: WindowManager,
    private readonly menus: MenuManager,
  ) {
    this.buttons = this.definition((variant) => (isButton(variant) ? Part.inButton : Part.inCheckBox));
    this.scrollBars = this.definition((_, control, where) => scrollBarPart(control, where));
  }

  /** Good until memory moves. */
  at(control: number): View<typeof ControlRecord> {
    return ControlRecord.at(this.toolbox.guest.bus, this.toolbox.memory.deref(control));
  }

  /** The newest first. */
  list(window: number): number[] {
    const controls: number[] = [];
    for (let control = this.windows.at(window).controlList; control !== 0; control = this.at(control).nextControl) {
      if (controls.push(control) > MOST_CONTROLS) {
        throw this.toolbox.guest.crash(
          `the control list of the window at ${hex(window)} is damaged or longer than ${MOST_CONTROLS}`,
        );
      }
    }
    return controls;
  }

  kind(control: number): "button" | "check box" | "scroll bar" | "custom" {
    const { contrlDefProc } = this.at(control);
    if (stripAddress(contrlDefProc) === this.scrollBars) return "scroll bar";
    if (stripAddress(contrlDefProc) !== this.buttons) return "custom";
    return isButton(variantIn(contrlDefProc)) ? "button" : "check box";
  }

  *open(
    window: number,
    { boundsRect, value, visible, max, min, procID, refCon, title }: Values<typeof ControlTemplate>,
  ): Waiting<number> {
    const { guest, memory, resources } = this.toolbox;
    const id = definitionID(procID);
    const definition = resources.get("CDEF", id) || (id === SCROLL_BAR_CDEF ? this.scrollBars : this.buttons);
    const control = memory.newHandle(ControlRecord.offsets.contrlTitle + pascalBytes(title).length, { clear: true });
    ControlRecord.write(guest.bus, memory.deref(control), {
      nextControl: this.windows.at(window).controlList,
      contrlOwner: window,
      contrlRect: boundsRect,
      contrlVis: visible ? VISIBLE : 0,
      contrlValue: value,
      contrlMin: min,
      contrlMax: max,
      contrlDefProc: withVariant(definition, procID),
      contrlRfCon: refCon,
      contrlTitle: title,
    });
    this.windows.at(window).controlList = control;
    if (id === POPUP_CDEF && definition === this.buttons) this.initPopUp(control, min);
    yield* this.send(control, Message.initCntl, 0);
    return control;
  }

  *fromResource(id: number, window: number): Waiting<number> {
    const { guest, memory, resources } = this.toolbox;
    const template = resources.get("CNTL", id);
    return template && (yield* this.open(window, ControlTemplate.copy(guest.bus, memory.deref(template))));
  }

  *dispose(control: number): Waiting {
    const { guest, memory } = this.toolbox;
    if (memory.contentsOf(control).length === 0) return;
    yield* this.send(control, Message.dispCntl, 0);
    const { contrlOwner, nextControl } = this.at(control);
    const all = this.list(contrlOwner);
    const index = all.indexOf(control);
    if (index === 0) this.windows.at(contrlOwner).controlList = nextControl;
    else if (index > 0) this.at(all[index - 1]).nextControl = nextControl;
    resultOf(() => memory.disposeHandle(control));
    guest.owe(costs.routine, all.length);
  }

  *disposeAll(window: number): Waiting {
    for (const control of this.list(window)) yield* this.dispose(control);
  }

  /** The part at a local point, or 0. */
  *test(control: number, where: Position): Waiting<number> {
    const { contrlVis, contrlHilite, contrlRect } = this.at(control);
    if (!contrlVis || contrlHilite === INACTIVE || !contains(contrlRect, where)) return 0;
    return (yield* this.send(control, Message.testCntl, point.encode(where))) & 0xffff;
  }

  *find(window: number, where: Position): Waiting<[part: number, control: number]> {
    for (const control of this.windows.at(window).visible ? this.list(window) : []) {
      const part = yield* this.test(control, where);
      if (part) return [part, control];
    }
    return [0, 0];
  }

  /** The mouse never moves while its button is down, so it comes up in the same part, and no indicator is dragged. */
  *track(control: number, where: Position, actionProc: number): Waiting<number> {
    const part = yield* this.test(control, where);
    if (part === 0) return 0;
    const action = actionProc === OWN_ACTION ? this.at(control).contrlAction : actionProc;
    const act = (): Waiting<unknown> =>
      action === OWN_ACTION
        ? this.send(control, Message.autoTrack, part)
        : this.toolbox.guest.calling(ControlAction, action, control, part);
    this.at(control).contrlHilite = part;
    yield* this.events.track(action === 0 || part >= Part.inThumb ? undefined : act);
    if (this.at(control).contrlHilite === part) this.at(control).contrlHilite = 0;
    return part;
  }

  /** A pop-up menu's template has the menu's ID for a minimum. It starts at its first item, and no click changes that. */
  private initPopUp(control: number, menuID: number): void {
    const { guest, memory } = this.toolbox;
    const mHandle = this.menus.load(menuID);
    const contrlData = memory.newHandle(PopupPrivateData.size);
    PopupPrivateData.write(guest.bus, memory.deref(contrlData), { mHandle, mID: menuID });
    Object.assign(this.at(control), {
      contrlData,
      contrlValue: 1,
      contrlMin: 1,
      contrlMax: this.menus.read(mHandle).items.length,
    });
  }

  private *send(control: number, message: number, parameter: number): Waiting<number> {
    const { guest, memory, resources } = this.toolbox;
    const { contrlDefProc } = this.at(control);
    const definition = stripAddress(contrlDefProc);
    if (memory.deref(definition) === 0) resources.load(definition);
    const state = memory.getState(definition);
    memory.lock(definition);
    const result = yield* guest.calling(
      ControlDefProc,
      memory.deref(definition),
      variantIn(contrlDefProc),
      control,
      message,
      parameter,
    );
    memory.setState(definition, state);
    return result;
  }

  /** A handle to code, as programs expect of `contrlDefProc`. */
  private definition(
    partAt: (variant: number, control: View<typeof ControlRecord>, where: Position) => number,
  ): number {
    const { guest, memory } = this.toolbox;
    const address = guest.addressOf(ControlDefProc, (variant, control, message, parameter) => {
      const where = point.decode(parameter);
      return message === Message.testCntl && contains(this.at(control).contrlRect, where)
        ? partAt(variant, this.at(control), where)
        : 0;
    });
    return memory.handleFrom(jumpTo(address), { system: true });
  }
}

function scrollBarPart(
  { contrlRect, contrlValue, contrlMin, contrlMax }: View<typeof ControlRecord>,
  { v, h }: Position,
): number {
  const { top, left, bottom, right } = contrlRect;
  const [along, length] = bottom - top > right - left ? [v - top, bottom - top] : [h - left, right - left];
  if (contrlMax <= contrlMin) return 0;
  if (along < ARROW) return Part.inUpButton;
  if (along >= length - ARROW) return Part.inDownButton;
  const thumb = ARROW + ((length - 3 * ARROW) * (contrlValue - contrlMin)) / (contrlMax - contrlMin);
  if (along < thumb) return Part.inPageUp;
  return along < thumb + ARROW ? Part.inThumb : Part.inPageDown;
}
