// The checks of what a synthesizer plays.

import { LINES_PER_FRAME, TICKS_PER_SECOND } from "../../../../devices/time.ts";
import { hex } from "../../../../emulator/hex.ts";
import { deviceRoutines } from "../../../../rom-shims/devices/routines.ts";
import { OSErr, ToolboxError } from "../../../../rom-shims/kernel/os-errors.ts";
import type { Signature } from "../../../../rom-shims/kernel/signature.ts";
import { commandName } from "../../../../sound-manager/command-names.ts";
import { sndCommand } from "../../../../sound-manager/commands.ts";
import * as c from "../../../../sound-manager/constants.ts";
import { originalRoutines } from "../../../../sound-manager/routines.ts";
import type { RuleID } from "../../../../sound-manager/validator/rules.ts";
import { type Flaw, flawOf, swingOf } from "../../../../sound-manager/validator/waveform.ts";
import { type Bench, CannotJudge } from "../bench.ts";
import { A440, bare, noteAt, rest, SubjectLink, voices } from "./link.ts";

const BLAME: Record<Flaw["kind"], RuleID> = { silent: "SNTH-26", signed: "SNTH-27", torn: "SNTH-28", pitch: "SNTH-29" };
/** Seconds until a command is heard, and until a release has died away. */
const [LATENCY, RELEASE] = [0.11, 0.25];
/** A hold may be off by as many seconds: a full FIFO, and a tick. */
const LEEWAY = 0.07;
const DURATION_PER_SECOND = 2000;
/** A duration that outlasts any listening. */
const HELD = 2 * DURATION_PER_SECOND;
/** Every name of a note once, over five octaves. */
const SCALE = [40, 47, 54, 61, 68, 75, 82, 89, 96, 103, 62, A440];

const hertzOf = (pitch: number): number => 440 * 2 ** ((pitch - A440) / 12);

/** Returns whether the code has reached for the hardware, or for software that does, since this call. */
export function watchForSound({ guest, watcher }: Bench): () => boolean {
  let tries = false;
  const { SoundBase } = guest.lowMemory;
  const plays: readonly Signature[] = [originalRoutines.SndNewChannel, deviceRoutines.PBWrite];
  watcher.add({
    access({ address, write }): void {
      const inBuffer = address >= SoundBase && address < SoundBase + 2 * LINES_PER_FRAME;
      if (write && (inBuffer || guest.bus.decoder.find(address)?.port)) tries = true;
    },
    calling({ signature, pc }): void {
      if (pc !== undefined && plays.includes(signature)) tries = true;
    },
  });
  return () => tries;
}

function voiced(bench: Bench, id: number): SubjectLink {
  const link = new SubjectLink(bench, "synth", id);
  const { wave, sound } = voices(bench);
  for (const given of [wave, sound]) link.channel.offer(given);
  return link;
}

function hush({ channel }: SubjectLink): void {
  for (const cmd of [c.flushCmd, c.quietCmd]) channel.immediately(bare(cmd));
}

/** Holds a note, and judges `seconds` of it. */
function judgeNote(bench: Bench, link: SubjectLink, pitch: number, seconds: number, rule?: RuleID): void {
  link.channel.offer(noteAt(pitch, HELD));
  bench.wait(LATENCY);
  const flaw = flawOf(bench.listen(seconds), hertzOf(pitch));
  if (flaw) bench.watcher.stop(rule ?? BLAME[flaw.kind], `in note ${pitch}, ${flaw.actual}`);
  hush(link);
}

