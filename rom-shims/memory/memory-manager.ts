import { costs } from "../kernel/costs.ts";
import type { Guest, Ram } from "../kernel/guest.ts";
import { LOW_MEMORY_END } from "../kernel/low-memory.ts";
import { OSErr, ToolboxError } from "../kernel/os-errors.ts";
import type { Waiting } from "../kernel/waiting.ts";
import { Allocator, type HeapWatcher } from "./allocator.ts";
import { blockMove } from "./block-move.ts";
import { compact, moveHigh } from "./compaction.ts";
import { Heaps, memoryFailure } from "./heaps.ts";
import { HandleState, ZoneHeader } from "./records.ts";
import { type Block, logicalSize, physicalSize, SMALLEST_BLOCK, stripAddress, Zone } from "./zone.ts";

/** Blocks that a call may visit within its fixed cost. */
const SHORT_WALK = 1000;
const MASTERS_PER_BLOCK = 64;
const LARGEST_SYSTEM_HEAP = 0x80000;
const LARGEST_STACK = 0x20000;

export interface Placement {
  /** In the system heap, not the current zone. */
  readonly system?: boolean;
  readonly clear?: boolean;
  /** At the top of the heap, where a locked block is in nobody's way. */
  readonly high?: boolean;
}

/** The 24-bit Memory Manager. Each call changes the heap in one step and then pays for the work. */
export class MemoryManager extends Heaps {
  readonly systemZone: Zone;
  readonly applicationZone: Zone;
  readonly watchers: HeapWatcher[];
  /** Makes every call that may move memory move and purge all that it may. */
  scramble = false;
  /** False within `untimed`, whose work is not the guest's. */
  timed = true;

  private readonly allocator: Allocator;
  private readonly unpaid = { blocks: 0, copied: 0, cleared: 0 };

  constructor(guest: Guest, ram: Ram) {
    super(guest, ram);
    this.allocator = new Allocator(guest, ram);
    this.watchers = this.allocator.watchers;

    const top = stripAddress(guest.lowMemory.CurStackBase);
    const share = (largest: number, part: number): number => Math.min(largest, Math.floor(top / part) & ~0xfff);
    const boundary = LOW_MEMORY_END + share(LARGEST_SYSTEM_HEAP, 7);
    const applLimit = (top - share(LARGEST_STACK, 14)) & ~3;
    this.systemZone = this.initZone(LOW_MEMORY_END, boundary);
    this.applicationZone = this.initZone(boundary, applLimit);
    this.globals.SysZone = LOW_MEMORY_END;
    this.globals.ApplZone = boundary;
    this.globals.ApplLimit = applLimit;
    this.globals.HeapEnd = this.applicationZone.limit;
  }

  /** For the host and for start-up: no emulated time passes in `work`. */
  untimed<T>(work: () => T): T {
    const before = this.timed;
    this.timed = false;
    try {
      return work();
    } finally {
      this.timed = before;
    }
  }

  /** See `Allocator.growing`. */
  growing<T>(work: () => T): T | Waiting<T> {
    return this.allocator.growing(work);
  }

  // Zones

  /** The new zone becomes the current one. */
  initZone(start: number, end: number, moreMasters: number = MASTERS_PER_BLOCK): Zone {
    const smallest = ZoneHeader.size + physicalSize(4 * moreMasters) + 2 * SMALLEST_BLOCK;
    if (start % 4 !== 0 || moreMasters <= 0 || end - start < smallest || end > this.ram.ramView.byteLength) {
      throw memoryFailure(OSErr.paramErr);
    }
    const zone = new Zone(this.guest, this.ram, start, end, (block, to) => this.noteMove(block, to));
    this.zones = [zone, ...this.zones.filter(({ address }) => address < start || address >= end)];
    zone.format(moreMasters);
    this.addMasters(zone);
    this.globals.TheZone = start;
    return zone;
  }

  /** Forgets every block of the application heap. */
  initApplZone(): void {
    this.zones = [this.applicationZone, ...this.zones.filter(({ address }) => address < this.applicationZone.address)];
    this.applicationZone.format(MASTERS_PER_BLOCK);
    this.addMasters(this.applicationZone);
    this.setApplLimit(this.globals.ApplLimit);
  }

