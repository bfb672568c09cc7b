import type { Resource } from "../../emulator/media/resource-fork.ts";
import type { Guest } from "../../rom-shims/kernel/guest.ts";
import type { Implementation } from "../../rom-shims/kernel/signature.ts";
import { Modifier } from "../routines.ts";

/** Where the built-in resources jump to, on each machine. */
const entries = new WeakMap<Guest, Set<number>>();
const JMP_ABSOLUTE = 0x4ef9;
const LOCKED_IN_SYSTEM_HEAP = 0x50;

/** A 'snth' that is one jump into the ROM, and is found, loaded and called like anybody else's. */
export function synthesizerResource(guest: Guest, id: number, code: Implementation<typeof Modifier>): Resource {
  const jump = new DataView(new ArrayBuffer(6));
  jump.setUint16(0, JMP_ABSOLUTE);
  jump.setUint32(2, guest.addressOf(Modifier, code));
  entries.set(guest, (entries.get(guest) ?? new Set<number>()).add(jump.getUint32(2)));
  return { type: "snth", id, name: null, attributes: LOCKED_IN_SYSTEM_HEAP, data: new Uint8Array(jump.buffer) };
}

/** Whether the code at an address is such a resource, or else somebody's own. */
export function isBuiltIn(guest: Guest, code: number): boolean {
  const { bus } = guest;
  return guest.unnoticed(
    () => bus.read16(code) === JMP_ABSOLUTE && entries.get(guest)?.has(bus.read32(code + 2)) === true,
  );
}
