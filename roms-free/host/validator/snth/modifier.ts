// The checks of what a modifier sends on.

import { hex } from "../../../../emulator/hex.ts";
import { LOW_MEMORY_END } from "../../../../rom-shims/kernel/low-memory.ts";
import { commandName } from "../../../../sound-manager/command-names.ts";
import { sndCommand } from "../../../../sound-manager/commands.ts";
import * as c from "../../../../sound-manager/constants.ts";
import type { Command } from "../../../../sound-manager/records.ts";
import { type Bench, CannotJudge } from "../bench.ts";
import { bare, LONGEST, noteAt, rest, SubjectLink, TUNE } from "./link.ts";

/** No book gives this number a meaning. */
export const UNASSIGNED = sndCommand(0x1e61, 0x1234, 0x12345678);
const OTHER_TUNE = [
  noteAt(41, 300),
  sndCommand(c.ampCmd, 30),
  noteAt(90, 20),
  noteAt(52, 64),
  noteAt(33),
  noteAt(75, 6),
];

/** What comes out for the tune, in a form that does not depend on where the stub is. */
export function transcript(link: SubjectLink, beforeEachCall?: () => unknown): string {
  const sent = TUNE.flatMap((given) => link.feed(given, beforeEachCall));
  const withoutStub = (one: Command): Command => (one.param2 === link.stub ? { ...one, param2: 0 } : one);
  // A nullCmd's parameters mean nothing.
  return JSON.stringify(sent.map((one) => (one.cmd === c.nullCmd ? 0 : withoutStub(one))));
}

export function checkPassing(bench: Bench, link: SubjectLink): void {
  const output = link.feed(UNASSIGNED);
  const [{ cmd, param1, param2 }] = output;
  const unchanged = cmd === UNASSIGNED.cmd && param1 === UNASSIGNED.param1 && param2 === UNASSIGNED.param2;
  bench.expect(output.length === 1, "SNTH-9", `it returned TRUE for ${commandName(UNASSIGNED.cmd)}`);
  bench.expect(
    unchanged,
    "SNTH-9",
    `it changed ${commandName(UNASSIGNED.cmd)} into ${commandName(cmd)}, ${param1}, ${hex(param2)}`,
  );
  for (const wanted of [c.callBackCmd, c.quietCmd]) {
    const passes = link.feed(bare(wanted)).some((sent) => sent.cmd === wanted);
    bench.expect(passes, "SNTH-9", `it swallowed ${commandName(wanted)}`);
  }
}

export function checkRanges(bench: Bench, id: number): void {
  const link = new SubjectLink(bench, "modifier", id);
  const isNote = ({ cmd }: Command): boolean => cmd === c.freqDurationCmd || cmd === c.freqCmd;
  let sounds = false;
  for (const given of [
    noteAt(1),
    noteAt(60),
    noteAt(127),
    noteAt(60, 0),
    noteAt(60, 1),
    noteAt(60, 30_000),
    noteAt(60, LONGEST),
    rest(0),
    rest(LONGEST),
  ]) {
    const what = `${commandName(given.cmd)} of ${given.param1}${isNote(given) ? ` for note ${given.param2}` : ""}`;
    for (const sent of link.feed(given)) {
      sounds ||= ![c.nullCmd, c.restCmd].includes(sent.cmd);
      // Above 255 it is a frequency, and the top byte is an amplitude.
      const pitch = (sent.param2 << 8) >> 8;
      const isOffScale = isNote(sent) && Math.abs(pitch) < 256 && (pitch < 0 || pitch > 127);
      bench.expect(!isOffScale, "SNTH-30", `for a ${what}, it sent note ${pitch}`);
      const lasts = sent.cmd === c.freqDurationCmd || sent.cmd === c.restCmd;
      // Any modifier that lengthens notes takes the longest over the top.
      const isNegative = lasts && given.param1 < LONGEST && sent.param1 < 0;
      bench.expect(!isNegative, "SNTH-30", `for a ${what}, it sent the duration ${sent.param1}`);
    }
  }
  bench.expect(sounds, "SNTH-26", "no note came out of it");
}

export function checkTwoChannels(bench: Bench, id: number): void {
  const { watcher, guest } = bench;
  let looksOutside = false;
  watcher.add({
    access({ address }): void {
      looksOutside ||= watcher.frame?.is68k === true && (address < LOW_MEMORY_END || address >= guest.bus.ram.length);
    },
    calling({ signature, pc }): void {
      looksOutside ||= pc !== undefined && /Tick|Random|Time|Microseconds/.test(signature.name);
    },
  });
  const [alone, again] = [0, 1].map(() => {
    const link = new SubjectLink(bench, "modifier", id, { init: 2 });
    const output = transcript(link);
    link.dispose();
    bench.wait(0.11);
    return output;
  });
  if (alone !== again && looksOutside) throw new CannotJudge("the modifier goes by the clock");
  bench.demand(alone === again, "SNTH-17", "a tune came out otherwise on a new channel than on the one before it");
  const [first, second] = [2, 4].map((init) => new SubjectLink(bench, "modifier", id, { init }));
  let step = 0;
  const inCompany = transcript(first, () => second.feed(OTHER_TUNE[step++ % OTHER_TUNE.length]));
  bench.demand(inCompany === alone, "SNTH-17", "one channel's commands came out otherwise than when it was alone");
  second.dispose();
  watcher.doing = "after one of two channels was disposed of";
  // Under 6.0.2 the code is unlocked now, and that is the application's to prevent.
  if (!bench.system.soundManager.profile.bugs.unlocksSharedModifier) transcript(first);
}
