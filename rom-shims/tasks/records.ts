import { i16, i32, ptr, u16, u32 } from "../../emulator/media/fields.ts";
import { globals, record } from "../../emulator/media/record.ts";
import { QHdr } from "../kernel/low-memory.ts";
import { arg, ref } from "../kernel/parameters.ts";
import { inRegisters } from "../kernel/signature.ts";

export const TaskGlobals = globals({
  VBLQueue: [0x160, QHdr],
  DTQueue: [0xd92, QHdr],
  JDTInstall: [0xd9c, ptr],
});

/** The `qType` of each kind of queue element. */
export const QueueType = { vType: 1, ioQType: 2, dtQType: 7 } as const;

/** In the `qFlags` of `VBLQueue` and `DTQueue`: the queue's tasks are being run. */
export const QUEUE_BUSY = 0x4000;

export const VBLTask = record({ qLink: ptr, qType: i16, vblAddr: ptr, vblCount: i16, vblPhase: i16 });

/** The last two fields exist only in a record that is installed with InsXTime. */
export const TMTask = record({ qLink: ptr, qType: u16, tmAddr: ptr, tmCount: i32, tmWakeUp: u32, tmReserved: u32 });

export const DeferredTask = record({
  qLink: ptr,
  qType: i16,
  dtFlags: u16,
  dtAddr: ptr,
  dtParam: u32,
  dtReserved: u32,
});

export const VBLProc = inRegisters("VBL task", [arg("task", ref(VBLTask))], undefined, { task: "a0" });
export const TimerProc = inRegisters("Time Manager task", [arg("task", ref(TMTask))], undefined, { task: "a1" });
export const DeferredTaskProc = inRegisters("deferred task", [arg("dtParam", u32)], undefined, { dtParam: "a1" });
