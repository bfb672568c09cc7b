import { type ArrayView, ptr } from "../../emulator/media/fields.ts";
import { costs } from "./costs.ts";
import type { Guest } from "./guest.ts";
import { arg } from "./parameters.ts";
import { dispatchSerial } from "./scc.ts";
import { inRegisters } from "./signature.ts";
import { type ViaPort, via1, via2 } from "./via.ts";

const AUTOVECTORS = 0x60;
/** The interrupt mask that lets nothing in. */
export const ALL_MASKED = 7;

/** An entry of `Lvl1DT` or `Via2DT`. It clears its own flag, may change D0-D3 and A0-A3, and ends with RTS. */
export const InterruptHandler = inRegisters("interrupt handler", [arg("via", ptr)], undefined, { via: "a1" });

/** The primary interrupt handlers, which find the source and call its entry in the dispatch table. */
export class Interrupts {
  /** Runs at the end of an interrupt that returns to a mask of 0: the Deferred Task Manager's turn. */
  onLastExit: (() => void) | undefined;

  constructor(private readonly guest: Guest) {
    this.dispatchFrom(1, via1(guest), guest.lowMemory.Lvl1DT);
    if (guest.model.has.via2) this.dispatchFrom(2, via2(guest), guest.lowMemory.Via2DT);
    guest.lowMemory.SCCRd = guest.model.scc.read;
    guest.lowMemory.SCCWr = guest.model.scc.write;
    this.setVector(guest.model.scc.level, () => dispatchSerial(guest));
  }

  /** Points an autovector at `service`, which runs with all registers saved and is followed by RTE. */
  setVector(level: number, service: () => void): void {
    const run = (): void => this.serve(service);
    const address = this.guest.routines.add({ name: `level ${level} interrupt`, run });
    this.guest.bus.write32(AUTOVECTORS + 4 * level, address);
  }

  private dispatchFrom(level: number, port: ViaPort, table: ArrayView<number, number>): void {
    const { guest } = this;
    for (let bit = 0; bit < 7; bit++) {
      // Disabling is the only way to silence a source whose flag follows a level.
      const unclaimed = (): void => {
        port.acknowledge(bit);
        port.disable(bit);
      };
      table.set(bit, guest.addressOf(InterruptHandler, unclaimed));
    }
    this.setVector(level, () => {
      const pending = port.pending();
      const lowest = 31 - Math.clz32(pending & -pending);
      if (pending !== 0) guest.call(InterruptHandler, table(lowest), port.base);
    });
  }

  private serve(service: () => void): void {
    const { guest } = this;
    guest.asInterrupt(() => {
      guest.pay(costs.interruptDispatch);
      service();
      const interruptedMask = guest.bus.read8(guest.sp) & 7;
      if (interruptedMask === 0) this.onLastExit?.();
    });
    guest.cpu.returnFromException();
  }
}
