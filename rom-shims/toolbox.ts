import type { Resource } from "../emulator/media/resource-fork.ts";
import { installAppleEvents } from "./apple-events/apple-events.ts";
import { installColorPicker } from "./color-picker/color-picker.ts";
import { Desktop } from "./desktop.ts";
import { installADBTraps } from "./devices/adb.ts";
import { DeviceManager } from "./devices/device-manager.ts";
import { installDeviceTraps } from "./devices/traps.ts";
import { installAliasTraps } from "./files/aliases.ts";
import { DiskQueue } from "./files/disk.ts";
import { FileManager } from "./files/file-manager.ts";
import { FileRequests } from "./files/requests.ts";
import { installResourceFileTraps } from "./files/resource-files.ts";
import { installFileTraps } from "./files/traps.ts";
import { installInternational } from "./international/international.ts";
import { installScriptManager } from "./international/script-manager.ts";
import type { Guest, Ram } from "./kernel/guest.ts";
import type { Interrupts } from "./kernel/interrupts.ts";
import type { Kernel } from "./kernel/kernel.ts";
import type { Managers } from "./managers.ts";
import { Heap } from "./memory/heap.ts";
import { MemoryManager } from "./memory/memory-manager.ts";
import { installMemoryTraps } from "./memory/traps.ts";
import { installOSDispatch } from "./process/os-dispatch.ts";
import { ProcessManager } from "./process/process-manager.ts";
import { TextScreen } from "./quickdraw/text-screen.ts";
import { getResource } from "./resources/get-resource.ts";
import { Locator } from "./resources/locator.ts";
import { ResourceManager } from "./resources/resource-manager.ts";
import { installResourceTraps } from "./resources/traps.ts";
import { installSaneTraps } from "./sane/traps.ts";
import { installStandardFile } from "./standard-file/standard-file.ts";
import { DeferredTaskManager } from "./tasks/deferred-tasks.ts";
import { TimeManager } from "./tasks/time-manager.ts";
import { installTaskTraps } from "./tasks/traps.ts";
import { VerticalRetraceManager } from "./tasks/vertical-retrace.ts";
import { installBitAndStringTraps } from "./utilities/bits-and-strings.ts";
import { startCalendar } from "./utilities/calendar.ts";
import { installFixedPointTraps } from "./utilities/fixed-point.ts";
import { Gestalt } from "./utilities/gestalt.ts";
import { installMunger } from "./utilities/munger.ts";
import { installPackBits } from "./utilities/pack-bits.ts";
import { installPackageLoading } from "./utilities/packages.ts";
import { installParameterRam } from "./utilities/parameter-ram.ts";
import { RefNums } from "./utilities/ref-nums.ts";
import { installSystemTraps } from "./utilities/system.ts";

export interface ToolboxOptions {
  /** In binary-coded decimal: `0x0710` is System 7.1. */
  readonly systemVersion?: number;
  /** The System file. */
  readonly resources?: readonly Resource[];
}

/** The managers, started in the order that they need each other. Low memory and the trap tables must be set up. */
export class Toolbox implements Managers {
  readonly guest: Guest;
  readonly memory: MemoryManager;
  /** The Memory Manager through its traps. */
  readonly heap: Heap;
  readonly resources: ResourceManager;
  readonly locator: Locator;
  readonly vbl: VerticalRetraceManager;
  readonly time: TimeManager;
  readonly deferredTasks: DeferredTaskManager;
  readonly gestalt: Gestalt;
  readonly files: FileManager;
  readonly devices: DeviceManager;
  readonly desktop: Desktop;
  readonly processes: ProcessManager;
  /** The text that applications draw. */
  readonly console = new TextScreen();
  /** Gets what a program says to the debugger. */
  onDebugStr: ((text: string) => void) | undefined;

  constructor(
    kernel: Kernel,
    readonly interrupts: Interrupts,
    { systemVersion = 0x0710, resources = [] }: ToolboxOptions = {},
  ) {
    const guest: Guest = kernel;
    const ram: Ram = kernel.bus;
    this.guest = guest;
    const refNums = new RefNums();
    this.memory = new MemoryManager(guest, ram);
    this.heap = new Heap(guest);
    this.resources = new ResourceManager(guest, ram, this.memory, refNums, resources);
    this.locator = new Locator(this.memory, this.resources);
    kernel.loop.diagnosis.placeOf = this.locator.describe.bind(this.locator);
    this.vbl = new VerticalRetraceManager(guest);
    this.time = new TimeManager(guest, this.memory);
    this.deferredTasks = new DeferredTaskManager(guest, interrupts);
    this.gestalt = new Gestalt(guest, this.memory, systemVersion);
    this.files = new FileManager(refNums, new DiskQueue(guest, this.memory, this.time));
    this.devices = new DeviceManager(guest, ram, this.memory, this.resources);
    this.desktop = new Desktop(this);
    this.processes = new ProcessManager(this, kernel.loop, this.desktop);

    const fileRequests = new FileRequests(guest, this.files);
    installMemoryTraps(guest, this.memory);
    installResourceTraps(guest, this.resources, this.memory);
    installTaskTraps(guest, this);
    installDeviceTraps(guest, this.memory, this.devices, fileRequests);
    installFileTraps(guest, this.files, fileRequests);
    installAliasTraps(guest, this.memory, this.files.volume);
    installResourceFileTraps(guest, this.resources, this.files);
    installSystemTraps(guest, (text) => this.onDebugStr?.(text));
    installFixedPointTraps(guest);
    installSaneTraps(guest);
    installBitAndStringTraps(guest, this.memory);
    installMunger(guest, this.memory);
    installPackBits(guest);
    installParameterRam(guest);
    installADBTraps(guest);
    installInternational(guest, this.memory);
    installScriptManager(guest);
    installStandardFile(guest, this.files.volume, this.desktop);
    installPackageLoading(guest);
    installAppleEvents(guest, this.processes.onExit);
    installOSDispatch(this);
    if (guest.model.has.colorQuickDraw) installColorPicker(guest);
    startCalendar(guest);
  }

  /** A resource by ID or name, through the Resource Manager's traps, and loaded. Returns 0 if there is none. */
  getResource(type: string, which: number | string): number {
    return getResource(this.guest, type, which);
  }
}
