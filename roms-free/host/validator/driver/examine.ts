// The checks of a sound input driver.

import { hex } from "../../../../emulator/hex.ts";
import { viewOf } from "../../../../emulator/media/bytes.ts";
import { i16, osType } from "../../../../emulator/media/fields.ts";
import type { Resource } from "../../../../emulator/media/resource-fork.ts";
import { DriverFlags, DriverHeader } from "../../../../rom-shims/devices/records.ts";
import { deviceRoutines } from "../../../../rom-shims/devices/routines.ts";
import { describeOSErr, OSErr, ToolboxError } from "../../../../rom-shims/kernel/os-errors.ts";
import { stripAddress } from "../../../../rom-shims/memory/zone.ts";
import { inputRoutines } from "../../../../sound-manager/input/routines.ts";
import { finding, NOWHERE, resourceLabel } from "../../../../sound-manager/validator/report.ts";
import { type RuleID, rules } from "../../../../sound-manager/validator/rules.ts";
import { type Bench, CannotJudge } from "../bench.ts";
import type { CheckOptions, Examination } from "../examination.ts";
import { keepAccounts } from "../heap-trials.ts";
import { profileFor } from "../host.ts";
import { Device } from "./device.ts";
import * as reads from "./reads.ts";
import * as selectors from "./selectors.ts";
import * as signals from "./signals.ts";

const { dReadEnable, dCtlEnable, dStatEnable, dNeedLock } = DriverFlags;
const NEEDED_FLAGS = dReadEnable | dCtlEnable | dStatEnable | dNeedLock;
const ENTRIES = ["drvrOpen", "drvrPrime", "drvrCtl", "drvrStatus", "drvrClose"] as const;
const SOUND_CHIP_SIZE = 0x1000;
const DRVR = (...numbers: number[]): RuleID[] => rules("DRVR", ...numbers);

/** Puts a driver in the unit table, closed, and returns its reference number. */
export type Install = (bench: Bench) => number;

/** Whether the code names a selector that every input driver answers, or signs in. Printers and networks have drivers too. */
export function isInputDriver({ data }: Resource): boolean {
  const signs = [osType.encode("srat"), osType.encode("ssiz"), inputRoutines.SPBSignInDevice.selector];
  const view = viewOf(data);
  for (let at = 0; at + 4 <= data.length; at += 2) if (signs.includes(view.getUint32(at))) return true;
  return false;
}

export function checkDriverHeader(examination: Examination, resource: Resource): void {
  const { data } = resource;
  const { offsets } = DriverHeader;
  const flag = (rule: RuleID, offset: number, actual: string): void =>
    examination.add(
      finding(rule, "reading the header", actual, { ...NOWHERE, resource: resourceLabel(resource), offset }),
    );
  examination.pass(DRVR(2));
  if (data.length <= offsets.drvrName) {
    flag("DRVR-2", 0, `the resource has only ${data.length} bytes`);
  } else {
    examination.pass(DRVR(1));
    const flags = viewOf(data).getUint16(offsets.drvrFlags);
    if (~flags & NEEDED_FLAGS)
      flag("DRVR-1", offsets.drvrFlags, `drvrFlags is ${hex(flags, 4)}, and lacks ${hex(~flags & NEEDED_FLAGS, 4)}`);
    for (const entry of ENTRIES) {
      const offset = viewOf(data).getUint16(offsets[entry]);
      if (offset % 2 === 0 && offset > offsets.drvrName && offset < data.length) continue;
      flag("DRVR-2", offsets[entry], `${entry} is ${hex(offset, 4)}, in a resource of ${data.length} bytes`);
    }
  }
  if (examination.hasError("DRVR-2")) examination.giveUp("DRVR-2 has to be put right first");
}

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

