import { TICKS_PER_SECOND } from "../../devices/time.ts";
import { bool, u16 } from "../../emulator/media/fields.ts";
import { globals } from "../../emulator/media/record.ts";
import { OSErr } from "../kernel/os-errors.ts";
import { sleep, until, type Waiting } from "../kernel/waiting.ts";
import type { Managers } from "../managers.ts";
import { EventRecord } from "../quickdraw/records.ts";
import { eventRoutines, KEY_MAP_SIZE, osEventRoutines } from "./routines.ts";

const EventGlobals = globals({ SysEvtMask: [0x144, u16], MBState: [0x172, bool] });

const [nullEvent, updateEvt, activateEvt] = [0, 6, 8];
const [activeFlag, btnState] = [0x01, 0x80];
const QUEUE_LENGTH = 20;

/** A poll that finds nothing idles this long, so that an event loop does not count as load. */
const POLL_TICKS = Math.round(TICKS_PER_SECOND / 1000);
/** WaitNextEvent may always come back early. It does after this many sixtieths of a second. */
const LONGEST_SLEEP = 600;

interface Event {
  readonly what: number;
  readonly message: number;
  readonly modifiers?: number;
}

const priority = ({ what }: Event): number => (what === activateEvt ? 0 : what === updateEvt ? 2 : 1);
const isPosted = (event: Event): boolean => priority(event) === 1;

/** The Event Manager of a Macintosh that nobody touches: all events are the program's own doing. */
export class EventManager {
  private pending: Event[] = [];
  private lastEmptyPoll = -Infinity;

  constructor(private readonly toolbox: Managers) {
    const { bus } = toolbox.guest;
    EventGlobals.in(bus).SysEvtMask = 0xffef;
    bus.write8(EventGlobals.addresses.MBState, btnState);
    this.installTraps();
  }

  get waitingForUser(): boolean {
    return this.toolbox.guest.now - this.lastEmptyPoll < TICKS_PER_SECOND / 2;
  }

  reset(): void {
    this.pending = [];
    this.lastEmptyPoll = -Infinity;
  }

  activate(window: number, active: boolean): void {
    this.remove(({ what, message }) => what === activateEvt && message === window);
    this.pending.push({ what: activateEvt, message: window, modifiers: active ? activeFlag : 0 });
  }

  invalidate(window: number): void {
    this.validate(window);
    this.pending.push({ what: updateEvt, message: window });
  }

  validate(window: number): void {
    this.remove(({ what, message }) => what === updateEvt && message === window);
  }

  forget(window: number): void {
    this.remove((event) => !isPosted(event) && event.message === window);
  }

  private remove(unwanted: (event: Event) => boolean): void {
    this.pending = this.pending.filter((event) => !unwanted(event));
  }

  private next(mask: number): Event | undefined {
    return this.pending.filter(({ what }) => mask & (1 << what)).sort((a, b) => priority(a) - priority(b))[0];
  }

  /** Fills in the record with the first event that `mask` lets through, or with a null event. */
  private *deliver(mask: number, record: number, take: boolean, ticks: number = 0): Waiting<boolean> {
    const { guest } = this.toolbox;
    if (!this.next(mask)) yield* this.idle(ticks, () => this.next(mask) !== undefined);
    const event = this.next(mask);
    if (take) this.remove((other) => other === event);
    const { what = nullEvent, message = 0, modifiers = 0 } = event ?? {};
    const when = guest.lowMemory.Ticks;
    EventRecord.write(guest.bus, record, {
      what,
      message,
      when,
      where: { v: 0, h: 0 },
      modifiers: modifiers | btnState,
    });
    return event !== undefined;
  }

  private *idle(ticks: number = 0, woken: () => boolean = () => false): Waiting {
    const { guest } = this.toolbox;
    const start = guest.lowMemory.Ticks;
    const slept = (): number => (guest.lowMemory.Ticks - start) >>> 0;
    if (ticks === 0) yield sleep(guest.now + POLL_TICKS, woken);
    const done = (): boolean => woken() || slept() >= Math.min(ticks, LONGEST_SLEEP);
    yield until("WaitNextEvent was waiting for a tick", done, slept);
    this.lastEmptyPoll = guest.now;
  }

  private installTraps(): void {
    const { guest, devices } = this.toolbox;
    const idle = (): Waiting => this.idle();
    const deliver = this.deliver.bind(this);
    function* untouched(): Waiting<boolean> {
      yield* idle();
      return false;
    }

    // The Operating System's calls know nothing of windows, and answer 0 for an event and -1 for none.
    const windowEvents = (1 << updateEvt) | (1 << activateEvt);
    function* osEvent(mask: number, event: number, take: boolean): Waiting<number> {
      return (yield* deliver(mask & ~windowEvents, event, take)) ? 0 : -1;
    }
    guest.traps.installAll(osEventRoutines, {
      OSEventAvail: (mask, event) => osEvent(mask, event, false),
      GetOSEvent: (mask, event) => osEvent(mask, event, true),
      PostEvent: (what, message) => {
        if (!(EventGlobals.in(guest.bus).SysEvtMask & (1 << what))) return OSErr.evtNotEnb;
        this.pending = [...this.pending.slice(1 - QUEUE_LENGTH), { what, message }];
        return OSErr.noErr;
      },
      FlushEvents: (masks) => {
        const stop = this.pending.find((event) => isPosted(event) && (masks >>> 16) & (1 << event.what));
        const flushed = this.pending.slice(0, stop && this.pending.indexOf(stop)).filter(isPosted);
        this.remove((event) => flushed.includes(event) && (masks & (1 << event.what)) !== 0);
        return stop?.what ?? 0;
      },
    });

    guest.traps.installAll(eventRoutines, {
      GetNextEvent: (mask, event) => this.deliver(mask, event, true),
      EventAvail: (mask, event) => this.deliver(mask, event, false),
      WaitNextEvent: function* (mask, event, ticks) {
        yield* devices.giveTime();
        return yield* deliver(mask, event, true, ticks);
      },
      SystemTask: () => devices.giveTime(),
      Button: untouched,
      StillDown: untouched,
      WaitMouseUp: untouched,
      GetKeys: function* (keys) {
        yield* idle();
        keys.value = new Uint8Array(KEY_MAP_SIZE);
      },
      GetMouse: (mouse) => {
        mouse.value = { v: 0, h: 0 };
      },
    });
  }
}
