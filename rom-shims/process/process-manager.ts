import { TICKS_PER_SECOND } from "../../devices/time.ts";
import { A5 } from "../../emulator/cpu/registers.ts";
import { InputError } from "../../emulator/errors.ts";
import { viewOf } from "../../emulator/media/bytes.ts";
import { i16, ptr, str255 } from "../../emulator/media/fields.ts";
import type { Resource } from "../../emulator/media/resource-fork.ts";
import type { Desktop } from "../desktop.ts";
import type { Fork } from "../files/forks.ts";
import type { FolderFile } from "../files/volume.ts";
import { costs } from "../kernel/costs.ts";
import type { Loop } from "../kernel/loop.ts";
import { LOW_MEMORY_END, OS_TRAP_TABLE, TOOLBOX_TRAP_TABLE } from "../kernel/low-memory.ts";
import { arg, out } from "../kernel/parameters.ts";
import { type Implementation, pascal } from "../kernel/signature.ts";
import { type Waiting, waitFor } from "../kernel/waiting.ts";
import type { Managers } from "../managers.ts";
import { stripAddress } from "../memory/zone.ts";
import { alternateScreenBase } from "../quickdraw/screen.ts";
import { mountApplication } from "./folder.ts";
import { type JumpTable, jumpTableOf } from "./jump-table.ts";
import { type Executable, executableIn, launchRoutines } from "./launch.ts";
import { ENTRY_CODE, LOAD_SEG, SegmentGlobals, SegmentLoader } from "./segment-loader.ts";

const [sdPowerOff, sdRestart] = [1, 2];
/** An A5 world up to this size comes out of the stack's room; a larger one lowers the heap's limit. */
const SMALL_WORLD = 0x4000;
const TRAP_TABLES = [
  [OS_TRAP_TABLE, 0x400],
  [TOOLBOX_TRAP_TABLE, 0x1000],
] as const;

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
    const loadSeg = { name: "LoadSeg", trap: LOAD_SEG, run: (): void => loader.loadAndResume() };
    guest.traps.installAddress(loadSeg, guest.routines.add(loadSeg));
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
    let cleanUp = this.load(name, program, jumpTable);

    let quit = false;
    const processes = this;
    function* life(): Waiting {
      for (;;) {
        yield { kind: "call", name: "the application", patience: Infinity };
        yield* cleanUp();
        const next = processes.takeNext();
        if (!next) break;
        if (next.freshHeap) toolbox.memory.initApplZone();
        cleanUp = processes.load(next.file.name, next, next.jumpTable);
      }
      quit = true;
    }
    this.loop.start(life());
    return {
      get hasQuit(): boolean {
        return quit;
      },
      get waitingForUser(): boolean {
        return desktop.waitingForUser;
      },
    };
  }

  private takeNext(): Successor | undefined {
    const next = this.next;
    this.next = undefined;
    return next;
  }

  /** Leaves the processor at the first jump table entry. Returns the function that ends the application. */
  private load(name: string, { file, resources, pageOption }: Executable, jumpTable: JumpTable): () => Waiting {
    const { toolbox } = this;
    const { guest } = toolbox;
    const cleanUp = this.prepareCleanUp();
    // The alternate sound buffer is above BufPtr already.
    if (pageOption < 0 && guest.model.has.soundBuffer) guest.sp = guest.lowMemory.BufPtr = alternateScreenBase(guest);
    const entry = this.buildWorld(name, jumpTable);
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
    return cleanUp;
  }

  /** From the top down: jump table, parameters, A5, globals, stack. Returns the address to start at. */
  private buildWorld(name: string, { aboveA5, belowA5, tableOffset, table }: JumpTable): number {
    const { guest, memory } = this.toolbox;
    const a5 = (guest.sp - aboveA5) & ~3;
    // THINK's start-up code fills the globals from here until it meets A5 exactly.
    const stackBase = a5 - belowA5;
    const size = aboveA5 + belowA5;
    const applLimit = (memory.globals.ApplLimit - (size > SMALL_WORLD ? size : 0)) & ~3;
    if (size >= guest.sp || (size > SMALL_WORLD && !memory.setApplLimit(applLimit))) {
      throw new InputError(`${name}: its ${size} bytes of globals do not fit in the memory of this machine`);
    }
    guest.clear(stackBase, guest.sp - stackBase);
    guest.writeBlock(a5 + tableOffset, table);
    SegmentGlobals.in(guest.bus).CurJTOffset = tableOffset;
    guest.cpu.r[A5] = guest.lowMemory.CurrentA5 = a5;
    guest.lowMemory.CurStackBase = stackBase;
    guest.sp = stackBase & ~1;
    memory.globals.TheZone = memory.applicationZone.address;
    return a5 + tableOffset + ENTRY_CODE;
  }

  /** Notes what an application may change, and returns the function that ends it and puts all that back. */
  private prepareCleanUp(): () => Waiting {
    const { guest, memory, resources, files, vbl, time, deferredTasks } = this.toolbox;
    const { bus, cpu, lowMemory } = guest;
    const { sr } = cpu;
    const registers = cpu.r.slice();
    const { CurrentA5, CurStackBase, BufPtr } = lowMemory;
    const { ApplLimit } = memory.globals;
    const tables = TRAP_TABLES.map(
      ([address, size]) => [address, viewOf(guest.readBlock(address, size).slice())] as const,
    );
    const resourceFiles = [...resources.openFiles];
    const forks = files.openRefNums;
    const managers = [vbl, time, deferredTasks];
    const tasks = managers.flatMap((manager) => manager.installed());
    const isApplications = (address: number): boolean => address >= memory.applicationZone.address;

    const processes = this;

    return function* () {
      // The application's stack may hold records that are still in use, so the hooks run below it.
      cpu.sr = sr;
      for (const hook of processes.onExit) yield* waitFor(hook());
      for (const manager of managers) {
        for (const task of manager.installed()) if (isApplications(task) && !tasks.includes(task)) manager.remove(task);
      }
      yield* files.queue.occupy(0);
      // A patch in the system heap is meant to last.
      for (const [address, table] of tables) {
        for (let offset = 0; offset < table.byteLength; offset += 4) {
          const target = stripAddress(bus.read32(address + offset));
          const lasts = target >= LOW_MEMORY_END && !isApplications(target);
          if (!lasts) bus.write32(address + offset, table.getUint32(offset));
        }
      }
      for (const file of resources.openFiles) if (!resourceFiles.includes(file)) resources.close(file.refNum);
      for (const refNum of files.openRefNums) if (!forks.includes(refNum)) files.close(refNum);
      processes.desktop.reset();
      resources.globals.ResLoad = true;
      memory.applicationZone.header.gzProc = memory.applicationZone.header.purgeProc = 0;
      memory.globals.TheZone = memory.applicationZone.address;
      memory.setApplLimit(ApplLimit);
      Object.assign(lowMemory, { CurrentA5, CurStackBase, BufPtr });
      cpu.r.set(registers);
      processes.running = false;
    };
  }
}
