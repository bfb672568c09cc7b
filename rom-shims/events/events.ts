import { TICKS_PER_SECOND } from "../../devices/time.ts";
import type { Guest } from "../kernel/guest.ts";
import { sleep, until, type Waiting } from "../kernel/waiting.ts";
import type { Managers } from "../managers.ts";
import { type Event, EventQueue, releaseAll } from "./queue.ts";
import { activateEvt, EventRecord, everyEvent, mouseDown, mouseUp, nullEvent, updateEvt } from "./records.ts";

/** A poll that finds nothing idles this long, so that an event loop does not count as load. */
const POLL_TICKS = Math.round(TICKS_PER_SECOND / 1000);
/** WaitNextEvent may always come back early. It does after this many sixtieths of a second. */
const LONGEST_SLEEP = 600;
const LATELY = TICKS_PER_SECOND / 2;
const UPDATE_REPEAT = 2 * TICKS_PER_SECOND;
const MOUSE_EVENTS = (1 << mouseDown) | (1 << mouseUp);

/** The events that are never queued, but follow from the state of the windows. */
export interface WindowEvents {
  activation(take: boolean): Event | undefined;
  /** The frontmost window that needs drawing, or 0. */
  needingUpdate(): number;
}

/** The Toolbox Event Manager. It also notes when the program asks for input, which tells a user when to give some. */
export class EventManager {
  readonly queue: EventQueue;
  windows: WindowEvents | undefined;
  /** Counts the calls that look at events, the button or the keys. */
  polls = 0;
  /** It sleeps until the next event. */
  asleep = false;

  private readonly guest: Guest;
  private lastEmptyPoll = -Infinity;
  private lastAskedForClick = -Infinity;
  private settledAt = 0;
  private lastUpdate = { window: 0, at: 0 };

  /** `chore` is work that the system does when it is asked for an event. */
  constructor(
    { guest, memory }: Managers,
    private readonly chore: () => Waiting | undefined,
  ) {
    this.guest = guest;
    this.queue = new EventQueue(guest, memory);
  }

  get waitingForUser(): boolean {
    return this.asleep || this.guest.now - this.lastEmptyPoll < LATELY;
  }

  /** It takes events, and does not only watch the button or the keys. */
  get takingClicks(): boolean {
    return this.asleep || this.guest.now - this.lastAskedForClick < LATELY;
  }

  reset(): void {
    this.queue.flush(everyEvent);
    releaseAll(this.guest.bus);
    this.lastEmptyPoll = this.lastAskedForClick = -Infinity;
    this.asleep = false;
  }

  /** Fills in the record with the first event that `mask` lets through, or after `ticks` with a null event. */
  *deliver(mask: number, record: number, take: boolean, ticks: number = 0): Waiting<boolean> {
    const { guest, queue } = this;
    const fresh = (): boolean => this.urgent(mask, false) !== undefined;
    const chore = guest.atInterruptTime ? undefined : this.chore();
    if (chore) yield* chore;
    this.polls++;
    const update = mask & (1 << updateEvt) && !fresh() ? this.dueUpdate() : 0;
    if (update === 0 && !fresh()) yield* this.idle(ticks, fresh);
    const settled = guest.now >= this.settledAt || !(mask & (1 << updateEvt));
    if (mask & (1 << mouseDown) && settled) this.lastAskedForClick = guest.now;
    const event = this.urgent(mask, take) ?? queue.stamped(update ? updateEvt : nullEvent, update);
    if (take && event.what === updateEvt) this.lastUpdate = { window: update, at: guest.now };
    EventRecord.write(guest.bus, record, event);
    return event.what !== nullEvent;
  }

  /** A call that only looks at the mouse or the keys. At interrupt time it cannot idle. */
  *polling<T>(look: () => T): Waiting<T> {
    this.polls++;
    if (!this.guest.atInterruptTime && this.guest.mask === 0) yield* this.idle(0);
    return look();
  }

  stillDown(): boolean {
    return this.queue.buttonDown && this.queue.next(MOUSE_EVENTS) === undefined;
  }

  /** What every tracking routine does. `meanwhile` runs once a tick, and at least once. */
  *track(meanwhile?: () => Waiting<unknown>): Waiting {
    do {
      this.polls++;
      if (meanwhile) yield* meanwhile();
      if (this.stillDown()) yield* this.idle(1);
    } while (this.stillDown());
    this.queue.next(1 << mouseUp, true);
  }

  /** The program has begun to update a window, so the next such event is a new one. */
  updating(): void {
    this.lastUpdate.window = 0;
    this.settledAt = 0;
  }

  /** A window has come to the front. Nobody clicks on one that is still blank, and programs count on that. */
  unsettle(): void {
    this.settledAt = this.guest.now + UPDATE_REPEAT + LATELY;
    this.lastAskedForClick = -Infinity;
  }

  /** An update event that was ignored comes again, but not at once, so that null events get through. */
  private dueUpdate(): number {
    const window = this.windows?.needingUpdate() ?? 0;
    return window === this.lastUpdate.window && this.guest.now - this.lastUpdate.at < UPDATE_REPEAT ? 0 : window;
  }

  private urgent(mask: number, take: boolean): Event | undefined {
    return (mask & (1 << activateEvt) ? this.windows?.activation(take) : undefined) ?? this.queue.next(mask, take);
  }

  private *idle(ticks: number, woken?: () => boolean): Waiting {
    const { guest } = this;
    if (ticks === 0) {
      yield sleep(guest.now + POLL_TICKS);
    } else {
      const start = guest.lowMemory.Ticks;
      const slept = (): number => (guest.lowMemory.Ticks - start) >>> 0;
      const done = (): boolean => woken?.() || slept() >= Math.min(ticks, LONGEST_SLEEP);
      this.asleep = woken !== undefined;
      yield until("the Event Manager was waiting for a tick", done, slept);
      this.asleep = false;
    }
    this.lastEmptyPoll = guest.now;
  }
}
