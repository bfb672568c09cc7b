import { type ByteSource, fromBytes } from "../../emulator/media/byte-source.ts";
import { type Resource, writeResourceFork } from "../../emulator/media/resource-fork.ts";
import { isFile, type VolumeFile } from "../files/catalog.ts";
import { publishControlBlocks } from "../files/control-blocks.ts";
import type { Fork } from "../files/forks.ts";
import { type FolderFile, VOLUME_REF_NUM } from "../files/volume.ts";
import { lazy } from "../kernel/lazy.ts";
import type { Managers } from "../managers.ts";
import { sameName } from "../utilities/names.ts";

/** Few programs read their own fork as bytes, so it is not written out until then. */
function forkOf(resources: readonly Resource[]): ByteSource {
  const source = lazy(() => fromBytes(writeResourceFork(resources)));
  return {
    get length(): number {
      return source().length;
    },
    read: (offset, length) => source().read(offset, length),
  };
}

/** The application's folder is the volume's root. */
export function mountApplication(
  { guest, memory, files, resources: resourceManager }: Managers,
  name: string,
  resources: readonly Resource[],
  { data, folder = [] }: { readonly data?: Fork; readonly folder?: readonly FolderFile[] },
): VolumeFile {
  const { volume } = files;
  guest.unnoticed(() => publishControlBlocks(guest.bus, memory, files));
  if (!isFile(volume.systemFolder.get("System"))) {
    const system = volume.mountCopy({ path: "System Folder:System", type: "ZSYS", creator: "MACS" });
    files.noteResourceFile(resourceManager.globals.SysMap, system);
  }
  resourceManager.showMaps();
  volume.default = { vRefNum: VOLUME_REF_NUM, folder: volume.root };
  for (const file of folder) volume.mountCopy(file);
  const itself = folder.find(({ path }) => sameName(path, name));
  const resourceFork = itself?.resourceFork ?? forkOf(resources);
  // A fork that the host gave for writing is written.
  if (data?.write) return volume.mount(name, { data, resourceFork, type: "APPL" });
  return volume.mountCopy({
    ...itself,
    path: name.replaceAll(":", "/"),
    data: data ?? itself?.data,
    resourceFork,
    type: "APPL",
  });
}
