import { i16, i32, ptr, u32 } from "../../emulator/media/fields.ts";
import { osErr } from "../kernel/os-errors.ts";
import { arg, out } from "../kernel/parameters.ts";
import { inRegisters, pascal } from "../kernel/signature.ts";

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

export const slotRoutines = {
  SlotVInstall: inSlot("SlotVInstall", 0xa06f),
  SlotVRemove: inSlot("SlotVRemove", 0xa070),
};
