import { LINES_PER_FRAME, TICKS_PER_FRAME, TICKS_PER_SECOND } from "../../../devices/time.ts";
import { GuestError, InputError } from "../../../emulator/errors.ts";
import { hex } from "../../../emulator/hex.ts";
import type { Resource } from "../../../emulator/media/resource-fork.ts";
import { MODELS } from "../../../emulator/models/models.ts";
import { HangError } from "../../../rom-shims/kernel/loop.ts";
import { Ledger } from "../../../sound-manager/validator/ledger.ts";
import type { Configuration, Finding, Kind, Subject } from "../../../sound-manager/validator/report.ts";
import { type RuleID, rules } from "../../../sound-manager/validator/rules.ts";
import { Bench, CannotJudge } from "./bench.ts";
import type { Boot } from "./host.ts";
import type { Family } from "./watch/conventions.ts";
import { unlessBroken } from "./watch/place.ts";
import { offsetFromPoisonedA5 } from "./watch/registers.ts";
import { watchAll } from "./watch/watch-all.ts";
import { type Frame, Stopped, type Watcher } from "./watch/watcher.ts";

/** Emulated seconds for one call, and for one check. */
const PATIENCE = 2;
/** Only the first hang is reported, so a second need not be made as sure of. */
const PATIENCE_AFTER_HANG = 0.25;
const LONGEST_CHECK = 30;
const GLOBALS = 0x8000;
/** Hangs are slow, and a third would tell no more than the first. */
const MOST_HANGS = 2;
/** Faults that the watches put right, so that a later crash is news. */
const MENDED = [...rules("SNTH", 1, 2, 3), ...rules("COMP", 3), ...rules("APP", 6)];
/** The samples that the hardware takes between two refills. */
const REFILL = { sony: LINES_PER_FRAME, asc: 512, v8: 512, sonora: 512, easc: 512 };
/** The system stops a guest for these by itself, with a message that says so. */
const KNOWN_CRASHES: readonly (readonly [RegExp, RuleID])[] = [
  [/BUG-17/, "APP-15"],
  [/needs Sound Manager|\$A800.* is not implemented/, "APP-21"],
];

export interface Setting extends Configuration {
  readonly boot: Boot;
  /** The file that holds the subject. */
  readonly resources: readonly Resource[];
}

export interface CheckOptions {
  /** Rules without which this check would only find the same fault again. */
  readonly after?: readonly RuleID[];
  /** Takes the blame for a crash in a call that has no rule of its own for that. */
  readonly crashRule?: RuleID;
  readonly hangRule?: RuleID;
  /** Emulated seconds for one call, and for the whole check, if not the usual ones. */
  readonly patience?: number;
  readonly seconds?: number;
}

/** The checks of one subject. Each runs on a machine of its own, so that one fault leaves the others to be found. */
export class Examination extends Ledger {
  /** In processor cycles. */
  readonly deadline: number;
  private readonly cycles = new Map<string, { count: number; worst: number; total: number; urgent: boolean }>();
  private crashes = 0;
  private hangs = 0;
  private hopeless: string | undefined;

  constructor(
    readonly setting: Setting,
    private readonly family: Family,
  ) {
    super();
    const { sound, ticksPerCycle } = MODELS[setting.model];
    this.deadline = (REFILL[sound] * TICKS_PER_FRAME) / LINES_PER_FRAME / ticksPerCycle;
  }

  /** Leaves all later checks undone. */
  giveUp(reason: string): void {
    this.hopeless ??= reason;
  }

