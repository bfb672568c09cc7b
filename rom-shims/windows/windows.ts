import { hex } from "../../emulator/hex.ts";
import { str255 } from "../../emulator/media/fields.ts";
import { pascalBytes } from "../../emulator/media/mac-roman.ts";
import type { View } from "../../emulator/media/record.ts";
import type { EventManager, WindowEvents } from "../events/events.ts";
import type { Event } from "../events/queue.ts";
import { activateEvt, activeFlag } from "../events/records.ts";
import type { Graphics } from "../graphics.ts";
import { costs } from "../kernel/costs.ts";
import type { Guest } from "../kernel/guest.ts";
import type { Managers } from "../managers.ts";
import { stripAddress } from "../memory/zone.ts";
import { contains, inset, isEmpty, offset } from "../quickdraw/geometry.ts";
import { type Position, Rect, type Rectangle } from "../quickdraw/records.ts";
import { intersection, type Shape, shapeDifference, shapeOf, shifted, union } from "../quickdraw/shapes.ts";
import { resultOf } from "../result-codes.ts";
import { definitionID, variantIn, withVariant } from "./definitions.ts";
import {
  altDBoxProc,
  dBoxProc,
  MENU_BAR_HEIGHT,
  plainDBox,
  userKind,
  WindowGlobals,
  WindowPart,
  WindowRecord,
  zoomDocProc,
} from "./records.ts";

export const IN_FRONT = 0xffffffff;
const TITLE_BAR_HEIGHT = 19;
/** From the left edge of the content. */
const [CLOSE_BOX_LEFT, CLOSE_BOX_RIGHT] = [8, 19];
const UNTITLED = [dBoxProc, plainDBox, altDBoxProc];
const MOST_WINDOWS = 256;

export interface WindowDescription {
  readonly boundsRect: Rectangle;
  readonly title: string;
  readonly visible: boolean;
  readonly procID: number;
  readonly goAwayFlag: boolean;
  readonly refCon: number;
  readonly color?: boolean;
}

/** Behind another, behind all for 0, or else in front. */
const inserted = (windows: readonly number[], behind: number, window: number): number[] =>
  windows.toSpliced(behind === 0 ? windows.length : windows.indexOf(behind) + 1, 0, window);

/** The window list and its regions, in guest RAM. Definition functions are not called: every window is a rectangle. */
export class WindowManager implements WindowEvents {
  readonly globals: ReturnType<typeof WindowGlobals.in>;
  readonly beforeClose: ((window: number) => void)[] = [];
  private readonly guest: Guest;
  /** What could be seen of each window, in global coordinates. Programs alter `visRgn`, so it cannot tell. */
  private readonly seen = new Map<number, Shape>();
  private readonly everUpdated = new Set<number>();

  constructor(
    private readonly toolbox: Managers,
    private readonly graphics: Graphics,
    private readonly events: EventManager,
  ) {
    const { guest, memory } = toolbox;
    this.guest = guest;
    this.globals = WindowGlobals.in(guest.bus);
    this.globals.WMgrPort = graphics.ports.screenPort;
    if (graphics.hasColor) this.globals.WMgrCPort = graphics.colorScreenPort;
    this.globals.GrayRgn = memory.inSystemZone(() => graphics.ports.newRegion());
    events.windows = this;
    this.reset();
  }

  reset(): void {
    const { ports } = this.graphics;
    for (const window of this.seen.keys()) this.toolbox.console.forget(window);
    this.seen.clear();
    this.everUpdated.clear();
    Object.assign(this.globals, {
      WindowList: 0,
      CurActivate: 0,
      CurDeactive: 0,
      GhostWindow: 0,
      MBarHeight: MENU_BAR_HEIGHT,
    });
    ports.setRegion(this.globals.GrayRgn, { ...ports.screen, top: MENU_BAR_HEIGHT });
  }

  at(window: number): View<typeof WindowRecord> {
    return WindowRecord.at(this.guest.bus, window);
  }

  /** The frontmost first. */
  list(): number[] {
    const windows: number[] = [];
    for (let window = this.globals.WindowList; window !== 0; window = this.at(window).nextWindow) {
      if (windows.push(stripAddress(window)) > MOST_WINDOWS || window % 2 !== 0) {
        throw this.guest.crash(`the window list is damaged or longer than ${MOST_WINDOWS}, at ${hex(window)}`);
      }
    }
    return windows;
  }

  front(): number {
    return this.list().find((window) => this.at(window).visible && window !== this.globals.GhostWindow) ?? 0;
  }

  title(window: number): string {
    return str255.read(this.guest.bus, this.toolbox.memory.deref(this.at(window).titleHandle));
  }

