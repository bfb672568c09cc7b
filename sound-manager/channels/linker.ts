import { check, ToolboxError } from "../../rom-shims/kernel/os-errors.ts";
import { isSurvivable } from "../../rom-shims/result-codes.ts";
import { TimerProc, TMTask } from "../../rom-shims/tasks/records.ts";
import { sndCommand } from "../commands.ts";
import { freeCmd, initCmd, tickleCmd } from "../constants.ts";
import { type Command, ModifierStub } from "../records.ts";
import type { Channel, ChannelContext } from "./channel.ts";
import { callStub } from "./modifier-chain.ts";
import { isBuiltIn } from "./synthesizer-resource.ts";

/** The book gives a stub's first 22 bytes. Apple's synthesizers use more of it, and find a Time Manager task there. */
const STUB_SIZE = 120;
const STUB_TASK = 0x3a;

interface LinkedStub {
  readonly channel: Channel;
  readonly id: number;
  /** The 'snth' resource, or 0 for a ProcPtr. */
  readonly handle: number;
  /** The Time Manager task that tickles somebody else's synthesizer, or 0. */
  readonly task: number;
}

/** Finds 'snth' resources, and links code to channels through modifier stubs. */
export class Linker {
  private readonly links = new Map<number, LinkedStub>();
  /** When the last of the synthesizers that have been unlinked falls silent. */
  private heardUntil = 0;
  private readonly tickleProc = this.tickle.bind(this);

  constructor(private readonly context: ChannelContext) {}

  /** Whether the hardware may still hold what somebody else's synthesizer put there. */
  get busy(): boolean {
    const { now } = this.context.guest;
    return now < this.heardUntil || [...this.links.values()].some((link) => now < this.silentAt(link));
  }

  /** The ID that a stub was linked by. */
  idOf(stub: number): number | undefined {
    return this.links.get(stub)?.id;
  }

  /** Whether the resource `id` is somebody's own. */
  isForeign(id: number): boolean {
    const handle = this.load(id);
    return handle !== 0 && !isBuiltIn(this.context.guest, this.context.toolbox.heap.deref(handle));
  }

  /** Links the resource `id`, or else the routine at `code`, and sends it `initCmd`. */
  link(channel: Channel, role: "synthesizer" | "modifier", id: number, init: number, code: number = 0): void {
    const { guest, toolbox, profile } = this.context;
    const { heap } = toolbox;
    const stub = heap.newPtr(STUB_SIZE + TMTask.size, { clear: true });
    let handle = 0;
    try {
      handle = code === 0 ? this.load(id) : 0;
      if (code === 0 && handle === 0) throw new ToolboxError(profile.results.noSynthesizer);
    } catch (error) {
      heap.disposePtr(stub);
      throw error;
    }
    const hState = handle === 0 ? 0 : heap.getState(handle);
    if (handle !== 0) heap.lock(handle);
    const entry = code || heap.deref(handle);
    ModifierStub.write(guest.bus, stub, { code: entry, hState });
    const task = role === "synthesizer" && !isBuiltIn(guest, entry) ? stub + STUB_SIZE : 0;
    this.links.set(stub, { id, handle, task, channel });
    if (task !== 0) {
      guest.bus.write32(stub + STUB_TASK, task);
      TMTask.at(guest.bus, task).tmAddr = guest.addressOf(TimerProc, this.tickleProc);
      toolbox.time.install(task);
    }

    this.context.clock.atomically(() => {
      if (role === "synthesizer") channel.chain.addSynthesizer(stub);
      else channel.chain.addModifier(stub);
    });
    try {
      channel.immediately(sndCommand(initCmd, 0, init), stub);
    } catch (error) {
      if (isSurvivable(error)) this.release(channel, stub);
      throw error;
    }
  }

  /** Before 3.0, `freeCmd` travels on to the modifiers behind the one that it is meant for. */
  unlink(channel: Channel, stub: number): void {
    const { guest, clock, profile } = this.context;
    clock.atomically(() => {
      const stubs = channel.chain.stubs();
      const behind = stubs.slice(stubs.indexOf(stub) + 1).filter((other) => other !== channel.chain.synthesizer);
      for (const told of [stub, ...(profile.runsCommands ? [] : behind)]) {
        callStub(guest, channel.address, told, sndCommand(freeCmd));
      }
      this.release(channel, stub);
    });
  }

  /** SndControl. There is no channel, so the code gets NIL for one, and a blank stub. */
  control(id: number, given: Command): Command {
    const { guest, toolbox, profile } = this.context;
    const { heap } = toolbox;
    const handle = this.load(id);
    if (handle === 0) {
      check(profile.results.noSynthesizerToControl);
      return given;
    }
    const hState = heap.getState(handle);
    heap.lock(handle);
    const reply = guest.withLocal(STUB_SIZE, (stub) => {
      ModifierStub.write(guest.bus, stub, { code: heap.deref(handle), hState });
      return callStub(guest, 0, stub, given);
    });
    heap.setState(handle, hState);
    return reply.command;
  }

  /** Such a synthesizer cannot say when its sound has played, so it gets the time that full hardware takes. */
  private silentAt({ task, channel }: LinkedStub): number {
    return task === 0 ? 0 : channel.chain.reachedAt + this.context.stream.latency;
  }

  private load(id: number): number {
    const { toolbox, profile } = this.context;
    return toolbox.getResource("snth", id + profile.synthesizerIDOffset) || toolbox.getResource("snth", id);
  }

  private tickle(task: { address: number }): void {
    const stub = task.address - STUB_SIZE;
    this.links.get(stub)?.channel.immediately(sndCommand(tickleCmd), stub);
  }

  private release(channel: Channel, stub: number): void {
    const { guest, toolbox, profile } = this.context;
    const link = this.links.get(stub);
    if (link) this.heardUntil = Math.max(this.heardUntil, this.silentAt(link));
    const { handle = 0, task = 0 } = link ?? {};
    if (task !== 0 && toolbox.time.installed().includes(task)) toolbox.time.remove(task);
    const { hState } = ModifierStub.at(guest.bus, stub);
    channel.chain.remove(stub);
    this.links.delete(stub);
    toolbox.heap.disposePtr(stub);
    if (handle === 0) return;

    const heir = [...this.links].find(([, other]) => other.handle === handle)?.[0];
    if (heir === undefined || profile.bugs.unlocksSharedModifier) {
      toolbox.heap.setState(handle, hState);
    } else {
      // Only the first stub saw the state from before any locking, so that is passed on to the last.
      const other = ModifierStub.at(guest.bus, heir);
      other.hState &= hState;
    }
  }
}
