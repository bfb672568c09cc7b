import { i16, i32, ptr, u16 } from "../../emulator/media/fields.ts";
import { globals, record } from "../../emulator/media/record.ts";
import { APPL_LIMIT } from "../kernel/low-memory.ts";
import { arg } from "../kernel/parameters.ts";
import { pascal } from "../kernel/signature.ts";

export const MemoryGlobals = globals({
  HeapEnd: [0x114, ptr],
  TheZone: [0x118, ptr],
  ApplLimit: [APPL_LIMIT, ptr],
  MemErr: [0x220, i16],
  SysZone: [0x2a6, ptr],
  ApplZone: [0x2aa, ptr],
  GZRootHnd: [0x328, ptr],
});

/** The first block follows directly. `bkLim` points at the trailer, a free block that is never used. */
export const ZoneHeader = record({
  bkLim: ptr,
  purgePtr: ptr,
  hFstFree: ptr,
  zcbFree: i32,
  gzProc: ptr,
  moreMast: i16,
  flags: u16,
  cntRel: i16,
  maxRel: i16,
  cntNRel: i16,
  maxNRel: i16,
  cntEmpty: i16,
  cntHandles: i16,
  minCBFree: i32,
  purgeProc: ptr,
  sparePtr: ptr,
  allocPtr: ptr,
});

export const InitZoneParam = record({ startPtr: ptr, limitPtr: ptr, cMoreMasters: i16, pGrowZone: ptr });

/** The top byte of a master pointer. */
export const HandleState = { locked: 0x80, purgeable: 0x40, resource: 0x20 } as const;

export const GrowZoneProc = pascal("grow-zone function", [arg("cbNeeded", i32)], i32);
export const PurgeProc = pascal("purge-warning procedure", [arg("h", ptr)]);
