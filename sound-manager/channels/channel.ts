import { TICKS_PER_SECOND } from "../../devices/time.ts";
import { hex } from "../../emulator/hex.ts";
import type { View } from "../../emulator/media/record.ts";
import { costs } from "../../rom-shims/kernel/costs.ts";
import type { Guest } from "../../rom-shims/kernel/guest.ts";
import { until, type Wait } from "../../rom-shims/kernel/waiting.ts";
import type { Toolbox } from "../../rom-shims/toolbox.ts";
import { commandName } from "../command-names.ts";
import * as c from "../constants.ts";
import { SOUND_MASK } from "../output/output-stream.ts";
import { type SoundClock, TICKS_PER_HALF_MILLISECOND, type Timer } from "../output/sound-clock.ts";
import type { Profile } from "../profiles.ts";
import { type Command, ModifierStub, SndChannel, SndCommand } from "../records.ts";
import { SndCallBack } from "../routines.ts";
import { CommandQueue } from "./command-queue.ts";
import { command, ModifierChain } from "./modifier-chain.ts";

/** How long a synthesizer that does not say may hold a channel before a wait for it is a hang: over the longest note. */
const USUAL_HOLD = 35 * TICKS_PER_SECOND;

/** Commands in a row that take no time, beyond which they are taken to have no end. Above any queue's length. */
const MAX_BURST = 40_000;

/** What keeps a channel from taking its next command. `hold` is the synthesizer's, the others come from commands. */
type Suspension = "hold" | "wait" | "pause" | "sync";

export interface ChannelContext {
  readonly guest: Guest;
  readonly toolbox: Toolbox;
  readonly profile: Profile;
  readonly clock: SoundClock;
}

