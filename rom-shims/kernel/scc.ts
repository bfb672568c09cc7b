import { ptr } from "../../emulator/media/fields.ts";
import type { Guest } from "./guest.ts";
import { arg } from "./parameters.ts";
import { inRegisters } from "./signature.ts";

/** Register offsets from `SCCRd` and `SCCWr`, under the ROM's names. */
export const scc = { bCtl: 0, aCtl: 2, bData: 4, aData: 6 } as const;

/** Indices into `Lvl2DT`, for channel A. Those of channel B are 4 less. */
export const sccInterrupt = { transmitEmpty: 4, status: 5, received: 6, special: 7 } as const;

/** An entry of `Lvl2DT`. It gets the addresses at which its channel's control register is read and written. */
export const SerialHandler = inRegisters("serial interrupt handler", [arg("read", ptr), arg("write", ptr)], undefined, {
  read: "a0",
  write: "a1",
});

const RR2 = 2;

/** The primary handler. Channel B's RR2 says what is pending. */
export function dispatchSerial(guest: Guest): void {
  const { bus, lowMemory } = guest;
  const { SCCRd, SCCWr } = lowMemory;
  bus.write8(SCCWr + scc.bCtl, RR2);
  const cause = (bus.read8(SCCRd + scc.bCtl) >> 1) & 7;
  const control = cause >= sccInterrupt.transmitEmpty ? scc.aCtl : scc.bCtl;
  const handler = lowMemory.Lvl2DT(cause);
  if (handler === 0) throw guest.crash(`the serial chip interrupted, and entry ${cause} of Lvl2DT has no handler`);
  guest.call(SerialHandler, handler, SCCRd + control, SCCWr + control);
}
