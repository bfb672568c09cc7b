import { TICKS_PER_SECOND } from "../../../devices/time.ts";
import { GuestError, InputError } from "../../../emulator/errors.ts";
import { hex } from "../../../emulator/hex.ts";
import type { Resource } from "../../../emulator/media/resource-fork.ts";
import { MODELS } from "../../../emulator/models/models.ts";
import { HangError } from "../../../rom-shims/kernel/loop.ts";
import { Ledger } from "../../../sound-manager/validator/ledger.ts";
import type { Configuration, Finding, Kind, Subject } from "../../../sound-manager/validator/report.ts";
import { finding, NOWHERE, resourceLabel } from "../../../sound-manager/validator/report.ts";
import { type RuleID, rules } from "../../../sound-manager/validator/rules.ts";
import { Bench, CannotJudge } from "./bench.ts";
import { type CrashRules, lackIn, reportCrash } from "./crashes.ts";
import { soil, starve } from "./heap-trials.ts";
import type { Boot } from "./host.ts";
import { Stopwatch } from "./stopwatch.ts";
import { type Family, isTask } from "./watch/conventions.ts";
import { GLOBALS_REACH } from "./watch/registers.ts";
import { watchAll } from "./watch/watch-all.ts";
import { CheckStopped, type WatchedCall, type Watcher } from "./watch/watcher.ts";

/** Emulated seconds for one call, and for one check. */
const PATIENCE = 2;
/** Only the first hang is reported, so a second need not be made as sure of. */
const PATIENCE_AFTER_HANG = 0.25;
const LONGEST_CHECK = 30;

/** Hangs are slow, and a third would tell no more than the first. */
const MOST_HANGS = 2;
/** Faults that the watches put right, so that a later crash is news. */
const MENDED = [...rules("SNTH", 1, 2, 3), ...rules("COMP", 3), ...rules("APP", 6)];
/** A task may do so many refills' work at once, to fill a FIFO or to catch up, but not twice running. */
const CATCHING_UP = 5;
/** Odd, so that it is no address on a 68000. */
const DIRT = 0xa5;
/** Code that allocates more often than this has its later allocations left alone. */
const MOST_STARVED = 4;
const ANY_CODE = rules("CODE", 1, 2, 3, 4);

export interface BenchSetting extends Configuration {
  readonly boot: Boot;
  /** The file that holds the subject. */
  readonly resources: readonly Resource[];
  /** What is new about this model, if others have been tried before it. */
  readonly novelty?: "processor" | "hardware";
  /** What has been found on those. */
  readonly known?: readonly RuleID[];
}

export interface CheckOptions extends CrashRules {
  /** Where there are several models, it is made on the first alone or on every one, and not once for each processor. */
  readonly on?: "first" | "every";
  /** What new memory holds. */
  readonly dirt?: number;
  /** Rules without which this check would only find the same fault again. */
  readonly after?: readonly RuleID[];
  /** Emulated seconds for one call, and for the whole check, if not the usual ones. */
  readonly patience?: number;
  readonly seconds?: number;
}

/** The reason for leaving a check undone that would only find the same fault again. */
export const blockedBy = (rule: RuleID): string => `${rule} has to be put right first`;

/** The checks of one subject. Each runs on a machine of its own, so that one fault leaves the others to be found. */
export class Examination extends Ledger {
  private readonly stopwatch: Stopwatch;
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
    this.stopwatch = new Stopwatch(MODELS[setting.model]);
  }

  /** Leaves all later checks undone. */
  giveUp(reason: string): void {
    this.hopeless ??= reason;
  }

  /** Adds a finding about a resource's bytes, for which no code has run. */
  flag(rule: RuleID, doing: string, actual: string, resource: Resource, offset: number | null = null): undefined {
    this.add(finding(rule, doing, actual, { ...NOWHERE, resource: resourceLabel(resource), offset }));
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
    const obstacle = this.hopeless ?? (blocker && blockedBy(blocker));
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
      if (this.crashes++ === 0) reportCrash(watcher, error as Error, options);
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
    return this.verdict(name, kind, this.setting, this.stopwatch.timings);
  }

  private newBench(onFinding: (found: Finding) => void): Bench {
    const { boot, resources, model, soundManager, inputCard } = this.setting;
    const { system, machine } = boot({ model, soundManager, inputCard });
    const { guest, toolbox } = system;
    const file = this.family === "app" ? 0 : toolbox.resources.open("Subject", resources);
    // Code that saves A5 in its first call may use the application's globals, and so needs some.
    if (this.family !== "app") guest.sp -= GLOBALS_REACH;
    const watcher = watchAll(system, onFinding, this.family);
    watcher.add({ returned: (frame) => this.time(watcher, frame) });
    return new Bench(watcher, machine, file);
  }

  private time(watcher: Watcher, frame: WatchedCall): void {
    // A built-in routine in RAM is one jump into the ROM.
    if (frame.instructions <= 1) return;
    const { deadline } = this.stopwatch;
    const cycles = this.stopwatch.time(frame, watcher.guest.now);
    const isLate = frame.interruptTime === true && cycles > deadline;
    const actual = `it took ${cycles} cycles, and the deadline is ${deadline}`;
    if (isTask(frame.signature) && this.family !== "app") {
      // A driver may go on taking two blocks at every other call; what it loses shows in the recording.
      const wasLate = this.family !== "driver" && this.lateTasks.get(watcher) === frame.address;
      if (isLate && (wasLate || cycles > CATCHING_UP * deadline)) throw new CannotJudge(this.tooSlow(watcher, actual));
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
