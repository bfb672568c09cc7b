import { hex } from "../../emulator/hex.ts";
import { i16 } from "../../emulator/media/fields.ts";
import type { Guest } from "../kernel/guest.ts";
import { arg } from "../kernel/parameters.ts";
import type { Signature } from "../kernel/signature.ts";
import { pascal, pascalTraps } from "../kernel/signature.ts";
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
      const all = typeof bodies === "function" ? bodies() : bodies;
      guest.cpu.jump(guest.addressOf(signatures[routine], all[routine]));
      return;
    }
    const call = `${name} (${hex(trap, 4)}, selector ${hex(selector, 2 * size)})`;
    throw guest.crash(`${call} at ${hex(returnAddress - 2)} is not implemented`);
  };
  guest.traps.installRaw({ name, trap }, run);
}

const packageRoutines = pascalTraps({ InitPack: [0xa9e5, [arg("packID", i16)]], InitAllPacks: [0xa9e6, []] });
const diskRoutines = {
  DILoad: pascal("DILoad", [], undefined, { selector: 2 }),
  DIUnload: pascal("DIUnload", [], undefined, { selector: 4 }),
};

/** Every package is in the ROM, so there is nothing to load. */
export function installPackageLoading(guest: Guest): void {
  const loaded = (): void => {};
  installPackage(guest, { name: "Pack2", trap: 0xa9e9 }, diskRoutines, { DILoad: loaded, DIUnload: loaded });
  guest.traps.installTable(packageRoutines, () => ({ InitPack: loaded, InitAllPacks: loaded }));
}
