import { osType } from "../../../../emulator/media/fields.ts";
import { ONE } from "../../../../emulator/media/fixed.ts";
import type { Values } from "../../../../emulator/media/record.ts";
import { componentCall, standardCalls } from "../../../../rom-shims/components/component-call.ts";
import { ComponentParameters, ComponentRoutine, type Description } from "../../../../rom-shims/components/records.ts";
import { describeOSErr, OSErr, ToolboxError } from "../../../../rom-shims/kernel/os-errors.ts";
import type { Routines } from "../../../../rom-shims/kernel/signature.ts";
import { type SoundComponentData, SoundParamBlock } from "../../../../sound-manager/components/records.ts";
import { audioComponentCalls, soundComponentCalls } from "../../../../sound-manager/components/routines.ts";
import { kFullVolume } from "../../../../sound-manager/constants.ts";
import type { RuleID } from "../../../../sound-manager/validator/rules.ts";
import type { Bench } from "../bench.ts";

/** Selectors that no book assigns: one below the delegated range, and one in it. */
export const unassignedCalls = {
  low: componentCall("selector $007F", 0x7f, []),
  high: componentCall("selector $01F0", 0x1f0, []),
};
const CALLS = { ...standardCalls, ...soundComponentCalls, ...audioComponentCalls, ...unassignedCalls };

/** The component that is being examined. */
export interface Specimen {
  readonly description: Description;
  /** Registers it without sending it anything, and returns the component. */
  register(bench: Bench): number;
}

/** A call that the subject passed on to another component. */
interface Forwarded {
  readonly what: number;
  /** The last argument, and the one before it as an information selector. */
  readonly last: number;
  readonly selector: string;
}

export type SourceCommand = `SoundComponent${"Start" | "Stop" | "Pause"}Source`;

/** Open has failed, as it may when there is no memory. */
export class OpenRefused extends Error {}

/** An open instance of the subject. */
export class SubjectInstance {
  readonly call: Routines<typeof CALLS>;
  readonly id: number;
  private forwarded: Forwarded[] = [];

  constructor(
    readonly bench: Bench,
    readonly component: number,
  ) {
    const { guest, watcher, memory, system } = bench;
    const { components } = system;
    this.call = guest.bindAll(CALLS);
    try {
      this.id = components.instances.open(components.component(component)).id;
    } catch (error) {
      if (!(error instanceof ToolboxError)) throw error;
      throw bench.starved ? new OpenRefused() : watcher.stop("COMP-4", `Open got ${describeOSErr(error.code)}`);
    }
    const entry = components.instances.find(this.id)?.entry;
    watcher.add({
      entered: ({ signature, address, bits: [params] }) => {
        if (signature !== ComponentRoutine || address === entry) return;
        const last = params + ComponentParameters.size;
        const { what } = ComponentParameters.at(memory, params);
        this.forwarded.push({ what, last: memory.read32(last), selector: osType.read(memory, last + 4) });
      },
    });
    bench.shakeHeap();
  }

  /** Runs `work`, and returns its result with the first call of that selector that reached another component. */
  follow({ what }: { what: number }, work: () => number): { result: number; passedOn: Forwarded | undefined } {
    this.forwarded = [];
    const result = work();
    return { result, passedOn: this.forwarded.find((call) => call.what === what) };
  }

  demandNoErr(result: number, rule: RuleID, call: string): void {
    this.bench.demand(result === OSErr.noErr, rule, `${call} got ${describeOSErr(result)}`);
  }

  /** A parameter block for playing `desc` at its own rate and at full volume. */
  protected newParamBlock(desc: Partial<Values<typeof SoundComponentData>>): number {
    const pb = this.bench.newPtr(SoundParamBlock.size);
    const usual = { rateMultiplier: ONE, leftVolume: kFullVolume, rightVolume: kFullVolume };
    SoundParamBlock.write(this.bench.memory, pb, { recordSize: SoundParamBlock.size, desc, ...usual });
    return pb;
  }

  /** Runs `send`, whose PlaySourceBuffer has to reach the source. Returns the actions that arrived there. */
  protected followPlay(send: () => number): number {
    const { bench } = this;
    const { result, passedOn } = this.follow(soundComponentCalls.SoundComponentPlaySourceBuffer, send);
    if (passedOn) return passedOn.last;
    bench.demand(result !== OSErr.badComponentSelector, "COMP-14", "PlaySourceBuffer got badComponentSelector");
    return bench.watcher.stop("COMP-21", `PlaySourceBuffer got ${describeOSErr(result)}, and never reached the source`);
  }

  /** Sends Start, Stop or Pause for one source. */
  tell(call: SourceCommand, sourceID: number): number {
    const { guest, memory } = this.bench;
    return guest.withLocal(4, (list) => {
      memory.write32(list, sourceID);
      return this.call[call](this.id, 1, list);
    });
  }

  close(): void {
    const result = this.bench.system.components.close(this.id);
    this.bench.demand(result !== OSErr.badComponentSelector, "COMP-4", "Close got badComponentSelector");
  }
}
