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
import { soil, starve } from "./heap-trials.ts";
import type { Boot } from "./host.ts";
import { type Family, isTask } from "./watch/conventions.ts";
import { unlessBroken } from "./watch/place.ts";
import { globalAt } from "./watch/registers.ts";
import { watchAll } from "./watch/watch-all.ts";
import { CheckStopped, type WatchedCall, type Watcher } from "./watch/watcher.ts";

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
/** The samples that a FIFO gives between two refills. */
const HALF_FIFO = 512;
/** A task may do so many refills' work at once, to fill a FIFO or to catch up, but not twice running. */
const CATCHING_UP = 5;
/** Odd, so that it is no address on a 68000. */
const DIRT = 0xa5;
/** Code that allocates more often than this has its later allocations left alone. */
const MOST_STARVED = 4;
const LACKING = /is not implemented/;
const ANY_CODE = rules("CODE", 1, 2, 3, 4);
/** The system stops a guest for these by itself, with a message that says so. */
const KNOWN_CRASHES: readonly (readonly [RegExp, RuleID])[] = [
  [/BUG-17/, "APP-15"],
  [/needs Sound Manager|\$A800.* is not implemented/, "APP-21"],
];

export interface BenchSetting extends Configuration {
  readonly boot: Boot;
  /** The file that holds the subject. */
  readonly resources: readonly Resource[];
  /** What is new about this model, if others have been tried before it. */
  readonly novelty?: "processor" | "hardware";
  /** What has been found on those. */
  readonly known?: readonly RuleID[];
}

export interface CheckOptions {
  /** Where there are several models, it is made on the first alone or on every one, and not once for each processor. */
  readonly on?: "first" | "every";
  /** What new memory holds. */
  readonly dirt?: number;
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
  /** On each machine, the task whose latest call missed the deadline. */
  private readonly lateTasks = new WeakMap<Watcher, number>();
  private crashes = 0;
  private hangs = 0;
  private hopeless: string | undefined;

  constructor(
    readonly setting: BenchSetting,
    private readonly family: Family,
  ) {
    super();
    const { has, ticksPerCycle } = MODELS[setting.model];
    const refill = has.soundBuffer ? LINES_PER_FRAME : HALF_FIFO;
    this.deadline = Math.round((refill * TICKS_PER_FRAME) / LINES_PER_FRAME / ticksPerCycle);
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
    const { novelty } = this.setting;
    if (novelty && options.on !== "every" && (options.on === "first" || novelty === "hardware")) return undefined;
    const blocker = options.after?.find((rule) => this.hasError(rule));
    const obstacle = this.hopeless ?? (blocker && `${blocker} has to be put right first`);
    if (obstacle) return this.skip(judged, obstacle);

    let spoiltBy: RuleID | undefined;
    const bench: Bench = this.newBench((found) => {
      const { excuse } = bench.watcher;
      if (excuse && this.family !== "app") throw new CannotJudge(excuse);
      if (found.severity === "error" && !MENDED.includes(found.rule)) spoiltBy ??= found.rule;
      this.add(found);
    });
    bench.watcher.doing = doing;
    const { guest, watcher } = bench;
    if (this.family !== "app") soil(bench, options.dirt ?? DIRT);
    const { patience = this.hangs > 0 ? PATIENCE_AFTER_HANG : PATIENCE, seconds = LONGEST_CHECK } = options;
    guest.loop.pauseAt(guest.now + seconds * TICKS_PER_SECOND, () => {
      throw guest.hang(`it was still at work at ${hex(guest.cpu.pc)} when its time was up`);
    });
    try {
      const result = guest.patiently(patience, () => work(bench));
      this.pass([...judged, ...ANY_CODE, ...(this.family === "app" ? [] : rules("CODE", 6))]);
      return result;
    } catch (error) {
      if (error instanceof CannotJudge) return this.skip(judged, error.message);
      if (error instanceof CheckStopped) return this.skip(judged, `${error.message} stopped the check`);
      // A guest that runs wild can hand the system any size or address.
      const isGuests = [GuestError, InputError, RangeError].some((kind) => error instanceof kind);
      if (!isGuests) throw error;
      const hung = error instanceof HangError;
      if (hung && ++this.hangs === MOST_HANGS) this.giveUp("the code hangs");
      if (spoiltBy) return this.skip(judged, `${spoiltBy} stopped the check`);
      const lack = watcher.excuse ?? lackIn(watcher, error as Error);
      if (lack) return this.skip(judged, lack);
      // A task that ended on a faster machine, and does not here, is chasing the hardware.
      if (hung && novelty && watcher.culprit && isTask(watcher.culprit.signature)) {
        return this.skip(judged, this.tooSlow(watcher, "it never catches up"));
      }
      if (this.crashes++ === 0) reportCrash(watcher, error as Error, hung, options);
      return this.skip(judged, `the code ${hung ? "hung" : "crashed"}`);
    }
  }

