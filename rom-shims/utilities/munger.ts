import { i32, ptr } from "../../emulator/media/fields.ts";
import { costs } from "../kernel/costs.ts";
import type { Guest } from "../kernel/guest.ts";
import { arg } from "../kernel/parameters.ts";
import { MOVES, pascalTraps } from "../kernel/signature.ts";
import { copyFromGuest } from "../memory/block-move.ts";
import type { MemoryManager } from "../memory/memory-manager.ts";
import { valueOrCode } from "../result-codes.ts";

const NOT_FOUND = -1;

// biome-ignore format: one line for each routine
export const mungerRoutines = pascalTraps({
  Munger: [0xa9e0, [arg("h", ptr), arg("offset", i32), arg("ptr1", ptr), arg("len1", i32), arg("ptr2", ptr), arg("len2", i32)], i32, MOVES],
});

export function installMunger(guest: Guest, memory: MemoryManager): void {
  /** The start of `target` at the very end of the text counts as a match, if it is at `offset` itself. */
  function search(text: Uint8Array, offset: number, target: Uint8Array): number {
    for (let at = offset; at === offset || at + target.length <= text.length; at++) {
      const length = Math.min(target.length, text.length - at);
      let same = 0;
      while (same < length && text[at + same] === target[same]) same++;
      guest.owe(costs.copyByte, same + 1);
      if (same === length && (length > 0 || target.length === 0)) return at;
    }
    return NOT_FOUND;
  }

  function munge(h: number, offset: number, ptr1: number, len1: number, ptr2: number, len2: number): number {
    const text = memory.bytesOf(h).slice();
    if (offset < 0 || offset > text.length) return NOT_FOUND;
    const start = ptr1 === 0 || len1 <= 0 ? offset : search(text, offset, copyFromGuest(guest, ptr1, len1));
    if (start === NOT_FOUND || ptr2 === 0) return start;
    const rest = text.subarray(len1 < 0 ? text.length : start + len1);
    const replacement = copyFromGuest(guest, ptr2, Math.max(0, len2));
    const end = start + replacement.length;
    memory.setHandleSize(h, end + rest.length);
    guest.writeBlock(memory.deref(h) + start, replacement);
    guest.writeBlock(memory.deref(h) + end, rest);
    return end;
  }

  guest.traps.installTable(mungerRoutines, () => ({ Munger: (...all) => valueOrCode(() => munge(...all)) }));
}
