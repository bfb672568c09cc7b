import { TICKS_PER_SECOND } from "../../devices/time.ts";
import { A5 } from "../../emulator/cpu/registers.ts";
import { InputError } from "../../emulator/errors.ts";
import { i16, ptr, str255 } from "../../emulator/media/fields.ts";
import type { Resource } from "../../emulator/media/resource-fork.ts";
import type { Desktop } from "../desktop.ts";
import type { Fork } from "../files/forks.ts";
import type { FolderFile } from "../files/volume.ts";
import { costs } from "../kernel/costs.ts";
import type { Loop } from "../kernel/loop.ts";
import { arg, out } from "../kernel/parameters.ts";
import { type Implementation, pascal } from "../kernel/signature.ts";
import { type Waiting, waitFor } from "../kernel/waiting.ts";
import type { Managers } from "../managers.ts";
import { alternateScreenBase } from "../quickdraw/screen.ts";
import { buildWorld, type JumpTable, jumpTableOf } from "./a5-world.ts";
import { mountApplication } from "./folder.ts";
import { type Executable, executableIn, launchRoutines } from "./launch.ts";
import { LOAD_SEG, SegmentGlobals, SegmentLoader } from "./segment-loader.ts";
import { noteState, type StateAtLaunch } from "./state-at-launch.ts";

const [sdPowerOff, sdRestart] = [1, 2];

export const processRoutines = {
  ExitToShell: pascal("ExitToShell", [], undefined, { trap: 0xa9f4, interruptSafe: false }),
  ShutDown: pascal("ShutDown", [arg("selector", i16)], undefined, { trap: 0xa895, interruptSafe: false }),
  UnloadSeg: pascal("UnloadSeg", [arg("routine", ptr)], undefined, { trap: 0xa9f1, interruptSafe: false }),
  GetAppParms: pascal("GetAppParms", [out("name", str255), out("refNum", i16), out("parameters", ptr)], undefined, {
    trap: 0xa9f5,
  }),
};

export interface LaunchOptions {
  /** The application's data fork. */
  readonly data?: Fork;
  /** The files of its folder, which may include itself. What it writes to them stays in memory. */
  readonly folder?: readonly FolderFile[];
  /** For `launch`: emulated seconds after which the application counts as hung. Default 600. */
  readonly seconds?: number;
}

export interface Process {
  readonly hasQuit: boolean;
  /** It keeps asking for events, and none is left to give it. */
  readonly waitingForUser: boolean;
}

/** What Launch or Chain has asked for. */
type Successor = Executable & { readonly jumpTable: JumpTable; readonly freshHeap: boolean };

/** Launches one application at a time, and clears up after it. */
export class ProcessManager {
  /** Called in order when the application quits, while its memory and files are still there. They may wait. */
  readonly onExit: (() => unknown)[] = [];
  readonly onLaunch: (() => void)[] = [];
  private running = false;
  private next: Successor | undefined;

  constructor(
    private readonly toolbox: Managers,
    private readonly loop: Loop,
    private readonly desktop: Desktop,
  ) {
    const { guest, memory, resources } = toolbox;
    const loader = new SegmentLoader(guest, memory, resources);
    const globals = SegmentGlobals.in(guest.bus);
    guest.traps.installRaw({ name: "LoadSeg", trap: LOAD_SEG }, () => loader.loadAndResume());
    guest.traps.installAll(processRoutines, {
      ExitToShell: () => {
        if (this.running) loop.quit();
        throw guest.crash("ExitToShell was called with no application running");
      },
      ShutDown: (selector) => {
        if (this.running && (selector === sdPowerOff || selector === sdRestart)) loop.quit();
        throw guest.crash(`ShutDown ($A895, selector ${selector}) is not implemented, but for ending an application`);
      },
      UnloadSeg: (routine) => loader.unload(routine),
      GetAppParms(name, refNum, parameters): void {
        name.value = globals.CurApName;
        refNum.value = globals.CurApRefNum;
        parameters.value = globals.AppParmHandle;
      },
    });
    const handOver =
      (freshHeap: boolean): Implementation<typeof launchRoutines.Launch> =>
      (params) => {
        if (!this.running) throw guest.crash("Launch or Chain was called with no application running");
        const program = executableIn(toolbox, params);
        if (!program.resources.some(({ type, id }) => type === "CODE" && id === 0)) {
          throw guest.crash(
            `system error 26: ${JSON.stringify(program.file.name)} could not be launched, for it has no 'CODE' 0`,
          );
        }
        this.next = { ...program, jumpTable: jumpTableOf(program.file.name, program.resources), freshHeap };
        // Reading the file takes time, so a program that launches itself for ever still meets its limit.
        guest.pay(costs.copyByte, program.file.resourceFork.length);
        return loop.quit();
      };
    guest.traps.installTable(launchRoutines, () => ({ Launch: handOver(true), Chain: handOver(false) }));
    guest.cpu.r[A5] = guest.lowMemory.CurrentA5 = guest.lowMemory.CurStackBase;
  }

