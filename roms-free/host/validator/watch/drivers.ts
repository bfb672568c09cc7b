// How a driver ends its requests.
import { A0, D0 } from "../../../../emulator/cpu/registers.ts";
import { hex } from "../../../../emulator/hex.ts";
import {
  CntrlParam,
  DCtlEntry,
  DriverRoutines,
  IODone,
  IOTrapBits,
  killCode,
} from "../../../../rom-shims/devices/records.ts";
import { osErr } from "../../../../rom-shims/kernel/os-errors.ts";
import { stripAddress } from "../../../../rom-shims/memory/zone.ts";
import { poisonOf } from "./registers.ts";
import type { SystemCall, Watch, WatchedCall, Watcher } from "./watcher.ts";

const UNSET = osErr.decode(poisonOf(D0));

const isControlOrStatus = ({ signature, is68k }: WatchedCall): boolean =>
  is68k && (signature === DriverRoutines.drvrCtl || signature === DriverRoutines.drvrStatus);

export function watchDrivers(watcher: Watcher): Watch {
  const { guest } = watcher;
  const { debug } = guest.bus;
  const { units } = watcher.system.toolbox.devices;
  const headOf = (dce: number): number => stripAddress(DCtlEntry.at(debug, dce).dCtlQHdr.qHead);

  function endOfControlOrStatus({ bits: [pb, dce], stackAfter }: WatchedCall, { args }: SystemCall): void {
    const { ioTrap, csCode } = CntrlParam.at(debug, pb);
    if (csCode === killCode || ioTrap & IOTrapBits.immediate) {
      // A call that comes back may be ending a Read, which is another request.
      const jumped = guest.sp === stackAfter - 4;
      if (jumped || headOf(dce) === 0) watcher.stop(csCode === killCode ? "DRVR-15" : "DRVR-13", "it went to JIODone");
    } else if (stripAddress(args.dce) !== dce) {
      watcher.stop("DRVR-14", `it reached JIODone with ${hex(args.dce)} in A1, not the DCE at ${hex(dce)}`);
    } else if (stripAddress(guest.cpu.r[A0]) !== stripAddress(pb)) {
      // The book asks for it, but Apple's own driver jumps through A0.
      watcher.report(
        "DRVR-14",
        `it reached JIODone with ${hex(guest.cpu.r[A0])} in A0, not the parameter block at ${hex(pb)}`,
        { severity: "warning" },
      );
    }
  }

  function endOfRead({ args }: SystemCall): void {
    const result = osErr.decode(args.ioResult);
    if (!units.installed().some((refNum) => units.dce(refNum).address === stripAddress(args.dce))) {
      watcher.stop("DRVR-16", `it reached JIODone with ${hex(args.dce)} in A1, which is no DCE`);
    }
    if (headOf(args.dce) === 0) watcher.stop("DRVR-16", "it reached JIODone with no request left to end");
    if (result === UNSET) watcher.stop("DRVR-16", "it reached JIODone without setting D0");
    if (result > 0) watcher.stop("DRVR-16", `it reached JIODone with ${result} in D0, which means "in progress"`);
  }

  return {
    calling(call: SystemCall): void {
      const { frame } = watcher;
      if (call.signature !== IODone || !frame?.is68k) return;
      if (isControlOrStatus(frame)) endOfControlOrStatus(frame, call);
      else endOfRead(call);
    },

    returned(frame: WatchedCall): void {
      if (!isControlOrStatus(frame) || osErr.decode(guest.cpu.r[D0]) !== UNSET) return;
      const [pb, dce] = frame.bits;
      if (headOf(dce) !== stripAddress(pb)) watcher.stop("DRVR-12", "D0 was never set");
    },
  };
}
