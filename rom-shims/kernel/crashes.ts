import { FRAME_LENGTH } from "../../emulator/cpu/exceptions.ts";
import { SP } from "../../emulator/cpu/registers.ts";
import { exceptionName, Vector } from "../../emulator/cpu/vectors.ts";
import { hex } from "../../emulator/hex.ts";
import type { Kernel } from "./kernel.ts";

/** The vectors above these are for devices that supply their own, of which a Macintosh has none. */
const VECTORS = 64;

/** What a 68000's frame for a bus or address error has below the status register. */
const GROUP_0_EXTRA = 8;

/** Takes an exception's frame off the stack, so that a report or a debugger sees the registers that the guest had. */
function unstack({ cpu, bus: { debug }, model, sp }: Kernel, vector: number, pc: number): void {
  const isLong = vector === Vector.busError || vector === Vector.addressError;
  const hasFormat = model.has.instructionCache;
  const frame = sp + (isLong && !hasFormat ? GROUP_0_EXTRA : 0);
  cpu.r[SP] = frame + (hasFormat ? (FRAME_LENGTH[debug.read16(frame + 6) >> 12] ?? 0) : 6);
  cpu.sr = debug.read16(frame);
  cpu.jump(pc);
}

/** Points every exception vector at the bomb. A program that installs its own handler takes that one over. */
export function catchExceptions(guest: Kernel): void {
  for (let vector = Vector.busError; vector < VECTORS; vector++) {
    const name = exceptionName(vector);
    const run = (): void => {
      const last = guest.cpu.lastException;
      if (last?.vector !== vector) throw guest.crash(`${name}, for which there is no handler`);
      const { address, accessAddress, write } = last;
      const access = accessAddress === undefined ? "" : `, ${write ? "writing" : "reading"} ${hex(accessAddress)}`;
      unstack(guest, vector, address);
      throw guest.crash(`${name} at ${hex(address)}${access}`);
    };
    guest.bus.write32(4 * vector, guest.routines.add({ name, run }));
  }
}