  /** Runs an application until it quits. */
  launch(name: string, resources: readonly Resource[], options: LaunchOptions = {}): void {
    const { guest } = this.toolbox;
    const { seconds = 600 } = options;
    this.start(name, resources, options);
    if (this.loop.run(guest.now + seconds * TICKS_PER_SECOND) !== "quit") {
      throw guest.hang(`${JSON.stringify(name)} had not quit after ${seconds} s`);
    }
  }

  /** Sets an application up, for the loop to run from its first jump table entry. */
  start(name: string, resources: readonly Resource[], options: LaunchOptions = {}): Process {
    const { toolbox, desktop } = this;
    if (this.running) throw new InputError("an application is already running");
    const jumpTable = jumpTableOf(name, resources);
    const program = { file: mountApplication(toolbox, name, resources, options), resources, pageOption: 0 };
    const launched = {
      hasQuit: false,
      get waitingForUser(): boolean {
        return desktop.waitingForUser;
      },
    };
    this.loop.start(this.live(launched, this.load(name, program, jumpTable)));
    return launched;
  }

  /** A process lasts until an application quits without naming a successor. */
  private *live(launched: { hasQuit: boolean }, first: StateAtLaunch): Waiting {
    for (let atLaunch = first; ; ) {
      yield { kind: "call", name: "the application", patience: Infinity };
      yield* this.cleanUp(atLaunch);
      const { next } = this;
      this.next = undefined;
      if (!next) break;
      if (next.freshHeap) this.toolbox.memory.initApplZone();
      atLaunch = this.load(next.file.name, next, next.jumpTable);
    }
    launched.hasQuit = true;
  }

  private *cleanUp(atLaunch: StateAtLaunch): Waiting {
    // The application's stack may hold records that are still in use, so the hooks run below it.
    this.toolbox.guest.cpu.sr = atLaunch.sr;
    for (const hook of this.onExit) yield* waitFor(hook());
    yield* atLaunch.release();
    this.desktop.reset();
    atLaunch.restore();
    this.running = false;
  }

  /** Leaves the processor at the first jump table entry. */
  private load(name: string, { file, resources, pageOption }: Executable, jumpTable: JumpTable): StateAtLaunch {
    const { toolbox } = this;
    const { guest } = toolbox;
    const atLaunch = noteState(toolbox);
    // The alternate sound buffer is above BufPtr already.
    if (pageOption < 0 && guest.model.has.soundBuffer) guest.sp = guest.lowMemory.BufPtr = alternateScreenBase(guest);
    const entry = buildWorld(toolbox, name, jumpTable);
    const refNum = toolbox.resources.open(name, resources);
    toolbox.files.noteResourceFile(refNum, file);
    Object.assign(SegmentGlobals.in(guest.bus), {
      CurApName: name,
      CurApRefNum: refNum,
      CurPageOption: pageOption,
      // No documents to open.
      AppParmHandle: toolbox.memory.newHandle(4, { clear: true }),
    });
    toolbox.resources.preload(refNum);
    for (const hook of this.onLaunch) hook();
    this.running = true;
    guest.push32(guest.returnAddress);
    guest.cpu.jump(entry);
    return atLaunch;
  }
}