  /** Returns false if blocks lie beyond `limit`. The heap never grows past the size that it started with. */
  setApplLimit(limit: number): boolean {
    const zone = this.applicationZone;
    if (!zone.setLimit((Math.min(stripAddress(limit), zone.end) - SMALLEST_BLOCK) & ~3)) return false;
    this.globals.ApplLimit = limit;
    this.globals.HeapEnd = zone.limit;
    return true;
  }

  // Nonrelocatable blocks

  newPtr(size: number, placement: Placement = {}): number {
    return this.moving(() => this.allocate(this.zone(placement.system), size, 0, placement).address);
  }

  ptrFrom(bytes: Uint8Array, placement?: Placement): number {
    const copy = this.detached(bytes);
    const pointer = this.newPtr(copy.length, placement);
    this.ram.store(pointer, copy);
    return pointer;
  }

  disposePtr(pointer: number): void {
    this.paying(() => this.free(this.pointerBlock(pointer)));
  }

  setPtrSize(pointer: number, size: number): void {
    this.resize(() => this.pointerBlock(pointer), size);
  }

  // Relocatable blocks

  newEmptyHandle(system?: boolean): number {
    return this.moving(() => this.takeMaster(this.zone(system)));
  }

  newHandle(size: number, placement: Placement = {}): number {
    return this.moving(() => {
      const zone = this.zone(placement.system);
      const handle = this.takeMaster(zone);
      try {
        return this.allocate(zone, size, handle, placement).handle;
      } catch (error) {
        zone.returnMaster(handle);
        throw error;
      }
    });
  }

  handleFrom(bytes: Uint8Array, placement?: Placement): number {
    const copy = this.detached(bytes);
    const handle = this.newHandle(copy.length, placement);
    this.ram.store(this.deref(handle), copy);
    return handle;
  }

  disposeHandle(handle: number): void {
    this.emptyHandle(handle, true);
    this.zoneOf(handle).returnMaster(stripAddress(handle));
    for (const watcher of this.watchers) watcher.disposed?.(stripAddress(handle));
  }

  emptyHandle(handle: number, evenIfLocked: boolean = false): void {
    if (this.isEmpty(handle)) return;
    const block = this.handleBlock(handle);
    if (block.state & HandleState.locked && !evenIfLocked) throw memoryFailure(OSErr.memPurErr);
    this.paying(() => this.free(block));
  }

  /** The new block is unlocked and unpurgeable, and its contents are undefined. */
  reallocateHandle(handle: number, size: number, placement: Placement = {}): void {
    this.emptyHandle(handle);
    this.moving(() => this.allocate(this.zoneOf(handle), size, stripAddress(handle), placement));
  }

  setHandleSize(handle: number, size: number): void {
    this.resize(() => this.handleBlock(handle), size);
  }

  setContents(handle: number, bytes: Uint8Array): void {
    const copy = this.detached(bytes);
    if (this.isEmpty(handle)) this.reallocateHandle(handle, copy.length);
    else this.setHandleSize(handle, copy.length);
    this.ram.store(this.deref(handle), copy);
  }

  /** As `bytesOf`, but a handle that is NIL, empty or disposed of has no bytes. */
  contentsOf(handle: number): Uint8Array {
    try {
      return handle === 0 ? new Uint8Array(0) : this.bytesOf(handle);
    } catch (error) {
      if (!(error instanceof ToolboxError)) throw error;
      return new Uint8Array(0);
    }
  }

  moveHHi(handle: number): void {
    if (this.getState(handle) & HandleState.locked) throw memoryFailure(OSErr.memLockedErr);
    this.moving(() => moveHigh(this.zoneOf(handle), this.handleBlock(handle)), handle);
  }

  // Free space

  moreMasters(): void {
    this.moving(() => this.addMasters(this.zone()));
  }

