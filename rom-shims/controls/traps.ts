import { pascalBytes } from "../../emulator/media/mac-roman.ts";
import type { EventManager } from "../events/events.ts";
import type { Bodies } from "../kernel/traps.ts";
import type { Managers } from "../managers.ts";
import { offset } from "../quickdraw/geometry.ts";
import { Rect } from "../quickdraw/records.ts";
import { type ControlManager, VISIBLE } from "./controls.ts";
import { ControlRecord } from "./records.ts";
import type { controlRoutines } from "./routines.ts";

export function controlTraps(
  { guest, memory }: Managers,
  events: EventManager,
  controls: ControlManager,
): Bodies<typeof controlRoutines> {
  const { bus } = guest;
  /** Programs pass NIL, and the handles of items that are no controls. Neither may spoil memory. */
  const isControl = (control: number): boolean => memory.contentsOf(control).length > ControlRecord.offsets.contrlTitle;

  function set(control: number, fields: Parameters<typeof ControlRecord.write>[2]): void {
    if (isControl(control)) ControlRecord.write(bus, memory.deref(control), fields);
  }

  function setInRange(control: number, fields: { contrlValue?: number; contrlMin?: number; contrlMax?: number }): void {
    set(control, fields);
    const { contrlValue, contrlMin, contrlMax } = controls.at(control);
    set(control, { contrlValue: Math.max(contrlMin, Math.min(contrlValue, contrlMax)) });
  }

  return {
    NewControl: (window, bounds, title, visible, value, min, max, procID, refCon) =>
      controls.open(window, {
        boundsRect: Rect.copy(bus, bounds.address),
        title,
        visible,
        value,
        min,
        max,
        procID,
        refCon,
      }),
    GetNewControl: (id, window) => controls.fromResource(id, window),
    DisposeControl: (control) => controls.dispose(control),
    KillControls: (window) => controls.disposeAll(window),

    ShowControl: (control) => set(control, { contrlVis: VISIBLE }),
    HideControl: (control) => set(control, { contrlVis: 0 }),
    HiliteControl: (control, contrlHilite) => set(control, { contrlHilite }),
    MoveControl: (control, h, v) => {
      const { contrlRect } = controls.at(control);
      set(control, { contrlRect: offset(contrlRect, h - contrlRect.left, v - contrlRect.top) });
    },
    SizeControl: (control, width, height) => {
      const { top, left } = controls.at(control).contrlRect;
      set(control, { contrlRect: { bottom: top + height, right: left + width } });
    },
    SetControlTitle: (control, contrlTitle) => {
      if (isControl(control)) {
        memory.setHandleSize(control, ControlRecord.offsets.contrlTitle + pascalBytes(contrlTitle).length);
      }
      set(control, { contrlTitle });
    },
    GetControlTitle: (control, title) => {
      title.value = controls.at(control).contrlTitle;
    },
    SetControlValue: (control, contrlValue) => setInRange(control, { contrlValue }),
    SetControlMinimum: (control, contrlMin) => setInRange(control, { contrlMin }),
    SetControlMaximum: (control, contrlMax) => setInRange(control, { contrlMax }),
    SetControlReference: (control, contrlRfCon) => set(control, { contrlRfCon }),
    SetControlAction: (control, contrlAction) => set(control, { contrlAction }),
    GetControlValue: (control) => controls.at(control).contrlValue,
    GetControlMinimum: (control) => controls.at(control).contrlMin,
    GetControlMaximum: (control) => controls.at(control).contrlMax,
    GetControlReference: (control) => controls.at(control).contrlRfCon,
    GetControlAction: (control) => controls.at(control).contrlAction,
    GetControlVariant: (control) => controls.at(control).contrlDefProc >>> 24,

    TestControl: (control, where) => controls.test(control, where),
    *FindControl(where, window, found) {
      const [part, control] = yield* controls.find(window, where);
      found.value = control;
      return part;
    },
    TrackControl: (control, where, action) => controls.track(control, where, action),
    DragControl: () => events.track(),
  };
}
