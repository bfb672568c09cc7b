import { TICKS_PER_SECOND } from "../../devices/time.ts";
import type { Guest } from "../kernel/guest.ts";
import type { Interrupts } from "../kernel/interrupts.ts";
import { OSErr, ToolboxError } from "../kernel/os-errors.ts";
import { dequeue, elementsOf, enqueue, isQueued, runTasks } from "./queues.ts";
import { DeferredTask, DeferredTaskProc, QUEUE_BUSY, QueueType, TaskGlobals } from "./records.ts";

const QUEUE = TaskGlobals.addresses.DTQueue;

/** The Deferred Task Manager: work that an interrupt handler puts off until all interrupts can be let in again. */
export class DeferredTaskManager {
  private readonly globals: ReturnType<typeof TaskGlobals.in>;

  constructor(
    private readonly guest: Guest,
    interrupts: Interrupts,
  ) {
    this.globals = TaskGlobals.in(guest.bus);
    interrupts.onLastExit = this.run.bind(this);
  }

  install(address: number): void {
    const { guest } = this;
    if (DeferredTask.at(guest.bus, address).qType !== QueueType.dtQType) {
      throw new ToolboxError(OSErr.vTypErr, "DTInstall");
    }
    if (!isQueued(guest, address, QUEUE)) enqueue(guest, address, QUEUE);
  }

  installed(): number[] {
    return elementsOf(this.guest, QUEUE);
  }

  remove(address: number): void {
    dequeue(this.guest, address, QUEUE);
  }

  private run(): void {
    const { guest } = this;
    const queue = this.globals.DTQueue;
    // VBL tasks run with the mask down, but the interrupt that started them is not over.
    if (queue.qHead === 0 || this.globals.VBLQueue.qFlags & QUEUE_BUSY) return;
    runTasks(guest, QUEUE, () => {
      const limit = guest.now + guest.patience * TICKS_PER_SECOND;
      for (let address = queue.qHead; address !== 0; address = queue.qHead) {
        if (guest.now > limit) throw guest.hang(`deferred tasks ran without a break for ${guest.patience} s`);
        this.remove(address);
        const task = DeferredTask.at(guest.bus, address);
        guest.call(DeferredTaskProc, task.dtAddr, task.dtParam);
      }
    });
  }
}
