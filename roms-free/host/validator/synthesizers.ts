// The checks of a 'snth': a synthesizer or a modifier.

import { LINES_PER_FRAME } from "../../../devices/time.ts";
import { hex } from "../../../emulator/hex.ts";
import { ONE } from "../../../emulator/media/fixed.ts";
import { deviceRoutines } from "../../../rom-shims/devices/routines.ts";
import type { Signature } from "../../../rom-shims/kernel/signature.ts";
import { memoryRoutines } from "../../../rom-shims/memory/routines.ts";
import { type Block, stripAddress } from "../../../rom-shims/memory/zone.ts";
import type { Channel } from "../../../sound-manager/channels/channel.ts";
import { callStub, command } from "../../../sound-manager/channels/modifier-chain.ts";
import { commandName } from "../../../sound-manager/command-names.ts";
import * as c from "../../../sound-manager/constants.ts";
import { type Command, SoundHeader } from "../../../sound-manager/records.ts";
import { originalRoutines } from "../../../sound-manager/routines.ts";
import { rules } from "../../../sound-manager/validator/rules.ts";
import { type Bench, CannotJudge } from "./bench.ts";
import { Examination, type Setting } from "./examination.ts";

export type Role = "synth" | "modifier";

/** No book gives this number a meaning. */
const UNASSIGNED = command(0x1e61, 0x1234, 0x12345678);
const MARK = 0x5a5a;
const A440 = 69;
const { NewPtr, NewHandle, PtrToHand, HandToHand } = memoryRoutines;
const ALLOCATING: readonly Signature[] = [NewPtr, NewHandle, PtrToHand, HandToHand];

const note = (pitch: number, duration: number = 100): Command => command(c.freqDurationCmd, duration, pitch);
const GENERAL = [
  ...[note(c.kMiddleC), command(c.restCmd, 40), command(c.ampCmd, 128), command(c.freqCmd, 0, A440), note(1, 1)],
  ...[note(0x7f00007f), command(c.flushCmd), command(c.quietCmd)],
];
const TUNE = [note(60), command(c.ampCmd, 200), note(64), command(c.restCmd, 40), note(67), command(c.quietCmd)];
const OTHER_TUNE = [note(41, 300), command(c.ampCmd, 30), note(90, 20), note(52, 64), note(33), note(75, 6)];

/** A channel with the subject linked to it. */
class Link {
  readonly channel: Channel;
  readonly stub: number;

  /** A modifier goes in front of the built-in synthesizer `synth`, or of none. */
  constructor(
    private readonly bench: Bench,
    role: Role,
    id: number,
    { synth = 0, init = 0 }: { synth?: number; init?: number } = {},
  ) {
    const { channels } = bench.system.soundManager;
    this.channel = bench.guest.finish(channels.open(0, role === "synth" ? id : synth, role === "synth" ? init : 0, 0));
    if (role === "modifier") bench.guest.finish(channels.addModifier(this.channel, 0, id, init));
    [this.stub] = this.channel.chain.stubs();
    bench.shakeHeap();
  }

  /** Hands the subject one command, and then asks for more as long as it has some. No time is waited out. */
  feed(given: Command): Command[] {
    const { guest, system } = this.bench;
    const output: Command[] = [];
    for (let next: Command | undefined = given; next; ) {
      const current: Command = next;
      const reply = system.soundManager.context.clock.atomically(() =>
        guest.asInterrupt(() => callStub(guest, this.channel.address, this.stub, current)),
      );
      output.push(reply.command);
      next = reply.hasMore ? command(c.requestNextCmd, output.length) : undefined;
    }
    return output;
  }

  /** Plays commands through the Sound Manager, for a second at most. */
  play(commands: readonly Command[]): void {
    for (const given of commands) this.channel.offer(given);
    this.bench.wait(1, () => !this.channel.busy);
  }

  dispose(): void {
    this.bench.guest.finish(this.bench.system.soundManager.channels.dispose(this.channel, true));
  }
}

/** A voice for whichever kind of synthesizer takes it. */
function voices(bench: Bench): { wave: Command; sound: Command; buffer: Command } {
  const samples = Uint8Array.from({ length: 512 }, (_, index) => 4 * index);
  const header = bench.newPtr(SoundHeader.size + samples.length);
  const { length } = samples;
  SoundHeader.write(bench.memory, header, {
    length,
    sampleRate: c.rate22khz,
    loopEnd: length - 1,
    baseFrequency: c.kMiddleC,
  });
  bench.guest.bus.store(header + SoundHeader.size, samples);
  return {
    wave: command(c.waveTableCmd, length, header + SoundHeader.size),
    sound: command(c.soundCmd, 0, header),
    buffer: command(c.bufferCmd, 0, header),
  };
}

