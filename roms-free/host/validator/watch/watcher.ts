import type { Access } from "../../../../emulator/bus/bus.ts";
import { hex } from "../../../../emulator/hex.ts";
import type { Kernel } from "../../../../rom-shims/kernel/kernel.ts";
import type { GuestObserver, OutgoingCall, TrapCall } from "../../../../rom-shims/kernel/observer.ts";
import type { Signature } from "../../../../rom-shims/kernel/signature.ts";
import { trapTableEntry } from "../../../../rom-shims/kernel/trap-directory.ts";
import { type Finding, finding } from "../../../../sound-manager/validator/report.ts";
import type { RuleID, Severity } from "../../../../sound-manager/validator/rules.ts";
import type { System } from "../../../system/system.ts";
import { BLAME, type Family, isTask, type Terms, termsOf } from "./conventions.ts";
import { HeapMap } from "./heap-map.ts";
import { placeInCode } from "./place.ts";

/** A call to a guest routine, while it lasts. */
export interface WatchedCall extends Terms, OutgoingCall {
  readonly family: Family;
  /** False for a routine in TypeScript, which is followed but not judged. */
  readonly is68k: boolean;
  readonly start: number;
  /** Its latest instruction. */
  pc: number;
  instructions: number;
  /** Ticks spent in the frames within it. */
  nestedTicks: number;
}

/** A call to a routine of the system. */
export interface SystemCall {
  readonly signature: Signature;
  /** Each argument's bits, unsigned, by its name in the signature. */
  readonly args: Readonly<Record<string, number>>;
  /** The trap word's address, if 68k code made the call. */
  readonly pc: number | undefined;
}

/** One group of rules, as what it does at each event. */
export interface Watch {
  entered?(frame: WatchedCall): void;
  returned?(frame: WatchedCall): void;
  /** 68k code is about to execute an instruction. */
  instruction?(address: number, frame: WatchedCall | undefined): void;
  /** 68k code has reached a trap word. */
  trap?(call: TrapCall): void;
  calling?(call: SystemCall): void;
  called?(call: SystemCall, result: unknown): void;
  /** A data access by 68k code. */
  access?(access: Access): void;
}

export interface Details {
  readonly severity?: Severity;
  readonly pc?: number;
}

/** Ends a run that cannot go on after a finding. */
export class CheckStopped extends Error {}

const FAMILIES: Readonly<Record<string, Family>> = { snth: "snth", DRVR: "driver", CODE: "app" };

/** Follows a machine's calls, traps and accesses, knows whose code is running, and tells its watches. */
export class Watcher implements GuestObserver {
  readonly guest: Kernel;
  readonly heap: HeapMap;
  /** What the machine is being made to do, for findings. */
  doing = "";
  /** Takes the blame for a write through NIL, while something is being tried that invites it. */
  nilRule: RuleID | undefined;
  /** The latest low-memory global that the code found NIL in because this system does not set it. */
  unsetGlobal: { readonly address: number; readonly until: number } | undefined;
  /** The innermost call. */
  frame: WatchedCall | undefined;

  /** The system is unwinding, with the PC still in the code. */
  private stopped = false;
  private readonly watches: Watch[] = [];
  private instructionWatches: Watch[] = [];
  private accessWatches: Watch[] = [];
  private readonly frames: WatchedCall[] = [];
  private readonly systemCalls = new WeakMap<readonly number[], SystemCall>();
  /** Traps on their way to their routines, by the depth of interrupts, since one may come in between. */
  private readonly pendingTraps: (TrapCall | undefined)[] = [];
  /** The latest instruction outside any frame, or else the entry of the latest call. */
  private lastPC: number | undefined;

  /** `owner` is whose the code is, if all of it is one subject's. */
  constructor(
    readonly system: System,
    private readonly onFinding: (found: Finding) => void,
    private readonly owner?: Family,
  ) {
    const { guest, toolbox } = system;
    this.guest = guest;
    this.heap = new HeapMap(guest, toolbox.memory);
    guest.observers.push(this);
    guest.loop.onInstruction((address) => this.execute(address));
    guest.bus.watch({ start: 0, end: 2 ** 32, reads: true, writes: true }, (access) => {
      if (this.stopped || guest.routines.at(guest.cpu.pc) || !toolbox.memory.timed) return;
      for (const watch of this.accessWatches) watch.access?.(access);
    });
  }

  /** Whose code is running. Outside any call, that is the application's. */
  get family(): Family {
    return this.frame?.family ?? "app";
  }

  get blame(): (typeof BLAME)[Family] {
    return BLAME[this.family];
  }

  /** The innermost call to 68k code. */
  get culprit(): WatchedCall | undefined {
    return this.frames.findLast(({ is68k }) => is68k);
  }

