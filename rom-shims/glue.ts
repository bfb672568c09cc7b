// The routines that Inside Macintosh marks [Not in ROM]: a development system's library made them out of traps.

import { str255 } from "../emulator/media/fields.ts";
import type { Values } from "../emulator/media/record.ts";
import { CntrlParam, IOParam } from "./devices/records.ts";
import { deviceRoutines } from "./devices/routines.ts";
import { FileParam } from "./files/records.ts";
import { fileRoutines } from "./files/routines.ts";
import { check, OSErr } from "./kernel/os-errors.ts";
import type { Signature } from "./kernel/signature.ts";
import { memoryRoutines } from "./memory/routines.ts";
import { resourceRoutines } from "./resources/routines.ts";
import type { Toolbox } from "./toolbox.ts";
import { CalendarGlobals } from "./utilities/calendar.ts";

type Block = Values<typeof IOParam>;

/** As elsewhere in the library, a routine with a VAR parameter returns its value and throws for a result code. */
export interface Glue {
  /** The result code of the latest Memory Manager call. */
  MemError(): number;
  /** The address of the system heap. */
  SystemZone(): number;
  /** The address of the application heap. */
  ApplicationZone(): number;
  /** The address up to which the application heap may grow. */
  GetApplLimit(): number;
  /** Moves a handle's block high in its zone, and locks it. Returns an OSErr. */
  HLockHi(h: number): number;
  /** The clock's seconds since 1904. */
  GetDateTime(): number;
  /** A string of a 'STR#' resource, or "" if there is none. The first is number 1. */
  GetIndString(strListID: number, index: number): string;

  /** Makes an empty file with a creator and a type. Returns an OSErr. */
  Create(fileName: string, vRefNum: number, creator: string, fileType: string): number;
  /** Deletes a closed file. Returns an OSErr. */
  FSDelete(fileName: string, vRefNum?: number): number;
  /** Opens a file's data fork, and returns its reference number. May throw a `ToolboxError`. */
  FSOpen(fileName: string, vRefNum?: number): number;
  /** Opens a file's resource fork as plain bytes, and returns its reference number. May throw a `ToolboxError`. */
  OpenRF(fileName: string, vRefNum?: number): number;
  /** Closes a file. Returns an OSErr. */
  FSClose(refNum: number): number;
  /** Reads `count` bytes to an address, and returns how many: fewer at the file's end. May throw a `ToolboxError`. */
  FSRead(refNum: number, count: number, buffPtr: number): number;
  /** Writes `count` bytes from an address to a file, and returns how many it wrote. May throw a `ToolboxError`. */
  FSWrite(refNum: number, count: number, buffPtr: number): number;
  /** An open file's position, in bytes. May throw a `ToolboxError`. */
  GetFPos(refNum: number): number;
  /** Moves an open file's position, from where a `PositionMode` says. Returns an OSErr. */
  SetFPos(refNum: number, posMode: number, posOff: number): number;
  /** An open file's length, in bytes. May throw a `ToolboxError`. */
  GetEOF(refNum: number): number;
  /** Sets an open file's length. Returns an OSErr. */
  SetEOF(refNum: number, logEOF: number): number;

  /** Opens a driver by name, such as ".Sound", and returns its reference number. May throw a `ToolboxError`. */
  OpenDriver(name: string): number;
  /** Closes a driver. Returns an OSErr. */
  CloseDriver(refNum: number): number;
  /** Sends a driver a control call, with up to 22 bytes. Returns an OSErr. */
  Control(refNum: number, csCode: number, csParam?: Uint8Array): number;
  /** Sends a driver a status call, and returns the 22 bytes of its answer. May throw a `ToolboxError`. */
  Status(refNum: number, csCode: number, csParam?: Uint8Array): Uint8Array;
  /** Ends a driver's current and queued requests. Returns an OSErr. */
  KillIO(refNum: number): number;
  /** The handle of a driver's `DCtlEntry`; 0 if there is no such driver. */
  GetDCtlEntry(refNum: number): number;
}

