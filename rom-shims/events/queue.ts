import type { Values, View } from "../../emulator/media/record.ts";
import type { Guest } from "../kernel/guest.ts";
import type { MemoryManager } from "../memory/memory-manager.ts";
import type { Position } from "../quickdraw/records.ts";
import { dequeue, elementsOf, enqueue } from "../tasks/queues.ts";
import { characterOf, MODIFIER_KEYS } from "./keyboard.ts";
import {
  btnState,
  EventGlobals,
  EventRecord,
  EvQEl,
  everyEvent,
  KEY_MAP_SIZE,
  keyDown,
  keyUp,
  mouseDown,
  mouseUp,
} from "./records.ts";

export type Event = Values<typeof EventRecord>;

const QUEUE = EventGlobals.addresses.EventQueue;
const QUEUE_LENGTH = 20;
const evType = 4;

/** How the machine starts, and how an application leaves it: nothing held down, and every event but key-up wanted. */
export function releaseAll(bus: Guest["bus"]): void {
  Object.assign(EventGlobals.in(bus), { SysEvtMask: everyEvent & ~(1 << keyUp), MBState: btnState });
  for (let at = 0; at < KEY_MAP_SIZE; at += 4) bus.write32(EventGlobals.addresses.KeyMap + at, 0);
}

/** The Operating System's event queue, and the mouse and keyboard that feed it. All of it is in low memory. */
export class EventQueue {
  readonly globals: ReturnType<typeof EventGlobals.in>;
  private readonly slots: number[];

  constructor(
    private readonly guest: Guest,
    memory: MemoryManager,
  ) {
    this.globals = EventGlobals.in(guest.bus);
    const buffer = memory.untimed(() => memory.newPtr(QUEUE_LENGTH * EvQEl.size, { system: true, clear: true }));
    this.slots = Array.from({ length: QUEUE_LENGTH }, (_, index) => buffer + index * EvQEl.size);
    guest.unnoticed(() => Object.assign(this.globals, { SysEvtBuf: buffer, EvtBufCnt: QUEUE_LENGTH - 1 }));
  }

  get buttonDown(): boolean {
    return (this.globals.MBState & btnState) === 0;
  }

  /** An event that happens here and now. */
  stamped(what: number, message: number, flags: number = 0): Event {
    const { MBState, Mouse } = this.globals;
    const modifiers = flags | (MBState & btnState) | this.modifierFlags();
    return { what, message, when: this.guest.lowMemory.Ticks, where: { v: Mouse.v, h: Mouse.h }, modifiers };
  }

  /** Returns the element, or 0 if the system's mask forbids it. A full queue loses its oldest event. */
  post(what: number, message: number): number {
    const { guest } = this;
    if (!(this.globals.SysEvtMask & (1 << what))) return 0;
    const queued = elementsOf(guest, QUEUE);
    const element = this.slots.find((slot) => !queued.includes(slot)) ?? queued[0];
    dequeue(guest, element, QUEUE);
    EvQEl.write(guest.bus, element, { qType: evType, event: this.stamped(what, message) });
    enqueue(guest, element, QUEUE);
    return element;
  }

  /** The oldest event that `mask` lets through. */
  next(mask: number, take: boolean = false): Event | undefined {
    if (this.globals.EventQueue.qHead === 0) return undefined;
    const element = elementsOf(this.guest, QUEUE).find((each) => mask & (1 << this.eventIn(each).what));
    if (element === undefined) return undefined;
    const event = EventRecord.copy(this.guest.bus, element + EvQEl.offsets.event);
    if (take) dequeue(this.guest, element, QUEUE);
    return event;
  }

  /** Returns the kind of the event that stopped it, or 0. */
  flush(mask: number, stopMask: number = 0): number {
    for (const element of elementsOf(this.guest, QUEUE)) {
      const { what } = this.eventIn(element);
      if (stopMask & (1 << what)) return what;
      if (mask & (1 << what)) dequeue(this.guest, element, QUEUE);
    }
    return 0;
  }

  moveMouse(where: Position): void {
    Object.assign(this.globals, { MTemp: where, RawMouse: where, Mouse: where });
  }

  setButton(down: boolean): void {
    Object.assign(this.globals, { MBState: down ? 0 : btnState, MBTicks: this.guest.lowMemory.Ticks });
    this.post(down ? mouseDown : mouseUp, 0);
  }

  setKey(code: number, down: boolean): void {
    const { bus, lowMemory } = this.guest;
    const [address, bit] = [EventGlobals.addresses.KeyMap + (code >> 3), 1 << (code & 7)];
    bus.write8(address, down ? bus.read8(address) | bit : bus.read8(address) & ~bit);
    if (MODIFIER_KEYS.some(([, key]) => key === code)) return;
    const message = (code << 8) | characterOf(code, this.modifierFlags());
    Object.assign(this.globals, { KeyLast: down ? message : 0, KeyTime: lowMemory.Ticks });
    this.post(down ? keyDown : keyUp, message);
  }

  /** The five modifier keys are neighbours in the key map, and in the same order as their flags. */
  private modifierFlags(): number {
    const keys = this.guest.bus.read16(EventGlobals.addresses.KeyMap + 6);
    return ((keys >> 15) | ((keys & 0xf) << 1)) << 8;
  }

  private eventIn(element: number): View<typeof EventRecord> {
    return EvQEl.at(this.guest.bus, element).event;
  }
}
