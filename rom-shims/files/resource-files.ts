import { InputError } from "../../emulator/errors.ts";
import { type Resource, readResourceFork, writeResourceFork } from "../../emulator/media/resource-fork.ts";
import type { Guest } from "../kernel/guest.ts";
import { OSErr } from "../kernel/os-errors.ts";
import type { ResourceManager } from "../resources/resource-manager.ts";
import { withResErr } from "../resources/traps.ts";
import { isFile, type VolumeFile } from "./catalog.ts";
import type { FileManager } from "./file-manager.ts";
import type { Fork } from "./forks.ts";
import { OpenFork } from "./open-fork.ts";
import { wantsToWrite } from "./requests.ts";
import { resourceFileRoutines } from "./routines.ts";
import { fileFailure, type Path } from "./volume.ts";

export function resourcesIn(fork: Fork): Resource[] {
  if (fork.length === 0) throw fileFailure(OSErr.eofErr);
  try {
    // A copy, because the resources are views of it and the fork may be rewritten.
    return readResourceFork(Uint8Array.from(fork.read(0, fork.length)));
  } catch (error) {
    throw error instanceof InputError ? fileFailure(OSErr.mapReadErr) : error;
  }
}

/** Opens and creates resource files on the File Manager's volume. */
export function installResourceFileTraps(guest: Guest, resources: ResourceManager, files: FileManager): void {
  const { volume } = files;

  function save(file: VolumeFile, bytes: Uint8Array): void {
    const path = new OpenFork(volume, file, file.resourceFork, true);
    path.resize(bytes.length);
    path.write(bytes);
  }

  function open(path: Path, permission: number = 0): number {
    return withResErr(resources, -1, () => {
      const file = volume.get(path);
      const already = files.resourceFileOf(file);
      if (already) {
        resources.use(already);
        return already;
      }
      const locked = file.locked || !file.resourceFork.write;
      const writable = wantsToWrite(permission) ?? !locked;
      if (writable && locked) throw fileFailure(OSErr.permErr);
      resources.payFor(file.resourceFork.length);
      const refNum = resources.open(file.name, resourcesIn(file.resourceFork), (bytes) => {
        if (!writable) throw fileFailure(OSErr.wrPermErr);
        save(file, bytes);
      });
      files.noteResourceFile(refNum, file);
      resources.preload(refNum);
      return refNum;
    });
  }

  function create(path: Path, type?: string, creator?: string): void {
    withResErr(resources, undefined, () => {
      const file = volume.find(path) ?? volume.create(path, type, creator);
      if (!isFile(file) || file.resourceFork.length > 0) throw fileFailure(OSErr.dupFNErr);
      save(file, writeResourceFork([]));
    });
  }

  resources.beforeClose.push((refNum) => files.noteResourceFile(refNum, undefined));
  guest.traps.installTable(resourceFileRoutines, () => ({
    OpenResFile: (name) => open(name),
    OpenRFPerm: (name, vRefNum, permission) => open({ vRefNum, parID: 0, name }, permission),
    HOpenResFile: (vRefNum, parID, name, permission) => open({ vRefNum, parID, name }, permission),
    FSpOpenResFile: open,
    CreateResFile: (name) => create(name),
    HCreateResFile: (vRefNum, parID, name) => create({ vRefNum, parID, name }),
    FSpCreateResFile: (spec, creator, type) => create(spec, type, creator),
  }));
}
