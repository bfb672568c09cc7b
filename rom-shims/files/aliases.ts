// _AliasDispatch, which also serves FindFolder.

import { bool, bytes, i16, i32, osType, pascalString, ptr, u16 } from "../../emulator/media/fields.ts";
import { record } from "../../emulator/media/record.ts";
import type { Guest } from "../kernel/guest.ts";
import { OSErr, osErr } from "../kernel/os-errors.ts";
import { arg, inOut, out, ref } from "../kernel/parameters.ts";
import { type Entry, pascalTraps, wordSelector } from "../kernel/signature.ts";
import type { MemoryManager } from "../memory/memory-manager.ts";
import { succeeding } from "../result-codes.ts";
import { isFile } from "./catalog.ts";
import { FSSpec } from "./records.ts";
import { fileFailure, type Path, specOf, VOLUME_NAME, VOLUME_REF_NUM, type Volume } from "./volume.ts";

const kOnSystemDisk = -0x8000;
const FOLDERS = new Map([
  ["macs", "System Folder"],
  ["pref", "System Folder:Preferences"],
  ["extn", "System Folder:Extensions"],
  ["ctrl", "System Folder:Control Panels"],
  ["amnu", "System Folder:Apple Menu Items"],
  ["strt", "System Folder:Startup Items"],
  ["font", "System Folder:Fonts"],
  ["prnt", "System Folder:PrintMonitor Documents"],
  ["temp", "Temporary Items"],
  ["desk", "Desktop Folder"],
  ["trsh", "Trash"],
  ["empt", "Trash"],
]);

const AliasRecord = record({
  userType: osType,
  aliasSize: u16,
  version: u16,
  kind: u16,
  volumeName: pascalString(28),
  volume: bytes(8),
  parID: i32,
  name: pascalString(64),
  rest: bytes(36),
});

const TRAP = 0xa823;
const at = (selector: number): Entry => wordSelector(selector, { interruptSafe: false });
const [fromFile, target] = [arg("fromFile", ptr), arg("target", ref(FSSpec))];

// biome-ignore format: one line for each routine
export const aliasRoutines = pascalTraps({
  FindFolder: [TRAP, [arg("vRefNum", i16), arg("folderType", osType), arg("createFolder", bool), out("foundVRefNum", i16), out("foundDirID", i32)], osErr, at(0)],
  NewAlias: [TRAP, [fromFile, target, out("alias", ptr)], osErr, at(2)],
  ResolveAlias: [TRAP, [fromFile, arg("alias", ptr), out("target", FSSpec), out("wasChanged", bool)], osErr, at(3)],
  NewAliasMinimal: [TRAP, [target, out("alias", ptr)], osErr, at(8)],
  ResolveAliasFile: [TRAP, [inOut("theSpec", FSSpec), arg("resolveAliasChains", bool), out("targetIsFolder", bool), out("wasAliased", bool)], osErr, at(0xc)],
});

export function installAliasTraps(guest: Guest, memory: MemoryManager, volume: Volume): void {
  function newAlias(path: Path, alias: { value: number }): void {
    alias.value = 0;
    const { parID, name } = specOf(volume.node(path));
    const handle = memory.newHandle(AliasRecord.size, { clear: true });
    AliasRecord.write(guest.bus, memory.deref(handle), {
      aliasSize: AliasRecord.size,
      version: 2,
      volumeName: VOLUME_NAME,
      parID,
      name,
    });
    alias.value = handle;
  }

  guest.traps.installTable(aliasRoutines, () => ({
    // As on a disk that has been in use, every folder is there already.
    FindFolder: succeeding((vRefNum, folderType, _create, foundVRefNum, foundDirID) => {
      if (vRefNum !== kOnSystemDisk) volume.folder(vRefNum);
      const names = FOLDERS.get(folderType)?.split(":");
      if (!names) throw fileFailure(OSErr.fnfErr);
      foundVRefNum.value = VOLUME_REF_NUM;
      foundDirID.value = names.reduce((parent, name) => volume.subfolder(parent, name), volume.root).id;
    }),
    NewAlias: succeeding((_from, path, alias) => newAlias(path, alias)),
    NewAliasMinimal: succeeding(newAlias),
    // An alias that was made on another disk is looked for beside `fromFile`, or else in the default folder.
    ResolveAlias: succeeding((from, alias, found, wasChanged) => {
      if (alias === 0) throw fileFailure(OSErr.paramErr);
      const { volumeName, parID, name } = AliasRecord.at(guest.bus, memory.deref(alias));
      const nearby = from === 0 ? 0 : FSSpec.at(guest.bus, from).parID;
      found.value = specOf(volume.node({ vRefNum: 0, parID: volumeName === VOLUME_NAME ? parID : nearby, name }));
      wasChanged.value = false;
    }),
    // No file is mounted with the Finder's alias flag.
    ResolveAliasFile: succeeding((spec, _chains, targetIsFolder, wasAliased) => {
      // Both are set even if the file is missing.
      wasAliased.value = targetIsFolder.value = false;
      targetIsFolder.value = !isFile(volume.node(spec.value));
    }),
  }));
}
