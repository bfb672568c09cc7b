// The calls that describe files, folders, open forks, working directories and the volume.

import { str255 } from "../../emulator/media/fields.ts";
import type { Values, View } from "../../emulator/media/record.ts";
import type { Memory } from "../../emulator/memory.ts";
import type { Request } from "../devices/requests.ts";
import { OSErr } from "../kernel/os-errors.ts";
import { NO_TYPE } from "../utilities/names.ts";
import { type CatalogNode, type Folder, isFile, parentID, type VolumeFile } from "./catalog.ts";
import { HFS_SIGNATURE } from "./control-blocks.ts";
import type { FileManager } from "./file-manager.ts";
import { CInfoTail, FCBPBRec, type FInfo, FileParam, VolumeParam, WDParam } from "./records.ts";
import { type FileRequests, isHierarchical } from "./requests.ts";
import { DRIVE_NUMBER, fileFailure, LONGEST_NAME, SCRATCH_BYTES, VOLUME_NAME, VOLUME_REF_NUM } from "./volume.ts";

/** Bits of `ioFlAttrib`. */
const Attribute = { locked: 0x01, resourcesOpen: 0x04, dataOpen: 0x08, directory: 0x10, open: 0x80 } as const;
const FCBFlag = { writable: 0x0100, resourceFork: 0x0200 } as const;
const BLOCK = 512;
/** Few enough blocks for a program that takes their number as signed. */
const ALLOCATION_BLOCK = 4096;
/** Noon on 1 January 1990, a year before the machine is switched on. */
const MADE = 2_714_040_000;

export const inBlocks = (bytes: number): number => BLOCK * Math.ceil(bytes / BLOCK);

export function finderInfo({ type, creator, finderFlags }: VolumeFile): Values<typeof FInfo> {
  return { fdType: type, fdCreator: creator, fdFlags: finderFlags, fdLocation: 0, fdFldr: 0 };
}

export function setFinderInfo(file: VolumeFile, { fdType, fdCreator, fdFlags }: View<typeof FInfo>): void {
  if (!file.data.write) throw fileFailure(OSErr.fLckdErr);
  Object.assign(file, { type: fdType, creator: fdCreator, finderFlags: fdFlags });
}

function indexed<T>(list: readonly T[], index: number, error: number = OSErr.fnfErr): T {
  if (index > list.length) throw fileFailure(error);
  return list[index - 1];
}

export class FileInformation {
  constructor(
    private readonly bus: Memory,
    private readonly files: FileManager,
    private readonly requests: FileRequests,
  ) {}

  getFileInfo(pb: Request): void {
    const index = FileParam.at(this.bus, pb.address).ioFDirIndex;
    const file =
      index > 0 ? indexed(this.folderIn(pb).listing.files, index) : this.files.volume.get(this.requests.pathIn(pb));
    if (index > 0) this.reportName(pb, file.name);
    this.describeFile(pb, file);
  }

  /** A positive index counts through a folder, 0 goes by name, and a negative one asks about the folder itself. */
  getCatInfo(pb: Request): void {
    const { bus } = this;
    const index = FileParam.at(bus, pb.address).ioFDirIndex;
    let node: CatalogNode;
    if (index === 0) {
      node = this.files.volume.node(this.requests.pathIn(pb));
    } else {
      node = index < 0 ? this.folderIn(pb) : indexed(this.folderIn(pb).listing.nodes, index);
      this.reportName(pb, node.name);
    }
    if (isFile(node)) {
      this.describeFile(pb, node);
    } else {
      const ioFlFndrInfo = { fdType: NO_TYPE, fdCreator: NO_TYPE, fdFlags: 0, fdLocation: 0, fdFldr: 0 };
      // ioDrNmFls lies where a file has ioFlStBlk.
      const contents = { ioFlNum: node.id, ioFlStBlk: node.listing.nodes.length, ioFlCrDat: MADE, ioFlMdDat: MADE };
      FileParam.write(bus, pb.address, { ioFlAttrib: Attribute.directory, ioFlVersNum: 0, ioFlFndrInfo, ...contents });
    }
    CInfoTail.write(bus, pb.address + FileParam.size, {
      ioFlBkDat: 0,
      ioFlXFndrInfo: new Uint8Array(16),
      ioFlParID: parentID(node),
    });
  }

