// A machine as the command sees it: it can be run, heard and summed up, and its parts stay out of reach.

import type { InputJack } from "../../devices/input-jack.ts";
import { TICKS_PER_SECOND } from "../../devices/time.ts";
import { explainSilence } from "../../emulator/debug/inspection.ts";
import type { GuestError } from "../../emulator/errors.ts";
import { Machine, type MachineOptions } from "../../emulator/machine.ts";
import type { Memory } from "../../emulator/memory.ts";
import type { Model } from "../../emulator/models/model.ts";
import type { Taps } from "../../emulator/taps/taps.ts";
import type { Trace } from "../../emulator/trace/trace.ts";
import { Loop } from "../../rom-shims/kernel/loop.ts";
import { type Debuggee, debuggeeOf } from "./debug/debuggee.ts";
import { Listener, type ListenerOptions } from "./heard.ts";
import type { Mac } from "./mac.ts";
import { describeMachine } from "./play/play-sound.ts";
import { cutAfter, drain, playUntil, type Steps, stepUntil, TimeUp } from "./play/stage.ts";
import { type Summary, summarizeFromNow } from "./summary.ts";
import type { AttendedApplication } from "./user/application.ts";

export class Desk {
  readonly model: Model;
  /** Such as "Macintosh II, Sound Manager 3.0". */
  readonly name: string;
  readonly hasInputCard: boolean;
  readonly microphone: InputJack;
  readonly midi: Machine["midi"];
  readonly taps: Taps;
  readonly trace: Trace;
  /** Reading takes no time and disturbs no chip. */
  readonly memory: Memory;
  /** The figures since the machine was put on the desk. */
  readonly summary: () => Summary;

  protected constructor(
    /** For the host's own tools, and never for `bin/`. */
    readonly machine: Machine,
    private readonly loop: Loop,
    private readonly soundManager: string | null,
  ) {
    this.model = machine.model;
    this.name = describeMachine(machine.model, soundManager);
    this.hasInputCard = machine.hasInputCard;
    this.microphone = machine.microphone;
    this.midi = machine.midi;
    this.taps = machine.taps;
    this.trace = machine.trace;
    this.memory = machine.bus.debug;
    this.summary = summarizeFromNow(machine, soundManager);
  }

  /** A ROM image at reset, with no system. */
  static bare(options: MachineOptions): Desk {
    const machine = new Machine(options);
    return new Desk(machine, new Loop(machine), null);
  }

  /** Ticks since power-on. */
  get now(): number {
    return this.machine.clock.now;
  }

  get seconds(): number {
    return this.now / TICKS_PER_SECOND;
  }

  /** How many samples the hardware holds ahead of the converter. */
  get bufferCapacity(): number {
    return this.machine.inspect().capacity;
  }

  /** Runs the machine until `done`, which it returns, or for `seconds`. */
  until(done: () => boolean, seconds: number = Infinity): Steps<boolean> {
    return stepUntil(this.machine, this.loop, done, seconds);
  }

  /** Collects all that comes out from now on. */
  listener(options: Omit<ListenerOptions, "soundManager">): Listener {
    return new Listener(this.machine, { ...options, soundManager: this.soundManager ?? undefined });
  }

  /** For GDB and the profiler. */
  get debuggee(): Debuggee {
    return { machine: this.machine, loop: this.loop };
  }

  /** Empty unless nothing has been heard since power-on. */
  silentBecause(): string[] {
    return explainSilence(this.machine.inspect());
  }
}

/** A machine that has started up with its system. */
export class MacDesk extends Desk {
  private readonly samplesAtStart: number;
  private timeUp = false;

  constructor(readonly mac: Mac) {
    super(mac.machine, mac.system.loop, mac.soundManager);
    this.samplesAtStart = mac.machine.inspect().samplesWritten;
  }

  /** Whether the Sound Manager has anything left to play. */
  get sounding(): boolean {
    return this.mac.system.soundManager.busy;
  }

  /** `until`, for a host that has called the Toolbox itself and has no application. */
  waitFor(done: () => boolean): Steps<boolean> {
    return playUntil(this.mac, done, Infinity);
  }

  /** Lets the last samples out, unless the time is up. */
  *drain(): Steps {
    if (!this.timeUp) yield* drain(this.mac);
  }

  /** Calls `work`, and stops the machine for good, wherever it is, when `seconds` have passed. */
  async within(seconds: number, work: () => Promise<void>): Promise<"done" | "time up"> {
    const cancel = cutAfter(this.mac, seconds);
    try {
      await work();
      return "done";
    } catch (error) {
      if (!(error instanceof TimeUp)) throw error;
      this.timeUp = true;
      return "time up";
    } finally {
      cancel();
    }
  }

  start(...launch: Parameters<Mac["start"]>): AttendedApplication {
    return this.mac.start(...launch) as AttendedApplication;
  }

  /** Such as `TickCount ($A975) at $00012344`. */
  lastCall(): string {
    const { traps } = this.mac.system.guest;
    const call = traps.history.findLast(({ pc }) => pc !== undefined);
    return call ? traps.describe(call) : "none";
  }

  /** How often each trap was called that would only have changed pixels. */
  unseenCalls(): Record<string, number> {
    return Object.fromEntries(this.mac.system.guest.traps.unseenCalls);
  }

  /** Hands over the line that an application has begun to draw. */
  flushText(): void {
    this.mac.system.toolbox.console.flush();
  }

  /** An error with the registers and the last instructions and traps attached. */
  crash(message: string): GuestError {
    return this.mac.system.guest.crash(message);
  }

  override get debuggee(): Debuggee {
    return debuggeeOf(this.mac);
  }

  override silentBecause(): string[] {
    const hardware = super.silentBecause();
    const unfed = hardware.length > 0 && this.machine.inspect().samplesWritten === this.samplesAtStart;
    return unfed ? ["nothing was queued for the hardware"] : hardware;
  }
}