export function bindGlue({ guest, memory, devices }: Toolbox): Glue {
  const { bus } = guest;
  const { PBOpen, PBClose, PBRead, PBWrite, PBControl, PBStatus, PBKillIO } = deviceRoutines;

  /** Runs `work` with a zeroed parameter block on the stack. */
  function withBlock<T>(name: string | undefined, work: (pb: number) => T): T {
    return guest.withLocal(FileParam.size + str255.size, (pb) => {
      if (name !== undefined) {
        IOParam.at(bus, pb).ioNamePtr = pb + FileParam.size;
        str255.write(bus, pb + FileParam.size, name);
      }
      return work(pb);
    });
  }

  const trap = (routine: Signature, pb: number): number => guest.bind(routine as typeof PBOpen)(pb);

  /** Returns the block as the call left it. */
  function call(routine: Signature, fields: Partial<Block>, name?: string): Block {
    return withBlock(name, (pb) => {
      IOParam.write(bus, pb, fields);
      const ioResult = trap(routine, pb);
      return { ...IOParam.copy(bus, pb), ioResult };
    });
  }

  function checked(routine: Signature, fields: Partial<Block>, name?: string): Block {
    const block = call(routine, fields, name);
    check(block.ioResult, routine.name);
    return block;
  }

  function control(routine: Signature, ioCRefNum: number, csCode: number, csParam?: Uint8Array): [number, Uint8Array] {
    return withBlock(undefined, (pb) => {
      CntrlParam.write(bus, pb, { ioCRefNum, csCode, csParam });
      return [trap(routine, pb), CntrlParam.at(bus, pb).csParam];
    });
  }

  const close = (ioRefNum: number): number => call(PBClose, { ioRefNum }).ioResult;

  return {
    MemError: () => memory.globals.MemErr,
    SystemZone: () => memory.globals.SysZone,
    ApplicationZone: () => memory.globals.ApplZone,
    GetApplLimit: () => memory.globals.ApplLimit,
    HLockHi(h: number): number {
      guest.bind(memoryRoutines.MoveHHi)(h);
      return guest.bind(memoryRoutines.HLock)(h);
    },
    GetDateTime: () => CalendarGlobals.in(bus).Time,
    GetIndString(strListID: number, index: number): string {
      const list = guest.bind(resourceRoutines.GetResource)("STR#", strListID);
      if (list === 0 || index < 1 || index > bus.read16(memory.deref(list))) return "";
      let address = memory.deref(list) + 2;
      for (let skipped = 1; skipped < index; skipped++) address += 1 + bus.read8(address);
      return str255.read(bus, address);
    },

    Create: (fileName, ioVRefNum, fdCreator, fdType) =>
      withBlock(fileName, (pb) => {
        FileParam.write(bus, pb, { ioVRefNum, ioFlFndrInfo: { fdType, fdCreator } });
        return trap(fileRoutines.PBCreate, pb) || trap(fileRoutines.PBSetFInfo, pb);
      }),
    FSDelete: (fileName, ioVRefNum) => call(fileRoutines.PBDelete, { ioVRefNum }, fileName).ioResult,
    FSOpen: (fileName, ioVRefNum) => checked(fileRoutines.PBOpenDF, { ioVRefNum }, fileName).ioRefNum,
    OpenRF: (fileName, ioVRefNum) => checked(fileRoutines.PBOpenRF, { ioVRefNum }, fileName).ioRefNum,
    FSClose: close,
    FSRead(ioRefNum: number, ioReqCount: number, ioBuffer: number): number {
      const { ioResult, ioActCount } = call(PBRead, { ioRefNum, ioReqCount, ioBuffer });
      if (ioResult !== OSErr.eofErr) check(ioResult, "FSRead");
      return ioActCount;
    },
    FSWrite: (ioRefNum, ioReqCount, ioBuffer) => checked(PBWrite, { ioRefNum, ioReqCount, ioBuffer }).ioActCount,
    GetFPos: (ioRefNum) => checked(fileRoutines.PBGetFPos, { ioRefNum }).ioPosOffset,
    SetFPos: (ioRefNum, ioPosMode, ioPosOffset) =>
      call(fileRoutines.PBSetFPos, { ioRefNum, ioPosMode, ioPosOffset }).ioResult,
    GetEOF: (ioRefNum) => checked(fileRoutines.PBGetEOF, { ioRefNum }).ioMisc,
    SetEOF: (ioRefNum, ioMisc) => call(fileRoutines.PBSetEOF, { ioRefNum, ioMisc }).ioResult,

    OpenDriver: (name) => checked(PBOpen, {}, name).ioRefNum,
    CloseDriver: close,
    Control: (refNum, csCode, csParam) => control(PBControl, refNum, csCode, csParam)[0],
    Status(refNum: number, csCode: number, csParam?: Uint8Array): Uint8Array {
      const [result, reply] = control(PBStatus, refNum, csCode, csParam);
      check(result, "Status");
      return reply;
    },
    KillIO: (ioRefNum) => call(PBKillIO, { ioRefNum }).ioResult,
    GetDCtlEntry: (refNum) => (devices.units.installed().includes(refNum) ? devices.units.handleOf(refNum) : 0),
  };
}