/** A sound channel at work: it takes commands from its queue and sends them down its chain while nothing suspends it. */
export class Channel {
  readonly record: View<typeof SndChannel>;
  readonly queue: CommandQueue;
  readonly chain: ModifierChain;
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
  private readonly suspensions = new Map<Suspension, Timer | undefined>();
  private readonly tickles = new Map<number, Timer>();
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
    this.chain = new ModifierChain(this.guest, this.record, (given, handedBack) => this.obey(given, handedBack));
  }

  get paused(): boolean {
    return this.suspensions.has("pause");
  }

  get busy(): boolean {
    return this.suspensions.size > (this.paused ? 1 : 0) || this.chain.requests.length > 0 || !this.queue.empty;
  }

  /** The wait for `done`; `waiting` names the routine and what it waits for. */
  until(waiting: string, done: () => boolean): Wait {
    const { guest } = this;
    const progress = (): number => (guest.now < this.busyUntil ? guest.now : this.commandsTaken);
    const state = this.paused ? ", which is paused" : this.suspensions.has("sync") ? ", which awaits a syncCmd" : "";
    return until(`${waiting} in the channel at ${hex(this.address)}${state}`, () => this.closed || done(), progress);
  }

  /** Queues a command, unless the queue is full. */
  offer(given: Command): boolean {
    return this.guest.masked(SOUND_MASK, () => {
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
        if (requests.length <= owed || this.suspensionsBegun !== begun) return false;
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

  cancelTickles(stub: number): void {
    this.context.clock.cancel(this.tickles.get(stub));
    this.tickles.delete(stub);
  }

  close(): void {
    this.closed = true;
    for (const timer of [...this.suspensions.values(), ...this.tickles.values()]) this.context.clock.cancel(timer);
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
    const free = this.suspensions.size === 0;
    if (free && (chain.requests.length > 0 || !queue.empty)) {
      if (!queue.sound) throw this.guest.crash(`the queue of the channel at ${hex(this.address)} has been overwritten`);
      this.owesEmptyCmd = false;
      this.commandsTaken++;
      if (chain.requests.length > 0) chain.requestNext();
      else this.send(queue.take());
      return true;
    }
    if (!this.owesEmptyCmd || this.suspensions.has("hold") || chain.synthesizer === 0) return false;
    this.owesEmptyCmd = false;
    chain.send(command(c.emptyCmd), chain.synthesizer);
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
    if (guest.trace.on) {
      const { cmd, param1, param2 } = given;
      guest.trace.emit({ kind: "command", channel: this.address, name: commandName(cmd), param1, param2 });
    }
    guest.pay(costs.step);
    SndCommand.write(guest.bus, this.record.cmdInProgress.address, given);
    this.chain.send(given, stub);
  }

  private obey(given: Command, handedBack: boolean): void {
    const { guest, record } = this;
    switch (given.cmd) {
      case c.quietCmd:
        if (!handedBack) this.resume("hold", "wait", "sync");
        break;
      case c.flushCmd:
        this.queue.flush();
        this.chain.requests.length = 0;
        break;
      case c.reInitCmd:
        this.init = given.param2;
        break;
      case c.waitCmd:
        this.suspendFor(handedBack ? "hold" : "wait", given.param1);
        break;
      case c.pauseCmd:
        this.suspend(handedBack ? "hold" : "pause");
        if (handedBack) this.busyUntil = Math.max(this.busyUntil, guest.now + USUAL_HOLD);
        break;
      case c.resumeCmd:
        // An application's resumeCmd and a synthesizer's look alike, but the queue needs both, so the order is moot.
        if (this.paused && !handedBack) this.resume("pause");
        else this.resume("hold", "wait");
        break;
      case c.callBackCmd:
        if (record.callBack !== 0) guest.call(SndCallBack, record.callBack, this.address, given);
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

  private suspend(reason: Suspension, timer?: Timer): void {
    this.context.clock.cancel(this.suspensions.get(reason));
    this.suspensions.set(reason, timer);
    this.suspensionsBegun++;
  }

  private suspendFor(reason: Suspension, duration: number): void {
    const { clock } = this.context;
    const ticks = clock.ticksOf(duration);
    this.record.wait = duration & 0xffff;
    if (ticks === 0) {
      this.suspend(reason);
      this.resume(reason);
      return;
    }
    const expire = (): void => {
      this.record.wait = 0;
      this.resume(reason);
      this.advance();
    };
    this.suspend(reason, clock.schedule(clock.time + ticks, expire));
    this.busyUntil = Math.max(this.busyUntil, clock.time + ticks);
  }

  private resume(...reasons: Suspension[]): void {
    for (const reason of reasons) {
      this.context.clock.cancel(this.suspensions.get(reason));
      if (this.suspensions.delete(reason)) this.owesEmptyCmd = true;
    }
    if (reasons.includes("hold")) this.busyUntil = this.suspensions.get("wait")?.due ?? 0;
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
    for (const peer of released) if (peer !== this) peer.advance();
  }

  private setTickles({ cmd, param1, param2 }: Command): void {
    const { clock } = this.context;
    const stub = param2 >>> 0;
    if (!this.chain.stubs().includes(stub)) {
      throw this.guest.crash(`${commandName(cmd)} names ${hex(stub)}, which is no modifier stub of its channel`);
    }
    const period = param1 & 0xffff;
    ModifierStub.write(this.guest.bus, stub, { count: period, every: cmd === c.howOftenCmd ? period : 0 });
    this.cancelTickles(stub);
    if (period === 0 && cmd === c.howOftenCmd) return;

    const ticks = Math.max(1, period) * TICKS_PER_HALF_MILLISECOND;
    const tickle = (): void => {
      if (cmd === c.howOftenCmd) this.tickles.set(stub, clock.schedule(clock.time + ticks, tickle));
      this.resume(stub === this.chain.synthesizer ? "hold" : "pause");
      this.immediately(command(c.tickleCmd), stub);
    };
    this.tickles.set(stub, clock.schedule(clock.time + ticks, tickle));
  }
}
