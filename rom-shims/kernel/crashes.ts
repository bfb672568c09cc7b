import type { Cpu } from "../../emulator/cpu/cpu.ts";
import { exceptionName, Vector } from "../../emulator/cpu/vectors.ts";
import { describeCrash } from "../../emulator/debug/crash-report.ts";
import { hex } from "../../emulator/hex.ts";
import type { Kernel } from "./kernel.ts";
import type { Traps } from "./traps.ts";

/** The vectors above these are for devices that supply their own, of which a Macintosh has none. */
const VECTORS = 64;

/** The registers, and the last instructions and traps. */
export function crashReport(cpu: Cpu, traps: Traps): string {
  const calls = traps.history.map((call) => `  ${traps.describe(call)}`);
  return [describeCrash(cpu), ...(calls.length > 0 ? ["Last traps, oldest first:", ...calls] : [])].join("\n");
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
      throw guest.crash(`${name} at ${hex(address)}${access}`);
    };
    guest.bus.write32(4 * vector, guest.routines.add({ name, run }));
  }
}
