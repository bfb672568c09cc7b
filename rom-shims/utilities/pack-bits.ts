// The run-length code of pictures. A signed byte n stands before n + 1 plain bytes, or before one to repeat 1 - n times.

import { i8, i16, ptr } from "../../emulator/media/fields.ts";
import type { Guest } from "../kernel/guest.ts";
import { arg, inOut } from "../kernel/parameters.ts";
import { pascalTraps } from "../kernel/signature.ts";
import { copyFromGuest } from "../memory/block-move.ts";

const LONGEST_RUN = 128;
const PADDING = -128;
const pointers = [inOut("srcPtr", ptr), inOut("dstPtr", ptr), arg("count", i16)] as const;

export const packingRoutines = pascalTraps({ PackBits: [0xa8cf, pointers], UnpackBits: [0xa8d0, pointers] });

function pack(bytes: Uint8Array): Uint8Array {
  const packed: number[] = [];
  const repeatsAt = (at: number): boolean => bytes[at] === bytes[at + 1] && bytes[at] === bytes[at + 2];
  for (let at = 0; at < bytes.length; ) {
    const repeats = repeatsAt(at);
    const most = Math.min(LONGEST_RUN, bytes.length - at);
    let length = 1;
    while (length < most && (repeats ? bytes[at + length] === bytes[at] : !repeatsAt(at + length))) length++;
    if (repeats) packed.push(1 - length, bytes[at]);
    else packed.push(length - 1, ...bytes.subarray(at, at + length));
    at += length;
  }
  return Uint8Array.from(packed);
}

export function installPackBits(guest: Guest): void {
  const { bus } = guest;
  guest.traps.installTable(packingRoutines, () => ({
    PackBits(source, destination, count): void {
      const packed = pack(copyFromGuest(guest, source.value, Math.max(0, count)));
      guest.writeBlock(destination.value, packed);
      source.value += Math.max(0, count);
      destination.value += packed.length;
    },
    UnpackBits(source, destination, count): void {
      let [from, to] = [source.value, destination.value];
      for (const end = to + count; to < end; ) {
        const n = i8.read(bus, from++);
        if (n === PADDING) continue;
        const run = n >= 0 ? copyFromGuest(guest, from, n + 1) : new Uint8Array(1 - n).fill(bus.read8(from));
        guest.writeBlock(to, run);
        from += n >= 0 ? run.length : 1;
        to += run.length;
      }
      source.value = from;
      destination.value = to;
    },
  }));
}
