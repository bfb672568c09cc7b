import { TICKS_PER_SECOND } from "../../devices/time.ts";
import { hex } from "../../emulator/hex.ts";
import type { View } from "../../emulator/media/record.ts";
import { costs } from "../../rom-shims/kernel/costs.ts";
import type { Guest } from "../../rom-shims/kernel/guest.ts";
import { until, type Wait } from "../../rom-shims/kernel/waiting.ts";
import type { Toolbox } from "../../rom-shims/toolbox.ts";
import { commandName } from "../command-names.ts";
import { sndCommand } from "../commands.ts";
import * as c from "../constants.ts";
import { type OutputStream, soundMask } from "../output/output-stream.ts";
import { type SoundClock, TICKS_PER_HALF_MILLISECOND } from "../output/sound-clock.ts";
import type { Profile } from "../profile.ts";
import { type Command, SndChannel, SndCommand } from "../records.ts";
import { SndCallBack } from "../routines.ts";
import { CommandQueue } from "./command-queue.ts";
import { Countdown } from "./countdown.ts";
import { ModifierChain, named } from "./modifier-chain.ts";
import { Tickles } from "./tickles.ts";

/** How long a synthesizer that does not say may hold a channel before a wait for it is a hang: over the longest note. */
const USUAL_HOLD = 35 * TICKS_PER_SECOND;

/** Commands in a row that take no time, beyond which they are taken to have no end. Above any queue's length. */
const MAX_BURST = 40_000;

/** What keeps a channel from its next command. A synthesizer hands back `waitCmd` for `note`, and `pauseCmd` for `hold`. */
type Suspension = "note" | "hold" | "wait" | "pause" | "sync";

/** Bits of `SndChannel.flags` before 3.0, named by when they were seen. */
const FLAGS = { open: 0x01, paused: 0x04, hasData: 0x10 };
const DATA_COMMANDS = [c.waveTableCmd, c.soundCmd, c.bufferCmd];

export interface ChannelContext {
  readonly guest: Guest;
  readonly toolbox: Toolbox;
  readonly profile: Profile;
  readonly clock: SoundClock;
  readonly stream: OutputStream;
}

/** A sound channel at work: it takes commands from its queue and sends them down its chain while nothing suspends it. */
export class Channel {
  readonly record: View<typeof SndChannel>;
  readonly queue: CommandQueue;
  readonly chain: ModifierChain;
  readonly tickles: Tickles;
  /** The options given to `SndNewChannel` or `reInitCmd`. */
  init = 0;
  /** The subtype of the output device component, if not the default one. */
  device: string | undefined;
  /** Until this tick, a channel that takes no command is still getting on. */
  busyUntil = 0;
  /** Run once, when every command so far has been carried out. */
  readonly whenIdle: (() => void)[] = [];
  closed = false;

  private readonly guest: Guest;
  private readonly suspensions = new Set<Suspension>();
  private readonly wait: Countdown;
  private hasData = false;
  private freeQueue: (() => void) | undefined;
  private sync = { identifier: 0, count: 0 };
  private suspensionsBegun = 0;
  private commandsTaken = 0;
  private advancing = false;
  private owesEmptyCmd = false;

  constructor(
    private readonly context: ChannelContext,
    readonly address: number,
    /** All open channels, for `syncCmd`. */
    private readonly peers: () => Iterable<Channel>,
  ) {
    this.guest = context.guest;
    this.record = SndChannel.at(this.guest.bus, address);
    this.queue = new CommandQueue(this.record);
    this.tickles = new Tickles(this.guest, context.clock, (stub) => this.tickle(stub));
    this.chain = new ModifierChain(this.guest, this.record, this.tickles, (given, back) => this.obey(given, back));
    this.wait = new Countdown(context.clock, this.guest.bus, address + SndChannel.offsets.wait, () => {
      this.resume("note", "wait");
      this.advance();
    });
  }

  get paused(): boolean {
    return this.suspensions.has("pause");
  }

  /** Only a command from outside can move it on. */
  get stalled(): boolean {
    return (this.paused || this.suspensions.has("sync")) && !this.performing && !this.wait.running;
  }

  /** Its synthesizer is at a note, a rest or a sound. */
  get performing(): boolean {
    return this.suspensions.has("note") || this.suspensions.has("hold");
  }

  /** It has not carried out all its commands. */
  get busy(): boolean {
    return this.suspensions.size > (this.paused ? 1 : 0) || this.chain.requests.length > 0 || !this.queue.empty;
  }

