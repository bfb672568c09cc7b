import { array, u8, u16 } from "../../emulator/media/fields.ts";
import { record } from "../../emulator/media/record.ts";
import type { Graphics } from "../graphics.ts";
import { OSErr } from "../kernel/os-errors.ts";
import type { Bodies } from "../kernel/traps.ts";
import type { Waiting } from "../kernel/waiting.ts";
import type { Managers } from "../managers.ts";
import type { EventManager } from "./events.ts";
import { characterOf } from "./keyboard.ts";
import { activateEvt, mouseUp, updateEvt } from "./records.ts";
import type { eventRoutines } from "./routines.ts";

const WINDOW_EVENTS = (1 << updateEvt) | (1 << activateEvt);
/** A 'KCHR' has a table number for each set of modifiers. The tables follow. */
const KCHR = record({ version: u16, tableOf: array(u8, 256), tableCount: u16 });
const KEYS = 128;

export function eventTraps(
  { guest, devices, resources }: Managers,
  graphics: Graphics,
  events: EventManager,
): Bodies<typeof eventRoutines> {
  const { queue } = events;
  const { bus } = guest;
  // The Operating System's calls know nothing of windows, and answer 0 for an event and -1 for none.
  function* osEvent(mask: number, event: number, take: boolean): Waiting<number> {
    return (yield* events.deliver(mask & ~WINDOW_EVENTS, event, take)) ? 0 : -1;
  }
  return {
    OSEventAvail: (mask, event) => osEvent(mask, event, false),
    GetOSEvent: (mask, event) => osEvent(mask, event, true),
    PostEvent: (what, message) => {
      what.value = queue.post(what.value & 0xffff, message);
      return what.value ? OSErr.noErr : OSErr.evtNotEnb;
    },
    FlushEvents: (masks) => queue.flush(masks & 0xffff, masks >>> 16),

    GetNextEvent: (mask, event) => events.deliver(mask, event, true),
    EventAvail: (mask, event) => events.deliver(mask, event, false),
    *WaitNextEvent(mask, event, ticks) {
      yield* devices.giveTime();
      return yield* events.deliver(mask, event, true, ticks);
    },
    Button: () => events.polling(() => queue.buttonDown),
    StillDown: () => events.polling(() => events.stillDown()),
    WaitMouseUp: () =>
      events.polling(() => {
        const down = events.stillDown();
        if (!down) queue.next(1 << mouseUp, true);
        return down;
      }),
    GetKeys: (keys) =>
      events.polling(() => {
        keys.value = queue.globals.KeyMap;
      }),
    GetMouse: (mouse) => {
      const { ports } = graphics;
      const { top, left } = ports.bitsOf(ports.current.address).bounds;
      mouse.value = { v: queue.globals.Mouse.v + top, h: queue.globals.Mouse.h + left };
    },
    KeyTranslate: (layout, keycode) => {
      const key = keycode % KEYS;
      if (layout === 0) return characterOf(key, keycode & 0xff00);
      return bus.read8(layout + KCHR.size + KEYS * KCHR.at(bus, layout).tableOf(keycode >> 8) + key);
    },

    SystemTask: () => devices.giveTime(),
    // No desk accessory is ever open, so none takes an event or an edit.
    SystemEvent: () => false,
    SystemEdit: () => false,
    OpenDeskAcc: (name) => {
      if (resources.getNamed("DRVR", name, { load: false }) === 0) return 0;
      throw guest.crash(`OpenDeskAcc ($A9B6) of ${JSON.stringify(name)}: desk accessories are not implemented`);
    },
  };
}