  getFCBInfo(pb: Request): void {
    const { files } = this;
    const index = FCBPBRec.at(this.bus, pb.address).ioFCBIndx;
    const ioRefNum = index > 0 ? indexed(files.allRefNums, index, OSErr.fnOpnErr) : pb.ioRefNum;
    const { file, fork, mark, writable } = files.path(ioRefNum);
    this.reportName(pb, file.name);
    FCBPBRec.write(this.bus, pb.address, {
      ioRefNum,
      ioFCBFlNm: file.id,
      ioFCBFlags: (writable ? FCBFlag.writable : 0) | (fork === file.data ? 0 : FCBFlag.resourceFork),
      ioFCBEOF: fork.length,
      ioFCBPLen: inBlocks(fork.length),
      ioFCBCrPs: mark,
      ioFCBVRefNum: VOLUME_REF_NUM,
      ioFCBParID: parentID(file),
    });
  }

  getVolInfo(pb: Request): void {
    const { bus } = this;
    const { volume } = this.files;
    const index = VolumeParam.at(bus, pb.address).ioVolIndex;
    if (index > 1) throw fileFailure(OSErr.nsvErr);
    const folder = index > 0 ? volume.root : volume.folder(pb.ioVRefNum);
    this.reportName(pb, VOLUME_NAME);
    VolumeParam.write(bus, pb.address, {
      ioVRefNum: VOLUME_REF_NUM,
      ioVCrDate: MADE,
      ioVLsMod: MADE,
      ioVAtrb: 0,
      ioVNmFls: folder.listing.files.length,
      ioVNmAlBlks: SCRATCH_BYTES / ALLOCATION_BLOCK,
      ioVAlBlkSiz: ALLOCATION_BLOCK,
      ioVClpSiz: ALLOCATION_BLOCK,
      ioVFrBlk: Math.floor(volume.freeBytes / ALLOCATION_BLOCK),
    });
    if (!isHierarchical(pb)) return;
    const ioVFndrInfo = [volume.systemFolder.id, 0, 0, 0, 0, 0, 0, 0];
    VolumeParam.write(bus, pb.address, {
      ioVSigWord: HFS_SIGNATURE,
      ioVDrvInfo: DRIVE_NUMBER,
      ioVDRefNum: 0,
      ioVFSID: 0,
      ioVFndrInfo,
    });
  }

  getWDInfo(pb: Request): void {
    const { volume } = this.files;
    const index = WDParam.at(this.bus, pb.address).ioWDIndex;
    if (index > 0) pb.ioVRefNum = indexed([...volume.workingDirectories.keys()], index, OSErr.nsvErr);
    this.describeDirectory(pb, volume.folder(pb.ioVRefNum));
  }

  getVol(pb: Request): void {
    const { vRefNum, folder } = this.files.volume.default;
    pb.ioVRefNum = vRefNum;
    if (isHierarchical(pb)) this.describeDirectory(pb, folder);
    else this.reportName(pb, VOLUME_NAME);
  }

  private describeDirectory(pb: Request, { id }: Folder): void {
    const ioWDProcID = this.files.volume.workingDirectories.get(pb.ioVRefNum)?.procID ?? 0;
    this.reportName(pb, VOLUME_NAME);
    WDParam.write(this.bus, pb.address, { ioWDProcID, ioWDVRefNum: VOLUME_REF_NUM, ioWDDirID: id });
  }

  private describeFile(pb: Request, file: VolumeFile): void {
    let ioFlAttrib = file.data.write && !file.locked ? 0 : Attribute.locked;
    for (const { fork } of this.files.pathsTo(file)) {
      ioFlAttrib |= Attribute.open | (fork === file.data ? Attribute.dataOpen : Attribute.resourcesOpen);
    }
    FileParam.write(this.bus, pb.address, {
      ioFlAttrib,
      ioFlFndrInfo: finderInfo(file),
      ioFlNum: file.id,
      ioFlLgLen: file.data.length,
      ioFlPyLen: inBlocks(file.data.length),
      ioFlRLgLen: file.resourceFork.length,
      ioFlRPyLen: inBlocks(file.resourceFork.length),
      ioFlCrDat: MADE,
      ioFlMdDat: MADE,
    });
  }

  private folderIn(pb: Request): Folder {
    return this.files.volume.folder(pb.ioVRefNum, this.requests.dirIDIn(pb));
  }

  private reportName(pb: Request, name: string): void {
    if (pb.ioNamePtr !== 0) str255.write(this.bus, pb.ioNamePtr, name.slice(0, LONGEST_NAME));
  }
}
