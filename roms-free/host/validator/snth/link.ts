// A 'snth' on a channel, and the commands that it is given.

import { stripAddress } from "../../../../rom-shims/memory/zone.ts";
import type { Channel } from "../../../../sound-manager/channels/channel.ts";
import { callStub } from "../../../../sound-manager/channels/modifier-chain.ts";
import { sndCommand } from "../../../../sound-manager/commands.ts";
import * as c from "../../../../sound-manager/constants.ts";
import { type Command, SoundHeader } from "../../../../sound-manager/records.ts";
import type { Bench } from "../bench.ts";
import { keepAccounts } from "../heap-trials.ts";

export type Role = "synth" | "modifier";

/** Under Apple's Sound Manager, parameters that a command does not use hold whatever was there. */
const [RUBBISH1, RUBBISH2] = [0x7bad, 0x7badf00d];
export const A440 = 69;
/** The longest duration, in half milliseconds. */
export const LONGEST = 0x7fff;
/** Middle C, within 2 cents. */
const VOICE_PERIOD = 85;
const TABLE_SIZE = 512;
const VIA_INTERRUPTS = 8;

export const noteAt = (pitch: number, duration: number = 100): Command =>
  sndCommand(c.freqDurationCmd, duration, pitch);
export const rest = (duration: number): Command => sndCommand(c.restCmd, duration, RUBBISH2);
export const bare = (cmd: number): Command => sndCommand(cmd, RUBBISH1, RUBBISH2);

export const TUNE = [noteAt(60), sndCommand(c.ampCmd, 200), noteAt(64), rest(40), noteAt(67), bare(c.quietCmd)];

/** A channel with the subject linked to it. */
export class SubjectLink {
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
  feed(given: Command, beforeEachCall?: () => unknown): Command[] {
    const { guest, system } = this.bench;
    const output: Command[] = [];
    for (let next: Command | undefined = given; next; ) {
      const current: Command = next;
      beforeEachCall?.();
      const reply = system.soundManager.context.clock.atomically(() =>
        guest.asInterrupt(() => callStub(guest, this.channel.address, this.stub, current)),
      );
      output.push(reply.command);
      next = reply.hasMore ? sndCommand(c.requestNextCmd, output.length, RUBBISH2) : undefined;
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

/** A voice for whichever kind of synthesizer takes it: a sine. */
export function voices(bench: Bench): { wave: Command; sound: Command; buffer: Command } {
  const sine = (length: number, period: number): Uint8Array =>
    Uint8Array.from({ length }, (_, at) => Math.round(128 + 100 * Math.sin((2 * Math.PI * at) / period)));
  const length = 40 * VOICE_PERIOD;
  const header = bench.newPtr(SoundHeader.size + length);
  SoundHeader.write(bench.memory, header, {
    length,
    sampleRate: c.rate22khz,
    loopEnd: length - VOICE_PERIOD,
    loopStart: VOICE_PERIOD,
    baseFrequency: c.kMiddleC,
  });
  bench.guest.bus.store(header + SoundHeader.size, sine(length, VOICE_PERIOD));
  return {
    wave: sndCommand(c.waveTableCmd, TABLE_SIZE, bench.newPtr(sine(TABLE_SIZE, TABLE_SIZE))),
    sound: sndCommand(c.soundCmd, 0, header),
    buffer: sndCommand(c.bufferCmd, 0, header),
  };
}

/** Runs `work`, which links the subject, disposes of that link, and then looks for what has been left behind. */
export function leavingNothingLinked(bench: Bench, work: () => SubjectLink): void {
  const { watcher, guest } = bench;
  let code: { address: number; end: number } | undefined;
  watcher.add({
    entered(frame): void {
      if (frame.is68k && frame.name === "initCmd") code = watcher.heap.at(frame.address);
    },
  });
  const settle = keepAccounts(bench);

  work().dispose();
  watcher.doing = "after SndDisposeChannel";
  for (const table of ["Lvl1DT", "Via2DT"] as const) {
    for (let entry = 0; entry < VIA_INTERRUPTS; entry++) {
      const handler = stripAddress(guest.lowMemory[table](entry));
      if (!code || handler < code.address || handler >= code.end) continue;
      watcher.stop("SNTH-24", `entry ${entry} of ${table} still leads here`, { pc: handler });
    }
  }
  settle({ memory: "SNTH-7", tasks: "SNTH-24" });
  bench.wait(0.05);
}
