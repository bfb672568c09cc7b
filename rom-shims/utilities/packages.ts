import { hex } from "../../emulator/hex.ts";
import type { Guest } from "../kernel/guest.ts";
import type { Signature } from "../kernel/signature.ts";
import type { Bodies } from "../kernel/traps.ts";

/**
 * A trap whose selector is on the stack, above the arguments: a word, or a long for `size` 4.
 * Each signature has a `selector` and no trap. The routines get their addresses at their first call.
 */
export function installPackage<T extends Record<string, Signature>>(
  guest: Guest,
  { name, trap, size = 2 }: { readonly name: string; readonly trap: number; readonly size?: 2 | 4 },
  signatures: T,
  bodies: Bodies<T> | (() => Bodies<T>),
): void {
  const run = (): void => {
    const returnAddress = guest.pop32();
    const selector = size === 2 ? guest.bus.read16(guest.sp) : guest.bus.read32(guest.sp);
    guest.sp += size;
    guest.push32(returnAddress);
    for (const routine in signatures) {
      if (signatures[routine].selector !== selector) continue;
      guest.cpu.jump(guest.addressOf(signatures[routine], (typeof bodies === "function" ? bodies() : bodies)[routine]));
      return;
    }
    const call = `${name} (${hex(trap, 4)}, selector ${hex(selector, 2 * size)})`;
    throw guest.crash(`${call} at ${hex(returnAddress - 2)} is not implemented`);
  };
  guest.traps.installAddress({ name, trap }, guest.routines.add({ name, run }));
}
