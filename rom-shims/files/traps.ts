import { str255 } from "../../emulator/media/fields.ts";
import { IOParam } from "../devices/records.ts";
import type { Request } from "../devices/requests.ts";
import type { Guest } from "../kernel/guest.ts";
import { OSErr } from "../kernel/os-errors.ts";
import { text } from "../kernel/parameters.ts";
import type { Waiting } from "../kernel/waiting.ts";
import { succeeding } from "../result-codes.ts";
import { type Folder, isFile } from "./catalog.ts";
import type { FileManager, ForkName } from "./file-manager.ts";
import { FileInformation, finderInfo, inBlocks, setFinderInfo } from "./information.ts";
import { CMovePBRec, FInfo, FileParam, WDParam } from "./records.ts";
import { type FileRequests, isHierarchical, wantsToWrite } from "./requests.ts";
import { fileRoutines, hierarchicalRoutines } from "./routines.ts";
import { fileFailure, type Path, specOf, VOLUME_REF_NUM } from "./volume.ts";

/** What PBHGetVolParms says of a local disk: a version, and no attributes, handle or server. */
const VOLUME_PARAMETERS = Uint8Array.of(0, 1, ...new Uint8Array(12));

/** Open, Close, Read and Write come by way of the Device Manager's traps. */
export function installFileTraps(guest: Guest, files: FileManager, requests: FileRequests): void {
  const { bus } = guest;
  const { volume } = files;
  const information = new FileInformation(bus, files, requests);
  const queued =
    (work: (pb: Request) => unknown) =>
    ({ address }: { address: number }): Waiting<number> => {
      const pb = IOParam.at(bus, address);
      return requests.perform(pb, () => work(pb));
    };

  function folderAt(path: Path): Folder {
    const node = volume.node(path);
    if (isFile(node)) throw fileFailure(OSErr.dirNFErr);
    return node;
  }

  function rename(path: Path, newName: string): void {
    const node = volume.node(path);
    volume.move(node, node.parent ?? volume.root, newName.slice(newName.lastIndexOf(":") + 1));
  }

  function move(path: Path, to: Path): void {
    const node = volume.node(path);
    volume.move(node, folderAt(to), node.name);
  }

  function lock(path: Path, locked: boolean): void {
    const file = volume.get(path);
    if (!file.data.write) throw fileFailure(OSErr.fLckdErr);
    file.locked = locked;
  }

  function setInfo(pb: Request): void {
    const node = volume.node(requests.pathIn(pb));
    if (isFile(node)) setFinderInfo(node, FileParam.at(bus, pb.address).ioFlFndrInfo);
  }

  const openSpec = (fork: ForkName) =>
    succeeding((spec: Path, permission: number, refNum: { value: number }) => {
      refNum.value = files.open(spec, { fork, write: wantsToWrite(permission) });
    });
  const forServersOnly = queued(() => {
    throw fileFailure(OSErr.paramErr);
  });

  guest.traps.installTable(fileRoutines, () => ({
    PBOpenDF: (pb) => requests.open(pb, "data"),
    PBOpenRF: (pb) => requests.open(pb, "resource"),
    PBCreate: queued((pb) => volume.create(requests.pathIn(pb))),
    PBDelete: queued((pb) => files.delete(requests.pathIn(pb))),
    PBRename: queued((pb) => rename(requests.pathIn(pb), str255.read(bus, pb.ioMisc))),
    PBGetFInfo: queued((pb) => information.getFileInfo(pb)),
    PBSetFInfo: queued(setInfo),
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
    PBFlushVol: queued((pb) => volume.folder(pb.ioVRefNum)),
    PBGetVol: queued((pb) => information.getVol(pb)),
    PBSetVol: queued((pb) => {
      const path = requests.pathIn(pb);
      // The flat call takes only a volume's name, and ignores any other.
      const folder = folderAt(isHierarchical(pb) || path.name.endsWith(":") ? path : { ...path, name: "" });
      const stands = volume.workingDirectories.get(pb.ioVRefNum || volume.default.vRefNum)?.folder === folder;
      volume.default = { vRefNum: stands ? pb.ioVRefNum || volume.default.vRefNum : VOLUME_REF_NUM, folder };
    }),

    // The record is good for creating a file even when the result is fnfErr.
    FSMakeFSSpec: succeeding((vRefNum, parID, name, spec) => {
      const { folder, leaf } = volume.locate({ vRefNum, parID, name });
      spec.value = leaf === "" ? specOf(folder) : { vRefNum: VOLUME_REF_NUM, parID: folder.id, name: leaf };
      volume.node(spec.value);
    }),
    FSpOpenDF: openSpec("data"),
    FSpOpenRF: openSpec("resource"),
    FSpCreate: succeeding((spec, creator, fileType) => volume.create(spec, fileType, creator)),
    FSpDelete: succeeding((spec) => files.delete(spec)),
    FSpGetFInfo: succeeding((spec, info) => FInfo.write(bus, info.address, finderInfo(volume.get(spec)))),
    FSpSetFInfo: succeeding((spec, info) => setFinderInfo(volume.get(spec), info)),
  }));

  guest.traps.installTable(hierarchicalRoutines, () => ({
    PBGetVInfo: queued((pb) => information.getVolInfo(pb)),
    PBSetFLock: queued((pb) => lock(requests.pathIn(pb), true)),
    PBRstFLock: queued((pb) => lock(requests.pathIn(pb), false)),
    PBOpenWD: queued((pb) => {
      pb.ioVRefNum = volume.openWorkingDirectory(folderAt(requests.pathIn(pb)), WDParam.at(bus, pb.address).ioWDProcID);
    }),
    PBCloseWD: queued((pb) => {
      // The System Folder's is the system's own.
      if (volume.folder(pb.ioVRefNum) !== volume.systemFolder) volume.workingDirectories.delete(pb.ioVRefNum);
    }),
    PBCatMove: queued((pb) => {
      const { ioNewName, ioNewDirID: parID } = CMovePBRec.at(bus, pb.address);
      move(requests.pathIn(pb), { vRefNum: pb.ioVRefNum, parID, name: text.receive(ioNewName, bus) });
    }),
    PBDirCreate: queued((pb) => (WDParam.at(bus, pb.address).ioWDDirID = volume.createFolder(requests.pathIn(pb)).id)),
    PBGetWDInfo: queued((pb) => information.getWDInfo(pb)),
    PBGetFCBInfo: queued((pb) => information.getFCBInfo(pb)),
    PBGetCatInfo: queued((pb) => information.getCatInfo(pb)),
    PBSetCatInfo: queued(setInfo),
    PBHGetVolParms: queued((pb) => {
      volume.folder(pb.ioVRefNum);
      pb.ioActCount = Math.min(Math.max(pb.ioReqCount, 0), VOLUME_PARAMETERS.length);
      guest.writeBlock(pb.ioBuffer, VOLUME_PARAMETERS.subarray(0, pb.ioActCount));
    }),
    PBHOpenDeny: forServersOnly,
    PBHOpenRFDeny: forServersOnly,

    FSpDirCreate: succeeding((spec, _script, dirID) => (dirID.value = volume.createFolder(spec).id)),
    FSpSetFLock: succeeding((spec) => lock(spec, true)),
    FSpRstFLock: succeeding((spec) => lock(spec, false)),
    FSpRename: succeeding(rename),
    FSpCatMove: succeeding(move),
    FSpExchangeFiles: succeeding((source, destination) => {
      const [a, b] = [volume.get(source), volume.get(destination)];
      for (const file of [a, b]) volume.checkChangeable(file);
      [a.data, a.resourceFork, b.data, b.resourceFork] = [b.data, b.resourceFork, a.data, a.resourceFork];
    }),
  }));
}
