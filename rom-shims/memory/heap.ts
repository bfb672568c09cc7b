import { type Cost, costs } from "../kernel/costs.ts";
import type { Guest } from "../kernel/guest.ts";
import { OSErr } from "../kernel/os-errors.ts";
import type { ExactArguments, Signature } from "../kernel/signature.ts";
import { memoryFailure } from "./heaps.ts";
import { MemoryGlobals } from "./records.ts";
import { memoryRoutines as traps, memoryVariants as variants } from "./routines.ts";
import { stripAddress } from "./zone.ts";

interface Placement {
  readonly system?: boolean;
  readonly clear?: boolean;
}

const POINTERS = [traps.NewPtr, variants.NewPtrClear, variants.NewPtrSys, variants.NewPtrSysClear];
const HANDLES = [traps.NewHandle, variants.NewHandleClear, variants.NewHandleSys, variants.NewHandleSysClear];

/** The Memory Manager as other system software sees it: through its traps, patches included. Failures are thrown. */
export class Heap {
  constructor(private readonly guest: Guest) {}

  newPtr(size: number, placement: Placement = {}): number {
    return this.allocate(POINTERS, size, placement);
  }

  ptrFrom(bytes: Uint8Array, placement?: Placement): number {
    const copy = bytes.slice();
    const pointer = this.newPtr(copy.length, placement);
    this.guest.writeBlock(pointer, copy);
    return pointer;
  }

  disposePtr(pointer: number): void {
    this.call(traps.DisposePtr, pointer);
  }

  newHandle(size: number, placement: Placement = {}): number {
    return this.allocate(HANDLES, size, placement);
  }

  handleFrom(bytes: Uint8Array, placement?: Placement): number {
    const copy = bytes.slice();
    const handle = this.newHandle(copy.length, placement);
    this.guest.writeBlock(this.deref(handle), copy);
    return handle;
  }

  disposeHandle(handle: number): void {
    this.call(traps.DisposeHandle, handle);
  }

  getHandleSize(handle: number): number {
    return this.call(traps.GetHandleSize, handle);
  }

  setHandleSize(handle: number, size: number): void {
    this.call(traps.SetHandleSize, handle, size);
  }

  getState(handle: number): number {
    return this.call(traps.HGetState, handle);
  }

  setState(handle: number, state: number): void {
    this.call(traps.HSetState, handle, state);
  }

  lock(handle: number): void {
    this.call(traps.HLock, handle);
  }

  unlock(handle: number): void {
    this.call(traps.HUnlock, handle);
  }

  moveHHi(handle: number): void {
    this.call(traps.MoveHHi, handle);
  }

  maxBlock(): number {
    return this.call(traps.MaxBlock);
  }

  blockMove(from: number, to: number, count: number): void {
    this.call(traps.BlockMove, from, to, count);
  }

  /** The master pointer without its flags; 0 for an empty handle. */
  deref(handle: number): number {
    return stripAddress(this.guest.bus.read32(stripAddress(handle)));
  }

  /** A view that is good until the block moves. A caller that looks at only part of it pays for `count` units. */
  bytesOf(handle: number, cost: Cost = costs.copyByte, count?: number): Uint8Array {
    const size = this.getHandleSize(handle);
    return this.guest.readBlock(this.deref(handle), size, cost, count);
  }

  private allocate(flavours: typeof POINTERS, size: number, { system, clear }: Placement): number {
    const block = { value: 0 };
    this.call(flavours[(system ? 2 : 0) + (clear ? 1 : 0)], size, block);
    return block.value;
  }

  /** At interrupt time MemErr is kept, since the interrupted code may be about to read it. */
  private call<S extends Signature>(signature: S, ...values: ExactArguments<S>): number {
    const { guest } = this;
    const globals = guest.atInterruptTime ? MemoryGlobals.in(guest.bus) : undefined;
    const before = globals?.MemErr ?? OSErr.noErr;
    const result = guest.call(signature, undefined, ...values) as number;
    if (globals) globals.MemErr = before;
    if (result < OSErr.noErr) throw memoryFailure(result);
    return result;
  }
}