  /** Runs `work`, which judges `judged`. Returns what it returns, or undefined if it did not get to its end. */
  check<T>(
    doing: string,
    judged: readonly RuleID[],
    work: (bench: Bench) => T,
    options: CheckOptions = {},
  ): T | undefined {
    const blocker = options.after?.find((rule) => this.hasError(rule));
    const obstacle = this.hopeless ?? (blocker && `${blocker} has to be put right first`);
    if (obstacle) return this.skip(judged, obstacle);

    let spoiltBy: RuleID | undefined;
    const bench = this.newBench((found) => {
      if (found.severity === "error" && !MENDED.includes(found.rule)) spoiltBy ??= found.rule;
      this.add(found);
    });
    bench.watcher.doing = doing;
    const { guest } = bench;
    const { patience = this.hangs > 0 ? PATIENCE_AFTER_HANG : PATIENCE, seconds = LONGEST_CHECK } = options;
    guest.loop.pauseAt(guest.now + seconds * TICKS_PER_SECOND, () => {
      throw guest.hang(`it was still at work at ${hex(guest.cpu.pc)} when its time was up`);
    });
    try {
      const result = guest.patiently(patience, () => work(bench));
      this.pass([...judged, ...rules("CODE", 1, 2, 3, 4)]);
      return result;
    } catch (error) {
      if (error instanceof CannotJudge) return this.skip(judged, error.message);
      if (error instanceof Stopped) return this.skip(judged, `${error.message} stopped the check`);
      // A guest that runs wild can hand the system any size or address.
      const isGuests = [GuestError, InputError, RangeError].some((kind) => error instanceof kind);
      if (!isGuests) throw error;
      const hung = error instanceof HangError;
      if (hung && ++this.hangs === MOST_HANGS) this.giveUp("the code hangs");
      if (spoiltBy) return this.skip(judged, `${spoiltBy} stopped the check`);
      if (this.crashes++ === 0) reportCrash(bench.watcher, error as Error, hung, options);
      return this.skip(judged, `the code ${hung ? "hung" : "crashed"}`);
    }
  }

  conclude(name: string, kind: Kind): Subject {
    const timings = [...this.cycles].map(([call, { count, worst, total, urgent }]) => {
      return { call, count, worst, mean: Math.round(total / count), deadline: urgent ? this.deadline : null };
    });
    return this.verdict(name, kind, this.setting, timings);
  }

  private newBench(onFinding: (found: Finding) => void): Bench {
    const { boot, resources, model, soundManager, inputCard } = this.setting;
    const { system, machine } = boot({ model, soundManager, inputCard });
    const { guest, toolbox } = system;
    const file = this.family === "app" ? 0 : toolbox.resources.open("Subject", resources);
    // Code that saves A5 in its first call may use the application's globals, and so needs some.
    if (this.family !== "app") guest.sp -= GLOBALS;
    const watcher = watchAll(system, onFinding, this.family);
    watcher.add({ returned: (frame) => this.time(watcher, frame) });
    return new Bench(watcher, machine, file);
  }

  private time(watcher: Watcher, frame: Frame): void {
    // A built-in routine in RAM is one jump into the ROM.
    if (frame.instructions <= 1) return;
    const { now, model } = watcher.guest;
    const cycles = Math.round((now - frame.start - frame.nestedTicks) / model.ticksPerCycle);
    const urgent = frame.interruptTime === true;
    const call = frame.name.replace(/ '.*/s, "");
    const { count, worst, total, ...rest } = this.cycles.get(call) ?? { count: 0, worst: 0, total: 0, urgent };
    this.cycles.set(call, {
      count: count + 1,
      worst: Math.max(worst, cycles),
      total: total + cycles,
      urgent: urgent || rest.urgent,
    });
    if (urgent && frame.family === "snth" && cycles > this.deadline) {
      watcher.report("SNTH-23", `it took ${cycles} cycles, and the deadline is ${this.deadline}`, {
        pc: frame.address,
      });
    }
  }
}

function reportCrash(watcher: Watcher, { message }: Error, hung: boolean, options: CheckOptions): void {
  const { cpu } = watcher.guest;
  const { resources } = watcher.system.toolbox;
  const offset = offsetFromPoisonedA5(watcher, cpu.pc);
  if (offset !== undefined) {
    watcher.report(watcher.blame.a5, `it jumped to ${offset}(A5), and A5 is the interrupted code's`);
    return;
  }
  const known = watcher.family === "app" ? KNOWN_CRASHES.find(([sign]) => sign.test(message))?.[1] : undefined;
  const general = hung ? (options.hangRule ?? options.crashRule ?? "CODE-3") : (options.crashRule ?? "CODE-2");
  // After a wild jump, the last instruction that was in a resource is the one to look at.
  const pc = cpu.history.latest(32).findLast((address) => unlessBroken(() => resources.resourceAt(address)));
  watcher.report(known ?? watcher.culprit?.crashRule ?? general, message, { severity: "error", pc });
}
