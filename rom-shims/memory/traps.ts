import { A0, D1 } from "../../emulator/cpu/registers.ts";
import { costs } from "../kernel/costs.ts";
import type { Guest } from "../kernel/guest.ts";
import { OSErr, ToolboxError } from "../kernel/os-errors.ts";
import type { Waiting } from "../kernel/waiting.ts";
import { resultOf, valueOrCode } from "../result-codes.ts";
import { copyFromGuest } from "./block-move.ts";
import type { MemoryManager, Placement } from "./memory-manager.ts";
import { HandleState, MemoryGlobals } from "./records.ts";
import { MemoryTrapBits, memoryRoutines } from "./routines.ts";
import { stripAddress } from "./zone.ts";

/** More than any 24-bit heap holds. */
const MAX_SIZE = 0x1000000;

export function installMemoryTraps(guest: Guest, memory: MemoryManager): void {
  const globals = MemoryGlobals.in(guest.bus);
  const system = (): boolean => (guest.cpu.r[D1] & MemoryTrapBits.system) !== 0;
  const placement = (): Placement => ({ system: system(), clear: (guest.cpu.r[D1] & MemoryTrapBits.clear) !== 0 });

  /** Sets MemErr. The result is what `work` returns, or else the error code. */
  function valueOr(work: () => number): number {
    const value = valueOrCode(work);
    globals.MemErr = Math.min(value, OSErr.noErr);
    return value;
  }

  const attempt = (work: () => unknown): number => valueOr(() => resultOf(work));

  function giving(result: { value: number }, work: () => number): number {
    const value = valueOr(work);
    result.value = Math.max(value, 0);
    return Math.min(value, OSErr.noErr);
  }

  function copied(source: number, size: number): Uint8Array {
    if (size < 0) throw new ToolboxError(OSErr.memFullErr);
    return copyFromGuest(guest, source, size);
  }

  const contents = (handle: number): Uint8Array => copied(memory.deref(handle), memory.getHandleSize(handle));

  /** Replaces a handle's contents from `offset` on, and leaves the handle in A0. */
  function put(handle: number, offset: number, bytes: Uint8Array): void {
    memory.setHandleSize(handle, offset + bytes.length);
    guest.writeBlock(memory.deref(handle) + offset, bytes, costs.copyByte, 0);
    guest.cpu.r[A0] = handle;
  }

  function duplicate(variable: { value: number }, read: (source: number) => Uint8Array): number | Waiting<number> {
    const source = variable.value;
    return memory.growing(() => giving(variable, () => memory.handleFrom(read(source))));
  }

  const setting = (bit: number) => (h: number) => attempt(() => memory.setState(h, bit, bit));
  const clearing = (bit: number) => (h: number) => attempt(() => memory.setState(h, 0, bit));

  /** Without virtual memory, all of RAM is resident and stays where it is. */
  const checkResident = (p: number, size: number): number =>
    size >= 0 && stripAddress(p) + size <= guest.lowMemory.MemTop ? OSErr.noErr : OSErr.paramErr;

  guest.traps.installAll(memoryRoutines, {
    InitZone: (pb) =>
      attempt(() => {
        const zone = memory.initZone(stripAddress(pb.startPtr), stripAddress(pb.limitPtr), pb.cMoreMasters);
        zone.header.gzProc = pb.pGrowZone;
      }),
    GetZone: (zone) => giving(zone, () => globals.TheZone),
    SetZone: (zone) => attempt(() => (globals.TheZone = zone)),
    SetApplLimit: (limit) =>
      attempt(() => {
        if (!memory.setApplLimit(limit)) throw new ToolboxError(OSErr.memFullErr);
      }),
    // The application heap reaches its limit from the start.
    MaxApplZone: () => attempt(() => (globals.HeapEnd = memory.applicationZone.limit)),
    MoreMasters: () => memory.growing(() => attempt(() => memory.moreMasters())),
    SetGrowZone: (growZone) => attempt(() => (memory.zone().header.gzProc = growZone)),

    NewPtr: (size, block) => memory.growing(() => giving(block, () => memory.newPtr(size, placement()))),
    // Programs rely on being allowed to dispose of NIL.
    DisposePtr: (p) => attempt(() => p === 0 || memory.disposePtr(p)),
    GetPtrSize: (p) => valueOr(() => memory.getPtrSize(p)),
    SetPtrSize: (p, size) => memory.growing(() => attempt(() => memory.setPtrSize(p, size))),
    PtrZone: (p) => giving(p, () => memory.pointerBlock(p.value).zone.address),

    NewHandle: (size, block) => memory.growing(() => giving(block, () => memory.newHandle(size, placement()))),
    NewEmptyHandle: (block) => memory.growing(() => giving(block, () => memory.newEmptyHandle(system()))),
    DisposeHandle: (h) => attempt(() => h === 0 || memory.disposeHandle(h)),
    GetHandleSize: (h) => valueOr(() => memory.getHandleSize(h)),
    SetHandleSize: (h, size) => memory.growing(() => attempt(() => memory.setHandleSize(h, size))),
    HandleZone: (h) => giving(h, () => memory.zoneOf(h.value).address),
    ReallocateHandle: (h, size) => memory.growing(() => attempt(() => memory.reallocateHandle(h, size))),
    RecoverHandle(p): number {
      const handle = valueOr(() => memory.recoverHandle(p));
      return Math.max(handle, 0);
    },
    EmptyHandle: (h) => attempt(() => memory.emptyHandle(h)),
    MoveHHi: (h) => attempt(() => memory.moveHHi(h)),
    HLock: setting(HandleState.locked),
    HUnlock: clearing(HandleState.locked),
    HPurge: setting(HandleState.purgeable),
    HNoPurge: clearing(HandleState.purgeable),
    HSetRBit: setting(HandleState.resource),
    HClrRBit: clearing(HandleState.resource),
    HGetState: (h) => valueOr(() => memory.getState(h)),
    HSetState: (h, flags) => attempt(() => memory.setState(h, flags)),

    FreeMem: () => valueOr(() => memory.freeMem(system())),
    MaxBlock: () => valueOr(() => memory.maxBlock(system())),
    MaxMem: () =>
      valueOr(() => {
        memory.purgeMem(MAX_SIZE, system());
        return memory.compactMem(MAX_SIZE, system());
      }),
    PurgeSpace(total, contig): void {
      const space = memory.purgeSpace(system());
      total.value = space.total;
      contig.value = space.contiguous;
      globals.MemErr = OSErr.noErr;
    },
    CompactMem: (size) => valueOr(() => memory.compactMem(size, system())),
    PurgeMem: (size) =>
      attempt(() => {
        if (!memory.purgeMem(size, system())) throw new ToolboxError(OSErr.memFullErr);
      }),
    ReserveMem: (size) => memory.growing(() => attempt(() => memory.reserveMem(size, system()))),
    StackSpace: () => valueOr(() => guest.sp - globals.HeapEnd),

    // BlockMove is safe at interrupt time because it leaves MemErr alone.
    BlockMove(source, to, size): number {
      memory.blockMove(source, to, size);
      return OSErr.noErr;
    },
    PtrToHand: (p, size) => duplicate(p, (source) => copied(source, size)),
    HandToHand: (h) => duplicate(h, contents),
    PtrToXHand: (source, h, size) => memory.growing(() => attempt(() => put(h, 0, copied(source, size)))),
    PtrAndHand: (source, h, size) =>
      memory.growing(() => attempt(() => put(h, memory.getHandleSize(h), copied(source, size)))),
    HandAndHand: (source, h) => memory.growing(() => attempt(() => put(h, memory.getHandleSize(h), contents(source)))),
    StripAddress: stripAddress,

    HoldMemory: checkResident,
    UnholdMemory: checkResident,
    LockMemory: checkResident,
    UnlockMemory: checkResident,
  });
}
