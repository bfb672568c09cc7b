import { OSErr, ToolboxError } from "../../rom-shims/kernel/os-errors.ts";
import { isSurvivable } from "../../rom-shims/result-codes.ts";
import { freeCmd, initCmd } from "../constants.ts";
import { type Command, ModifierStub } from "../records.ts";
import type { Channel, ChannelContext } from "./channel.ts";
import { callStub, command } from "./modifier-chain.ts";

interface Link {
  readonly id: number;
  /** The 'snth' resource, or 0 for a ProcPtr. */
  readonly handle: number;
}

/** Finds 'snth' resources, and links code to channels through modifier stubs. */
export class Linker {
  private readonly links = new Map<number, Link>();

  constructor(private readonly context: ChannelContext) {}

  /** The ID that a stub was linked by. */
  idOf(stub: number): number | undefined {
    return this.links.get(stub)?.id;
  }

  /** Links the resource `id`, or else the routine at `code`, and sends it `initCmd`. */
  link(channel: Channel, role: "synthesizer" | "modifier", id: number, init: number, code: number = 0): void {
    const { guest, toolbox } = this.context;
    const { heap } = toolbox;
    const stub = heap.newPtr(ModifierStub.size, { clear: true });
    let handle = 0;
    try {
      handle = code === 0 ? this.load(id) : 0;
    } catch (error) {
      heap.disposePtr(stub);
      throw error;
    }
    const hState = handle === 0 ? 0 : heap.getState(handle);
    if (handle !== 0) heap.lock(handle);
    ModifierStub.write(guest.bus, stub, { code: code || heap.deref(handle), hState });
    this.links.set(stub, { id, handle });

    this.context.clock.atomically(() => {
      if (role === "synthesizer") channel.chain.addSynthesizer(stub);
      else channel.chain.addModifier(stub);
    });
    try {
      channel.immediately(command(initCmd, 0, init), stub);
    } catch (error) {
      if (isSurvivable(error)) this.release(channel, stub);
      throw error;
    }
  }

  unlink(channel: Channel, stub: number): void {
    this.context.clock.atomically(() => {
      channel.cancelTickles(stub);
      callStub(this.context.guest, channel.address, stub, command(freeCmd));
      this.release(channel, stub);
    });
  }

  /** SndControl. There is no channel, so the code gets NIL for one, and a blank stub. */
  control(id: number, given: Command): Command {
    const { guest, toolbox } = this.context;
    const { heap } = toolbox;
    const handle = this.load(id);
    const hState = heap.getState(handle);
    heap.lock(handle);
    const reply = guest.withLocal(ModifierStub.size, (stub) => {
      ModifierStub.write(guest.bus, stub, { code: heap.deref(handle), hState });
      return callStub(guest, 0, stub, given);
    });
    heap.setState(handle, hState);
    return reply.command;
  }

  private load(id: number): number {
    const { toolbox, profile } = this.context;
    const handle = toolbox.getResource("snth", id + profile.synthesizerIDOffset) || toolbox.getResource("snth", id);
    if (handle === 0) throw new ToolboxError(OSErr.resProblem);
    return handle;
  }

  private release(channel: Channel, stub: number): void {
    const { guest, toolbox, profile } = this.context;
    const handle = this.links.get(stub)?.handle ?? 0;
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
