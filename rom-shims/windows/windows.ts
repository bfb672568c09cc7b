import { i16, ptr, str255 } from "../../emulator/media/fields.ts";
import { pascalBytes } from "../../emulator/media/mac-roman.ts";
import { globals, type View } from "../../emulator/media/record.ts";
import type { EventManager } from "../events/events.ts";
import type { Guest } from "../kernel/guest.ts";
import type { Managers } from "../managers.ts";
import { contains } from "../quickdraw/geometry.ts";
import type { Ports } from "../quickdraw/ports.ts";
import { Rect, type Rectangle, WindowRecord, WindowTemplate } from "../quickdraw/records.ts";
import { unseenWindows, windowRoutines } from "./routines.ts";

const WindowGlobals = globals({ WindowList: [0x9d6, ptr], MBarHeight: [0xbaa, i16] });

const userKind = 8;
const MENU_BAR_HEIGHT = 20;
const [inDesk, inMenuBar, inContent] = [0, 1, 3];

interface Description {
  readonly boundsRect: Rectangle;
  readonly title: string;
  readonly visible: boolean | number;
  readonly goAwayFlag: boolean | number;
  readonly refCon: number;
}

/** Window records and their order. A window that appears gets its activate and update events. */
export class WindowManager {
  /** The frontmost first. */
  private windows: number[] = [];
  private readonly guest: Guest;

  constructor(
    private readonly toolbox: Managers,
    private readonly graphics: { readonly ports: Ports },
    private readonly events: EventManager,
  ) {
    this.guest = toolbox.guest;
    WindowGlobals.in(this.guest.bus).MBarHeight = MENU_BAR_HEIGHT;
    this.installTraps();
  }

  private get ports(): Ports {
    return this.graphics.ports;
  }

  reset(): void {
    for (const window of this.windows) this.toolbox.console.forget(window);
    this.windows = [];
    WindowGlobals.in(this.guest.bus).WindowList = 0;
  }

  private at(window: number): View<typeof WindowRecord> {
    return WindowRecord.at(this.guest.bus, window);
  }

  private front(): number {
    return this.windows.find((window) => this.at(window).visible) ?? 0;
  }

  /** Makes a change, and then activates whichever window is in front. */
  private arrange(order: number[] = this.windows): void {
    this.windows = order;
    WindowGlobals.in(this.guest.bus).WindowList = order[0] ?? 0;
    const front = this.front();
    for (const [index, window] of order.entries()) {
      const record = this.at(window);
      record.nextWindow = order[index + 1] ?? 0;
      if (record.hilited !== (window === front)) this.events.activate(window, window === front);
      record.hilited = window === front;
    }
  }

  private open(
    storage: number,
    behind: number,
    { boundsRect, title, visible, goAwayFlag, refCon }: Description,
  ): number {
    const { memory } = this.toolbox;
    const window = storage || memory.newPtr(WindowRecord.size);
    this.guest.clear(window, WindowRecord.size);
    this.ports.open(window, boundsRect);
    WindowRecord.write(this.guest.bus, window, {
      windowKind: userKind,
      goAwayFlag: Boolean(goAwayFlag),
      strucRgn: this.ports.newRegion(boundsRect),
      contRgn: this.ports.newRegion(boundsRect),
      updateRgn: this.ports.newRegion(),
      titleHandle: memory.handleFrom(pascalBytes(title)),
      refCon,
    });
    const others = this.windows.filter((other) => other !== window);
    this.windows = others.toSpliced(behind === 0 ? others.length : others.indexOf(behind) + 1, 0, window);
    this.show(window, Boolean(visible));
    return window;
  }

  private close(window: number): void {
    const { strucRgn, contRgn, updateRgn, titleHandle } = this.at(window);
    for (const handle of [strucRgn, contRgn, updateRgn, titleHandle]) this.toolbox.memory.disposeHandle(handle);
    this.ports.close(window);
    this.toolbox.console.forget(window);
    this.events.forget(window);
    this.arrange(this.windows.filter((other) => other !== window));
  }

  private show(window: number, visible: boolean): void {
    if (visible && !this.at(window).visible) this.events.invalidate(window);
    this.at(window).visible = visible;
    this.arrange();
  }

  private select(window: number): void {
    this.arrange([window, ...this.windows.filter((other) => other !== window)]);
  }

  private reshape(window: number, change: { h?: number; v?: number; width?: number; height?: number }): void {
    const { ports } = this;
    const record = this.at(window);
    const old = ports.boundsOf(record.contRgn);
    const { h = old.left, v = old.top, width = old.right - old.left, height = old.bottom - old.top } = change;
    const portRect = { top: 0, left: 0, bottom: height, right: width };
    WindowRecord.write(this.guest.bus, window, { port: { portRect } });
    ports.place(window, h, v);
    ports.setRegion(record.port.visRgn, portRect);
    for (const region of [record.strucRgn, record.contRgn]) {
      ports.setRegion(region, { top: v, left: h, bottom: v + height, right: h + width });
    }
  }

  private installTraps(): void {
    const { guest, events } = this;
    const { memory, resources } = this.toolbox;

    guest.traps.installUnseen(unseenWindows);
    guest.traps.installAll(windowRoutines, {
      GetWMgrPort: (port) => {
        port.value = this.ports.screenPort;
      },
      NewWindow: (storage, bounds, title, visible, _procID, behind, goAwayFlag, refCon) =>
        this.open(storage, behind, {
          boundsRect: Rect.copy(guest.bus, bounds.address),
          title,
          visible,
          goAwayFlag,
          refCon,
        }),
      GetNewWindow: (id, storage, behind) => {
        const template = resources.get("WIND", id);
        return template && this.open(storage, behind, WindowTemplate.copy(guest.bus, memory.deref(template)));
      },
      CloseWindow: (w) => this.close(w),
      DisposeWindow: (w) => {
        this.close(w);
        memory.disposePtr(w);
      },

      ShowWindow: (w) => this.show(w, true),
      HideWindow: (w) => this.show(w, false),
      SelectWindow: (w) => this.select(w),
      BringToFront: (w) => this.select(w),
      FrontWindow: () => this.front(),
      MoveWindow: (w, h, v, front) => {
        this.reshape(w, { h, v });
        if (front) this.select(w);
      },
      SizeWindow: (w, width, height, update) => {
        this.reshape(w, { width, height });
        if (update) events.invalidate(w);
      },
      SetWTitle: (w, title) => {
        memory.reallocateHandle(this.at(w).titleHandle, pascalBytes(title).length);
        str255.write(guest.bus, memory.deref(this.at(w).titleHandle), title);
      },
      GetWTitle: (w, title) => {
        title.value = str255.read(guest.bus, memory.deref(this.at(w).titleHandle));
      },
      SetWRefCon: (w, data) => {
        this.at(w).refCon = data;
      },
      GetWRefCon: (w) => this.at(w).refCon,

      InvalRect: () => events.invalidate(this.ports.current.address),
      InvalRgn: () => events.invalidate(this.ports.current.address),
      ValidRect: () => events.validate(this.ports.current.address),
      BeginUpdate: (w) => events.validate(w),

      FindWindow: (pt, found) => {
        const covers = (w: number): boolean =>
          this.at(w).visible && contains(this.ports.boundsOf(this.at(w).contRgn), pt);
        found.value = pt.v < MENU_BAR_HEIGHT ? 0 : (this.windows.find(covers) ?? 0);
        return pt.v < MENU_BAR_HEIGHT ? inMenuBar : found.value ? inContent : inDesk;
      },
      GrowWindow: () => 0,
      TrackGoAway: () => false,
    });
  }
}
