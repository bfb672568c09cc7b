import { TICKS_PER_FRAME, TICKS_PER_SECOND } from "../../devices/time.ts";
import { Vector } from "../../emulator/cpu/vectors.ts";
import type { Memory } from "../../emulator/memory.ts";
import type { Guest } from "../../rom-shims/kernel/guest.ts";
import { InterruptHandler } from "../../rom-shims/kernel/interrupts.ts";
import type { MemoryManager } from "../../rom-shims/memory/memory-manager.ts";
import type { Toolbox } from "../../rom-shims/toolbox.ts";

/** Ends a fault. Faults of one kind end in the reverse of the order in which they began. */
export type Undo = () => void;

/** In `Lvl1DT`. */
const VBL_ENTRY = 1;

export function fillHeap(
  memory: MemoryManager,
  { leave = 0, system = false }: { leave?: number; system?: boolean } = {},
): Undo {
  const blocks: number[] = [];
  const fill = (): void => {
    const spared = leave > 0 ? memory.newPtr(leave) : 0;
    for (let size = memory.maxBlock(); size > 0; size = memory.maxBlock()) blocks.push(memory.newPtr(size));
    if (spared !== 0) memory.disposePtr(spared);
  };
  memory.untimed(() => (system ? memory.inSystemZone(fill) : fill()));
  return () =>
    memory.untimed(() => {
      for (const block of blocks.splice(0)) memory.disposePtr(block);
    });
}

/** What other software did to sound on a real desk, done the way that software did it. */
export class Faults {
  private readonly guest: Guest;

  constructor(
    private readonly toolbox: Toolbox,
    private readonly memory: Memory,
  ) {
    this.guest = toolbox.guest;
  }

  /** Computes with interrupts masked, as the floppy driver did, and returns when that is over. */
  maskInterrupts({ seconds, level = 7 }: { seconds: number; level?: number }): void {
    this.guest.masked(level, () => this.compute(seconds * TICKS_PER_SECOND));
  }

  /** Patches the VIAs' vectors with code that dawdles before it lets each of the next `count` interrupts through. */
  delayInterrupts({ seconds, count = Number.POSITIVE_INFINITY }: { seconds: number; count?: number }): Undo {
    const { cpu, routines } = this.guest;
    let left = count;
    const patches = [1, 2].map((level) => {
      const vector = 4 * (Vector.autovector + level);
      const handler = this.memory.read32(vector);
      const run = (): void => {
        if (left-- > 0) this.maskInterrupts({ seconds });
        cpu.jump(handler);
      };
      this.memory.write32(vector, routines.add({ name: "a slow interrupt patch", run }));
      return { vector, handler };
    });
    return () => {
      for (const { vector, handler } of patches) this.memory.write32(vector, handler);
    };
  }

  /** Uses up a share of every frame, from 0 to 1, at the end of the vertical blanking interrupt. */
  busyProcessor({ load }: { load: number }): Undo {
    const { guest } = this;
    const table = guest.lowMemory.Lvl1DT;
    const handler = table(VBL_ENTRY);
    const hog = (via: number): void => {
      guest.call(InterruptHandler, handler, via);
      this.compute(load * TICKS_PER_FRAME);
    };
    table.set(VBL_ENTRY, guest.addressOf(InterruptHandler, hog));
    return () => table.set(VBL_ENTRY, handler);
  }

  /** Allocates all of the application heap, or of the system heap, but for a block of about `leave` bytes. */
  fillHeap(options: { leave?: number; system?: boolean } = {}): Undo {
    return fillHeap(this.toolbox.memory, options);
  }

  /** Slows the disk down. What is left out stays as it is. */
  slowDisk(speed: { bytesPerSecond?: number; accessSeconds?: number }): Undo {
    const { files } = this.toolbox;
    const before = files.disk;
    const { bytesPerSecond = before.bytesPerSecond, accessSeconds = before.accessSeconds } = speed;
    files.disk = { bytesPerSecond, accessSeconds };
    return () => {
      files.disk = before;
    };
  }

  private compute(ticks: number): void {
    this.guest.spend(ticks / this.guest.model.ticksPerCycle);
  }
}
