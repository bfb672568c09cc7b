import { pascalBytes } from "../../emulator/media/mac-roman.ts";
import { tableBytes, WHITE } from "../color-quickdraw/color-tables.ts";
import type { EventManager } from "../events/events.ts";
import { EventRecord, updateEvt } from "../events/records.ts";
import type { Graphics } from "../graphics.ts";
import { lazy } from "../kernel/lazy.ts";
import type { Bodies } from "../kernel/traps.ts";
import type { Waiting } from "../kernel/waiting.ts";
import type { Managers } from "../managers.ts";
import { Rect } from "../quickdraw/records.ts";
import { type Shape, shapeOf, shifted } from "../quickdraw/shapes.ts";
import { variantIn } from "./definitions.ts";
import { positioned } from "./positioning.ts";
import { AuxWinRec, WindowPart, WindowTemplate } from "./records.ts";
import type { colorWindowRoutines, windowRoutines } from "./routines.ts";
import { IN_FRONT, type WindowManager } from "./windows.ts";

type Traps = Bodies<typeof windowRoutines & typeof colorWindowRoutines>;

/** The default has only a colour for the content. */
const WINDOW_COLORS = tableBytes(0, [WHITE]);

export function windowTraps(
  { guest, memory, resources }: Managers,
  graphics: Graphics,
  events: EventManager,
  windows: WindowManager,
  controls: { disposeAll(window: number): Waiting },
): Traps {
  const { bus } = guest;
  const { ports } = graphics;
  const { regions } = ports;

  const creating =
    (color: boolean): Traps["NewWindow"] =>
    (storage, bounds, title, visible, procID, behind, goAwayFlag, refCon) =>
      windows.open(storage, behind, {
        boundsRect: Rect.copy(bus, bounds.address),
        title,
        visible,
        procID,
        goAwayFlag,
        refCon,
        color,
      });

  function fromTemplate(id: number, storage: number, behind: number, color: boolean): number {
    const handle = resources.get("WIND", id);
    if (handle === 0) return 0;
    resources.load(handle);
    const template = WindowTemplate.copy(bus, memory.deref(handle));
    const end = WindowTemplate.offsets.title + 1 + template.title.length;
    const boundsRect = positioned(template.boundsRect, ports.screen, memory.bytesOf(handle), end);
    const window = windows.open(storage, behind, { ...template, boundsRect, color });
    if (color) graphics.windowOpened(window, id);
    return window;
  }

  function invalidate(local: Shape, invalid: boolean): void {
    const { address } = ports.current;
    const { v, h } = windows.origin(address);
    windows.invalidate(address, shifted(local, h, v), invalid);
  }

  /** The mouse never moves while its button is down, so nothing is dragged anywhere. */
  function* tracking<T>(outcome: () => T): Waiting<T> {
    yield* events.track();
    return outcome();
  }

  const defaultAux = lazy(() => {
    const handle = memory.newHandle(AuxWinRec.size, { system: true, clear: true });
    const awCTable = memory.handleFrom(WINDOW_COLORS, { system: true });
    AuxWinRec.write(bus, memory.deref(handle), { awCTable });
    return { handle };
  });

  return {
    InitWindows: () => ports.setPort(ports.screenPort),
    GetWMgrPort: (port) => {
      port.value = ports.screenPort;
    },
    GetCWMgrPort: (port) => {
      port.value = graphics.colorScreenPort;
    },
    NewWindow: creating(false),
    NewCWindow: creating(true),
    GetNewWindow: (id, storage, behind) => fromTemplate(id, storage, behind, false),
    GetNewCWindow: (id, storage, behind) => fromTemplate(id, storage, behind, true),
    GetAuxWin: (window, aux) => {
      aux.value = defaultAux().handle;
      return window === 0;
    },
    *CloseWindow(w) {
      if (windows.list().includes(w)) yield* controls.disposeAll(w);
      windows.close(w);
    },
    *DisposeWindow(w) {
      if (windows.list().includes(w)) yield* controls.disposeAll(w);
      windows.dispose(w);
    },

    ShowWindow: (w) => windows.show(w, true),
    HideWindow: (w) => windows.show(w, false),
    ShowHide: (w, visible) => windows.show(w, visible, false),
    HiliteWindow: (w, hilited) => {
      windows.at(w).hilited = hilited;
    },
    SelectWindow: (w) => windows.select(w),
    BringToFront: (w) => windows.reorder(w, IN_FRONT),
    SendBehind: (w, behind) => {
      windows.reorder(w, behind);
      windows.activateFront();
    },
    FrontWindow: () => windows.front(),
    MoveWindow: (w, h, v, front) => {
      windows.move(w, h, v);
      if (front) windows.select(w);
    },
    SizeWindow: (w, width, height, update) => windows.resize(w, width, height, update),
    ZoomWindow: (w, part, front) => {
      const { dataHandle } = windows.at(w);
      if (dataHandle === 0) return;
      const { top, left, bottom, right } = Rect.copy(
        bus,
        memory.deref(dataHandle) + (part === WindowPart.inZoomIn ? 0 : Rect.size),
      );
      windows.move(w, left, top);
      windows.resize(w, right - left, bottom - top, true);
      if (front) windows.select(w);
    },

    SetWTitle: (w, title) => memory.setContents(windows.at(w).titleHandle, pascalBytes(title)),
    GetWTitle: (w, title) => {
      title.value = windows.title(w);
    },
    SetWRefCon: (w, data) => {
      windows.at(w).refCon = data;
    },
    GetWRefCon: (w) => windows.at(w).refCon,
    SetWindowPic: (w, picture) => {
      windows.at(w).windowPic = picture;
    },
    GetWindowPic: (w) => windows.at(w).windowPic,
    GetWVariant: (w) => variantIn(windows.at(w).windowDefProc),

    InvalRect: (r) => invalidate(shapeOf(r), true),
    InvalRgn: (rgn) => invalidate(regions.read(rgn), true),
    ValidRect: (r) => invalidate(shapeOf(r), false),
    ValidRgn: (rgn) => invalidate(regions.read(rgn), false),
    BeginUpdate: (w) => windows.beginUpdate(w),
    EndUpdate: (w) => windows.limitDrawing(w),
    CheckUpdate: (event) => {
      const window = windows.needingUpdate();
      if (window) EventRecord.write(bus, event, events.queue.stamped(updateEvt, window));
      return window !== 0;
    },
    CalcVis: () => windows.expose(),
    CalcVisBehind: () => windows.expose(),
    PaintOne: (w, rgn) => windows.invalidate(w, regions.read(rgn)),
    PaintBehind: (w, rgn) => {
      const all = windows.list();
      for (const each of all.includes(w) ? all.slice(all.indexOf(w)) : []) windows.invalidate(each, regions.read(rgn));
    },

    FindWindow: (where, found) => {
      const [part, window] = windows.find(where);
      found.value = window;
      return part;
    },
    DragWindow: (w) => tracking(() => windows.select(w)),
    GrowWindow: () => tracking(() => 0),
    DragGrayRgn: () => tracking(() => 0),
    DragTheRgn: () => tracking(() => 0),
    TrackGoAway: (_, where) => tracking(() => windows.find(where)[0] === WindowPart.inGoAway),
    TrackBox: (_, where, part) => tracking(() => windows.find(where)[0] === part),
    PinRect: ({ top, left, bottom, right }, { v, h }) => ({
      v: Math.max(top, Math.min(v, bottom - 1)),
      h: Math.max(left, Math.min(h, right - 1)),
    }),
    DeltaPoint: (a, b) => ({ v: a.v - b.v, h: a.h - b.h }),
  };
}
