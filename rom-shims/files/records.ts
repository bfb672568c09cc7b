import { array, bytes, i16, i32, osType, pascalString, ptr, u8, u16, u32 } from "../../emulator/media/fields.ts";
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

export const CMovePBRec = record({ ...paramBlockHeader, filler1: i32, ioNewName: ptr, filler2: i32, ioNewDirID: u32 });

/** What PBGetCatInfo has after a `FileParam`, whose `ioFlNum` is then `ioDirID`. */
export const CInfoTail = record({ ioFlBkDat: u32, ioFlXFndrInfo: bytes(16), ioFlParID: u32, ioFlClpSiz: i32 });

export const VolumeParam = record({
  ...paramBlockHeader,
  filler: i32,
  ioVolIndex: i16,
  ioVCrDate: u32,
  ioVLsMod: u32,
  ioVAtrb: u16,
  ioVNmFls: u16,
  ioVBitMap: u16,
  ioAllocPtr: u16,
  ioVNmAlBlks: u16,
  ioVAlBlkSiz: i32,
  ioVClpSiz: i32,
  ioAlBlSt: u16,
  ioVNxtCNID: i32,
  ioVFrBlk: u16,
  // Only the hierarchical call goes on.
  ioVSigWord: u16,
  ioVDrvInfo: i16,
  ioVDRefNum: i16,
  ioVFSID: i16,
  counts: bytes(18),
  ioVFndrInfo: array(u32, 8),
});

export const FCBPBRec = record({
  ...paramBlockHeader,
  ioRefNum: i16,
  filler: i16,
  ioFCBIndx: i16,
  filler1: i16,
  ioFCBFlNm: u32,
  ioFCBFlags: u16,
  ioFCBStBlk: u16,
  ioFCBEOF: i32,
  ioFCBPLen: i32,
  ioFCBCrPs: i32,
  ioFCBVRefNum: i16,
  ioFCBClpSiz: i32,
  ioFCBParID: u32,
});