  /** Runs `work` with the heaps full from the code's first allocation on, then from its second, and so on. */
  checkStarved(doing: string, work: (bench: Bench) => void, options: CheckOptions = {}): void {
    for (let nth = 1, tried = 1; nth <= Math.min(tried, MOST_STARVED); nth++) {
      const starved = (bench: Bench): number => {
        const count = starve(bench, nth);
        work(bench);
        // It may have given up before allocations that it makes when there is room.
        return count() + Number(count() >= nth);
      };
      const when = nth === 1 ? "with the heap full" : `with the heap full at allocation ${nth}`;
      tried = this.check(`${doing} ${when}`, [], starved, { ...options, on: "first" }) ?? 0;
    }
  }

  /** Runs `work`, which gives what came out, once with clean memory and once with dirty. */
  checkSoiled(doing: string, work: (bench: Bench) => string, options: CheckOptions = {}): void {
    const once = { ...options, on: "first" } as const;
    const clean = this.check(doing, [], work, { ...once, dirt: 0 });
    if (clean === undefined) return;
    const compare = (bench: Bench): void =>
      bench.expect(work(bench) === clean, "CODE-9", "it gave something else when new blocks were not full of zeros");
    this.check(doing, ["CODE-9"], compare, once);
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

  private time(watcher: Watcher, frame: WatchedCall): void {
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
    const isLate = urgent && cycles > this.deadline;
    const actual = `it took ${cycles} cycles, and the deadline is ${this.deadline}`;
    if (isTask(frame.signature) && this.family !== "app") {
      // A driver may go on taking two blocks at every other call; what it loses shows in the recording.
      const wasLate = this.family !== "driver" && this.lateTasks.get(watcher) === frame.address;
      if (isLate && (wasLate || cycles > CATCHING_UP * this.deadline))
        throw new CannotJudge(this.tooSlow(watcher, actual));
      if (isLate) this.lateTasks.set(watcher, frame.address);
      else if (wasLate) this.lateTasks.delete(watcher);
    } else if (isLate && (this.family === "snth" || this.family === "app")) {
      // A driver's Read may be synchronous, and a component is judged by how much sound a call makes.
      watcher.report(watcher.blame.slow, actual, { pc: frame.address });
    }
  }

  /** Whatever else went wrong on this machine would only be an echo. */
  private tooSlow(watcher: Watcher, actual: string): string {
    watcher.report(watcher.blame.slow, actual, { pc: watcher.culprit?.address });
    const reason = "it is too slow for this machine";
    this.giveUp(reason);
    return reason;
  }
}

/** What this system lacks, if that is why the code was stopped. */
function lackIn({ family }: Watcher, { message }: Error): string | undefined {
  const isKnown = family === "app" && KNOWN_CRASHES.some(([sign]) => sign.test(message));
  return LACKING.test(message) && !isKnown ? message : undefined;
}

function reportCrash(watcher: Watcher, { message }: Error, hung: boolean, options: CheckOptions): void {
  const { cpu } = watcher.guest;
  const { resources } = watcher.system.toolbox;
  const [target, operand] = [cpu.pc, cpu.lastException?.accessAddress ?? 0].map((at) => globalAt(watcher, at));
  if (target || operand) {
    watcher.report(watcher.blame.a5, target ? `it jumped to ${target}` : `it used ${operand}`);
    return;
  }
  const known = watcher.family === "app" ? KNOWN_CRASHES.find(([sign]) => sign.test(message))?.[1] : undefined;
  const general = hung ? (options.hangRule ?? options.crashRule ?? "CODE-3") : (options.crashRule ?? "CODE-2");
  // After a wild jump, the last instruction that was in a resource is the one to look at.
  const pc = cpu.history.latest(32).findLast((address) => unlessBroken(() => resources.resourceAt(address)));
  watcher.report(known ?? watcher.culprit?.crashRule ?? general, message, { severity: "error", pc });
}
