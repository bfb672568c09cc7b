import type { View } from "../../emulator/media/record.ts";
import type { Memory } from "../../emulator/memory.ts";
import type { Toolbox } from "../../rom-shims/toolbox.ts";
import { stdQLength } from "../constants.ts";
import { type Command, type SndChannel, SndCommand } from "../records.ts";

const EMPTY = -1;

/** The circular queue in a channel record. All its state is in guest RAM. */
export class CommandQueue {
  /** Memory that holds the slots beyond the record's usual 128, unless the record itself is that long. */
  private extension: { readonly bus: Memory; readonly address: number; readonly slots: number } | undefined;

  constructor(private readonly record: View<typeof SndChannel>) {}

  /** Allocates those slots. Returns the function that frees them. */
  extend({ guest, heap }: Toolbox): () => void {
    const slots = this.record.qLength - stdQLength;
    const address = heap.newPtr(slots * SndCommand.size, { system: true });
    this.extension = { bus: guest.bus, address, slots };
    return () => heap.disposePtr(address);
  }

  /** False if the indices would lead outside the queue. */
  get intact(): boolean {
    const { qLength, qHead, qTail } = this.record;
    if (this.extension && qLength > stdQLength + this.extension.slots) return false;
    return qHead >= EMPTY && qHead < qLength && qTail >= 0 && qTail < qLength;
  }

  get empty(): boolean {
    return this.record.qHead === EMPTY;
  }

  get full(): boolean {
    return this.record.qHead === this.record.qTail;
  }

  put({ cmd, param1, param2 }: Command): void {
    const { record } = this;
    const tail = record.qTail;
    Object.assign(this.slot(tail), { cmd, param1, param2 });
    if (this.empty) record.qHead = tail;
    record.qTail = (tail + 1) % record.qLength;
  }

  take(): Command {
    const { record } = this;
    const head = record.qHead;
    const { cmd, param1, param2 } = this.slot(head);
    const next = (head + 1) % record.qLength;
    record.qHead = next === record.qTail ? EMPTY : next;
    return { cmd, param1, param2 };
  }

  flush(): void {
    this.record.qHead = EMPTY;
    this.record.qTail = 0;
  }

  private slot(index: number): View<typeof SndCommand> {
    const { extension } = this;
    if (!extension || index < stdQLength) return this.record.queue(index);
    return SndCommand.at(extension.bus, extension.address + (index - stdQLength) * SndCommand.size);
  }
}
