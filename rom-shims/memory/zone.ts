import type { GuestError } from "../../emulator/errors.ts";
import { hex } from "../../emulator/hex.ts";
import type { View } from "../../emulator/media/record.ts";
import type { Guest, Ram } from "../kernel/guest.ts";
import { HandleState, ZoneHeader } from "./records.ts";

// A block header in a 24-bit zone:
//   byte 0     kind in bits 7-6, and in bits 3-0 the number of unused bytes at the block's end
//   bytes 1-3  physical size, header included
//   bytes 4-7  a relocatable block's handle, relative to the zone; a nonrelocatable block's zone
export const BLOCK_HEADER = 8;
export const SMALLEST_BLOCK = 12;
const KINDS = ["free", "pointer", "handle"] as const;
const FREE = 0;

export type BlockKind = (typeof KINDS)[number];

/** A block as it was when its header was read. */
export interface Block {
  readonly kind: BlockKind;
  readonly zone: Zone;
  /** The header's address. */
  readonly start: number;
  readonly end: number;
  /** Where the contents begin. */
  readonly address: number;
  /** The logical size. */
  readonly size: number;
  /** 0 unless the block is relocatable. */
  readonly handle: number;
  /** `HandleState` bits. */
  readonly state: number;
}

export const stripAddress = (address: number): number => address & 0xffffff;

export const physicalSize = (size: number): number => Math.max(SMALLEST_BLOCK, BLOCK_HEADER + 4 * Math.ceil(size / 4));

export const logicalSize = (physical: number): number => Math.max(0, physical - BLOCK_HEADER);

export const isMovable = ({ kind, state }: Block): boolean => kind === "handle" && !(state & HandleState.locked);

export const isPurgeable = (block: Block): boolean => isMovable(block) && (block.state & HandleState.purgeable) !== 0;

/** A heap zone's blocks and master pointers. All of its state is in guest RAM, and nothing read there is trusted. */
export class Zone {
  readonly header: View<typeof ZoneHeader>;
  readonly first: number;
  /** Block headers that have been read, for the Memory Manager to pay for. */
  visits = 0;
  private readonly view: DataView;

  /** `end` bounds the zone for good; `bkLim` may be lowered. */
  constructor(
    private readonly guest: Guest,
    private readonly ram: Ram,
    readonly address: number,
    readonly end: number,
    private readonly onMove: (block: Block, to: number) => void,
  ) {
    this.view = ram.ramView;
    this.header = ZoneHeader.at(ram.debug, address);
    this.first = address + ZoneHeader.size;
  }

  get limit(): number {
    const limit = this.view.getUint32(this.address);
    if (limit < this.first || limit > this.end - SMALLEST_BLOCK) throw this.damage("zone header", this.address);
    return limit;
  }

  /** Makes the whole zone one free block. */
  format(moreMast: number): void {
    const bkLim = (this.end - SMALLEST_BLOCK) & ~3;
    this.ram.store(this.address, new Uint8Array(ZoneHeader.size));
    ZoneHeader.write(this.ram.debug, this.address, { bkLim, moreMast, zcbFree: bkLim - this.first });
    this.header.allocPtr = this.first;
    this.markFree(this.first, bkLim);
    this.markFree(bkLim, bkLim + SMALLEST_BLOCK);
  }

  /** Moves the trailer. Fails if a block is in the way. */
  setLimit(limit: number): boolean {
    const old = this.limit;
    let freeFrom = this.first;
    for (const block of this.blocks()) if (block.kind !== "free") freeFrom = block.end;
    if (limit < freeFrom + SMALLEST_BLOCK || limit > this.end - SMALLEST_BLOCK) return false;
    this.markFree(freeFrom, limit);
    this.markFree(limit, limit + SMALLEST_BLOCK);
    this.header.bkLim = limit;
    this.header.zcbFree += limit - old;
    return true;
  }

  /** The walk survives changes at or below the block that it has reached. */
  *blocks(from: number = this.first): Generator<Block> {
    for (let start = from; start < this.limit; ) {
      const block = this.block(start);
      yield block;
      start = block.end;
    }
  }

  block(start: number): Block {
    this.visits++;
    const block = this.parse(start);
    if (!block) throw this.damage("block header or master pointer of the block", start);
    return block;
  }

  /** The block whose header is at `start`, if a sound one is. */
  parse(start: number): Block | undefined {
    const end = this.endOf(start);
    if (end === undefined) return undefined;
    const tag = this.view.getUint8(start);
    const link = this.view.getInt32(start + 4);
    const kind = KINDS[tag >> 6];
    const address = start + BLOCK_HEADER;
    const size = end - address - (tag & 0x0f);
    if (kind === undefined || size < 0 || (kind === "pointer" && link !== this.address)) return undefined;
    if (kind !== "handle") return { kind, zone: this, start, end, address, size, handle: 0, state: 0 };

    const handle = this.address + link;
    if (!this.holds(handle) || stripAddress(this.view.getUint32(handle)) !== address) return undefined;
    return { kind, zone: this, start, end, address, size, handle, state: this.view.getUint8(handle) };
  }

  holds(address: number): boolean {
    return address >= this.first && address < this.end - SMALLEST_BLOCK && address % 2 === 0;
  }