  /** Compacts until `size` bytes are free in one piece, and returns the size of the largest free block. */
  compactMem(size: number, system?: boolean): number {
    return this.moving(() => {
      const zone = this.zone(system);
      compact(zone, physicalSize(size));
      let largest = 0;
      for (let at = zone.findFree(0); at !== undefined; at = zone.findFree(largest + 1)) largest = zone.freeAt(at);
      return logicalSize(largest);
    });
  }

  /** Returns whether a block of `size` bytes can now be had. */
  purgeMem(size: number, system?: boolean): boolean {
    return this.moving(() => this.allocator.purgeFor(this.zone(system), physicalSize(size)));
  }

  reserveMem(size: number, system?: boolean): void {
    this.moving(() => this.allocator.reserve(this.zone(system), size));
  }

  blockMove(from: number, to: number, count: number): void {
    blockMove(this.guest, from, to, count);
  }

  /** A view of guest RAM would not survive an allocation. */
  private detached(bytes: Uint8Array): Uint8Array {
    return bytes.buffer === this.ram.ramView.buffer ? bytes.slice() : bytes;
  }

  private allocate(zone: Zone, size: number, handle: number, { clear, high }: Placement): Block {
    const block = this.allocator.allocate(zone, size, handle, high);
    if (clear) {
      this.ram.store(block.address, new Uint8Array(size));
      this.unpaid.cleared += size;
    }
    return block;
  }

  private free(block: Block): void {
    this.allocator.free(block);
    this.zones = this.zones.filter(({ address }) => address < block.start || address >= block.end);
  }

  private resize(current: () => Block, size: number): void {
    const { handle, size: before } = current();
    if (size > before) this.moving(() => this.allocator.resize(current, size), handle);
    else this.paying(() => this.allocator.resize(current, size));
  }

  private takeMaster(zone: Zone): number {
    if (zone.header.hFstFree === 0) this.addMasters(zone);
    return zone.takeMaster();
  }

  private addMasters(zone: Zone): void {
    const { address, size } = this.allocator.allocate(zone, 4 * Math.max(1, zone.header.moreMast), 0);
    for (let master = address + size - 4; master >= address; master -= 4) zone.returnMaster(master);
  }

  private noteMove(block: Block, to: number): void {
    this.unpaid.blocks++;
    this.unpaid.copied += block.size;
    for (const watcher of this.watchers) watcher.moved?.(block.address, to, block.size);
  }

  /** Runs a call that may move memory, sparing `root` from being purged. */
  private moving<T>(work: () => T, root: number = 0): T {
    return this.allocator.sparing(stripAddress(root), () => {
      for (const watcher of this.watchers) watcher.mayMove?.();
      for (const zone of this.zones) zone.visits = 0;
      if (this.scramble && this.timed) {
        for (const zone of this.zones) this.allocator.scramble(zone);
        this.takeUnpaid();
      }
      try {
        const result = this.paying(work);
        this.payForLongWalk();
        return result;
      } catch (error) {
        if (error instanceof ToolboxError) this.payForLongWalk();
        throw error;
      }
    });
  }

  /** Were walks free, a guest that leaks in a loop would take hours of the host's time to reach its time limit. */
  private payForLongWalk(): void {
    let visits = 0;
    for (const zone of this.zones) {
      visits += zone.visits;
      zone.visits = 0;
    }
    if (this.timed && visits > SHORT_WALK) this.guest.owe(costs.heapBlock, visits - SHORT_WALK);
  }

  private paying<T>(work: () => T): T {
    const result = work();
    const { blocks, copied, cleared } = this.takeUnpaid();
    if (this.timed) {
      this.guest.owe(costs.heapBlock, 3 + blocks);
      if (copied > 0) this.guest.owe(costs.copyByte, copied);
      if (cleared > 0) this.guest.owe(costs.clearByte, cleared);
    }
    return result;
  }

  private takeUnpaid(): { blocks: number; copied: number; cleared: number } {
    const unpaid = { ...this.unpaid };
    Object.assign(this.unpaid, { blocks: 0, copied: 0, cleared: 0 });
    return unpaid;
  }
}
