import { IOCompletion } from "../../rom-shims/devices/records.ts";
import { DeferredTask, DeferredTaskProc, QueueType } from "../../rom-shims/tasks/records.ts";
import type { Toolbox } from "../../rom-shims/toolbox.ts";

/** One completion routine and one deferred task for all recordings, which find their way on by the record's address. */
export class Continuations {
  private readonly waiting = new Map<number, () => void>();
  private readonly ioCompletion: number;
  private readonly dtAddr: number;

  constructor(private readonly toolbox: Toolbox) {
    this.ioCompletion = toolbox.guest.addressOf(IOCompletion, (pb) => this.resume(pb.address));
    this.dtAddr = toolbox.guest.addressOf(DeferredTaskProc, (task) => this.resume(task));
  }

  /** The `ioCompletion` that makes `pb` go on with `next`. */
  afterIO(pb: number, next: () => void): number {
    this.waiting.set(pb, next);
    return this.ioCompletion;
  }

  /** Runs `next` when the interrupt handlers are through. */
  defer(task: number, next: () => void): void {
    const queued = this.waiting.has(task);
    this.waiting.set(task, next);
    if (queued) return;
    DeferredTask.write(this.toolbox.guest.bus, task, { qType: QueueType.dtQType, dtAddr: this.dtAddr, dtParam: task });
    this.toolbox.deferredTasks.install(task);
  }

  cancel(task: number): void {
    if (this.waiting.delete(task)) this.toolbox.deferredTasks.remove(task);
  }

  private resume(record: number): void {
    const next = this.waiting.get(record);
    this.waiting.delete(record);
    next?.();
  }
}
