import { InputError } from "../../emulator/errors.ts";
import { type Resource, readResourceFork, writeResourceFork } from "../../emulator/media/resource-fork.ts";
import type { Guest } from "../kernel/guest.ts";
import { OSErr } from "../kernel/os-errors.ts";
import type { ResourceManager } from "../resources/resource-manager.ts";
import { withResErr } from "../resources/traps.ts";
import type { FileManager } from "./file-manager.ts";
import { OpenFork } from "./open-fork.ts";
import { checkVolume, wantsToWrite } from "./requests.ts";
import { resourceFileRoutines } from "./routines.ts";
import { nameInSpec } from "./traps.ts";
import { type Fork, fileFailure, type VolumeFile } from "./volume.ts";

function resourcesIn(fork: Fork): Resource[] {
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

  function open(name: () => string, permission: number = 0): number {
    return withResErr(resources, -1, () => {
      const file = volume.get(name());
      const already = resources.openFiles.find((other) => other.name === file.name);
      if (already) {
        resources.use(already.refNum);
        return already.refNum;
      }
      const locked = !file.resourceFork.write;
      const writable = wantsToWrite(permission) ?? !locked;
      if (writable && locked) throw fileFailure(OSErr.permErr);
      const refNum = resources.open(file.name, resourcesIn(file.resourceFork), (bytes) => {
        if (!writable) throw fileFailure(OSErr.wrPermErr);
        save(file, bytes);
      });
      resources.preload(refNum);
      return refNum;
    });
  }

  function create(name: () => string, type?: string, creator?: string): void {
    withResErr(resources, undefined, () => {
      const file = volume.find(name()) ?? volume.create(name(), type, creator);
      if (file.resourceFork.length > 0) throw fileFailure(OSErr.dupFNErr);
      save(file, writeResourceFork([]));
    });
  }

  const on = (vRefNum: number, name: string) => (): string => {
    checkVolume(vRefNum);
    return name;
  };

  guest.traps.installAll(resourceFileRoutines, {
    OpenResFile: (name) => open(on(0, name)),
    OpenRFPerm: (name, vRefNum, permission) => open(on(vRefNum, name), permission),
    HOpenResFile: (vRefNum, _dirID, name, permission) => open(on(vRefNum, name), permission),
    FSpOpenResFile: (spec, permission) => open(() => nameInSpec(spec), permission),
    CreateResFile: (name) => create(on(0, name)),
    HCreateResFile: (vRefNum, _dirID, name) => create(on(vRefNum, name)),
    FSpCreateResFile: (spec, creator, type) => create(() => nameInSpec(spec), type, creator),
  });
}
