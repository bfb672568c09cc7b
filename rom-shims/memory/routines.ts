import { i8, i32, ptr, type Scalar, u32 } from "../../emulator/media/fields.ts";
import { osErr } from "../kernel/os-errors.ts";
import { arg, inOut, out, proc, ref } from "../kernel/parameters.ts";
import { type Entry, inRegisters, wordSelector } from "../kernel/signature.ts";
import { GrowZoneProc, InitZoneParam } from "./records.ts";

/** Flags in a Memory Manager trap word. */
export const MemoryTrapBits = { system: 0x0400, clear: 0x0200 } as const;

const h = arg("h", ptr);
const p = arg("p", ptr);
const size = arg("size", i32);
const block = out("block", ptr);
const source = arg("source", ptr);
/** A routine that may move or purge memory is not for interrupt time. */
const taskLevel = (trap: number): Entry => ({ trap, interruptSafe: false });

const onHandle = (name: string, entry: Entry) => inRegisters(name, [h], osErr, { h: "a0" }, entry);
const onSize = <R extends Scalar<number>>(name: string, result: R, entry: Entry) =>
  inRegisters(name, [size], result, { size: "d0" }, entry);
const allocating = (name: string, trap: number) =>
  inRegisters(name, [size, block], osErr, { size: "d0", block: "a0" }, taskLevel(trap));
const resizing = (name: string, trap: number) =>
  inRegisters(name, [arg("block", ptr), size], osErr, { block: "a0", size: "d0" }, taskLevel(trap));
const lookingUp = (name: string, trap: number) =>
  inRegisters(name, [inOut("address", ptr)], osErr, { address: "a0" }, { trap });
const copying = (name: string, entry: Entry) =>
  inRegisters(name, [source, arg("to", ptr), size], osErr, { source: "a0", to: "a1", size: "d0" }, entry);
const onRange = (name: string, selector: number) =>
  inRegisters(name, [p, size], osErr, { p: "a0", size: "a1" }, wordSelector(selector, { trap: 0xa05c }));

