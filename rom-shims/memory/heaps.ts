import { hex } from "../../emulator/hex.ts";
import type { Guest, Ram } from "../kernel/guest.ts";
import { OSErr, ToolboxError } from "../kernel/os-errors.ts";
import { spaceAfterCompaction } from "./compaction.ts";
import { HandleState, MemoryGlobals } from "./records.ts";
import { BLOCK_HEADER, type Block, type BlockKind, logicalSize, stripAddress, type Zone } from "./zone.ts";

export const memoryFailure = (code: number): ToolboxError => new ToolboxError(code, "the Memory Manager");

/** The half of the Memory Manager that only looks blocks up and marks them: nothing here moves one or takes time. */
export abstract class Heaps {
  abstract readonly systemZone: Zone;
  readonly globals: ReturnType<typeof MemoryGlobals.in>;
  /** A zone comes before any that encloses it. */
  protected zones: Zone[] = [];

  constructor(
    protected readonly guest: Guest,
    protected readonly ram: Ram,
  ) {
    this.globals = MemoryGlobals.in(ram.debug);
  }

  // Zones

  zone(system: boolean = false): Zone {
    const address = system ? this.systemZone.address : stripAddress(this.globals.TheZone);
    const zone = this.zones.find((candidate) => candidate.address === address);
    if (!zone) throw this.guest.crash(`TheZone is ${hex(address)}, where there is no heap zone`);
    return zone;
  }

  inSystemZone<T>(work: () => T): T {
    const before = this.globals.TheZone;
    this.globals.TheZone = this.systemZone.address;
    try {
      return work();
    } finally {
      this.globals.TheZone = before;
    }
  }

  /** The zone that holds a master pointer or a block. */
  zoneOf(address: number): Zone {
    const zone = this.zones.find((candidate) => candidate.holds(stripAddress(address)));
    if (!zone) throw memoryFailure(address === 0 ? OSErr.nilHandleErr : OSErr.memWZErr);
    return zone;
  }

  *blocks(): Generator<Block> {
    for (const zone of this.zones) yield* zone.blocks();
  }

  /** The block that covers an address, header included. */
  blockAt(address: number): Block | undefined {
    const at = stripAddress(address);
    const zone = this.zones.find(({ first, end }) => at >= first && at < end);
    for (const block of zone?.blocks() ?? []) if (at < block.end) return block;
    return undefined;
  }

  // Nonrelocatable blocks

  getPtrSize(pointer: number): number {
    return this.pointerBlock(pointer).size;
  }

  pointerBlock(pointer: number): Block {
    return this.blockOf(pointer, "pointer");
  }

  // Relocatable blocks

  getHandleSize(handle: number): number {
    return this.handleBlock(handle).size;
  }

  recoverHandle(pointer: number): number {
    return this.blockOf(pointer, "handle").handle;
  }

  /** The master pointer without its flags; 0 for an empty handle. */
  deref(handle: number): number {
    return stripAddress(this.ram.debug.read32(stripAddress(handle)));
  }

  /** An untimed view, good until the block moves. */
  bytesOf(handle: number): Uint8Array {
    const { address, size } = this.handleBlock(handle);
    return this.ram.bytes(address, size);
  }

  getState(handle: number): number {
    return this.handleBlock(handle).state;
  }

  /** Changes the bits in `mask`. */
  setState(handle: number, state: number, mask: number = 0xff): void {
    const block = this.handleBlock(handle);
    this.ram.debug.write8(block.handle, (block.state & ~mask) | (state & mask));
  }

  lock(handle: number): void {
    this.setState(handle, HandleState.locked, HandleState.locked);
  }

  unlock(handle: number): void {
    this.setState(handle, 0, HandleState.locked);
  }

  handleBlock(handle: number): Block {
    if (this.isEmpty(handle)) throw memoryFailure(OSErr.nilHandleErr);
    const block = this.blockOf(this.deref(handle), "handle");
    if (block.handle !== stripAddress(handle)) throw memoryFailure(OSErr.memWZErr);
    return block;
  }

  // Free space

  freeMem(system?: boolean): number {
    return this.zone(system).header.zcbFree;
  }

  /** The largest block that could be had without purging. */
  maxBlock(system?: boolean): number {
    return logicalSize(spaceAfterCompaction(this.zone(system), false).contiguous);
  }

  purgeSpace(system?: boolean): { total: number; contiguous: number } {
    const { total, contiguous } = spaceAfterCompaction(this.zone(system), true);
    return { total, contiguous: logicalSize(contiguous) };
  }

  protected isEmpty(handle: number): boolean {
    const zone = this.zoneOf(handle);
    if (this.deref(handle) !== 0) return false;
    if (zone.isUnusedMaster(stripAddress(handle))) throw memoryFailure(OSErr.memWZErr);
    return true;
  }

  private blockOf(address: number, kind: BlockKind): Block {
    const start = stripAddress(address) - BLOCK_HEADER;
    const block = this.zones.find((zone) => zone.holds(start))?.parse(start);
    if (block?.kind !== kind) throw memoryFailure(OSErr.memWZErr);
    return block;
  }
}