  /** The lowest free block of `physical` bytes or more, at or above `from`. No free block lies below `allocPtr`. */
  findFree(physical: number, from: number = 0): number | undefined {
    const { limit, header } = this;
    let lowest = true;
    for (let start = header.allocPtr; start !== limit; start = this.after(start)) {
      if (!this.isFree(start)) continue;
      if (lowest) header.allocPtr = start;
      lowest = false;
      if (this.freeAt(start) >= physical && start >= from) return start;
    }
    return undefined;
  }

  /** The bytes free from `start` on, which become one block. */
  freeAt(start: number): number {
    const { limit } = this;
    let end = start;
    while (end < limit && this.isFree(end)) end = this.after(end);
    if (end > start && end !== this.after(start)) this.markFree(start, end);
    return end - start;
  }

  /** Takes the bottom or the top of the free block at `start`. With a `handle`, the new block is relocatable. */
  occupy(start: number, size: number, handle: number, atTop: boolean = false): Block {
    const end = start + this.freeAt(start);
    const spare = end - start - physicalSize(size);
    const physical = spare < SMALLEST_BLOCK ? end - start : physicalSize(size);
    const at = atTop ? end - physical : start;
    const kind = KINDS.indexOf(handle ? "handle" : "pointer");
    this.writeHeader(at, physical, (kind << 6) | (physical - BLOCK_HEADER - size));
    this.write(at + 4, handle ? handle - this.address : this.address);
    this.markFree(start, at);
    this.markFree(at + physical, end);
    this.header.zcbFree -= physical;
    if (handle) this.point(handle, at + BLOCK_HEADER);
    return this.block(at);
  }

  /** Leaves the contents and the master pointer as they are. */
  release({ start, end }: Block): void {
    this.markFree(start, end);
    this.header.zcbFree += end - start;
  }

  /** Moves a block into the free block at `start`, giving it a new size. */
  relocate(block: Block, start: number, size: number = block.size, atTop: boolean = false): Block {
    const moved = this.occupy(start, size, block.handle, atTop);
    this.ram.store(moved.address, this.ram.bytes(block.address, Math.min(size, block.size)));
    this.release(block);
    this.onMove(block, moved.address);
    return moved;
  }

  /** Moves a block, header and all, over free space. The caller marks what is free afterwards. */
  slide(block: Block, start: number, image?: Uint8Array): void {
    if (start === block.start) return;
    this.ram.store(start, image ?? this.ram.bytes(block.start, block.end - block.start));
    this.point(block.handle, start + BLOCK_HEADER);
    this.header.allocPtr = this.first;
    this.onMove(block, start + BLOCK_HEADER);
  }

  /** A copy of a block, header and all. */
  image({ start, end }: Block): Uint8Array {
    return this.ram.bytes(start, end - start).slice();
  }

  markFree(start: number, end: number): void {
    if (start === end) return;
    this.writeHeader(start, end - start, FREE);
    if (start < this.header.allocPtr) this.header.allocPtr = start;
  }

  /** Unused master pointers form a list. Returns 0 when it is empty. */
  takeMaster(): number {
    const handle = this.header.hFstFree;
    if (handle === 0) return 0;
    this.header.hFstFree = this.nextMaster(handle);
    this.write(handle, 0);
    return handle;
  }

  returnMaster(handle: number): void {
    this.write(handle, this.header.hFstFree);
    this.header.hFstFree = handle;
  }

  isUnusedMaster(handle: number): boolean {
    let stepsLeft = (this.end - this.first) / 4;
    for (let master = this.header.hFstFree; master !== 0; master = this.nextMaster(master)) {
      if (master === handle) return true;
      if (stepsLeft-- < 0) throw this.damage("list of unused master pointers", master);
    }
    return false;
  }

  private nextMaster(master: number): number {
    if (!this.holds(master)) throw this.damage("list of unused master pointers", master);
    return this.view.getUint32(master);
  }

  private point(handle: number, address: number): void {
    this.write(handle, (this.view.getUint8(handle) << 24) | address);
  }

  private isFree(start: number): boolean {
    return this.holds(start) && this.view.getUint8(start) >> 6 === FREE;
  }

  private endOf(start: number): number | undefined {
    if (!this.holds(start)) return undefined;
    const physical = this.view.getUint32(start) & 0xffffff;
    return physical >= SMALLEST_BLOCK && physical % 4 === 0 && start + physical <= this.limit
      ? start + physical
      : undefined;
  }

  private after(start: number): number {
    const end = this.endOf(start);
    if (end === undefined) throw this.damage("block header", start);
    return end;
  }

  private writeHeader(start: number, physical: number, tag: number): void {
    this.write(start, (tag << 24) | physical);
    const { allocPtr } = this.header;
    if (allocPtr > start && allocPtr < start + physical) this.header.allocPtr = start;
  }

  private write(address: number, value: number): void {
    this.ram.debug.write32(address, value);
  }

  private damage(what: string, address: number): GuestError {
    return this.guest.crash(
      `the heap at ${hex(this.address)} is damaged: the ${what} at ${hex(address)} has been overwritten`,
    );
  }
}
