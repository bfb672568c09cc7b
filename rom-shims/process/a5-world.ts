import { A5 } from "../../emulator/cpu/registers.ts";
import { InputError } from "../../emulator/errors.ts";
import { memoryOf } from "../../emulator/media/bytes.ts";
import { u32 } from "../../emulator/media/fields.ts";
import { record } from "../../emulator/media/record.ts";
import type { Resource } from "../../emulator/media/resource-fork.ts";
import type { Managers } from "../managers.ts";
import { ENTRY_CODE, ENTRY_SIZE, SegmentGlobals } from "./segment-loader.ts";

/** The application parameters lie between A5 and the jump table. */
const APPLICATION_PARAMETERS = 32;
/** An A5 world up to this size comes out of the stack's room; a larger one lowers the heap's limit. */
const SMALL_WORLD = 0x4000;

/** 'CODE' 0. The jump table follows. */
const A5WorldHeader = record({ aboveA5: u32, belowA5: u32, tableSize: u32, tableOffset: u32 });

export interface JumpTable {
  readonly aboveA5: number;
  readonly belowA5: number;
  readonly tableOffset: number;
  readonly table: Uint8Array;
}

export function jumpTableOf(name: string, resources: readonly Resource[]): JumpTable {
  const data = resources.find(({ type, id }) => type === "CODE" && id === 0)?.data;
  if (!data) throw new InputError(`${name}: not a 68k application, for it has no 'CODE' 0`);
  const table = data.subarray(A5WorldHeader.size);
  if (table.length < ENTRY_SIZE) throw new InputError(`${name}: 'CODE' 0 is too short to hold a jump table`);
  const { aboveA5, belowA5, tableSize, tableOffset } = A5WorldHeader.copy(memoryOf(data), 0);
  if (tableOffset % 2 !== 0 || tableOffset > 0x7fff || tableSize < ENTRY_SIZE) {
    throw new InputError(`${name}: 'CODE' 0 does not describe a jump table`);
  }
  const used = table.subarray(0, tableSize);
  return {
    aboveA5: Math.max(aboveA5, tableOffset + used.length, APPLICATION_PARAMETERS),
    belowA5,
    tableOffset,
    table: used,
  };
}

/** From the top down: jump table, parameters, A5, globals, stack. Returns the address to start at. */
export function buildWorld(
  { guest, memory }: Managers,
  name: string,
  { aboveA5, belowA5, tableOffset, table }: JumpTable,
): number {
  const a5 = (guest.sp - aboveA5) & ~3;
  // THINK's start-up code fills the globals from here until it meets A5 exactly.
  const stackBase = a5 - belowA5;
  const size = aboveA5 + belowA5;
  const applLimit = (memory.globals.ApplLimit - (size > SMALL_WORLD ? size : 0)) & ~3;
  if (size >= guest.sp || (size > SMALL_WORLD && !memory.setApplLimit(applLimit))) {
    throw new InputError(`${name}: its ${size} bytes of globals do not fit in the memory of this machine`);
  }
  guest.clear(stackBase, guest.sp - stackBase);
  guest.writeBlock(a5 + tableOffset, table);
  SegmentGlobals.in(guest.bus).CurJTOffset = tableOffset;
  guest.cpu.r[A5] = guest.lowMemory.CurrentA5 = a5;
  guest.lowMemory.CurStackBase = stackBase;
  guest.sp = stackBase & ~1;
  memory.globals.TheZone = memory.applicationZone.address;
  return a5 + tableOffset + ENTRY_CODE;
}
