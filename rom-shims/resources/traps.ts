import { str255 } from "../../emulator/media/fields.ts";
import type { Guest } from "../kernel/guest.ts";
import { OSErr, ToolboxError } from "../kernel/os-errors.ts";
import type { Waiting } from "../kernel/waiting.ts";
import { copyFromGuest, copyToGuest } from "../memory/block-move.ts";
import type { MemoryManager } from "../memory/memory-manager.ts";
import { PurgeProc } from "../memory/records.ts";
import { resultOf } from "../result-codes.ts";
import { NO_TYPE } from "../utilities/names.ts";
import { mapChanged, ResourceAttributes, type ResourceEntry } from "./resource-file.ts";
import type { ResourceManager, Search } from "./resource-manager.ts";
import { resourceMapRoutines, resourceRoutines } from "./routines.ts";

/** Lower IDs are the system's. */
const FIRST_FREE_ID = 128;
const LARGEST_RESOURCE = 0xffffff;

type Loaded = number | Waiting<number>;

/** Sets ResErr, and returns what `work` does, or `otherwise` if it fails. */
export function withResErr<T>(resources: ResourceManager, otherwise: T, work: () => T): T {
  let value = otherwise;
  resources.globals.ResErr = resultOf(() => (value = work()));
  return value;
}