/** Runs `work`, which links the subject and disposes of it, and then looks for what has been left behind. */
function leavingNothing(bench: Bench, work: () => Link): void {
  const { watcher, toolbox, guest } = bench;
  const taken = new Map<number, { size: number; pc: number }>();
  let latest: Block | undefined;
  let code: Block | undefined;
  toolbox.memory.watchers.push({
    allocated(block: Block): void {
      latest = block;
    },
    freed: ({ handle, address }) => taken.delete(handle || address),
  });
  watcher.add({
    entered(frame): void {
      if (frame.instructions === 0 && frame.is68k && frame.name === "initCmd") code = watcher.heap.at(frame.address);
    },
    called({ signature, pc }, result): void {
      if (pc === undefined || result !== 0 || !latest || !ALLOCATING.includes(signature)) return;
      taken.set(latest.handle || latest.address, { size: latest.size, pc });
    },
  });
  const queues = { "a VBL task": toolbox.vbl, "a Time Manager task": toolbox.time };
  const before = Object.values(queues).flatMap((queue) => queue.installed());

  work().dispose();
  watcher.doing = "after SndDisposeChannel";
  for (const [what, queue] of Object.entries(queues)) {
    bench.demand(
      queue.installed().every((task) => before.includes(task)),
      "SNTH-24",
      `${what} is still installed`,
    );
  }
  for (const table of ["Lvl1DT", "Via2DT"] as const) {
    for (let entry = 0; entry < 8; entry++) {
      const handler = stripAddress(guest.lowMemory[table](entry));
      if (!code || handler < code.address || handler >= code.end) continue;
      watcher.stop("SNTH-24", `entry ${entry} of ${table} still leads here`, { pc: handler });
    }
  }
  for (const { size, pc } of taken.values())
    watcher.report("SNTH-7", `the ${size} bytes that were allocated here remain`, { pc });
  bench.wait(0.05);
}

function checkControl(bench: Bench, role: Role, id: number): void {
  const { linker } = bench.system.soundManager.channels;
  const { param1 } = linker.control(id, command(c.availableCmd, MARK, 0));
  const { param2 } = linker.control(id, command(c.versionCmd, 0, MARK));
  // A modifier may take these for commands that it does not handle.
  const unanswered = role === "modifier" && param1 === MARK;
  bench.expect(unanswered || param1 === 0 || param1 === 1, "SNTH-19", `availableCmd left ${hex(param1, 4)} in param1`);
  bench.expect(role === "modifier" || param2 !== MARK, "SNTH-19", "versionCmd left param2 as it was");
}

function checkUnknownCommand(bench: Bench, link: Link, role: Role): void {
  const output = link.feed(UNASSIGNED);
  if (role === "synth") return;
  const [{ cmd, param1, param2 }] = output;
  const unchanged = cmd === UNASSIGNED.cmd && param1 === UNASSIGNED.param1 && param2 === UNASSIGNED.param2;
  bench.expect(output.length === 1, "SNTH-9", `it returned TRUE for ${commandName(UNASSIGNED.cmd)}`);
  bench.expect(
    unchanged,
    "SNTH-9",
    `it changed ${commandName(UNASSIGNED.cmd)} into ${commandName(cmd)}, ${param1}, ${hex(param2)}`,
  );
}

function checkTwoChannels(bench: Bench, id: number): void {
  const heard = (link: Link, meanwhile: (step: number) => unknown = () => {}): string =>
    JSON.stringify(
      TUNE.flatMap((given, step) => {
        meanwhile(step);
        return link.feed(given).map((sent) => (sent.param2 === link.stub ? { ...sent, param2: 0 } : sent));
      }),
    );
  const [alone, again] = [0, 1].map(() => {
    const link = new Link(bench, "modifier", id, { init: 2 });
    const output = heard(link);
    link.dispose();
    bench.wait(0.11);
    return output;
  });
  if (alone !== again) throw new CannotJudge("the modifier does not do the same twice, even alone");
  const [first, second] = [2, 4].map((init) => new Link(bench, "modifier", id, { init }));
  const inCompany = heard(first, (step) => second.feed(OTHER_TUNE[step]));
  bench.demand(inCompany === alone, "SNTH-17", "one channel's commands came out otherwise than when it was alone");
  second.dispose();
  bench.watcher.doing = "after one of two channels was disposed of";
  // Under 6.0.2 the code is unlocked now, and that is the application's to prevent.
  if (!bench.system.soundManager.profile.bugs.unlocksSharedModifier) heard(first);
}

