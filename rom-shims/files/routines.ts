import { i8, i16, i32, osType } from "../../emulator/media/fields.ts";
import { IOParam } from "../devices/records.ts";
import { withBlock } from "../devices/routines.ts";
import { osErr } from "../kernel/os-errors.ts";
import { arg, optional, out, ref, text } from "../kernel/parameters.ts";
import { type Entry, pascal, wordSelector } from "../kernel/signature.ts";
import { FInfo, FileParam, FSSpec } from "./records.ts";

const io = ref(IOParam);
const spec = arg("spec", ref(FSSpec));
const fileName = arg("fileName", text);
const vRefNum = arg("vRefNum", i16);
const dirID = arg("dirID", i32);
const permission = arg("permission", i8);
const signature = [arg("creator", osType), arg("fileType", osType), optional("scriptTag", i16)] as const;

const at = (trap: number): Entry => ({ trap, interruptSafe: false });
const highLevel = (selector: number): Entry => wordSelector(selector, at(0xaa52));

/** A trap's hierarchical form, with bit 9 set, is the same routine with a directory ID. */
export const fileRoutines = {
  PBOpenDF: { ...withBlock("OpenDF", io, 0xa060), ...wordSelector(0x1a) },
  PBOpenRF: withBlock("OpenRF", io, 0xa00a),
  PBCreate: withBlock("Create", io, 0xa008),
  PBDelete: withBlock("Delete", io, 0xa009),
  PBRename: withBlock("Rename", io, 0xa00b),
  PBGetFInfo: withBlock("GetFileInfo", ref(FileParam), 0xa00c),
  PBSetFInfo: withBlock("SetFileInfo", ref(FileParam), 0xa00d),
  PBAllocate: withBlock("Allocate", io, 0xa010),
  PBGetEOF: withBlock("GetEOF", io, 0xa011),
  PBSetEOF: withBlock("SetEOF", io, 0xa012),
  PBGetFPos: withBlock("GetFPos", io, 0xa018),
  PBSetFPos: withBlock("SetFPos", io, 0xa044),
  PBFlushFile: withBlock("FlushFile", io, 0xa045),
  PBFlushVol: withBlock("FlushVol", io, 0xa013),
  PBGetVol: withBlock("GetVol", io, 0xa014),
  PBSetVol: withBlock("SetVol", io, 0xa015),

  FSMakeFSSpec: pascal("FSMakeFSSpec", [vRefNum, dirID, fileName, out("spec", FSSpec)], osErr, highLevel(1)),
  FSpOpenDF: pascal("FSpOpenDF", [spec, permission, out("refNum", i16)], osErr, highLevel(2)),
  FSpOpenRF: pascal("FSpOpenRF", [spec, permission, out("refNum", i16)], osErr, highLevel(3)),
  FSpCreate: pascal("FSpCreate", [spec, ...signature], osErr, highLevel(4)),
  FSpDelete: pascal("FSpDelete", [spec], osErr, highLevel(6)),
  FSpGetFInfo: pascal("FSpGetFInfo", [spec, out("fndrInfo", FInfo)], osErr, highLevel(7)),
  FSpSetFInfo: pascal("FSpSetFInfo", [spec, arg("fndrInfo", ref(FInfo))], osErr, highLevel(8)),
};

const hfsDispatch = (name: string, selector: number) => ({ ...withBlock(name, io, 0xa260), ...wordSelector(selector) });
const destination = arg("dest", ref(FSSpec));

export const hierarchicalRoutines = {
  PBGetVInfo: withBlock("GetVolInfo", io, 0xa007),
  PBSetFLock: withBlock("SetFilLock", io, 0xa041),
  PBRstFLock: withBlock("RstFilLock", io, 0xa042),
  PBOpenWD: hfsDispatch("OpenWD", 1),
  PBCloseWD: hfsDispatch("CloseWD", 2),
  PBCatMove: hfsDispatch("CatMove", 5),
  PBDirCreate: hfsDispatch("DirCreate", 6),
  PBGetWDInfo: hfsDispatch("GetWDInfo", 7),
  PBGetFCBInfo: hfsDispatch("GetFCBInfo", 8),
  PBGetCatInfo: hfsDispatch("GetCatInfo", 9),
  PBSetCatInfo: hfsDispatch("SetCatInfo", 0xa),
  PBHGetVolParms: hfsDispatch("GetVolParms", 0x30),
  PBHOpenDeny: hfsDispatch("OpenDeny", 0x38),
  PBHOpenRFDeny: hfsDispatch("OpenRFDeny", 0x39),

  FSpDirCreate: pascal("FSpDirCreate", [spec, arg("scriptTag", i16), out("createdDirID", i32)], osErr, highLevel(5)),
  FSpSetFLock: pascal("FSpSetFLock", [spec], osErr, highLevel(9)),
  FSpRstFLock: pascal("FSpRstFLock", [spec], osErr, highLevel(0xa)),
  FSpRename: pascal("FSpRename", [spec, arg("newName", text)], osErr, highLevel(0xb)),
  FSpCatMove: pascal("FSpCatMove", [spec, destination], osErr, highLevel(0xc)),
  FSpExchangeFiles: pascal("FSpExchangeFiles", [spec, destination], osErr, highLevel(0xf)),
};

/** The Resource Manager's calls that name a file. */
export const resourceFileRoutines = {
  OpenResFile: pascal("OpenResFile", [fileName], i16, at(0xa997)),
  OpenRFPerm: pascal("OpenRFPerm", [fileName, vRefNum, permission], i16, at(0xa9c4)),
  HOpenResFile: pascal("HOpenResFile", [vRefNum, dirID, fileName, permission], i16, at(0xa81a)),
  FSpOpenResFile: pascal("FSpOpenResFile", [spec, permission], i16, highLevel(0x0d)),
  CreateResFile: pascal("CreateResFile", [fileName], undefined, at(0xa9b1)),
  HCreateResFile: pascal("HCreateResFile", [vRefNum, dirID, fileName], undefined, at(0xa81b)),
  FSpCreateResFile: pascal("FSpCreateResFile", [spec, ...signature], undefined, highLevel(0x0e)),
};
