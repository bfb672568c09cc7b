import { A0, A1, D0 } from "../../emulator/cpu/registers.ts";
import { ByteWriter, concat, roundUp } from "../../emulator/media/bytes.ts";
import { u16 } from "../../emulator/media/fields.ts";
import { pascalBytes } from "../../emulator/media/mac-roman.ts";
import type { View } from "../../emulator/media/record.ts";
import { costs } from "../kernel/costs.ts";
import type { Guest } from "../kernel/guest.ts";
import { jumpTo } from "../kernel/jump.ts";
import { OSErr, ToolboxError } from "../kernel/os-errors.ts";
import { type Waiting, waitFor } from "../kernel/waiting.ts";
import {
  CntrlParam,
  DCtlEntry,
  DeviceGlobals,
  DriverHeader,
  IOParam,
  IOTrapBits,
  ioInProgress,
  killCode,
} from "./records.ts";
import type { DCE } from "./unit-table.ts";

/**
 * A driver in TypeScript. A routine returns or throws its result code. A queued request may instead return
 * `ioInProgress`, and end later with `DeviceManager.ioDone`.
 */
export interface Driver {
  readonly name: string;
  /** `DriverFlags`. */
  readonly flags: number;
  open?(pb: View<typeof IOParam>, dce: DCE): number;
  prime?(pb: View<typeof IOParam>, dce: DCE): number | Waiting<number>;
  control?(pb: View<typeof CntrlParam>, dce: DCE): number;
  status?(pb: View<typeof CntrlParam>, dce: DCE): number;
  close?(pb: View<typeof IOParam>, dce: DCE): number;
}

type Work = (pb: number, dce: DCE) => number | Waiting<number>;

/** One call of a driver's routine. A request that was `queued` ends by way of IODone. */
function* serving(guest: Guest, work: Work, queued?: (pb: number) => boolean): Waiting {
  const { bus, cpu } = guest;
  const [pb, dce] = [cpu.r[A0] >>> 0, cpu.r[A1] >>> 0];
  const throughIODone = queued?.(pb);
  guest.pay(costs.routine);
  let result: number;
  try {
    result = yield* waitFor(work(pb, DCtlEntry.at(bus, dce)));
  } catch (error) {
    if (!(error instanceof ToolboxError)) throw error;
    result = error.code;
  }
  cpu.r[D0] = result === ioInProgress ? OSErr.noErr : result;
  cpu.jump(throughIODone && result !== ioInProgress ? DeviceGlobals.in(bus).JIODone : guest.pop32());
}

/** A 'DRVR' whose five routines are jumps to the driver's functions. */
export function driverImage(guest: Guest, driver: Driver): Uint8Array {
  const { bus } = guest;
  const io = (pb: number): View<typeof IOParam> => IOParam.at(bus, pb);
  const control = (pb: number): View<typeof CntrlParam> => CntrlParam.at(bus, pb);
  const isQueued = (pb: number): boolean => !(io(pb).ioTrap & IOTrapBits.immediate);

  const routine = (name: string, work: Work, queued?: (pb: number) => boolean): number =>
    guest.routines.add({ name: `${driver.name} ${name}`, run: () => guest.park(serving(guest, work, queued)) });

  const routines = [
    routine("Open", (pb, dce) => driver.open?.(io(pb), dce) ?? OSErr.noErr),
    routine("Prime", (pb, dce) => driver.prime?.(io(pb), dce) ?? OSErr.readErr, isQueued),
    routine(
      "Control",
      (pb, dce) => driver.control?.(control(pb), dce) ?? OSErr.controlErr,
      (pb) => isQueued(pb) && control(pb).csCode !== killCode,
    ),
    routine("Status", (pb, dce) => driver.status?.(control(pb), dce) ?? OSErr.statusErr, isQueued),
    routine("Close", (pb, dce) => driver.close?.(io(pb), dce) ?? OSErr.noErr),
  ];

  const name = pascalBytes(driver.name);
  const jumps = routines.map(jumpTo);
  const code = roundUp(DriverHeader.offsets.drvrName + name.length, 2);
  const image = new ByteWriter().u16(driver.flags).zeros(DriverHeader.offsets.drvrOpen - u16.size);
  for (const [index, jump] of jumps.entries()) image.u16(code + index * jump.length);
  return concat([image.bytes(name).align(2).finish(), ...jumps]);
}
