import { costs } from "../kernel/costs.ts";
import type { Guest } from "../kernel/guest.ts";
import { LOW_MEMORY_END, LowMemory } from "../kernel/low-memory.ts";
import { stripAddress } from "./zone.ts";

/** True for heaps and stack; false for low memory, the sound buffer, ROM and chips. */
function isPlainRam({ bus }: Guest, address: number, count: number): boolean {
  const start = stripAddress(address);
  return start >= LOW_MEMORY_END && start + count <= Math.min(LowMemory.in(bus.debug).BufPtr, bus.ram.length);
}

/** Stores host bytes at an address that a guest chose. What may be heard or watched gets a bus cycle for each byte. */
export function copyToGuest(guest: Guest, address: number, bytes: Uint8Array): void {
  if (isPlainRam(guest, address, bytes.length)) guest.bus.store(stripAddress(address), bytes);
  else for (const [index, byte] of bytes.entries()) guest.bus.write8(address + index, byte);
}

export function copyFromGuest(guest: Guest, address: number, count: number): Uint8Array {
  if (isPlainRam(guest, address, count)) return guest.bus.bytes(stripAddress(address), count).slice();
  if (count > guest.bus.ram.length) throw guest.crash(`a copy of ${count} bytes is larger than the memory`);
  return Uint8Array.from({ length: count }, (_, index) => guest.bus.read8(address + index));
}

/** The ranges may overlap. */
export function blockMove(guest: Guest, from: number, to: number, count: number): void {
  if (count <= 0) return;
  copyToGuest(guest, to, copyFromGuest(guest, from, count));
  guest.owe(costs.copyByte, count);
}