  /** Sets up the record, but for the caller's `qLength` and `userInfo`. */
  open(callBack: number): void {
    const { profile, toolbox } = this.context;
    const cmdInProgress = sndCommand(c.nullCmd);
    SndChannel.write(this.guest.bus, this.address, { firstMod: 0, callBack, wait: 0, cmdInProgress, flags: 0 });
    if (profile.faults.clearsUserInfo) this.record.userInfo = 0;
    if (profile.allocatesQueue && this.record.qLength > c.stdQLength) this.freeQueue = this.queue.extend(toolbox);
    this.queue.flush();
    this.showFlags();
  }

  /** The wait for `done`; `waiting` names the routine and what it waits for. */
  until(waiting: string, done: () => boolean): Wait {
    const { guest } = this;
    const progress = (): number => (guest.now < this.busyUntil || this.wait.running ? guest.now : this.commandsTaken);
    let where = `the channel at ${hex(this.address)}`;
    if (this.paused) where += ", which is paused";
    else if (this.suspensions.has("sync")) where += ", which awaits a syncCmd";
    return until(`${waiting} in ${where}`, () => this.closed || done(), progress);
  }

  /** Queues a command, unless the queue is full. */
  offer(given: Command): boolean {
    return this.guest.masked(soundMask(this.guest), () => {
      if (this.queue.full) return false;
      this.queue.put(given);
      if (this.suspensions.size === 0) this.context.clock.atomically(() => this.advance());
      return true;
    });
  }

  /** Carries out a command now, whatever suspends the queue. With `stub`, the command starts there. */
  immediately(given: Command, stub?: number): void {
    this.context.clock.atomically(() => {
      const { requests } = this.chain;
      const [owed, begun] = [requests.length, this.suspensionsBegun];
      const send = (): void => this.send(given, stub);
      // The books promise only these two that memory may be moved.
      if (given.cmd === c.initCmd || given.cmd === c.freeCmd) send();
      else this.guest.asInterrupt(send);
      this.burst(() => {
        if (requests.length <= owed) return false;
        if (this.context.profile.runsCommands && this.suspensionsBegun !== begun) return false;
        this.chain.requestNext();
        return true;
      });
      this.advance();
    });
  }

  /** Holds the queue for the synthesizer, as a `pauseCmd` that it hands back does. */
  hold(): void {
    this.suspend("hold");
  }

  /** Ends that hold, as of `time`. */
  release(time: number = this.context.clock.time): void {
    this.context.clock.atomically(() => {
      this.resume("hold");
      this.advance();
    }, time);
  }

  close(): void {
    this.closed = true;
    this.wait.stop();
    this.tickles.close();
    this.freeQueue?.();
    for (const action of this.whenIdle.splice(0)) action();
  }

  private advance(): void {
    if (this.advancing) return;
    this.advancing = true;
    try {
      this.burst(() => this.step());
    } finally {
      this.advancing = false;
    }
    if (!this.closed && !this.busy) for (const action of this.whenIdle.splice(0)) action();
  }

  /** Does the next thing that there is to do, if any. */
  private step(): boolean {
    const { chain, queue } = this;
    if (this.closed) return false;
    if (!this.wait.running && this.record.wait > 0) this.suspendFor("wait", this.record.wait);
    const free = this.suspensions.size === 0;
    // Apple's 3.0 has no modifiers. Here it lets each added command finish, which the earlier versions do not.
    if (chain.requests.length > 0 && (free || !this.context.profile.runsCommands)) {
      this.commandsTaken++;
      chain.requestNext();
    } else if (free && !queue.empty) {
      if (!queue.intact)
        throw this.guest.crash(`the queue of the channel at ${hex(this.address)} has been overwritten`);
      this.commandsTaken++;
      const next = queue.take();
      if (this.context.profile.showsCommand) SndCommand.write(this.guest.bus, this.record.cmdInProgress.address, next);
      this.send(next);
    } else if (free && this.owesEmptyCmd) {
      this.owesEmptyCmd = false;
      chain.send(sndCommand(c.emptyCmd));
    } else {
      return false;
    }
    return true;
  }

  private burst(step: () => boolean): void {
    this.guest.asInterrupt(() => {
      for (let count = 0; step(); count++) {
        if (count < MAX_BURST) continue;
        const cause = "a modifier keeps returning TRUE, or a callback keeps queueing itself";
        throw this.guest.hang(`the channel at ${hex(this.address)} has commands without end: ${cause}`);
      }
    });
  }

  private send(given: Command, stub?: number): void {
    const { guest } = this;
    if (guest.trace.on) guest.trace.emit({ kind: "command", channel: this.address, ...named(given) });
    guest.pay(costs.step);
    this.chain.send(given, stub);
  }

