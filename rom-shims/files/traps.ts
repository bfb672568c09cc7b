import { str255 } from "../../emulator/media/fields.ts";
import type { View } from "../../emulator/media/record.ts";
import { IOParam } from "../devices/records.ts";
import type { Request } from "../devices/requests.ts";
import type { Guest } from "../kernel/guest.ts";
import { OSErr } from "../kernel/os-errors.ts";
import type { Waiting } from "../kernel/waiting.ts";
import { succeeding } from "../result-codes.ts";
import type { FileManager, ForkName } from "./file-manager.ts";
import { FInfo, FileParam, type FSSpec, WDParam } from "./records.ts";
import { checkVolume, type FileRequests, wantsToWrite } from "./requests.ts";
import { fileRoutines } from "./routines.ts";
import { fileFailure, leafName, ROOT_DIRECTORY, VOLUME_NAME, VOLUME_REF_NUM, type VolumeFile } from "./volume.ts";

const HFS_BIT = 0x0200;
const LOCKED = 0x01;
const BLOCK = 512;
/** The lower numbers are the volume's own. */
const FIRST_FILE_NUMBER = 16;

const inBlocks = (bytes: number): number => BLOCK * Math.ceil(bytes / BLOCK);
const finderInfo = ({ type, creator }: VolumeFile) => ({
  fdType: type,
  fdCreator: creator,
  fdFlags: 0,
  fdLocation: 0,
  fdFldr: 0,
});

export function nameInSpec(spec: View<typeof FSSpec>): string {
  checkVolume(spec.vRefNum);
  return spec.name;
}

/** Open, Close, Read and Write come by way of the Device Manager's traps. */
export function installFileTraps(guest: Guest, files: FileManager, requests: FileRequests): void {
  const { bus } = guest;
  const { volume } = files;
  const queued =
    (work: (pb: Request) => unknown) =>
    ({ address }: { address: number }): Waiting<number> => {
      const pb = IOParam.at(bus, address);
      return requests.perform(pb, () => work(pb));
    };

  function reportName(pb: Request, name: string): void {
    if (pb.ioNamePtr !== 0) str255.write(bus, pb.ioNamePtr, name.slice(0, 31));
  }

  function getFileInfo(pb: Request): void {
    const index = FileParam.at(bus, pb.address).ioFDirIndex;
    const file = index > 0 ? volume.files.at(index - 1) : volume.get(requests.nameIn(pb));
    if (!file) throw fileFailure(OSErr.fnfErr);
    if (index > 0) reportName(pb, file.name);
    FileParam.write(bus, pb.address, {
      ioFlAttrib: file.data.write ? 0 : LOCKED,
      ioFlFndrInfo: finderInfo(file),
      ioFlNum: FIRST_FILE_NUMBER + volume.files.indexOf(file),
      ioFlLgLen: file.data.length,
      ioFlPyLen: inBlocks(file.data.length),
      ioFlRLgLen: file.resourceFork.length,
      ioFlRPyLen: inBlocks(file.resourceFork.length),
      ioFlCrDat: 0,
      ioFlMdDat: 0,
    });
  }

  function setFinderInfo(name: string, { fdType, fdCreator }: View<typeof FInfo>): void {
    const file = volume.get(name);
    if (!file.data.write) throw fileFailure(OSErr.fLckdErr);
    file.type = fdType;
    file.creator = fdCreator;
  }

  const openSpec = (fork: ForkName) =>
    succeeding((spec: View<typeof FSSpec>, permission: number, refNum: { value: number }) => {
      refNum.value = files.open(nameInSpec(spec), { fork, write: wantsToWrite(permission) });
    });

  guest.traps.installAll(fileRoutines, {
    PBOpenDF: (pb) => requests.open(pb, "data"),
    PBOpenRF: (pb) => requests.open(pb, "resource"),
    PBCreate: queued((pb) => files.create(requests.nameIn(pb))),
    PBDelete: queued((pb) => files.delete(requests.nameIn(pb))),
    PBRename: queued((pb) => volume.rename(volume.get(requests.nameIn(pb)), str255.read(bus, pb.ioMisc))),
    PBGetFInfo: queued(getFileInfo),
    PBSetFInfo: queued((pb) => setFinderInfo(requests.nameIn(pb), FileParam.at(bus, pb.address).ioFlFndrInfo)),
    PBAllocate: queued((pb) => {
      const path = files.path(pb.ioRefNum);
      path.checkGrowth(path.fork.length + pb.ioReqCount);
      pb.ioActCount = inBlocks(pb.ioReqCount);
    }),
    PBGetEOF: queued((pb) => (pb.ioMisc = files.getEOF(pb.ioRefNum))),
    PBSetEOF: queued((pb) => files.setEOF(pb.ioRefNum, pb.ioMisc | 0)),
    PBGetFPos: queued((pb) => {
      const ioPosOffset = files.getPosition(pb.ioRefNum);
      IOParam.write(bus, pb.address, { ioPosOffset, ioPosMode: 0, ioReqCount: 0, ioActCount: 0 });
    }),
    PBSetFPos: queued((pb) => requests.atPosition(pb)),
    // Nothing is cached, so a flush has only to wait its turn.
    PBFlushFile: queued((pb) => files.path(pb.ioRefNum)),
    PBFlushVol: queued((pb) => checkVolume(pb.ioVRefNum)),
    PBGetVol: queued((pb) => {
      reportName(pb, VOLUME_NAME);
      pb.ioVRefNum = VOLUME_REF_NUM;
      if (!(pb.ioTrap & HFS_BIT)) return;
      WDParam.write(bus, pb.address, { ioWDProcID: 0, ioWDVRefNum: VOLUME_REF_NUM, ioWDDirID: ROOT_DIRECTORY });
    }),
    PBSetVol: queued((pb) => checkVolume(pb.ioVRefNum)),

    // The record is good for creating a file even when the result is fnfErr.
    FSMakeFSSpec: succeeding((vRefNum, _dirID, fileName, spec) => {
      checkVolume(vRefNum);
      spec.value = { vRefNum: VOLUME_REF_NUM, parID: ROOT_DIRECTORY, name: leafName(fileName) };
      volume.get(fileName);
    }),
    FSpOpenDF: openSpec("data"),
    FSpOpenRF: openSpec("resource"),
    FSpCreate: succeeding((spec, creator, fileType) => files.create(nameInSpec(spec), fileType, creator)),
    FSpDelete: succeeding((spec) => files.delete(nameInSpec(spec))),
    FSpGetFInfo: succeeding((spec, info) => FInfo.write(bus, info.address, finderInfo(volume.get(nameInSpec(spec))))),
    FSpSetFInfo: succeeding((spec, info) => setFinderInfo(nameInSpec(spec), info)),
  });
}
