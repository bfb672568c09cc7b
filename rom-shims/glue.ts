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
  MemError(): number;
  SystemZone(): number;
  ApplicationZone(): number;
  GetApplLimit(): number;
  HLockHi(h: number): number;
  GetDateTime(): number;
  GetIndString(strListID: number, index: number): string;

  Create(fileName: string, vRefNum: number, creator: string, fileType: string): number;
  FSDelete(fileName: string, vRefNum?: number): number;
  FSOpen(fileName: string, vRefNum?: number): number;
  OpenRF(fileName: string, vRefNum?: number): number;
  FSClose(refNum: number): number;
  /** Returns the number of bytes read, which falls short at the end of the file. */
  FSRead(refNum: number, count: number, buffPtr: number): number;
  FSWrite(refNum: number, count: number, buffPtr: number): number;
  GetFPos(refNum: number): number;
  SetFPos(refNum: number, posMode: number, posOff: number): number;
  GetEOF(refNum: number): number;
  SetEOF(refNum: number, logEOF: number): number;

  OpenDriver(name: string): number;
  CloseDriver(refNum: number): number;
  Control(refNum: number, csCode: number, csParam?: Uint8Array): number;
  Status(refNum: number, csCode: number, csParam?: Uint8Array): Uint8Array;
  KillIO(refNum: number): number;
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
