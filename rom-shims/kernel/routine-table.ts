import { ESCAPE_OPCODE } from "../../emulator/cpu/cpu.ts";
import { GuestError } from "../../emulator/errors.ts";
import type { Model } from "../../emulator/models/model.ts";
import { LOW_MEMORY_END } from "./low-memory.ts";

/** TypeScript that runs when the processor reaches its address. It must leave the PC somewhere else. */
export interface HostCode {
  readonly name: string;
  run(): void;
}

export const ADDRESS_24_BITS = 0xffffff;

const FIRST_SLOT = 0x100;
const SLOT_SIZE = 4;
const SLOT_COUNT = 0x7000;

const roms = new Map<Model, Uint8Array>();

/** The ROM of a machine that runs guest software: the reset vector, then an escape opcode at every routine's address. */
export function escapeRom(model: Model): Uint8Array {
  const known = roms.get(model);
  if (known) return known;
  const rom = new Uint8Array(model.romSize).fill(0xff, FIRST_SLOT);
  const slots = rom.subarray(FIRST_SLOT, FIRST_SLOT + SLOT_SIZE * SLOT_COUNT);
  const view = new DataView(rom.buffer);
  view.setUint32(0, LOW_MEMORY_END);
  view.setUint32(4, model.romBase + FIRST_SLOT);
  view.setUint16(FIRST_SLOT, ESCAPE_OPCODE);
  for (let filled = 2; filled < slots.length; filled *= 2) slots.copyWithin(filled, 0, filled);
  roms.set(model, rom);
  return rom;
}

interface Range {
  readonly first: number;
  readonly made: HostCode[];
  make(index: number): HostCode;
}

/** Gives TypeScript routines their addresses in that ROM. */
export class RoutineTable {
  private readonly slots: HostCode[] = [];
  /** Ranges are handed out from the top down, so that `slots` stays dense. */
  private readonly ranges: Range[] = [];
  private lowestRange = SLOT_COUNT;
  private readonly base: number;

  constructor(model: Model) {
    this.base = model.romBase + FIRST_SLOT;
  }

  add(code: HostCode): number {
    if (this.slots.length === this.lowestRange) {
      throw new GuestError(`no ROM address is left for ${code.name}: reuse callbacks instead of making one per call`);
    }
    return this.base + SLOT_SIZE * (this.slots.push(code) - 1);
  }

  /** Reserves addresses for `count` routines, which are made when first reached. Returns each one's address. */
  addRange(count: number, make: (index: number) => HostCode): (index: number) => number {
    const first = this.lowestRange - count;
    if (first < this.slots.length) throw new GuestError("no ROM address is left for a table of traps");
    this.lowestRange = first;
    this.ranges.push({ first, made: [], make });
    return (index) => this.base + SLOT_SIZE * (first + index);
  }

  /** The top byte is ignored, as it is by a processor in 24-bit mode. */
  at(address: number): HostCode | undefined {
    const offset = (address - this.base) & ADDRESS_24_BITS;
    if (offset % SLOT_SIZE !== 0 || offset >= SLOT_SIZE * SLOT_COUNT) return undefined;
    const slot = offset / SLOT_SIZE;
    if (slot < this.slots.length) return this.slots[slot];
    for (const { first, made, make } of this.ranges) {
      if (slot < first) continue;
      made[slot - first] ??= make(slot - first);
      return made[slot - first];
    }
    return undefined;
  }
}
