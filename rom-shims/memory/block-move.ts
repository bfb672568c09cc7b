import { costs } from "../kernel/costs.ts";
import type { Guest } from "../kernel/guest.ts";
import { LOW_MEMORY_END } from "../kernel/low-memory.ts";
import { stripAddress } from "./zone.ts";

/** True for heaps and stack; false for low memory, the sound buffer, ROM and chips. */
function isPlainRam({ lowMemory, ramSize }: Guest, address: number, count: number): boolean {
  const start = stripAddress(address);
  return start >= LOW_MEMORY_END && start + count <= Math.min(lowMemory.BufPtr, ramSize);
}

/** Stores bytes at an address that a guest chose, and pays for `paid` of them. What may be heard gets a bus cycle for each byte. */
export function copyToGuest(guest: Guest, address: number, bytes: Uint8Array, paid: number = bytes.length): void {
  if (isPlainRam(guest, address, bytes.length)) guest.writeBlock(stripAddress(address), bytes, costs.copyByte, paid);
  else for (const [index, byte] of bytes.entries()) guest.bus.write8(address + index, byte);
}

export function copyFromGuest(guest: Guest, address: number, count: number, paid: number = count): Uint8Array {
  if (isPlainRam(guest, address, count)) {
    return guest.readBlock(stripAddress(address), count, costs.copyByte, paid).slice();
  }
  if (count > guest.ramSize) throw guest.crash(`a copy of ${count} bytes is larger than the memory`);
  return Uint8Array.from({ length: count }, (_, index) => guest.bus.read8(address + index));
}

/** The ranges may overlap. `copyByte` covers the read and the write together. */
export function blockMove(guest: Guest, from: number, to: number, count: number): void {
  if (count > 0) copyToGuest(guest, to, copyFromGuest(guest, from, count, 0));
}
