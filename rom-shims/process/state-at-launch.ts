import { viewOf } from "../../emulator/media/bytes.ts";
import { LOW_MEMORY_END, OS_TRAP_TABLE, TOOLBOX_TRAP_TABLE } from "../kernel/low-memory.ts";
import type { Waiting } from "../kernel/waiting.ts";
import type { Managers } from "../managers.ts";
import { stripAddress } from "../memory/zone.ts";

const TRAP_TABLES = [
  [OS_TRAP_TABLE, 0x400],
  [TOOLBOX_TRAP_TABLE, 0x1000],
] as const;

/** What an application may change, as it was before the launch. */
export interface StateAtLaunch {
  readonly sr: number;
  /** Takes away the application's tasks, trap patches and open files. */
  release(): Waiting;
  /** Puts back the heap's limit, the globals and the registers. */
  restore(): void;
}

export function noteState({ guest, memory, resources, files, vbl, time, deferredTasks }: Managers): StateAtLaunch {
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
  const zone = memory.applicationZone;
  const isApplications = (address: number): boolean => address >= zone.address;

  /** A patch in the system heap is meant to last. */
  function unpatch(): void {
    for (const [address, table] of tables) {
      for (let offset = 0; offset < table.byteLength; offset += 4) {
        const target = stripAddress(bus.read32(address + offset));
        const lasts = target >= LOW_MEMORY_END && !isApplications(target);
        if (!lasts) bus.write32(address + offset, table.getUint32(offset));
      }
    }
  }

  return {
    sr,
    *release(): Waiting {
      for (const manager of managers) {
        for (const task of manager.installed()) if (isApplications(task) && !tasks.includes(task)) manager.remove(task);
      }
      yield* files.queue.occupy(0);
      unpatch();
      for (const file of resources.openFiles) if (!resourceFiles.includes(file)) resources.close(file.refNum);
      for (const refNum of files.openRefNums) if (!forks.includes(refNum)) files.close(refNum);
    },
    restore(): void {
      resources.globals.ResLoad = true;
      zone.header.gzProc = zone.header.purgeProc = 0;
      memory.globals.TheZone = zone.address;
      memory.setApplLimit(ApplLimit);
      Object.assign(lowMemory, { CurrentA5, CurStackBase, BufPtr });
      cpu.r.set(registers);
    },
  };
}