  /** Where a port's local origin lies on the screen. */
  origin(port: number): Position {
    const { top, left } = this.graphics.ports.bitsOf(port).bounds;
    return { v: 0 - top, h: 0 - left };
  }

  toLocal(port: number, { v, h }: Position): Position {
    const origin = this.origin(port);
    return { v: v - origin.v, h: h - origin.h };
  }

  /** In global coordinates, also while it is hidden. */
  bounds(window: number): Rectangle {
    const { v, h } = this.origin(window);
    return offset(this.at(window).port.portRect, h, v);
  }

  open(storage: number, behind: number, description: WindowDescription, size: number = WindowRecord.size): number {
    const { boundsRect, title, visible, procID, goAwayFlag, refCon, color } = description;
    const { guest, graphics } = this;
    const { memory, resources } = this.toolbox;
    const window = stripAddress(storage) || memory.newPtr(size);
    const others = this.list().filter((other) => other !== window);
    const previousPort = graphics.ports.current.address;
    this.link(others);
    guest.clear(window, size);
    if (color) graphics.openColorPort(window, boundsRect);
    else graphics.ports.open(window, boundsRect);
    graphics.ports.setPort(previousPort);
    // The two rectangles between which a window zooms.
    const zooms = definitionID(procID) === 0 && (procID & zoomDocProc) !== 0;
    const dataHandle = zooms ? memory.newHandle(2 * Rect.size) : 0;
    for (const at of zooms ? [0, Rect.size] : []) Rect.write(guest.bus, memory.deref(dataHandle) + at, boundsRect);
    WindowRecord.write(guest.bus, window, {
      windowKind: userKind,
      visible,
      goAwayFlag,
      spareFlag: zooms,
      strucRgn: graphics.ports.newRegion(),
      contRgn: graphics.ports.newRegion(),
      updateRgn: graphics.ports.newRegion(),
      windowDefProc: withVariant(resources.get("WDEF", definitionID(procID)), procID),
      dataHandle,
      titleHandle: memory.handleFrom(pascalBytes(title)),
      refCon,
    });
    this.link(inserted(others, stripAddress(behind), window));
    this.activateFront();
    this.expose();
    return window;
  }

  close(window: number): void {
    const { globals } = this;
    if (!this.list().includes(stripAddress(window))) return;
    for (const hook of this.beforeClose) hook(window);
    this.link(this.list().filter((other) => other !== stripAddress(window)));
    const { strucRgn, contRgn, updateRgn, titleHandle, dataHandle, spareFlag } = this.at(window);
    for (const handle of [strucRgn, contRgn, updateRgn, titleHandle]) this.toolbox.memory.disposeHandle(handle);
    if (spareFlag && dataHandle) this.toolbox.memory.disposeHandle(dataHandle);
    this.graphics.closePort(window);
    this.seen.delete(window);
    this.everUpdated.delete(window);
    if (globals.CurActivate === window) globals.CurActivate = 0;
    if (globals.CurDeactive === window) globals.CurDeactive = 0;
    this.activateFront();
    this.expose();
  }

  /** Programs also dispose of windows whose storage was their own, which the Memory Manager merely refuses. */
  dispose(window: number): void {
    this.close(window);
    resultOf(() => this.toolbox.memory.disposePtr(window));
  }

  show(window: number, visible: boolean, activating: boolean = true): void {
    if (this.at(window).visible === visible) return;
    const wasFront = this.front() === window;
    this.at(window).visible = visible;
    if (activating && wasFront && this.front() !== 0) this.reorder(this.front(), IN_FRONT);
    if (activating) this.activateFront();
    this.expose();
  }

  select(window: number): void {
    this.reorder(window, IN_FRONT);
    this.activateFront();
  }

  reorder(window: number, behind: number): void {
    const all = this.list();
    const others = all.filter((other) => other !== window);
    if (others.length === all.length) return;
    this.link(inserted(others, behind, window));
    this.expose();
  }

  activateFront(): void {
    const { globals } = this;
    const front = this.front();
    for (const window of this.list().filter((other) => other !== front && this.at(other).hilited)) {
      this.at(window).hilited = false;
      // A window that has not yet heard that it is active need not hear that it no longer is.
      if (globals.CurActivate === window) globals.CurActivate = 0;
      else globals.CurDeactive = window;
    }
    if (front === 0 || this.at(front).hilited) return;
    this.at(front).hilited = true;
    globals.CurActivate = front;
    this.graphics.windowActivated(front);
    if (!this.everUpdated.has(front)) this.events.unsettle();
  }

