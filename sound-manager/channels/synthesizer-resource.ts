import { type Resource, resLocked, resSysHeap } from "../../emulator/media/resource-fork.ts";
import type { Guest } from "../../rom-shims/kernel/guest.ts";
import { JMP_ABSOLUTE, jumpTo } from "../../rom-shims/kernel/jump.ts";
import type { Implementation } from "../../rom-shims/kernel/signature.ts";
import { Modifier } from "../routines.ts";

/** Where the built-in resources jump to, on each machine. */
const entries = new WeakMap<Guest, Set<number>>();

/** A 'snth' that is one jump into the ROM, and is found, loaded and called like anybody else's. */
export function synthesizerResource(guest: Guest, id: number, code: Implementation<typeof Modifier>): Resource {
  const entry = guest.addressOf(Modifier, code);
  entries.set(guest, (entries.get(guest) ?? new Set<number>()).add(entry));
  return { type: "snth", id, name: null, attributes: resSysHeap | resLocked, data: jumpTo(entry) };
}

/** Whether the code at an address is such a resource, or else somebody's own. */
export function isBuiltIn(guest: Guest, code: number): boolean {
  const { bus } = guest;
  return guest.unnoticed(
    () => bus.read16(code) === JMP_ABSOLUTE && entries.get(guest)?.has(bus.read32(code + 2)) === true,
  );
}