export const memoryRoutines = {
  InitZone: inRegisters("InitZone", [arg("pb", ref(InitZoneParam))], osErr, { pb: "a0" }, taskLevel(0xa019)),
  GetZone: inRegisters("GetZone", [out("zone", ptr)], osErr, { zone: "a0" }, { trap: 0xa11a }),
  SetZone: inRegisters("SetZone", [arg("zone", ptr)], osErr, { zone: "a0" }, { trap: 0xa01b }),
  SetApplLimit: inRegisters("SetApplLimit", [arg("limit", ptr)], osErr, { limit: "a0" }, { trap: 0xa02d }),
  MaxApplZone: inRegisters("MaxApplZone", [], osErr, {}, { trap: 0xa063 }),
  MoreMasters: inRegisters("MoreMasters", [], osErr, {}, taskLevel(0xa036)),
  SetGrowZone: inRegisters("SetGrowZone", [arg("gz", proc(GrowZoneProc))], osErr, { gz: "a0" }, { trap: 0xa04b }),

  NewPtr: allocating("NewPtr", 0xa11e),
  DisposePtr: inRegisters("DisposePtr", [p], osErr, { p: "a0" }, taskLevel(0xa01f)),
  GetPtrSize: inRegisters("GetPtrSize", [p], i32, { p: "a0" }, { trap: 0xa021 }),
  SetPtrSize: resizing("SetPtrSize", 0xa020),
  PtrZone: lookingUp("PtrZone", 0xa148),

  NewHandle: allocating("NewHandle", 0xa122),
  NewEmptyHandle: inRegisters("NewEmptyHandle", [block], osErr, { block: "a0" }, taskLevel(0xa166)),
  DisposeHandle: onHandle("DisposeHandle", taskLevel(0xa023)),
  GetHandleSize: inRegisters("GetHandleSize", [h], i32, { h: "a0" }, { trap: 0xa025 }),
  SetHandleSize: resizing("SetHandleSize", 0xa024),
  HandleZone: lookingUp("HandleZone", 0xa126),
  ReallocateHandle: resizing("ReallocateHandle", 0xa027),
  RecoverHandle: inRegisters("RecoverHandle", [p], ptr, { p: "a0", result: "a0" }, { trap: 0xa128 }),
  EmptyHandle: onHandle("EmptyHandle", taskLevel(0xa02b)),
  MoveHHi: onHandle("MoveHHi", taskLevel(0xa064)),
  HLock: onHandle("HLock", { trap: 0xa029 }),
  HUnlock: onHandle("HUnlock", { trap: 0xa02a }),
  HPurge: onHandle("HPurge", { trap: 0xa049 }),
  HNoPurge: onHandle("HNoPurge", { trap: 0xa04a }),
  HSetRBit: onHandle("HSetRBit", { trap: 0xa067 }),
  HClrRBit: onHandle("HClrRBit", { trap: 0xa068 }),
  HGetState: inRegisters("HGetState", [h], i32, { h: "a0" }, { trap: 0xa069 }),
  HSetState: inRegisters("HSetState", [h, arg("flags", i8)], osErr, { h: "a0", flags: "d0" }, { trap: 0xa06a }),

  FreeMem: inRegisters("FreeMem", [], i32, {}, { trap: 0xa01c }),
  MaxBlock: inRegisters("MaxBlock", [], i32, {}, { trap: 0xa061 }),
  MaxMem: inRegisters("MaxMem", [out("grow", i32)], i32, { grow: "a0" }, taskLevel(0xa11d)),
  PurgeSpace: inRegisters(
    "PurgeSpace",
    [out("total", i32), out("contig", i32)],
    undefined,
    { total: "d0", contig: "a0" },
    { trap: 0xa162 },
  ),
  CompactMem: onSize("CompactMem", i32, taskLevel(0xa04c)),
  PurgeMem: onSize("PurgeMem", osErr, taskLevel(0xa04d)),
  ReserveMem: onSize("ReserveMem", osErr, taskLevel(0xa040)),
  StackSpace: inRegisters("StackSpace", [], i32, {}, { trap: 0xa065 }),

  BlockMove: copying("BlockMove", { trap: 0xa02e }),
  PtrToXHand: copying("PtrToXHand", taskLevel(0xa9e2)),
  PtrToHand: inRegisters("PtrToHand", [inOut("p", ptr), size], osErr, { p: "a0", size: "d0" }, taskLevel(0xa9e3)),
  HandToHand: inRegisters("HandToHand", [inOut("h", ptr)], osErr, { h: "a0" }, taskLevel(0xa9e1)),
  HandAndHand: inRegisters("HandAndHand", [source, h], osErr, { source: "a0", h: "a1" }, taskLevel(0xa9e4)),
  PtrAndHand: copying("PtrAndHand", taskLevel(0xa9ef)),
  StripAddress: inRegisters("StripAddress", [arg("address", u32)], ptr, { address: "d0" }, { trap: 0xa055 }),

  HoldMemory: onRange("HoldMemory", 0),
  UnholdMemory: onRange("UnholdMemory", 1),
  LockMemory: onRange("LockMemory", 2),
  UnlockMemory: onRange("UnlockMemory", 3),
};

const { NewPtr, NewHandle, FreeMem, BlockMove } = memoryRoutines;

/** The same traps with flag bits set, for callers. */
export const memoryVariants = {
  NewPtrClear: { ...NewPtr, trap: 0xa31e },
  NewPtrSys: { ...NewPtr, trap: 0xa51e },
  NewPtrSysClear: { ...NewPtr, trap: 0xa71e },
  NewHandleClear: { ...NewHandle, trap: 0xa322 },
  NewHandleSys: { ...NewHandle, trap: 0xa522 },
  NewHandleSysClear: { ...NewHandle, trap: 0xa722 },
  FreeMemSys: { ...FreeMem, trap: 0xa41c },
  BlockMoveData: { ...BlockMove, trap: 0xa22e },
};
