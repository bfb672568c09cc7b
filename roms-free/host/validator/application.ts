import { TICKS_PER_SECOND } from "../../../devices/time.ts";
import type { Resource } from "../../../emulator/media/resource-fork.ts";
import type { Fork } from "../../../rom-shims/files/forks.ts";
import { sleeping } from "../../../rom-shims/kernel/waiting.ts";
import { Modifier } from "../../../sound-manager/routines.ts";
import { rules } from "../../../sound-manager/validator/rules.ts";
import type { Bench } from "./bench.ts";
import type { Examination } from "./examination.ts";
import { profileFor } from "./host.ts";

const SLICE = TICKS_PER_SECOND / 1000;
/** Emulated seconds that an application is followed for, unless told. */
export const USUAL_SECONDS = 60;
/** Seconds without a trap or a sound, and without a sound or a look at the events, that make a hang. */
const LONGEST_COMPUTATION = 5;
const LONGEST_SILENCE = 50;
const LONGEST_WAIT_FOR_USER = 1;
/** Seconds for which an application has the processor to itself. After that, one that only polls gets one slice in so many. */
const HEAD_START = 0.25;
const POLLING_SHARE = 40;
/** These are judged when it quits. */
const AT_EXIT = rules("APP", 13, 24, 30);

export interface ApplicationFile {
  readonly name: string;
  readonly resources: readonly Resource[];
  readonly data?: Fork;
}

/** Returns why it did not get to its end, if it did not. */
function run(
  { guest, toolbox, system, watcher, jacks }: Bench,
  { name, resources, data }: ApplicationFile,
  seconds: number,
): string | undefined {
  const start = guest.now;
  const since = (tick: number): number => (guest.now - tick) / TICKS_PER_SECOND;
  let [lastTrap, lastSound, lastBusy] = [start, start, start];
  watcher.add({
    trap(): void {
      if (!watcher.frame) lastTrap = guest.now;
    },
    called({ pc }): void {
      if (!watcher.frame && pc !== undefined) lastTrap = guest.now;
    },
    // A synchronous sound begins and ends within one slice.
    entered({ signature }): void {
      if (signature === Modifier) lastSound = guest.now;
    },
  });
  jacks.onRecorded(() => {
    lastSound = guest.now;
  });
  const application = toolbox.processes.start(name, resources, { data });

  while (system.loop.run(guest.now + SLICE) !== "quit") {
    if (since(start) >= seconds) return `it had not quit after ${seconds} s`;
    if (system.soundManager.busy || guest.lowMemory.SoundActive !== 0) lastSound = guest.now;
    if (!application.waitingForUser) lastBusy = guest.now;
    if (Math.min(since(lastBusy), since(lastSound)) > LONGEST_WAIT_FOR_USER)
      return "it waits for the user, and so never quit";
    if (Math.min(since(lastTrap), since(lastSound)) > LONGEST_COMPUTATION) {
      throw guest.hang(`it called nothing and played nothing for ${LONGEST_COMPUTATION} s`);
    }
    if (since(lastSound) > LONGEST_SILENCE)
      throw guest.hang(`it neither played nor waited for the user for ${LONGEST_SILENCE} s`);
    // Watching is slow and polling is dull, so the wait is spent as if another program had the processor.
    const waiting = guest.now - Math.max(lastTrap, lastSound) < SLICE;
    if (waiting && since(start) > HEAD_START) guest.finish(sleeping(guest.now + (POLLING_SHARE - 1) * SLICE));
  }
  return undefined;
}

export function examineApplication(examination: Examination, program: ApplicationFile, seconds: number): void {
  const { soundDispatch, beepsOverChannels } = profileFor(examination.setting);
  const inapplicable = [
    ...(soundDispatch ? rules("APP", 15, 19, 26) : []),
    ...(beepsOverChannels ? rules("APP", 14) : []),
  ];
  const judged = rules("APP").filter((rule) => !inapplicable.includes(rule));
  const unfinished = examination.check("running the application", judged, (bench) => run(bench, program, seconds), {
    patience: LONGEST_COMPUTATION,
    seconds: seconds + LONGEST_COMPUTATION,
  });
  if (unfinished) examination.skip(AT_EXIT, unfinished);
}
