import { bytes, i16, ptr, u16 } from "../../emulator/media/fields.ts";
import { globals, record } from "../../emulator/media/record.ts";
import type { Memory } from "../../emulator/memory.ts";
import type { MemoryManager } from "../memory/memory-manager.ts";
import type { ResourceFile } from "./resource-file.ts";

const MapGlobals = globals({ TopMapHndl: [0xa50, ptr], SysMapHndl: [0xa54, ptr] });

/** A resource map that lists no types. */
const MapHeader = record({
  fork: bytes(16),
  nextMap: ptr,
  refNum: i16,
  attributes: u16,
  types: u16,
  names: u16,
  lastType: i16,
});

/** The chain from `TopMapHndl`, which programs walk to find the open files. */
export class MapHandles {
  private readonly handles = new Map<ResourceFile, number>();

  constructor(
    private readonly ram: Memory,
    private readonly memory: MemoryManager,
  ) {}

  /** `files` has the newest first. */
  show(files: readonly ResourceFile[]): void {
    const { ram, memory, handles } = this;
    memory.untimed(() => {
      for (const [file, handle] of handles) {
        if (files.includes(file)) continue;
        handles.delete(file);
        memory.disposeHandle(handle);
      }
      let nextMap = 0;
      for (const file of files.toReversed()) {
        const handle = handles.get(file) ?? memory.newHandle(MapHeader.size, { system: true, clear: true });
        handles.set(file, handle);
        const lists = { types: MapHeader.offsets.lastType, names: MapHeader.size, lastType: -1 };
        MapHeader.write(ram, memory.deref(handle), { nextMap, refNum: file.refNum, ...lists });
        if (nextMap === 0) MapGlobals.in(ram).SysMapHndl = handle;
        nextMap = handle;
      }
      MapGlobals.in(ram).TopMapHndl = nextMap;
    });
  }
}