function checkQuiet(bench: Bench, id: number): void {
  const link = new Link(bench, "synth", id);
  const { wave, sound } = voices(bench);
  for (const given of [wave, sound, note(A440, 4000)]) link.channel.offer(given);
  if (!bench.hears(0.2)) throw new CannotJudge("a note made no sound on this machine");
  link.channel.immediately(command(c.quietCmd));
  bench.wait(0.25);
  bench.expect(!bench.hears(0.05), "SNTH-20", "the note could still be heard 0.25 s later");
}

export function examineSynthesizer(examination: Examination, role: Role, id: number): void {
  const linked = rules("SNTH", 1, 2, 3, 4, 7, 15, 24);
  examination.check("linking it and disposing of it", linked, (bench) =>
    leavingNothing(bench, () => new Link(bench, role, id)),
  );

  const options = { after: rules("SNTH", 4), hangRule: "SNTH-1" } as const;
  const watched = [
    ...linked,
    ...rules("SNTH", 5, 6, 8, 10, 11, 12, 23),
    ...(role === "modifier" ? rules("SNTH", 9, 14, 16) : []),
  ];
  if (role === "synth") {
    const general = (bench: Bench): void => {
      const link = new Link(bench, role, id);
      for (const given of [command(c.emptyCmd), ...GENERAL]) link.feed(given);
    };
    examination.check("sending the general commands", ["SNTH-21"], general, {
      after: options.after,
      crashRule: "SNTH-21",
    });
  }
  const everyCommand = (bench: Bench): Link => {
    const link = new Link(bench, role, id);
    const others = [
      command(c.timbreCmd, 100),
      command(c.rateCmd, 0, ONE),
      command(c.waitCmd, 10),
      command(c.callBackCmd),
      command(c.syncCmd, 1, 1),
    ];
    for (const given of [
      ...GENERAL,
      ...Object.values(voices(bench)),
      ...others,
      command(c.pauseCmd),
      command(c.resumeCmd),
      ...TUNE,
    ]) {
      link.feed(given);
      bench.shakeHeap();
    }
    checkUnknownCommand(bench, link, role);
    return link;
  };
  examination.check("sending each command", watched, (bench) => leavingNothing(bench, () => everyCommand(bench)), {
    ...options,
    after: rules("SNTH", 4, 10),
  });

  const tune = (bench: Bench): Link => {
    const link = new Link(bench, role, id, { synth: c.squareWaveSynth });
    link.play(role === "synth" ? [voices(bench).wave, voices(bench).sound, ...TUNE] : TUNE);
    // A modifier may have asked to be tickled.
    bench.wait(role === "synth" ? 0.2 : 2);
    return link;
  };
  const playable = { ...options, after: rules("SNTH", 4, 10, 24) };
  examination.check("playing a tune", watched, (bench) => leavingNothing(bench, () => tune(bench)), playable);
  if (role === "synth")
    examination.check("sending quietCmd during a note", ["SNTH-20"], (bench) => checkQuiet(bench, id), playable);
  else examination.check("serving two channels", ["SNTH-17"], (bench) => checkTwoChannels(bench, id), playable);
  examination.check("calling SndControl before any initCmd", rules("SNTH", 18, 19), (bench) =>
    checkControl(bench, role, id),
  );
}

/** Nothing in a 'snth' says which it is. A synthesizer makes a sound, or holds its channel for a note. */
export function roleOf(setting: Setting, id: number): Role {
  let role: Role = "modifier";
  new Examination(setting, "snth").check("", [], (bench) => {
    const { guest, watcher } = bench;
    const { SoundBase } = guest.lowMemory;
    const plays: readonly Signature[] = [originalRoutines.SndNewChannel, deviceRoutines.PBWrite];
    watcher.add({
      access({ address, write }): void {
        const inBuffer = address >= SoundBase && address < SoundBase + 2 * LINES_PER_FRAME;
        if (write && (inBuffer || guest.bus.decoder.find(address)?.port)) role = "synth";
      },
      calling({ signature, pc }): void {
        if (pc !== undefined && plays.includes(signature)) role = "synth";
      },
    });
    const link = new Link(bench, "synth", id);
    const { wave, sound } = voices(bench);
    const replies = [wave, sound, note(A440, 400)].map((given) => link.feed(given))[2].map(({ cmd }) => cmd);
    const holds = replies.includes(c.waitCmd) || replies.includes(c.pauseCmd);
    if (holds && !replies.includes(c.freqDurationCmd) && !replies.includes(c.freqCmd)) role = "synth";
    bench.wait(0.05);
  });
  return role;
}
