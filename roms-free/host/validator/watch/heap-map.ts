import type { Kernel } from "../../../../rom-shims/kernel/kernel.ts";
import type { MemoryManager } from "../../../../rom-shims/memory/memory-manager.ts";
import { HandleState } from "../../../../rom-shims/memory/records.ts";
import { type Block, stripAddress } from "../../../../rom-shims/memory/zone.ts";

/** How many vacated ranges are remembered. */
const MEMORY_SPAN = 256;

interface Vacated {
  readonly address: number;
  readonly size: number;
  readonly how: "moved" | "freed";
}

/** The blocks of both heaps, in a form that can be asked about every bus access. */
export class HeapMap {
  private blocks: Block[] | undefined;
  private latest: Block | undefined;
  private readonly vacated: Vacated[] = [];

  constructor(
    private readonly guest: Kernel,
    private readonly memory: MemoryManager,
  ) {
    const vacate = (range: Vacated): void => {
      this.forget();
      if (this.vacated.push(range) > MEMORY_SPAN) this.vacated.shift();
    };
    memory.watchers.push({
      mayMove: () => this.forget(),
      allocated: () => this.forget(),
      moved: (address, _to, size) => vacate({ address, size, how: "moved" }),
      freed: ({ address, size }) => vacate({ address, size, how: "freed" }),
    });
  }

  forget(): void {
    this.blocks = this.latest = undefined;
  }

  /** The block that covers an address, header included. */
  at(unstripped: number): Block | undefined {
    const address = stripAddress(unstripped);
    const { latest, memory } = this;
    if (latest && address >= latest.start && address < latest.end) return latest;
    if (address >= memory.applicationZone.end) return undefined;
    this.blocks ??= [...memory.systemZone.blocks(), ...memory.applicationZone.blocks()];
    for (let low = 0, high = this.blocks.length; low < high; ) {
      const middle = (low + high) >> 1;
      const block = this.blocks[middle];
      if (address < block.start) high = middle;
      else if (address >= block.end) low = middle + 1;
      else {
        this.latest = block;
        return block;
      }
    }
    return undefined;
  }

  /** The lock bit is read afresh, because old code sets it in the master pointer itself. */
  isUnlocked(block: Block): boolean {
    return block.kind === "handle" && !(this.guest.bus.ram[block.handle] & HandleState.locked);
  }

  /** What became of the block that was last at a free address. */
  fateOf(address: number): Vacated["how"] | undefined {
    return this.vacated.findLast((range) => address >= range.address && address < range.address + range.size)?.how;
  }

  /** The bytes from an address to the end of its block; outside the heaps, there is no telling. */
  roomAt(address: number): number {
    const block = this.at(address);
    if (!block) return Infinity;
    return block.kind === "free" ? 0 : Math.max(0, block.address + block.size - stripAddress(address));
  }

  /** The block of a live handle that is not empty. */
  ofHandle(handle: number): Block | undefined {
    if (handle & 1 || this.at(handle)?.kind !== "pointer") return undefined;
    const block = this.at(this.memory.deref(handle));
    return block?.handle === stripAddress(handle) ? block : undefined;
  }
}
