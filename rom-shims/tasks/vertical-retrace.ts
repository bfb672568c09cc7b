import { costs } from "../kernel/costs.ts";
import type { Guest } from "../kernel/guest.ts";
import { InterruptHandler } from "../kernel/interrupts.ts";
import { OSErr, ToolboxError } from "../kernel/os-errors.ts";
import { via1, viaInterrupt } from "../kernel/via.ts";
import { until, type Waiting } from "../kernel/waiting.ts";
import { dequeue, elementsOf, enqueue, isQueued, runTasks } from "./queues.ts";
import { QueueType, TaskGlobals, VBLProc, VBLTask } from "./records.ts";

const QUEUE = TaskGlobals.addresses.VBLQueue;

/** The Vertical Retrace Manager: counts `Ticks` and runs the VBL queue, 60.15 times a second. */
export class VerticalRetraceManager {
  /** These run in the interrupt itself, before the queue, and even while an earlier tick's tasks are still busy. */
  readonly onTick: (() => void)[] = [];

  constructor(private readonly guest: Guest) {
    const port = via1(guest);
    const handler = (): void => {
      port.acknowledge(viaInterrupt.vbl);
      this.tick();
    };
    guest.lowMemory.Lvl1DT.set(viaInterrupt.vbl, guest.addressOf(InterruptHandler, handler));
    port.acknowledge(viaInterrupt.vbl);
    port.enable(viaInterrupt.vbl);
  }

  install(address: number): void {
    const task = VBLTask.at(this.guest.bus, address);
    if (task.qType !== QueueType.vType) throw new ToolboxError(OSErr.vTypErr, "VInstall");
    task.vblCount += task.vblPhase;
    if (!isQueued(this.guest, address, QUEUE)) enqueue(this.guest, address, QUEUE);
  }

  remove(address: number): void {
    if (VBLTask.at(this.guest.bus, address).qType !== QueueType.vType) throw new ToolboxError(OSErr.vTypErr, "VRemove");
    if (!dequeue(this.guest, address, QUEUE)) throw new ToolboxError(OSErr.qErr, "VRemove");
  }

  installed(): number[] {
    return elementsOf(this.guest, QUEUE);
  }

  /** Idles for a number of ticks, and returns `Ticks`. */
  *delay(ticks: number): Waiting<number> {
    const { lowMemory } = this.guest;
    const start = lowMemory.Ticks;
    const elapsed = (): number => (lowMemory.Ticks - start) | 0;
    yield until("Delay was waiting for a tick", () => elapsed() >= ticks, elapsed);
    return lowMemory.Ticks;
  }

  private tick(): void {
    const { guest } = this;
    guest.lowMemory.Ticks++;
    for (const hook of this.onTick) hook();
    runTasks(guest, QUEUE, () => {
      for (const address of this.installed()) {
        guest.pay(costs.routine);
        // An earlier task may have removed this one. One that has not reloaded its count sleeps in the queue.
        const task = VBLTask.at(guest.bus, address);
        if (!isQueued(guest, address, QUEUE) || task.vblCount === 0) continue;
        if (--task.vblCount === 0) guest.call(VBLProc, task.vblAddr, address);
      }
    });
  }
}
