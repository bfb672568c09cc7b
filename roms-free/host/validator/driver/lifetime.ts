// Installing, opening and closing an input driver, and the checks of that.

import { i16 } from "../../../../emulator/media/fields.ts";
import type { Resource } from "../../../../emulator/media/resource-fork.ts";
import { DriverHeader } from "../../../../rom-shims/devices/records.ts";
import { deviceRoutines } from "../../../../rom-shims/devices/routines.ts";
import { describeOSErr, OSErr, ToolboxError } from "../../../../rom-shims/kernel/os-errors.ts";
import { inputRoutines } from "../../../../sound-manager/input/routines.ts";
import { type Bench, CannotJudge } from "../bench.ts";
import { keepAccounts } from "../heap-trials.ts";
import { Device } from "./device.ts";
import { NEEDED_FLAGS } from "./header.ts";

/** Puts a driver in the unit table, closed, and returns its reference number. */
export type Install = (bench: Bench) => number;

/** Does what an installer would. The flags are put right, so that the other checks can be made. */
export function installer({ id }: Resource): Install {
  return ({ toolbox: { resources, devices, memory }, file, memory: debug }) => {
    const handle = resources.get("DRVR", id, { system: true, only: file });
    const header = DriverHeader.at(debug, memory.deref(handle));
    header.drvrFlags |= NEEDED_FLAGS;
    const namesake = devices.units.named(header.drvrName);
    if (namesake !== undefined) {
      devices.close(namesake);
      devices.units.remove(namesake);
    }
    return devices.installResource(handle);
  };
}

export function open(bench: Bench, refNum: number): number {
  const { devices } = bench.toolbox;
  try {
    devices.open(devices.units.nameOf(refNum));
    return OSErr.noErr;
  } catch (error) {
    if (error instanceof ToolboxError) return error.code;
    throw error;
  }
}

/** Returns whether the driver could be opened. */
export function checkOpen(bench: Bench, refNum: number, hasInstaller: boolean): boolean {
  const { watcher, toolbox } = bench;
  let signedIn = false;
  watcher.add({
    calling({ signature, args }): void {
      if (signature !== inputRoutines.SPBSignInDevice) return;
      const given = i16.decode(args.deviceRefNum);
      bench.demand(given === refNum, "DRVR-3", `it signed in as ${given}, and its reference number is ${refNum}`);
      signedIn = true;
    },
  });
  const result = open(bench, refNum);
  if (result !== OSErr.noErr) {
    watcher.report("DRVR-3", `Open got ${describeOSErr(result)}; its hardware may be another model's`, {
      severity: "warning",
    });
    return false;
  }
  const storage = watcher.heap.at(toolbox.devices.dce(refNum).dCtlStorage);
  bench.expect(storage?.zone !== toolbox.memory.applicationZone, "DRVR-4", "dCtlStorage is in the application heap");
  if (!signedIn && hasInstaller) throw new CannotJudge("the file's 'INIT', which is not run, may be what signs in");
  bench.expect(signedIn, "DRVR-3", "Open returned without calling SPBSignInDevice");
  return true;
}

export function close(device: Device): void {
  device.trySet("clos", {});
  device.bench.guest.bind(deviceRoutines.PBClose)({ ioRefNum: device.refNum });
}

/** Opens it, records if it can, and closes it. Returns whether it could be opened. */
export function cycle(bench: Bench, refNum: number): boolean {
  if (open(bench, refNum) !== OSErr.noErr) return false;
  const device = new Device(bench, refNum);
  if (device.trySet("init", {}) === OSErr.noErr) device.record(0.02);
  close(device);
  bench.wait(0.05);
  return true;
}

export function checkLeaks(bench: Bench, refNum: number): void {
  cycle(bench, refNum);
  const settle = keepAccounts(bench);
  if (!cycle(bench, refNum)) throw new CannotJudge("it cannot be opened a second time");
  settle({ memory: "CODE-10", tasks: "CODE-10" });
}