  private obey(given: Command, handedBack: boolean): void {
    const { guest, record } = this;
    const { profile, clock, stream } = this.context;
    if (!this.hasData && DATA_COMMANDS.includes(given.cmd)) {
      this.hasData = true;
      this.showFlags();
    }
    switch (given.cmd) {
      case c.quietCmd:
        if (!handedBack) this.resume("note", "hold", "sync");
        if (!handedBack && profile.quietEndsWait) this.resume("wait");
        break;
      case c.flushCmd:
        this.queue.flush();
        this.chain.requests.length = 0;
        break;
      case c.reInitCmd:
        this.init = given.param2;
        break;
      case c.waitCmd:
        this.suspendFor(handedBack ? "note" : "wait", clock.durationOf(given.param1));
        break;
      case c.pauseCmd:
        this.suspend(handedBack ? "hold" : "pause");
        if (handedBack) this.busyUntil = Math.max(this.busyUntil, guest.now + USUAL_HOLD);
        break;
      case c.resumeCmd:
        // An application's resumeCmd and a synthesizer's look alike, but the queue needs both, so the order is moot.
        if (handedBack) this.resume("hold", "note");
        else this.resume(this.paused ? "pause" : "hold");
        break;
      case c.callBackCmd:
        if (record.firstMod === 0 && !profile.runsCommands) break;
        if (record.callBack !== 0)
          stream.meanwhile(() => guest.call(SndCallBack, record.callBack, this.address, given));
        break;
      case c.syncCmd:
        this.synchronize(given.param2, given.param1);
        break;
      case c.howOftenCmd:
      case c.wakeUpCmd:
        this.setTickles(given);
        break;
    }
  }

  private suspend(reason: Suspension): void {
    // A synthesizer is at one thing at a time.
    if (reason === "hold") this.resume("note");
    this.suspensions.add(reason);
    this.suspensionsBegun++;
    if (reason === "hold" || reason === "pause") this.showFlags();
  }

  /** There is one count, so a new wait takes the place of the old, unless that would cut a note short. */
  private suspendFor(reason: "note" | "wait", halfMilliseconds: number): void {
    const end = this.context.clock.time + halfMilliseconds * TICKS_PER_HALF_MILLISECOND;
    if (reason === "wait" && this.suspensions.has("note") && end <= this.busyUntil) return;
    this.suspensions.delete("note");
    this.suspensions.delete("wait");
    if (reason === "note") this.resume("hold");
    this.suspend(reason);
    if (halfMilliseconds === 0) this.resume(reason);
    else this.wait.start(halfMilliseconds);
    this.busyUntil = Math.max(this.busyUntil, end);
  }

  private resume(...reasons: Suspension[]): void {
    for (const reason of reasons) {
      if (!this.suspensions.delete(reason)) continue;
      this.owesEmptyCmd = true;
      if (reason === "note" || reason === "hold") this.busyUntil = 0;
      if (reason === "note" || reason === "wait") {
        this.wait.stop();
        this.record.wait = 0;
      } else {
        this.showFlags();
      }
    }
  }

  private showFlags(): void {
    if (this.context.profile.runsCommands) return;
    const paused = this.paused || this.suspensions.has("hold");
    // The other bits are the synthesizer's.
    const others = this.record.flags & ~FLAGS.paused;
    this.record.flags = others | FLAGS.open | (paused ? FLAGS.paused : 0) | (this.hasData ? FLAGS.hasData : 0);
  }

  /** Every arrival lowers the count of all channels that wait on the identifier, its own included (BUG-4). */
  private synchronize(identifier: number, count: number): void {
    this.sync = { identifier, count };
    this.suspend("sync");
    const group = [...this.peers()].filter(
      (peer) => peer.suspensions.has("sync") && peer.sync.identifier === identifier,
    );
    const released = group.filter((peer) => --peer.sync.count <= 0);
    for (const peer of released) peer.resume("sync");
    if (this.context.profile.faults.syncWakesNobody) return;
    for (const peer of released.reverse()) if (peer !== this) peer.advance();
  }

  private setTickles({ cmd, param1, param2 }: Command): void {
    const stub = param2 >>> 0;
    if (!this.chain.stubs().includes(stub)) {
      throw this.guest.crash(`${commandName(cmd)} names ${hex(stub)}, which is no modifier stub of its channel`);
    }
    const period = param1 & 0xffff;
    if (cmd === c.howOftenCmd) this.tickles.set(stub, period, period);
    else this.tickles.set(stub, Math.max(1, period), 0);
  }

  private tickle(stub: number): void {
    if (stub === this.chain.synthesizer) this.resume("hold", "note");
    else this.resume("pause");
    this.immediately(sndCommand(c.tickleCmd), stub);
  }
}