/** Returns true if the note was heard, and as it should be. `rule` takes the blame for any flaw. */
export function checkNote(bench: Bench, id: number, rule?: RuleID): boolean {
  const tries = watchForSound(bench);
  const link = voiced(bench, id);
  // A task that runs only once may still get a first note out.
  bench.wait(0.05);
  link.channel.offer(noteAt(A440, HELD));
  if (!bench.hears(LATENCY + 0.05)) {
    if (!tries()) throw new CannotJudge("it never reaches for the sound hardware");
    hush(link);
    link.channel.offer(voices(bench).buffer);
    if (bench.hears(LATENCY + 0.05)) throw new CannotJudge("it plays buffers, and no notes");
    bench.watcher.stop(rule ?? "SNTH-26", `note ${A440} made no sound`);
  }
  hush(link);
  judgeNote(bench, link, A440, 0.15, rule);
  return true;
}

export function checkScale(bench: Bench, id: number): void {
  const link = voiced(bench, id);
  for (const pitch of SCALE) judgeNote(bench, link, pitch, pitch < 50 ? 0.14 : 0.07);
  bench.watcher.doing += " at full amplitude";
  link.channel.offer(sndCommand(c.ampCmd, 255));
  judgeNote(bench, link, A440, 0.07);
}

export function checkHolds(bench: Bench, id: number): void {
  const { channel } = voiced(bench, id);
  for (const given of [noteAt(A440, 600), rest(400)]) {
    const [start, due] = [bench.guest.now, given.param1 / DURATION_PER_SECOND];
    channel.offer(given);
    const ended = !channel.busy || bench.wait(2 * due, () => !channel.busy);
    const held = (bench.guest.now - start) / TICKS_PER_SECOND;
    const actual = `a ${commandName(given.cmd)} of ${due} s held the channel for ${ended ? "" : "over "}${held.toFixed(2)} s`;
    bench.demand(Math.abs(held - due) <= LEEWAY, "SNTH-25", actual);
  }
}

export function checkSilences(bench: Bench, id: number): void {
  const link = voiced(bench, id);
  const { channel } = link;
  const demandSilence = (when: string): void => {
    bench.wait(RELEASE);
    bench.demand(!bench.hears(0.05), "SNTH-20", `the note could still be heard ${RELEASE} s after ${when}`);
  };
  channel.offer(noteAt(A440, HELD));
  bench.wait(LATENCY);
  const { samples } = bench.listen(0.02);
  channel.immediately(bare(c.quietCmd));
  demandSilence("quietCmd");

  for (const given of [noteAt(A440, 200), rest(HELD)]) channel.offer(given);
  bench.wait(0.1);
  demandSilence("the start of a rest");
  // A square wave's sign shows only here. One that fills the range may rest at either end of it.
  const [level] = bench.listen(0.002).samples;
  const isSignedZero = level === 0 && swingOf([0, ...samples]) > swingOf(samples) + 16;
  bench.expect(!isSignedZero, "SNTH-27", `a rest is ${hex(level, 2)}, and silence is $80`);
  hush(link);

  if (bench.system.soundManager.profile.noteEnds(id) !== "atCommand") {
    channel.offer(noteAt(A440, 200));
    bench.wait(0.1);
    demandSilence("the end of the last note, and emptyCmd");
  }
  channel.offer(noteAt(A440, HELD));
  bench.wait(0.05);
  link.dispose();
  demandSilence("freeCmd");
}

/** Two channels may share the hardware as they like. Once both have gone, a third must have it. Returns that one. */
export function checkChannels(bench: Bench, id: number): SubjectLink {
  const first = voiced(bench, id);
  first.channel.offer(noteAt(c.kMiddleC, 400));
  try {
    const second = voiced(bench, id);
    second.channel.offer(noteAt(A440, 400));
    bench.wait(0.05);
    first.dispose();
    second.play([noteAt(A440)]);
    second.dispose();
  } catch (error) {
    if (!(error instanceof ToolboxError && error.code === OSErr.notEnoughHardwareErr)) throw error;
    first.dispose();
  }
  bench.watcher.doing = "playing on a channel that was opened after two others had gone";
  const third = voiced(bench, id);
  judgeNote(bench, third, A440, 0.07);
  return third;
}
