// The checks of a 'snth': a synthesizer or a modifier.

import { hex } from "../../../../emulator/hex.ts";
import { ONE } from "../../../../emulator/media/fixed.ts";
import { sndCommand } from "../../../../sound-manager/commands.ts";
import * as c from "../../../../sound-manager/constants.ts";
import { type RuleID, rules } from "../../../../sound-manager/validator/rules.ts";
import type { Bench } from "../bench.ts";
import { type BenchSetting, blockedBy, type CheckOptions, Examination } from "../examination.ts";
import { profileFor } from "../host.ts";
import {
  A440,
  bare,
  LONGEST,
  leavingNothingLinked,
  noteAt,
  type Role,
  rest,
  SubjectLink,
  TUNE,
  voices,
} from "./link.ts";
import * as modifier from "./modifier.ts";
import * as synthesizer from "./synthesizer.ts";

const SNTH = (...numbers: number[]): RuleID[] => rules("SNTH", ...numbers);
/** Put in a parameter, to see whether an answer replaces it. */
const MARK = 0x5a5a;
/** More than a byte can count. */
const MANY_NOTES = 300;

const GENERAL = [
  ...[noteAt(c.kMiddleC), rest(40), sndCommand(c.ampCmd, 128), sndCommand(c.freqCmd, 0, A440), noteAt(1, 1)],
  ...[noteAt(0x7f00007f), bare(c.flushCmd), bare(c.quietCmd)],
];
const OTHERS = [
  ...[sndCommand(c.timbreCmd, 100), sndCommand(c.rateCmd, 0, ONE), sndCommand(c.waitCmd, 10), bare(c.callBackCmd)],
  ...[sndCommand(c.syncCmd, 1, 1), bare(c.pauseCmd), bare(c.resumeCmd), bare(c.emptyCmd)],
];
/** The ends of each range, each followed by a note that has to live with it. */
const EXTREMES = [
  ...[0, 1, 127].flatMap((pitch) => [noteAt(pitch), sndCommand(c.freqCmd, 0, pitch)]),
  ...[0, 1, LONGEST].flatMap((duration) => [noteAt(A440, duration), rest(duration)]),
  ...[0, 255].map((amplitude) => sndCommand(c.ampCmd, amplitude)),
  ...[0, 254].map((timbre) => sndCommand(c.timbreCmd, timbre)),
].flatMap((given) => [given, noteAt(A440)]);

function checkControl(bench: Bench, role: Role, id: number): void {
  const { linker } = bench.system.soundManager.channels;
  const { param1 } = linker.control(id, sndCommand(c.availableCmd, MARK, 0));
  const { param2 } = linker.control(id, sndCommand(c.versionCmd, 0, MARK));
  // A modifier may take these for commands that it does not handle.
  const unanswered = role === "modifier" && param1 === MARK;
  bench.expect(unanswered || param1 === 0 || param1 === 1, "SNTH-19", `availableCmd left ${hex(param1, 4)} in param1`);
  bench.expect(role === "modifier" || param2 !== MARK, "SNTH-19", "versionCmd left param2 as it was");
}

function examineModifier(examination: Examination, id: number, playable: CheckOptions): void {
  const once = { ...playable, on: "first" } as const;
  examination.check(
    "sending notes at the ends of their ranges",
    SNTH(26, 30),
    (bench) => modifier.checkRanges(bench, id),
    once,
  );
  examination.checkSoiled(
    "sending a tune",
    (bench) => modifier.transcript(new SubjectLink(bench, "modifier", id)),
    once,
  );
  examination.check("serving two channels", SNTH(17), (bench) => modifier.checkTwoChannels(bench, id), once);
}

function examineSound(examination: Examination, id: number, playable: CheckOptions): void {
  const check = <T>(
    doing: string,
    judged: RuleID[],
    work: (bench: Bench, id: number) => T,
    on?: CheckOptions["on"],
  ): T | undefined => examination.check(doing, judged, (bench) => work(bench, id), { ...playable, on });
  const heard = SNTH(26, 27, 28, 29);
  const { novelty, known = [] } = examination.setting;
  if (novelty === "hardware") {
    if (known.some((rule) => heard.includes(rule))) return;
    check("holding a note", SNTH(31), (bench) => synthesizer.checkNote(bench, id, "SNTH-31"), "every");
    return;
  }
  check("timing a note and a rest", SNTH(25), synthesizer.checkHolds);
  if (!check("holding a note", [...heard, "CODE-7"], synthesizer.checkNote)) {
    examination.skip(SNTH(20), "no good note was heard");
    return;
  }
  if (examination.has("SNTH-25")) examination.skip(SNTH(20), blockedBy("SNTH-25"));
  else check("ending notes", SNTH(20), synthesizer.checkSilences);
  check("playing each note of the scale", heard, synthesizer.checkScale, "first");
  const two = (bench: Bench): void => leavingNothingLinked(bench, () => synthesizer.checkChannels(bench, id));
  // 6.0.2 unlocks the code when the first channel goes.
  if (!profileFor(examination.setting).bugs.unlocksSharedModifier) check("serving two channels", heard, two, "first");
}