function open(bench: Bench, refNum: number): number {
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
function checkOpen(bench: Bench, refNum: number, hasInstaller: boolean): boolean {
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

function close(device: Device): void {
  device.trySet("clos", {});
  device.bench.guest.bind(deviceRoutines.PBClose)({ ioRefNum: device.refNum });
}

/** Opens it, records if it can, and closes it. Returns whether it could be opened. */
function cycle(bench: Bench, refNum: number): boolean {
  if (open(bench, refNum) !== OSErr.noErr) return false;
  const device = new Device(bench, refNum);
  if (device.trySet("init", {}) === OSErr.noErr) device.record(0.02);
  close(device);
  bench.wait(0.05);
  return true;
}

function checkLeaks(bench: Bench, refNum: number): void {
  cycle(bench, refNum);
  const settle = keepAccounts(bench);
  if (!cycle(bench, refNum)) throw new CannotJudge("it cannot be opened a second time");
  settle({ memory: "CODE-10", tasks: "CODE-10" });
}

/** Returns what tells which other models it could meet. */
export function examineDriver(
  examination: Examination,
  install: Install,
): { declines: boolean; usesSoundChip: boolean } {
  const { soundManager, resources } = examination.setting;
  if (!profileFor(examination.setting).soundInput)
    examination.giveUp(`System ${soundManager} has no Sound Input Manager`);
  const hasInstaller = resources.some(({ type }) => type === "INIT");
  const result = { declines: false, usesSoundChip: false };
  const watched = (bench: Bench): number => {
    const { asc } = bench.guest.model;
    const inChip = (address: number): boolean => asc !== 0 && stripAddress(address - asc) < SOUND_CHIP_SIZE;
    bench.watcher.add({
      access({ address }): void {
        result.usesSoundChip ||= inChip(address);
      },
    });
    return install(bench);
  };
  let opens = false;
  const opening = (bench: Bench): void => {
    opens = hasInstaller;
    opens = checkOpen(bench, watched(bench), hasInstaller);
    result.declines = !opens;
  };
  examination.check("opening it", DRVR(3, 4), opening, { on: "every" });
  if (!opens) examination.giveUp("the driver could not be opened");

  const opened = (bench: Bench): Device => {
    const refNum = watched(bench);
    if (open(bench, refNum) !== OSErr.noErr) throw new CannotJudge("the driver could not be opened");
    return new Device(bench, refNum);
  };
  const check = <T>(
    doing: string,
    judged: RuleID[],
    work: (device: Device) => T,
    options?: CheckOptions,
  ): T | undefined => {
    const initialized = (bench: Bench): T => {
      const device = opened(bench);
      bench.expect(device.trySet("init", {}) === OSErr.noErr, "DRVR-6", "Control 'init' was refused");
      return work(device);
    };
    return examination.check(doing, judged, initialized, options);
  };

  check("asking for each selector, and setting it again", DRVR(5, 9, 10, 11, 12, 13, 22, 23), selectors.checkRequired);
  check("sending the manager's own selectors", DRVR(6, 12, 13, 23), selectors.checkInternal);
  check("sending an unknown selector", DRVR(7, 12), selectors.checkUnknown);
  check("asking for the optional selectors", [], selectors.checkOptional, { after: DRVR(7) });
  check("queueing requests", DRVR(14), selectors.checkQueued, { after: DRVR(7, 12) });
  check("asking for handles, and disposing of them", DRVR(24), selectors.checkHandles, { after: DRVR(7) });
  check("asking for a list with the heap full", DRVR(25), selectors.checkFullHeap, { after: DRVR(5, 7, 12, 24) });
  check("reading the lists, and trying their values", DRVR(26, 34), selectors.checkValues, { after: DRVR(7, 11) });
  check("changing settings, then sending 'clos' and 'init'", DRVR(27), selectors.checkDefaults, { after: DRVR(6) });
  check("choosing a source", DRVR(33), selectors.checkSources, { after: DRVR(7, 24) });

  const device = check(
    "asking what it can do",
    [],
    (d) => ({
      asynchronous: d.get("asyn") !== 0,
      stereo: d.get("chav") > 1,
    }),
    { on: "every" },
  );
  const asynchronous = device?.asynchronous ?? true;
  const reading = { after: [...rules("CODE", 1, 4), ...DRVR(11, 16, 17)], hangRule: "DRVR-16" } as const;
  const after = (...numbers: number[]): CheckOptions => ({
    ...reading,
    after: [...reading.after, ...DRVR(...numbers)],
  });
  const once = (...numbers: number[]): CheckOptions => ({ ...after(...numbers), on: "first" });
  const everyRead = [...DRVR(16, 17, 18, 22, 23), ...rules("CODE", 5, 8)];
  check("reading", everyRead, (d) => reads.checkRead(d, false), { hangRule: "DRVR-16", on: "every" });
  if (asynchronous) check("reading synchronously", everyRead, (d) => reads.checkRead(d, true), reading);
  check("sending KillIO", DRVR(15), reads.checkKillIO, once(18));
  check("recording silence", DRVR(32), signals.checkEncodings, reading);
  if (!device) examination.skip(DRVR(31), "the driver did not say how many channels it has");
  else if (device.stereo) check("recording two tones", DRVR(31), signals.checkStereo, after(32));

  check("recording a tone", DRVR(35), signals.checkTone, after(18, 32));
  check("reading very little, and very much", everyRead, reads.checkSizes, once(18));

  const busyBeforeInit = examination.check(
    "waiting after Open",
    [],
    (bench) => {
      let busy = false;
      opened(bench);
      bench.watcher.add({
        entered({ is68k, name }): void {
          busy ||= is68k && !name.startsWith("Control");
        },
      });
      bench.wait(0.2);
      return busy;
    },
    { on: "first" },
  );
  check(
    "sending 'clos' during continuous recording",
    DRVR(28),
    (d) => reads.checkClos(d, busyBeforeInit ?? true),
    once(),
  );
  if (asynchronous) {
    check("reading with an interrupt routine", DRVR(20, 21), reads.checkInterruptRoutine, after(32));
    check("reading into NIL", DRVR(19), reads.checkNilBuffer, after(20));
    check("pausing a Read", DRVR(29), reads.checkPause, once());
    if (examination.has("DRVR-35")) examination.skip(DRVR(30), "DRVR-35 has to be put right first");
    else check("reading a tone in pieces", DRVR(30), signals.checkSeams, once(18, 32));
    check("queueing two Reads", everyRead, reads.checkQueuedReads, once(18));
  } else {
    check("reading into NIL", DRVR(19), reads.checkSynchronousNil, reading);
  }
  check("closing it", DRVR(22), close);
  const whole = once(3, 5, 6, 9, 12, 13, 18, 28);
  examination.check("opening and closing it twice", ["CODE-10"], (bench) => checkLeaks(bench, install(bench)), whole);
  examination.checkStarved("opening it", (bench) => cycle(bench, install(bench)), whole);
  return result;
}
