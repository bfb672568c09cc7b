import type { View } from "../../emulator/media/record.ts";
import type { Command, SndChannel } from "../records.ts";

const EMPTY = -1;

/** The circular queue in a channel record. All its state is in guest RAM. */
export class CommandQueue {
  constructor(private readonly record: View<typeof SndChannel>) {}

  /** False if the indices would lead outside the queue. */
  get sound(): boolean {
    const { qLength, qHead, qTail } = this.record;
    return qHead >= EMPTY && qHead < qLength && qTail >= 0 && qTail < qLength;
  }

  get empty(): boolean {
    return this.record.qHead === EMPTY;
  }

  get full(): boolean {
    return this.record.qHead === this.record.qTail;
  }

  put(command: Command): void {
    const { record } = this;
    const tail = record.qTail;
    record.queue.set(tail, command);
    if (this.empty) record.qHead = tail;
    record.qTail = (tail + 1) % record.qLength;
  }

  take(): Command {
    const { record } = this;
    const head = record.qHead;
    const { cmd, param1, param2 } = record.queue(head);
    const next = (head + 1) % record.qLength;
    record.qHead = next === record.qTail ? EMPTY : next;
    return { cmd, param1, param2 };
  }

  flush(): void {
    this.record.qHead = EMPTY;
    this.record.qTail = 0;
  }
}