  move(window: number, h: number, v: number): void {
    const { top, left } = this.bounds(window);
    const { regions } = this.graphics.ports;
    const { updateRgn } = this.at(window);
    this.graphics.ports.place(window, h, v);
    regions.write(updateRgn, shifted(regions.read(updateRgn), h - left, v - top));
    this.seen.set(window, shifted(this.seen.get(window) ?? [], h - left, v - top));
    this.expose();
  }

  resize(window: number, width: number, height: number, update: boolean): void {
    if (width === 0 && height === 0) return;
    const { portRect } = this.at(window).port;
    Object.assign(portRect, { bottom: portRect.top + height, right: portRect.left + width });
    this.expose(update ? 0 : window);
  }

  /** Works out every window's regions. What has come into view needs an update, except in the window `spared`. */
  expose(spared: number = 0): void {
    const { regions } = this.graphics.ports;
    let free = regions.read(this.globals.GrayRgn);
    for (const window of this.list()) {
      const record = this.at(window);
      const bounds = this.bounds(window);
      const titled = !UNTITLED.includes(variantIn(record.windowDefProc));
      const frame = { ...inset(bounds, -1, -1), top: bounds.top - (titled ? TITLE_BAR_HEIGHT : 1) };
      const [content, structure] = record.visible ? [shapeOf(bounds), shapeOf(frame)] : [[], []];
      const visible = intersection(content, free);
      const uncovered = window === spared ? [] : shapeDifference(visible, this.seen.get(window) ?? []);
      this.seen.set(window, visible);
      regions.write(record.contRgn, content);
      regions.write(record.strucRgn, structure);
      regions.write(record.updateRgn, intersection(union(regions.read(record.updateRgn), uncovered), content));
      this.limitDrawing(window);
      free = shapeDifference(free, structure);
      this.guest.owe(costs.step, 4 + free.length);
    }
  }

  /** Sets `visRgn` to all that can be seen of the window, or to the part of that within a global shape. */
  limitDrawing(window: number, within?: Shape): void {
    const visible = this.seen.get(window) ?? [];
    const { v, h } = this.origin(window);
    this.graphics.ports.regions.write(
      this.at(window).port.visRgn,
      shifted(within ? intersection(visible, within) : visible, -h, -v),
    );
  }

  /** Adds a global shape to what needs drawing, or takes it away. A port that is no window has no such thing. */
  invalidate(window: number, shape: Shape, invalid: boolean = true): void {
    const visible = this.seen.get(window);
    if (!visible) return;
    const { regions } = this.graphics.ports;
    const { updateRgn } = this.at(window);
    const old = regions.read(updateRgn);
    regions.write(updateRgn, invalid ? union(old, intersection(shape, visible)) : shapeDifference(old, shape));
  }

  beginUpdate(window: number): void {
    this.events.updating();
    if (this.seen.has(window)) this.everUpdated.add(window);
    const { regions } = this.graphics.ports;
    this.limitDrawing(window, regions.read(this.at(window).updateRgn));
    regions.write(this.at(window).updateRgn, []);
  }

  find(where: Position): [part: number, window: number] {
    const { ports } = this.graphics;
    if (where.v < this.globals.MBarHeight) return [WindowPart.inMenuBar, 0];
    const window = this.list().find(
      (each) => this.at(each).visible && contains(ports.boundsOf(this.at(each).strucRgn), where),
    );
    if (window === undefined) return [WindowPart.inDesk, 0];
    const { top, left } = this.bounds(window);
    if (where.v >= top - 1) return [WindowPart.inContent, window];
    const { goAwayFlag, hilited } = this.at(window);
    const onCloseBox = where.h >= left + CLOSE_BOX_LEFT && where.h < left + CLOSE_BOX_RIGHT;
    return [goAwayFlag && hilited && onCloseBox ? WindowPart.inGoAway : WindowPart.inDrag, window];
  }

  activation(take: boolean): Event | undefined {
    const { globals } = this;
    const which = globals.CurDeactive ? "CurDeactive" : "CurActivate";
    const window = globals[which];
    if (window === 0) return undefined;
    if (take) globals[which] = 0;
    return this.events.queue.stamped(activateEvt, window, which === "CurActivate" ? activeFlag : 0);
  }

  /** A window with a picture is redrawn by the system, and the program hears nothing of it. */
  needingUpdate(): number {
    const needs = (window: number): boolean => {
      const record = this.at(window);
      return record.visible && record.windowPic === 0 && !isEmpty(this.graphics.ports.boundsOf(record.updateRgn));
    };
    return this.list().find(needs) ?? 0;
  }

  private link(order: readonly number[]): void {
    for (const [index, window] of order.entries()) this.at(window).nextWindow = order[index + 1] ?? 0;
    this.globals.WindowList = order[0] ?? 0;
  }
}
