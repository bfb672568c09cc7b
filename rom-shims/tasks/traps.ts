import { D1 } from "../../emulator/cpu/registers.ts";
import type { Guest } from "../kernel/guest.ts";
import { OSErr } from "../kernel/os-errors.ts";
import { trapTableEntry } from "../kernel/trap-directory.ts";
import { succeeding } from "../result-codes.ts";
import type { DeferredTaskManager } from "./deferred-tasks.ts";
import { dequeue, enqueue } from "./queues.ts";
import { TaskGlobals } from "./records.ts";
import { slotRoutines, taskRoutines } from "./routines.ts";
import type { TimeManager } from "./time-manager.ts";
import type { VerticalRetraceManager } from "./vertical-retrace.ts";

/** In the trap word: InsXTime. */
const EXTENDED_BIT = 0x0400;

export interface TaskManagers {
  readonly vbl: VerticalRetraceManager;
  readonly time: TimeManager;
  readonly deferredTasks: DeferredTaskManager;
}

export function installTaskTraps(guest: Guest, { vbl, time, deferredTasks }: TaskManagers): void {
  const { traps } = guest;
  const VInstall = succeeding((task: number) => vbl.install(task));
  const VRemove = succeeding((task: number) => vbl.remove(task));
  traps.installAll(taskRoutines, {
    Enqueue: succeeding((element, header) => enqueue(guest, element, header)),
    Dequeue: (element, header) => (dequeue(guest, element, header) ? OSErr.noErr : OSErr.qErr),
    VInstall,
    VRemove,
    TickCount: () => guest.lowMemory.Ticks,
    Delay: (numTicks) => vbl.delay(numTicks),
    InsTime: succeeding((task) => time.install(task, { extended: (guest.cpu.r[D1] & EXTENDED_BIT) !== 0 })),
    RmvTime: succeeding((task) => time.remove(task)),
    PrimeTime: succeeding((task, count) => time.prime(task, count)),
    Microseconds(hi, lo): void {
      const now = time.microseconds();
      hi.value = Math.floor(now / 2 ** 32);
      lo.value = now % 2 ** 32;
    },
    DTInstall: succeeding((task) => deferredTasks.install(task)),
  });
  TaskGlobals.in(guest.bus).JDTInstall = guest.bus.read32(trapTableEntry(taskRoutines.DTInstall.trap ?? 0));

  // No video card has a retrace of its own, so every slot's tasks run from the system's tick.
  if (guest.model.has.slots) traps.installAll(slotRoutines, { SlotVInstall: VInstall, SlotVRemove: VRemove });
  else traps.withhold(slotRoutines, "needs a Macintosh II or LC");
}
