import type { DeviceManager } from "./devices/device-manager.ts";
import type { FileManager } from "./files/file-manager.ts";
import type { Guest } from "./kernel/guest.ts";
import type { MemoryManager } from "./memory/memory-manager.ts";
import type { TextScreen } from "./quickdraw/text-screen.ts";
import type { ResourceManager } from "./resources/resource-manager.ts";
import type { TaskManagers } from "./tasks/traps.ts";

/** The operating system, on which applications and their user interface stand. */
export interface Managers extends TaskManagers {
  readonly guest: Guest;
  readonly memory: MemoryManager;
  readonly resources: ResourceManager;
  readonly files: FileManager;
  readonly devices: DeviceManager;
  readonly console: TextScreen;
}