export function examineSynthesizer(examination: Examination, role: Role, id: number): void {
  const linked = SNTH(1, 2, 3, 4, 7, 15, 24);
  const watched = [...linked, ...SNTH(5, 6, 8, 10, 11, 12, 23), ...(role === "modifier" ? SNTH(9, 14, 16) : [])];
  /** `work` gets a link, which must leave nothing behind. */
  const using =
    (work: (link: SubjectLink, bench: Bench) => void, synth: number = 0) =>
    (bench: Bench): void =>
      leavingNothingLinked(bench, () => {
        const link = new SubjectLink(bench, role, id, { synth });
        work(link, bench);
        return link;
      });
  examination.check(
    "linking it and disposing of it",
    linked,
    using(() => {}),
  );

  if (role === "synth") {
    const general = (bench: Bench): void => {
      const link = new SubjectLink(bench, role, id);
      for (const given of [bare(c.emptyCmd), ...GENERAL]) link.feed(given);
    };
    examination.check("sending the general commands", SNTH(21), general, { after: SNTH(4), crashRule: "SNTH-21" });
  }
  const everyCommand = using((link, bench) => {
    for (const given of [...GENERAL, ...Object.values(voices(bench)), ...OTHERS, ...TUNE]) {
      link.feed(given);
      bench.shakeHeap();
    }
    if (role === "modifier") modifier.checkPassing(bench, link);
    else link.feed(modifier.UNASSIGNED);
  });
  examination.check("sending each command", watched, everyCommand, { after: SNTH(4, 10), hangRule: "SNTH-1" });

  const playable = { after: SNTH(4, 10, 24), hangRule: "SNTH-1" } as const;
  const tune = using((link, bench) => {
    const { wave, sound } = voices(bench);
    link.play(role === "synth" ? [wave, sound, ...TUNE] : TUNE);
    // A modifier may have asked to be tickled.
    bench.wait(role === "synth" || examination.setting.novelty ? 0.1 : 2);
  }, c.squareWaveSynth);
  examination.check("playing a tune", watched, tune, { ...playable, on: role === "modifier" ? "every" : undefined });

  const extremes = using((link, bench) => {
    const { wave, sound } = voices(bench);
    for (const given of [wave, sound, ...EXTREMES]) {
      link.feed(given);
      // A synthesizer's task works with what the command left.
      if (role === "synth" && !examination.setting.novelty) bench.wait(0.02);
    }
    if (examination.has("SNTH-23")) return;
    for (let count = 0; count < MANY_NOTES; count++) link.feed(noteAt(36 + (count % 60), 20));
  });
  examination.check("sending the ends of each range, and many notes", watched, extremes, playable);
  const briefly = using((link, bench) => {
    for (const given of TUNE) link.feed(given);
    bench.wait(0.04);
  });
  examination.checkStarved("linking it", briefly, playable);

  (role === "synth" ? examineSound : examineModifier)(examination, id, playable);
  examination.check("calling SndControl before any initCmd", SNTH(18, 19), (bench) => checkControl(bench, role, id));
}

/** False only if the synthesizer says so. */
export function isAvailable(setting: BenchSetting, id: number): boolean {
  const ask = ({ system }: Bench): number =>
    system.soundManager.channels.linker.control(id, sndCommand(c.availableCmd, MARK, 0)).param1;
  return new Examination(setting, "snth").check("", [], ask, { on: "every" }) !== 0;
}

/** Nothing in a 'snth' says which it is. A synthesizer makes a sound, or holds its channel for a note. */
export function roleOf(setting: BenchSetting, id: number): Role {
  let tries = (): boolean => false;
  let holds = false;
  new Examination(setting, "snth").check("", [], (bench) => {
    tries = synthesizer.watchForSound(bench);
    const link = new SubjectLink(bench, "synth", id);
    const { wave, sound } = voices(bench);
    for (const voice of [wave, sound]) link.feed(voice);
    const replies = link.feed(noteAt(A440, 400)).map(({ cmd }) => cmd);
    const has = (...wanted: number[]): boolean => wanted.some((cmd) => replies.includes(cmd));
    holds = has(c.waitCmd, c.pauseCmd) && !has(c.freqDurationCmd, c.freqCmd);
    bench.wait(0.05);
  });
  return holds || tries() ? "synth" : "modifier";
}
