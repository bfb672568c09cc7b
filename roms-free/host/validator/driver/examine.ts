// The checks of a sound input driver.

import { OSErr } from "../../../../rom-shims/kernel/os-errors.ts";
import { stripAddress } from "../../../../rom-shims/memory/zone.ts";
import { type RuleID, rules } from "../../../../sound-manager/validator/rules.ts";
import { type Bench, CannotJudge } from "../bench.ts";
import type { CheckOptions, Examination } from "../examination.ts";
import { blockedBy } from "../examination.ts";
import { profileFor } from "../host.ts";
import { Device } from "./device.ts";
import { checkLeaks, checkOpen, close, cycle, type Install, open } from "./lifetime.ts";
import * as reads from "./reads.ts";
import * as selectors from "./selectors.ts";
import * as signals from "./signals.ts";

const SOUND_CHIP_SIZE = 0x1000;
const DRVR = (...numbers: number[]): RuleID[] => rules("DRVR", ...numbers);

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
    // If this check does not get to its end, a driver with an installer still gets the others.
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

  const device = check("asking what it can do", [], selectors.abilitiesOf, { on: "every" });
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

  const busyBeforeInit = examination.check("waiting after Open", [], (bench) => reads.runsUnasked(opened(bench)), {
    on: "first",
  });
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
    if (examination.has("DRVR-35")) examination.skip(DRVR(30), blockedBy("DRVR-35"));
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
