import { TICKS_PER_SECOND } from "../../devices/time.ts";
import { IOParam } from "../devices/records.ts";
import { completeRequest, type Request } from "../devices/requests.ts";
import type { Guest } from "../kernel/guest.ts";
import { ALL_MASKED } from "../kernel/interrupts.ts";
import { sleep, until, type Waiting } from "../kernel/waiting.ts";
import type { MemoryManager } from "../memory/memory-manager.ts";
import { resultOf } from "../result-codes.ts";
import { dequeue, enqueue } from "../tasks/queues.ts";
import { TimerProc, TMTask } from "../tasks/records.ts";
import type { TimeManager } from "../tasks/time-manager.ts";

const FSQHdr = 0x360;
const LONGEST_MILLISECONDS = 0x7fffffff;

export interface DiskSpeed {
  /** Before each transfer. */
  readonly accessSeconds: number;
  readonly bytesPerSecond: number;
}

interface Job {
  readonly pb: number;
  readonly seconds: number;
  readonly work: () => void;
}

/** The File Manager's queue. No disk controller is modelled: a Time Manager task stands in for its interrupt. */
export class DiskQueue {
  private readonly jobs: Job[] = [];
  private readonly timer: number;
  private finished = 0;
  private busyUntil = 0;

  constructor(
    private readonly guest: Guest,
    memory: MemoryManager,
    private readonly time: TimeManager,
  ) {
    this.timer = memory.untimed(() => memory.newPtr(TMTask.size, { system: true, clear: true }));
    TMTask.at(guest.bus, this.timer).tmAddr = guest.addressOf(TimerProc, () => this.finishFirst());
    time.install(this.timer);
  }

  /** Idles through the requests that are queued, and then for `seconds`. */
  *occupy(seconds: number): Waiting {
    const { guest } = this;
    const turn = this.finished + this.jobs.length;
    const progress = (): number => Math.min(guest.now, this.busyUntil);
    yield until("a synchronous File Manager call was waiting its turn", () => this.finished >= turn, progress);
    yield sleep(guest.now + Math.round(seconds * TICKS_PER_SECOND));
  }

  /** `work` and the completion routine run at interrupt time, `seconds` after the request's turn has come. */
  submit(pb: Request, seconds: number, work: () => void): void {
    this.guest.masked(ALL_MASKED, () => {
      enqueue(this.guest, pb.address, FSQHdr);
      if (this.jobs.push({ pb: pb.address, seconds, work }) === 1) this.startFirst();
    });
  }

  private startFirst(): void {
    const { seconds } = this.jobs[0];
    this.busyUntil = this.guest.now + seconds * TICKS_PER_SECOND;
    const count = seconds < 1 ? -Math.round(seconds * 1e6) : Math.min(Math.round(seconds * 1e3), LONGEST_MILLISECONDS);
    this.time.prime(this.timer, count);
  }

  private finishFirst(): void {
    const { guest, jobs } = this;
    const { pb, work } = jobs[0];
    const result = resultOf(work);
    guest.masked(ALL_MASKED, () => {
      dequeue(guest, pb, FSQHdr);
      jobs.shift();
      this.finished++;
      if (jobs.length > 0) this.startFirst();
    });
    completeRequest(guest, IOParam.at(guest.bus, pb), result);
  }
}
