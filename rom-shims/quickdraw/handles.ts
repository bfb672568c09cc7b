import type { Guest } from "../kernel/guest.ts";
import { ToolboxError } from "../kernel/os-errors.ts";
import type { MemoryManager } from "../memory/memory-manager.ts";
import type { ResourceManager } from "../resources/resource-manager.ts";

/** What the graphics managers stand on. */
export interface Ground {
  readonly guest: Guest;
  readonly memory: MemoryManager;
  readonly resources: ResourceManager;
}

/** Like Apple's QuickDraw, goes on after a complaint of the Memory Manager's, which is left in MemErr. */
export function forgiving<T>(memory: MemoryManager, work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof ToolboxError)) throw error;
    memory.globals.MemErr = error.code;
    return undefined;
  }
}

export function dispose(memory: MemoryManager, ...handles: number[]): void {
  for (const handle of handles) if (handle !== 0) forgiving(memory, () => memory.disposeHandle(handle));
}

/** Gives a handle new contents, which may be a view of another's. */
export function refill({ guest, memory }: Ground, handle: number, bytes: Uint8Array): void {
  const copy = bytes.slice();
  if (memory.getHandleSize(handle) !== copy.length) memory.setHandleSize(handle, copy.length);
  guest.writeBlock(memory.deref(handle), copy);
}

/** The handle that `make` makes of a copy of a resource's bytes; 0 if there is no such resource. */
export function fromResource(
  { guest, memory, resources }: Ground,
  type: string,
  id: number,
  make: (bytes: Uint8Array) => number,
): number {
  const handle = resources.get(type, id);
  try {
    return handle === 0 ? 0 : make(memory.bytesOf(handle).slice());
  } catch (error) {
    throw error instanceof RangeError ? guest.crash(`'${type}' ${id} is cut short`) : error;
  }
}

/** Big-endian words. */
export function wordBytes(words: readonly number[]): Uint8Array {
  const bytes = new Uint8Array(2 * words.length);
  for (let index = 0; index < words.length; index++) {
    bytes[2 * index] = words[index] >> 8;
    bytes[2 * index + 1] = words[index];
  }
  return bytes;
}
