import { bytes, i16, i32, ptr, str255, u8, u16, u32 } from "../../emulator/media/fields.ts";
import { globals, record } from "../../emulator/media/record.ts";
import { QHdr } from "../kernel/low-memory.ts";
import { osErr } from "../kernel/os-errors.ts";
import { arg, ref } from "../kernel/parameters.ts";
import { inRegisters } from "../kernel/signature.ts";

export const DeviceGlobals = globals({
  UTableBase: [0x11c, ptr],
  UnitNtryCnt: [0x1d2, i16],
  JIODone: [0x8fc, ptr],
});

/** The fields that every parameter block starts with. */
export const paramBlockHeader = {
  qLink: ptr,
  qType: i16,
  ioTrap: u16,
  ioCmdAddr: ptr,
  ioCompletion: ptr,
  ioResult: i16,
  ioNamePtr: ptr,
  ioVRefNum: i16,
};

export const IOParam = record({
  ...paramBlockHeader,
  ioRefNum: i16,
  ioVersNum: u8,
  ioPermssn: u8,
  ioMisc: ptr,
  ioBuffer: ptr,
  ioReqCount: i32,
  ioActCount: i32,
  ioPosMode: i16,
  ioPosOffset: i32,
});

export const CntrlParam = record({ ...paramBlockHeader, ioCRefNum: i16, csCode: i16, csParam: bytes(22) });

/** `ioResult` until a request is over. */
export const ioInProgress = 1;
/** The `csCode` of KillIO. */
export const killCode = 1;

export const IOTrapBits = { immediate: 0x0200, async: 0x0400 } as const;

/** The low byte of `ioTrap`. */
export const IOCommand = { read: 2, write: 3, control: 4, status: 5, killIO: 6 } as const;

/** What a position in a file counts from. */
export const PositionMode = { fsAtMark: 0, fsFromStart: 1, fsFromLEOF: 2, fsFromMark: 3 } as const;

/** The high byte is the driver's `drvrFlags`; the low byte exists only in `dCtlFlags`. */
export const DriverFlags = {
  dReadEnable: 0x0100,
  dWritEnable: 0x0200,
  dCtlEnable: 0x0400,
  dStatEnable: 0x0800,
  dNeedGoodBye: 0x1000,
  dNeedTime: 0x2000,
  dNeedLock: 0x4000,
  dOpened: 0x0020,
  dRAMBased: 0x0040,
  drvrActive: 0x0080,
} as const;

export const DCtlEntry = record({
  dCtlDriver: ptr,
  dCtlFlags: u16,
  dCtlQHdr: QHdr,
  dCtlPosition: i32,
  dCtlStorage: ptr,
  dCtlRefNum: i16,
  dCtlCurTicks: u32,
  dCtlWindow: ptr,
  dCtlDelay: u16,
  dCtlEMask: u16,
  dCtlMenu: i16,
});

/** The five routines' offsets count from the start of the header. The name takes only as many bytes as it needs. */
export const DriverHeader = record({
  drvrFlags: u16,
  drvrDelay: u16,
  drvrEMask: u16,
  drvrMenu: i16,
  drvrOpen: u16,
  drvrPrime: u16,
  drvrCtl: u16,
  drvrStatus: u16,
  drvrClose: u16,
  drvrName: str255,
});

const driverRoutine = (name: string) =>
  inRegisters(name, [arg("pb", ptr), arg("dce", ptr)], osErr, { pb: "a0", dce: "a1" });

export const DriverRoutines = {
  drvrOpen: driverRoutine("driver's Open routine"),
  drvrPrime: driverRoutine("driver's Prime routine"),
  drvrCtl: driverRoutine("driver's Control routine"),
  drvrStatus: driverRoutine("driver's Status routine"),
  drvrClose: driverRoutine("driver's Close routine"),
};

/** What `JIODone` points at. */
export const IODone = inRegisters("IODone", [arg("dce", ptr), arg("ioResult", osErr)], osErr, {
  dce: "a1",
  ioResult: "d0",
});

export const IOCompletion = inRegisters(
  "completion routine",
  [arg("pb", ref(IOParam)), arg("ioResult", osErr)],
  undefined,
  { pb: "a0", ioResult: "d0" },
);