export function installResourceTraps(guest: Guest, resources: ResourceManager, memory: MemoryManager): void {
  const { globals } = resources;
  const attempt = (work: () => void): void => withResErr(resources, undefined, work);
  const valueOr = (otherwise: number, work: () => number): number => withResErr(resources, otherwise, work);
  const loading = (work: () => number): Loaded => memory.growing(() => valueOr(0, work));
  const search = (only?: number): Search => ({ only, load: globals.ResLoad });

  function found(handle: number): number {
    if (handle === 0) throw new ToolboxError(OSErr.resNotFound);
    return handle;
  }

  function get(type: string, id: number, only?: number): Loaded {
    // Inside Macintosh warns that ResError says nothing when there is no resource of that type at all.
    return loading(() => (resources.list(type, only).length ? found(resources.get(type, id, search(only))) : 0));
  }

  function getNamed(type: string, name: string, only?: number): Loaded {
    return loading(() => found(resources.getNamed(type, name, search(only))));
  }

  /** Counting and indexing take in every open file, whichever is current. */
  function counted(only?: number): ResourceEntry[] {
    return only === undefined ? resources.passOver(resources.openFiles) : resources.entries(only);
  }

  const ofType = (type: string, only?: number): ResourceEntry[] => counted(only).filter((entry) => entry.type === type);
  const types = (only?: number): string[] => [...new Set(counted(only).map(({ type }) => type))];

  function getIndexed(type: string, index: number, only?: number): Loaded {
    return loading(() => {
      const entry: ResourceEntry | undefined = ofType(type, only)[index - 1];
      return found(entry ? resources.fetch(entry, search()) : 0);
    });
  }

  function uniqueID(type: string, only?: number): number {
    const taken = new Set(ofType(type, only).map(({ id }) => id));
    let id = FIRST_FREE_ID;
    while (taken.has(id)) id++;
    return id;
  }

  function partOf(handle: number, offset: number, count: number): ResourceEntry {
    const entry = resources.entry(handle);
    if (offset < 0 || count < 0 || offset + count > entry.size) throw new ToolboxError(OSErr.inputOutOfBounds);
    return entry;
  }

  function editable(handle: number): ResourceEntry {
    const entry = resources.entry(handle);
    entry.file.changed = true;
    return entry;
  }

  const writeBeforePurge = (handle: number): void => void resultOf(() => resources.write(handle));

  guest.traps.installTable(resourceMapRoutines, () => ({
    SetResPurge(install): void {
      memory.applicationZone.header.purgeProc = install ? guest.addressOf(PurgeProc, writeBeforePurge) : 0;
    },
    GetResFileAttrs: (refNum) =>
      valueOr(0, () => {
        const { attributes, changed } = resources.file(refNum);
        return attributes | (changed ? mapChanged : 0);
      }),
    SetResFileAttrs: (refNum, attrs) =>
      attempt(() => {
        const file = resources.file(refNum);
        file.attributes = attrs & ~mapChanged;
        file.changed = (attrs & mapChanged) !== 0;
      }),
  }));

  guest.traps.installAll(resourceRoutines, {
    ResError: () => globals.ResErr,
    CurResFile: () => resources.current,
    UseResFile: (refNum) => attempt(() => resources.use(refNum)),
    UpdateResFile: (refNum) => attempt(() => resources.update(refNum)),
    CloseResFile: (refNum) => attempt(() => resources.close(refNum)),
    SetResLoad(load): void {
      globals.ResLoad = load;
    },

    GetResource: (type, id) => get(type, id),
    Get1Resource: (type, id) => get(type, id, resources.current),
    RGetResource: (type, id) => get(type, id),
    GetNamedResource: (type, name) => getNamed(type, name),
    Get1NamedResource: (type, name) => getNamed(type, name, resources.current),
    GetIndResource: (type, index) => getIndexed(type, index),
    Get1IndResource: (type, index) => getIndexed(type, index, resources.current),
    GetString: (id) => get("STR ", id),
    CountResources: (type) => valueOr(0, () => ofType(type).length),
    Count1Resources: (type) => valueOr(0, () => ofType(type, resources.current).length),
    CountTypes: () => valueOr(0, () => types().length),
    Count1Types: () => valueOr(0, () => types(resources.current).length),
    GetIndType: (type, index) => attempt(() => (type.value = types()[index - 1] ?? NO_TYPE)),
    Get1IndType: (type, index) => attempt(() => (type.value = types(resources.current)[index - 1] ?? NO_TYPE)),
    UniqueID: (type) => valueOr(0, () => uniqueID(type)),
    Unique1ID: (type) => valueOr(0, () => uniqueID(type, resources.current)),

    LoadResource: (handle) => memory.growing(() => attempt(() => resources.load(handle))),
    ReleaseResource: (handle) => attempt(() => resources.release(handle)),
    DetachResource: (handle) => attempt(() => resources.detach(handle)),
    HomeResFile: (handle) =>
      valueOr(-1, () => {
        const { refNum } = resources.entry(handle);
        return refNum === globals.SysMap ? 0 : refNum;
      }),
    GetResourceSizeOnDisk: (handle) => valueOr(-1, () => resources.entry(handle).size),
    GetMaxResourceSize: (handle) => valueOr(-1, () => resources.entry(handle).size),
    GetResAttrs: (handle) => valueOr(0, () => resources.entry(handle).attributes),
    GetResInfo: (handle, id, type, name) =>
      attempt(() => {
        const entry = resources.entry(handle);
        if (id.address !== 0) id.value = entry.id;
        if (type.address !== 0) type.value = entry.type;
        if (name.address !== 0) name.value = entry.name ?? "";
      }),
    ReadPartialResource: (handle, offset, buffer, count) =>
      attempt(() => copyToGuest(guest, buffer, partOf(handle, offset, count).data.subarray(offset, offset + count))),

    SetResAttrs: (handle, attrs) =>
      attempt(() => {
        const entry = editable(handle);
        const { resChanged } = ResourceAttributes;
        entry.attributes = (attrs & 0xff & ~resChanged) | (entry.attributes & resChanged);
      }),
    SetResInfo: (handle, id, name) =>
      attempt(() => {
        const entry = editable(handle);
        if (entry.attributes & ResourceAttributes.resProtected) throw new ToolboxError(OSErr.resAttrErr);
        entry.id = id;
        if (name !== 0) entry.name = str255.read(guest.bus, name) || null;
      }),
    AddResource: (handle, type, id, name) => attempt(() => resources.add(handle, type, id, name || null)),
    RemoveResource: (handle) => attempt(() => resources.remove(handle)),
    ChangedResource: (handle) => attempt(() => resources.changed(handle)),
    WriteResource: (handle) => attempt(() => resources.write(handle)),
    WritePartialResource: (handle, offset, buffer, count) =>
      attempt(() => {
        // The stored bytes may be the host's, which must not change.
        const entry = partOf(handle, offset, count);
        const data = Uint8Array.from(entry.data);
        data.set(copyFromGuest(guest, buffer, count), offset);
        resources.store(entry, data);
      }),
    SetResourceSize: (handle, size) =>
      attempt(() => {
        const entry = resources.entry(handle);
        if (size < 0 || size > LARGEST_RESOURCE) throw new ToolboxError(OSErr.dskFulErr);
        const data = new Uint8Array(size);
        data.set(entry.data.subarray(0, size));
        resources.store(entry, data);
      }),
  });
}
