import { TICKS_PER_SECOND, TICKS_PER_VIA_CYCLE } from "../../devices/time.ts";
import { costs } from "../kernel/costs.ts";
import type { Guest } from "../kernel/guest.ts";
import { ALL_MASKED, InterruptHandler } from "../kernel/interrupts.ts";
import { QHdr } from "../kernel/low-memory.ts";
import { OSErr, ToolboxError } from "../kernel/os-errors.ts";
import { type ViaPort, via, via1, viaInterrupt } from "../kernel/via.ts";
import type { MemoryManager } from "../memory/memory-manager.ts";
import { stripAddress } from "../memory/zone.ts";
import { dequeue, elementsOf, enqueue, isQueued } from "./queues.ts";
import { TimerProc, TMTask } from "./records.ts";

/** Bits of a task's `qType`. */
const ACTIVE = 0x8000;
const EXTENDED = 0x4000;

const TICKS_PER_MICROSECOND = TICKS_PER_SECOND / 1e6;
const LONG = 2 ** 32;
/** Timer 2 counts. Even an overdue task leaves the interrupted code this much time. */
const SHORTEST_COUNT = 16;
const LONGEST_COUNT = 0xffff;

/**
 * The extended Time Manager. VIA1's timer 2 is its alarm clock. Wake-up times are whole microseconds since
 * power-on, so a task that counts from its last one does not drift.
 */
export class TimeManager {
  private readonly port: ViaPort;
  private readonly queue: number;
  private readonly wakeUps = new Map<number, number>();

  constructor(
    private readonly guest: Guest,
    memory: MemoryManager,
  ) {
    this.port = via1(guest);
    this.queue = memory.untimed(() => memory.newPtr(QHdr.size, { system: true, clear: true }));
    const handler = guest.addressOf(InterruptHandler, () => this.expire());
    guest.lowMemory.Lvl1DT.set(viaInterrupt.timer2, handler);
    this.port.acknowledge(viaInterrupt.timer2);
    this.port.enable(viaInterrupt.timer2);
  }

  microseconds(): number {
    return Math.floor(this.guest.now / TICKS_PER_MICROSECOND);
  }

  install(address: number, { extended = false }: { extended?: boolean } = {}): void {
    TMTask.at(this.guest.bus, address).qType = extended ? EXTENDED : 0;
    this.wakeUps.delete(stripAddress(address));
    if (!isQueued(this.guest, address, this.queue)) enqueue(this.guest, address, this.queue);
  }

  /** `count` is milliseconds, or microseconds if negative. */
  prime(address: number, count: number): void {
    const { guest } = this;
    if (!isQueued(guest, address, this.queue)) throw new ToolboxError(OSErr.qErr, "PrimeTime");
    const task = TMTask.at(guest.bus, address);
    const delay = count < 0 ? -count : 1000 * count;
    guest.masked(ALL_MASKED, () => {
      let wakeUp = this.microseconds() + delay;
      if (task.qType & EXTENDED) {
        // tmWakeUp holds the high half plus one, because 0 means "count from now".
        if (task.tmWakeUp !== 0) wakeUp = (task.tmWakeUp - 1) * LONG + task.tmReserved + delay;
        task.tmWakeUp = Math.floor(wakeUp / LONG) + 1;
        task.tmReserved = wakeUp % LONG;
      }
      task.qType |= ACTIVE;
      this.wakeUps.set(stripAddress(address), wakeUp);
      guest.pay(costs.step);
      this.setAlarm();
    });
  }

  /** Leaves the unused time in `tmCount`: as negated microseconds if they fit, else as milliseconds. */
  remove(address: number): void {
    const { guest } = this;
    const task = TMTask.at(guest.bus, address);
    guest.masked(ALL_MASKED, () => {
      if (!dequeue(guest, address, this.queue)) throw new ToolboxError(OSErr.qErr, "RmvTime");
      const left = Math.max(0, (this.wakeUps.get(stripAddress(address)) ?? 0) - this.microseconds());
      task.tmCount = left < LONG / 2 ? -left : Math.round(left / 1000);
      task.qType &= ~ACTIVE;
      this.wakeUps.delete(stripAddress(address));
    });
  }

  installed(): number[] {
    return elementsOf(this.guest, this.queue);
  }

  private expire(): void {
    const { guest, wakeUps } = this;
    this.port.acknowledge(viaInterrupt.timer2);
    const now = this.microseconds();
    const due = [...wakeUps].filter(([, wakeUp]) => wakeUp <= now).sort(([, a], [, b]) => a - b);
    for (const [address, wakeUp] of due) {
      // An earlier task may have removed or primed this one.
      if (wakeUps.get(address) !== wakeUp) continue;
      wakeUps.delete(address);
      const task = TMTask.at(guest.bus, address);
      task.qType &= ~ACTIVE;
      guest.pay(costs.step);
      if (task.tmAddr !== 0) guest.call(TimerProc, task.tmAddr, address);
    }
    guest.masked(ALL_MASKED, () => this.setAlarm());
  }

  private setAlarm(): void {
    if (this.wakeUps.size === 0) return;
    const ticks = Math.min(...this.wakeUps.values()) * TICKS_PER_MICROSECOND - this.guest.now;
    const count = Math.min(Math.max(Math.ceil(ticks / TICKS_PER_VIA_CYCLE), SHORTEST_COUNT), LONGEST_COUNT);
    this.port.write(via.vT2C, count & 0xff);
    this.port.write(via.vT2CH, count >> 8);
  }
}
