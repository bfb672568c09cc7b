import { D1 } from "../../emulator/cpu/registers.ts";
import { i16, i32, ptr, u32 } from "../../emulator/media/fields.ts";
import type { Guest } from "../kernel/guest.ts";
import { OSErr, osErr } from "../kernel/os-errors.ts";
import { arg, out } from "../kernel/parameters.ts";
import { inRegisters, pascal } from "../kernel/signature.ts";
import { trapTableEntry } from "../kernel/traps.ts";
import { succeeding } from "../result-codes.ts";
import type { DeferredTaskManager } from "./deferred-tasks.ts";
import { dequeue, enqueue } from "./queues.ts";
import { TaskGlobals } from "./records.ts";
import type { TimeManager } from "./time-manager.ts";
import type { VerticalRetraceManager } from "./vertical-retrace.ts";

const EXTENDED_BIT = 0x0400;

const task = arg("task", ptr);
const onTask = (name: string, trap: number) => inRegisters(name, [task], osErr, { task: "a0" }, { trap });
const onQueue = (name: string, trap: number) =>
  inRegisters(name, [arg("element", ptr), arg("header", ptr)], osErr, { element: "a0", header: "a1" }, { trap });
const inSlot = (name: string, trap: number) =>
  inRegisters(name, [task, arg("slot", i16)], osErr, { task: "a0", slot: "d0" }, { trap });

export const taskRoutines = {
  Enqueue: onQueue("Enqueue", 0xa96f),
  Dequeue: onQueue("Dequeue", 0xa96e),
  VInstall: onTask("VInstall", 0xa033),
  VRemove: onTask("VRemove", 0xa034),
  TickCount: pascal("TickCount", [], u32, { trap: 0xa975 }),
  Delay: inRegisters("Delay", [arg("numTicks", i32)], u32, { numTicks: "a0" }, { trap: 0xa03b }),
  InsTime: onTask("InsTime", 0xa058),
  RmvTime: onTask("RmvTime", 0xa059),
  PrimeTime: inRegisters("PrimeTime", [task, arg("count", i32)], osErr, { task: "a0", count: "d0" }, { trap: 0xa05a }),
  Microseconds: inRegisters(
    "Microseconds",
    [out("hi", u32), out("lo", u32)],
    undefined,
    { hi: "a0", lo: "d0" },
    { trap: 0xa193 },
  ),
  DTInstall: onTask("DTInstall", 0xa082),
};

export const taskVariants = { InsXTime: { ...taskRoutines.InsTime, trap: 0xa458 } };

const SlotVInstall = inSlot("SlotVInstall", 0xa06f);
const SlotVRemove = inSlot("SlotVRemove", 0xa070);

export interface TaskManagers {
  readonly vbl: VerticalRetraceManager;
  readonly time: TimeManager;
  readonly deferredTasks: DeferredTaskManager;
}

export function installTaskTraps(guest: Guest, { vbl, time, deferredTasks }: TaskManagers): void {
  const { traps } = guest;
  traps.installAll(taskRoutines, {
    Enqueue: succeeding((element, header) => enqueue(guest, element, header)),
    Dequeue: (element, header) => (dequeue(guest, element, header) ? OSErr.noErr : OSErr.qErr),
    VInstall: succeeding((task) => vbl.install(task)),
    VRemove: succeeding((task) => vbl.remove(task)),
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
  TaskGlobals.in(guest.bus).JDTInstall = guest.bus.read32(trapTableEntry(0xa082));

  // No video card has a retrace of its own, so every slot's tasks run from the system's tick.
  if (!guest.model.has.slots) {
    for (const routine of [SlotVInstall, SlotVRemove]) traps.withhold(routine, "needs a Macintosh II or LC");
  } else {
    traps.install(
      SlotVInstall,
      succeeding((task) => vbl.install(task)),
    );
    traps.install(
      SlotVRemove,
      succeeding((task) => vbl.remove(task)),
    );
  }
}