  /** Why a NIL or a crash may be this system's fault, if it may. */
  get excuse(): string | undefined {
    const { unsetGlobal } = this;
    if (!unsetGlobal || this.guest.now > unsetGlobal.until) return undefined;
    return `the code needs the low-memory global at ${hex(unsetGlobal.address, 4)}, which is not implemented`;
  }

  add(watch: Watch): void {
    this.watches.push(watch);
    this.instructionWatches = this.watches.filter(({ instruction }) => instruction);
    this.accessWatches = this.watches.filter(({ access }) => access);
  }

  report(rule: RuleID, actual: string, { severity, pc }: Details = {}): void {
    const { culprit } = this;
    const doing = [this.doing, culprit ? `in ${culprit.name}` : ""].filter(Boolean).join(", ") || "at task level";
    const place = placeInCode(this.system, pc ?? culprit?.pc ?? this.lastPC);
    // It stays set if the listener throws.
    this.stopped = true;
    this.onFinding({ ...finding(rule, doing, actual, place, severity), model: this.guest.model.name });
    this.stopped = false;
  }

  /** Reports a fault after which anything else that went wrong would only be its echo. */
  stop(rule: RuleID, actual: string, details?: Details): never {
    this.report(rule, actual, details);
    this.stopped = true;
    throw new CheckStopped(rule);
  }

  /** Like `stop`, for a use of NIL. */
  stopAtNil(rule: RuleID, actual: string): never {
    const { excuse } = this;
    if (excuse) throw this.guest.crash(excuse);
    return this.stop(rule, actual);
  }

  trap(call: TrapCall): void {
    this.pendingTraps[this.guest.interruptDepth] = call;
    if (call.pc !== undefined) for (const watch of this.watches) watch.trap?.(call);
  }

  enter(signature: Signature, bits: readonly number[]): void {
    const depth = this.guest.interruptDepth;
    const trap = this.pendingTraps[depth];
    this.pendingTraps[depth] = undefined;
    const trapped =
      trap && signature.trap !== undefined && trapTableEntry(signature.trap) === trapTableEntry(trap.word);
    const args: Record<string, number> = {};
    for (let index = 0; index < bits.length; index++) args[signature.parameters[index].name] = bits[index] >>> 0;
    const call = { signature, args, pc: trapped ? trap.pc : undefined };
    this.systemCalls.set(bits, call);
    for (const watch of this.watches) watch.calling?.(call);
  }

  leave(_signature: Signature, bits: readonly number[], result: unknown): void {
    // A result code that was thrown has passed through its frames without returning from them.
    while (this.frame && this.frame.stackAfter < this.guest.sp) this.pop();
    const call = this.systemCalls.get(bits);
    if (call) for (const watch of this.watches) watch.called?.(call, result);
  }

  beforeCall(call: OutgoingCall): void {
    const terms = termsOf(this.system, call);
    if (!terms) return;
    const { guest } = this;
    const is68k = !guest.routines.at(call.address);
    const family = terms.family ?? this.owner ?? (is68k ? this.familyAt(call.address) : "app");
    // Spelt out, because frames that are spread have many shapes, and every instruction looks at one.
    const { name, keeps, interruptTime, ownA5, crashRule, nilRule } = terms;
    const { signature, address, bits, stackAfter } = call;
    const frame: WatchedCall = {
      name,
      keeps,
      interruptTime,
      ownA5,
      crashRule,
      nilRule,
      signature,
      address,
      bits,
      stackAfter,
      family,
      is68k,
      start: guest.now,
      pc: address,
      instructions: 0,
      nestedTicks: 0,
    };
    this.frames.push(frame);
    this.frame = frame;
    for (const watch of this.watches) watch.entered?.(frame);
  }

  afterCall({ bits }: OutgoingCall): void {
    const frame = this.frames.findLast((candidate) => candidate.bits === bits);
    if (!frame) return;
    while (this.frame !== frame) this.pop();
    for (const watch of this.watches) watch.returned?.(frame);
    this.pop();
    if (this.frame) this.frame.nestedTicks += this.guest.now - frame.start;
    else if (frame.is68k && frame.family === this.owner && frame.family !== "app" && !isTask(frame.signature)) {
      this.lastPC = frame.address;
    }
  }

  dropped({ bits }: OutgoingCall): void {
    while (this.frames.some((frame) => frame.bits === bits)) this.pop();
  }

  private pop(): void {
    this.frames.pop();
    this.frame = this.frames.at(-1);
  }

  private execute(address: number): void {
    const { frame } = this;
    for (const watch of this.instructionWatches) watch.instruction?.(address, frame);
    if (frame) {
      frame.pc = address;
      frame.instructions++;
    } else {
      this.lastPC = address;
    }
  }

  private familyAt(address: number): Family {
    const type = this.system.toolbox.resources.info(this.heap.at(address)?.handle ?? 0)?.type;
    return type === undefined ? "app" : (FAMILIES[type] ?? "component");
  }
}
