import { costs } from "../kernel/costs.ts";
import type { Guest, Ram } from "../kernel/guest.ts";
import { OSErr } from "../kernel/os-errors.ts";
import { finallyAfter, type Waiting } from "../kernel/waiting.ts";
import { clearAt, compact, findHigh, reserveLow, spaceAfterCompaction } from "./compaction.ts";
import { memoryFailure } from "./heaps.ts";
import { GrowZoneProc, MemoryGlobals, PurgeProc } from "./records.ts";
import { type Block, isMovable, isPurgeable, physicalSize, type Zone } from "./zone.ts";

/** To keep a nonrelocatable block low, this many bytes are worth moving: about 4 ms on a Plus. */
const WORTH_MOVING = 4096;
/** Odd when read as an address, and a bus error on most models. */
const STALE_BYTE = 0xff;

/** Hears of every change to the heaps. */
export interface HeapWatcher {
  /** A call has begun that may move or purge blocks, whether or not it will. */
  mayMove?(): void;
  allocated?(block: Block): void;
  moved?(from: number, to: number, size: number): void;
  /** A block is about to be disposed of, emptied or purged. */
  freed?(block: Block): void;
  /** A master pointer has become unused. */
  disposed?(handle: number): void;
}

interface Shortfall {
  readonly zone: Zone;
  readonly physical: number;
  readonly root: number;
}

/** Finds room in a zone: in free space, then by compacting, then by purging, then by asking the grow-zone function. */
export class Allocator {
  readonly watchers: HeapWatcher[] = [];
  /** The handle that is being worked on, which must not be purged. */
  private root = 0;
  private askingToGrow = false;
  /** While this is set, a request that fails is noted in it, and the grow-zone function is left for later. */
  private shortfalls: Shortfall[] | undefined;

  constructor(
    private readonly guest: Guest,
    private readonly ram: Ram,
  ) {}

  sparing<T>(handle: number, work: () => T): T {
    const before = this.root;
    this.root = handle;
    return finallyAfter(work, () => {
      this.root = before;
    });
  }

  /** Runs a trap's work, which must bear repeating, so that it can be parked while the grow-zone function runs. */
  growing<T>(work: () => T): T | Waiting<T> {
    const [result, shortfall] = this.withoutGrowing(work);
    return shortfall ? this.retrying(work, shortfall) : result;
  }

  /** A relocatable block if it is given a `handle`. */
  allocate(zone: Zone, size: number, handle: number, high: boolean = false): Block {
    const physical = physicalSize(size);
    const start = this.insist(zone, size, () => {
      if (high) return findHigh(zone, physical) ?? compact(zone, physical);
      if (handle) return zone.findFree(physical) ?? compact(zone, physical);
      return reserveLow(zone, physical, WORTH_MOVING) ?? reserveLow(zone, physical);
    });
    const block = zone.occupy(start, size, handle, high);
    for (const watcher of this.watchers) watcher.allocated?.(block);
    return block;
  }

  reserve(zone: Zone, size: number): void {
    this.insist(zone, size, () => reserveLow(zone, physicalSize(size)));
  }

  free(block: Block): void {
    for (const watcher of this.watchers) watcher.freed?.(block);
    block.zone.release(block);
    if (block.handle) this.ram.debug.write32(block.handle, 0);
  }

  /** `current` finds the block again after each step, since any step may move it. */
  resize(current: () => Block, size: number): void {
    const { zone } = current();
    const physical = physicalSize(size);
    const inPlace = (budget: number): Block | undefined => {
      const block = current();
      const missing = block.start + physical - block.end;
      if (missing > 0 && !clearAt(zone, block.end, missing, budget)) return undefined;
      zone.release(block);
      return zone.occupy(block.start, size, block.handle);
    };
    const elsewhere = (start: number | undefined): Block | undefined =>
      start === undefined ? undefined : zone.relocate(current(), start, size);

    this.insist(zone, size, () => {
      if (!isMovable(current())) return inPlace(Infinity);
      return inPlace(0) ?? elsewhere(zone.findFree(physical) ?? compact(zone, physical)) ?? inPlace(Infinity);
    });
  }

  /** Purges blocks until compaction would free `physical` bytes in one piece. */
  purgeFor(zone: Zone, physical: number): boolean {
    while (spaceAfterCompaction(zone, false).contiguous < physical) if (!this.purgeOne(zone)) return false;
    return true;
  }

  /** Purges and moves all that may be, so that a stale pointer shows at once. */
  scramble(zone: Zone): void {
    while (this.purgeOne(zone));
    for (const block of [...zone.blocks()].filter(isMovable)) {
      const refuge = zone.findFree(physicalSize(block.size));
      if (refuge === undefined) continue;
      zone.relocate(block, refuge);
      this.spoil(block);
    }
  }

  private purgeOne(zone: Zone): boolean {
    for (const block of zone.blocks()) {
      if (!isPurgeable(block) || block.handle === this.root) continue;
      if (zone.header.purgeProc) this.guest.call(PurgeProc, zone.header.purgeProc, block.handle);
      this.free(zone.block(block.start));
      this.spoil(block);
      return true;
    }
    return false;
  }

  private spoil({ address, size }: Block): void {
    this.ram.store(address, new Uint8Array(size).fill(STALE_BYTE));
  }

  private insist<T>(zone: Zone, size: number, attempt: () => T | undefined): T {
    const possible = Number.isInteger(size) && size >= 0 && size < zone.end - zone.first;
    while (possible) {
      const result = attempt();
      if (result !== undefined) return result;
      if (this.purgeOne(zone)) continue;
      if (zone.header.gzProc === 0 || this.askingToGrow) break;
      const shortfall = { zone, physical: physicalSize(size), root: this.root };
      this.shortfalls?.push(shortfall);
      if (this.shortfalls || !this.guest.finish(this.askToGrow(shortfall))) break;
    }
    throw memoryFailure(OSErr.memFullErr);
  }

  private withoutGrowing<T>(work: () => T): [T, Shortfall | undefined] {
    const before = this.shortfalls;
    this.shortfalls = [];
    try {
      return [work(), this.shortfalls[0]];
    } finally {
      this.shortfalls = before;
    }
  }

  /** A last try follows a refusal too, so that the result code is the trap's and not the function's. */
  private *retrying<T>(work: () => T, first: Shortfall): Waiting<T> {
    for (let shortfall = first; ; ) {
      const helped = yield* this.askToGrow(shortfall);
      const [result, next] = this.withoutGrowing(work);
      if (!next || !helped) return result;
      shortfall = next;
    }
  }

  /** Whatever the function claims, it has helped only if there is more to be had afterwards. */
  private *askToGrow({ zone, physical, root }: Shortfall): Waiting<boolean> {
    const { guest } = this;
    const before = spaceAfterCompaction(zone, true);
    MemoryGlobals.in(guest.bus).GZRootHnd = root;
    guest.pay(costs.step);
    this.askingToGrow = true;
    try {
      const freed = yield* this.sparing(root, () => guest.calling(GrowZoneProc, zone.header.gzProc, physical));
      if (freed === 0) return false;
    } finally {
      this.askingToGrow = false;
    }
    const after = spaceAfterCompaction(zone, true);
    return after.total > before.total || after.contiguous > before.contiguous;
  }
}
