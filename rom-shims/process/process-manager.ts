import { TICKS_PER_SECOND } from "../../devices/time.ts";
import { A5 } from "../../emulator/cpu/registers.ts";
import { InputError } from "../../emulator/errors.ts";
import { viewOf } from "../../emulator/media/bytes.ts";
import { i16, ptr, str255 } from "../../emulator/media/fields.ts";
import type { Resource } from "../../emulator/media/resource-fork.ts";
import type { Desktop } from "../desktop.ts";
import type { FolderFile, Fork } from "../files/volume.ts";
import type { Loop } from "../kernel/loop.ts";
import { LOW_MEMORY_END, OS_TRAP_TABLE, TOOLBOX_TRAP_TABLE } from "../kernel/low-memory.ts";
import { arg, out } from "../kernel/parameters.ts";
import { pascal } from "../kernel/signature.ts";
import { type Waiting, waitFor } from "../kernel/waiting.ts";
import type { Managers } from "../managers.ts";
import { stripAddress } from "../memory/zone.ts";
import { mountApplication } from "./folder.ts";
import { A5WorldHeader, ENTRY_CODE, LOAD_SEG, SegmentGlobals, SegmentLoader } from "./segment-loader.ts";

const [sdPowerOff, sdRestart] = [1, 2];
/** An A5 world up to this size comes out of the stack's room; a larger one lowers the heap's limit. */
const SMALL_WORLD = 0x4000;
/** The application parameters lie between A5 and the jump table. */
const APPLICATION_PARAMETERS = 32;
const TRAP_TABLES = [
  [OS_TRAP_TABLE, 0x400],
  [TOOLBOX_TRAP_TABLE, 0x1000],
] as const;

const processRoutines = {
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

export interface Application {
  readonly hasQuit: boolean;
  /** It keeps asking for events, and none is left to give it. */
  readonly waitingForUser: boolean;
}

/** Launches one application at a time, and clears up after it. */
export class ProcessManager {
  /** Called in order when the application quits, while its memory and files are still there. They may wait. */
  readonly onExit: (() => unknown)[] = [];
  private running = false;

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
  start(name: string, resources: readonly Resource[], options: LaunchOptions = {}): Application {
    const { toolbox, desktop } = this;
    const { guest } = toolbox;
    const { cpu } = guest;
    if (this.running) throw new InputError("an application is already running");
    const jumpTable = jumpTableOf(name, resources);

    const cleanUp = this.prepareCleanUp();
    const entry = this.buildWorld(name, jumpTable);
    const file = mountApplication(toolbox, name, resources, options);
    const refNum = toolbox.resources.open(name, resources);
    toolbox.files.noteResourceFile(refNum, file);
    Object.assign(SegmentGlobals.in(guest.bus), {
      CurApName: name,
      CurApRefNum: refNum,
      // No documents to open.
      AppParmHandle: toolbox.memory.newHandle(4, { clear: true }),
    });
    toolbox.resources.preload(refNum);
    this.running = true;

    let quit = false;
    function* life(): Waiting {
      guest.push32(guest.returnAddress);
      cpu.jump(entry);
      yield { kind: "call", name: "the application", patience: Infinity };
      yield* cleanUp();
      quit = true;
    }
    this.loop.start(life());
    return {
      get hasQuit(): boolean {
        return quit;
      },
      get waitingForUser(): boolean {
        return desktop.events.waitingForUser;
      },
    };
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
    const { CurrentA5, CurStackBase } = lowMemory;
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
      Object.assign(lowMemory, { CurrentA5, CurStackBase });
      cpu.r.set(registers);
      processes.running = false;
    };
  }
}

interface JumpTable {
  readonly aboveA5: number;
  readonly belowA5: number;
  readonly tableOffset: number;
  readonly table: Uint8Array;
}

function jumpTableOf(name: string, resources: readonly Resource[]): JumpTable {
  const data = resources.find(({ type, id }) => type === "CODE" && id === 0)?.data;
  if (!data) throw new InputError(`${name}: not a 68k application, for it has no 'CODE' 0`);
  const table = data.subarray(A5WorldHeader.size);
  if (table.length < 8) throw new InputError(`${name}: 'CODE' 0 is too short to hold a jump table`);
  const view = new DataView(data.buffer, data.byteOffset);
  const [aboveA5, belowA5, tableSize, tableOffset] = [0, 4, 8, 12].map((offset) => view.getUint32(offset));
  if (tableOffset % 2 !== 0 || tableOffset > 0x7fff || tableSize < 8) {
    throw new InputError(`${name}: 'CODE' 0 does not describe a jump table`);
  }
  const used = table.subarray(0, tableSize);
  return {
    aboveA5: Math.max(aboveA5, tableOffset + used.length, APPLICATION_PARAMETERS),
    belowA5,
    tableOffset,
    table: used,
  };
}
