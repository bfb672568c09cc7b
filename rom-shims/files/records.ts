import { bytes, i16, i32, osType, pascalString, u8, u16, u32 } from "../../emulator/media/fields.ts";
import { record } from "../../emulator/media/record.ts";
import { paramBlockHeader } from "../devices/records.ts";

export const FSSpec = record({ vRefNum: i16, parID: i32, name: pascalString(64) });

export const FInfo = record({ fdType: osType, fdCreator: osType, fdFlags: u16, fdLocation: i32, fdFldr: i16 });

export const FileParam = record({
  ...paramBlockHeader,
  ioFRefNum: i16,
  ioFVersNum: bytes(2),
  ioFDirIndex: i16,
  ioFlAttrib: u8,
  ioFlVersNum: u8,
  ioFlFndrInfo: FInfo,
  ioFlNum: u32,
  ioFlStBlk: u16,
  ioFlLgLen: i32,
  ioFlPyLen: i32,
  ioFlRStBlk: u16,
  ioFlRLgLen: i32,
  ioFlRPyLen: i32,
  ioFlCrDat: u32,
  ioFlMdDat: u32,
});

export const WDParam = record({
  ...paramBlockHeader,
  filler: i16,
  ioWDIndex: i16,
  ioWDProcID: i32,
  ioWDVRefNum: i16,
  reserved: bytes(14),
  ioWDDirID: i32,
});
