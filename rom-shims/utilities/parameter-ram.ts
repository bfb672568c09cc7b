// No clock chip is emulated: its 256 bytes are kept here, and last as long as the machine.

import { ptr, u32 } from "../../emulator/media/fields.ts";
import type { Guest } from "../kernel/guest.ts";
import { osErr } from "../kernel/os-errors.ts";
import { arg } from "../kernel/parameters.ts";
import { inRegisters } from "../kernel/signature.ts";
import { succeeding } from "../result-codes.ts";

const SysParam = 0x1f8;
/** The defaults of Inside Macintosh: valid, both ports at 9600 baud, Geneva, key repeat, volume, clicks and blinks. */
const DEFAULTS = Uint8Array.of(0xa8, 0, 0, 0, 0xcc, 0x0a, 0xcc, 0x0a, 0, 0, 0, 0, 0, 2, 0x63, 0, 3, 0x88, 0, 0x4c);

const extended = (name: string, trap: number) =>
  inRegisters(
    name,
    [arg("buffer", ptr), arg("countAndOffset", u32)],
    osErr,
    { buffer: "a0", countAndOffset: "d0" },
    { trap },
  );

const routines = {
  WriteParam: inRegisters("WriteParam", [], osErr, {}, { trap: 0xa038 }),
  InitUtil: inRegisters("InitUtil", [], osErr, {}, { trap: 0xa03f }),
  ReadXPRam: extended("ReadXPRam", 0xa051),
  WriteXPRam: extended("WriteXPRam", 0xa052),
};

export function installParameterRam(guest: Guest): void {
  guest.writeBlock(SysParam, DEFAULTS, undefined, 0);
  guest.traps.installTable(routines, () => {
    const pram = new Uint8Array(256);
    // The copy's first 16 bytes lie at $10, and its last four at $08.
    const [first, last] = [pram.subarray(0x10, 0x20), pram.subarray(0x08, 0x0c)];
    const part = (countAndOffset: number): Uint8Array =>
      pram.subarray(countAndOffset & 0xffff).subarray(0, countAndOffset >>> 16);
    const load = (bytes: Uint8Array, from: number): void => bytes.set(guest.readBlock(from, bytes.length));
    const save = (): void => {
      load(first, SysParam);
      load(last, SysParam + first.length);
    };
    save();
    return {
      WriteParam: succeeding(save),
      InitUtil: succeeding(() => guest.writeBlock(SysParam, Uint8Array.of(...first, ...last))),
      ReadXPRam: succeeding((buffer, bits) => guest.writeBlock(buffer, part(bits))),
      WriteXPRam: succeeding((buffer, bits) => load(part(bits), buffer)),
    };
  });
}
