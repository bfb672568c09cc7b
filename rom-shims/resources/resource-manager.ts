import { bool, i16 } from "../../emulator/media/fields.ts";
import { globals } from "../../emulator/media/record.ts";
import type { Resource } from "../../emulator/media/resource-fork.ts";
import { costs } from "../kernel/costs.ts";
import type { Guest, Ram } from "../kernel/guest.ts";
import { OSErr, ToolboxError } from "../kernel/os-errors.ts";
import type { MemoryManager } from "../memory/memory-manager.ts";
import { HandleState } from "../memory/records.ts";
import { stripAddress } from "../memory/zone.ts";
import { sameName } from "../utilities/names.ts";
import type { RefNums } from "../utilities/ref-nums.ts";
import { MapHandles } from "./map-handles.ts";
import { ResourceAttributes, ResourceEntry, ResourceFile, type ResourceInfo } from "./resource-file.ts";

const { resSysHeap, resPurgeable, resLocked, resProtected, resPreload, resChanged } = ResourceAttributes;

/** The limits of the file format: offsets into a fork's data have 24 bits, and those into its map 15. */
const LARGEST_FORK = 0xff0000;
const MOST_RESOURCES = 2727;
/** About what a resource takes of its map. */
const MAP_BYTES = 32;
/** Of all open files together, since they are kept in the host's memory. */
const MOST_WRITTEN = 32 << 20;
/** As much as the cost of a call covers. */
const [COVERED_BYTES, COVERED_ENTRIES] = [0x4000, 256];

const ResourceGlobals = globals({
  SysMap: [0xa58, i16],
  CurMap: [0xa5a, i16],
  ResLoad: [0xa5e, bool],
  ResErr: [0xa60, i16],
});

export interface Search {
  /** Load into the system heap, whatever the resource's attributes say. */
  readonly system?: boolean;
  /** Look in this file alone. */
  readonly only?: number;
  /** False leaves the handle empty, as after SetResLoad(FALSE). */
  readonly load?: boolean;
}

const failure = (code: number): ToolboxError => new ToolboxError(code, "the Resource Manager");

/** A search starts at the current file and goes on through the files that were opened before it. */
export class ResourceManager {
  readonly globals: ReturnType<typeof ResourceGlobals.in>;
  /** Called with a file's reference number while its resources are still in memory. */
  readonly beforeClose: ((refNum: number) => void)[] = [];
  /** The newest first, and the System file last. */
  private files: ResourceFile[] = [];
  private readonly system: ResourceFile;
  private maps: MapHandles | undefined;
  private readonly byHandle = new Map<number, ResourceEntry>();

  constructor(
    private readonly guest: Guest,
    private readonly ram: Ram,
    private readonly memory: MemoryManager,
    private readonly refNums: RefNums,
    system: readonly Resource[],
  ) {
    this.globals = ResourceGlobals.in(ram.debug);
    this.globals.ResLoad = true;
    this.system = this.file(this.open("System", system));
    this.globals.SysMap = this.system.refNum;
    memory.watchers.push({ disposed: (handle) => this.forget(handle) });
  }

  // Files

  get current(): number {
    return this.globals.CurMap;
  }

  get openFiles(): readonly ResourceFile[] {
    return this.files;
  }

  open(name: string, resources: readonly Resource[], save?: (fork: Uint8Array) => void): number {
    const file = new ResourceFile(name, this.refNums.take(), resources, save);
    this.files = [file, ...this.files];
    this.globals.CurMap = file.refNum;
    this.maps?.show(this.files);
    return file.refNum;
  }

  /** From now on, the open files can be found from `TopMapHndl`. */
  showMaps(): void {
    this.maps ??= new MapHandles(this.ram.debug, this.memory);
    this.maps.show(this.files);
  }

  /** Loads the resources that ask for it, as far as they fit. */
  preload(refNum: number): void {
    for (const entry of this.file(refNum).entries) {
      if (entry.attributes & resPreload && entry.size < this.memory.maxBlock() / 2) this.fetch(entry);
    }
  }

  /** The newcomers take the place of any that have the same type and ID. */
  addToSystem(resources: readonly Resource[]): void {
    const { system } = this;
    const kept = system.entries.filter((old) => !resources.some(({ type, id }) => type === old.type && id === old.id));
    system.entries = [...resources.map((resource) => new ResourceEntry(system, resource)), ...kept];
  }

  /** The System file stays open. */
  close(refNum: number): void {
    const file = this.file(refNum);
    if (file === this.system) throw failure(OSErr.resFNotFound);
    try {
      for (const hook of this.beforeClose) hook(refNum);
      this.update(refNum);
    } finally {
      for (const { handle } of file.entries) if (handle) this.memory.disposeHandle(handle);
      if (this.current === refNum) this.globals.CurMap = this.files[this.files.indexOf(file) + 1].refNum;
      this.files = this.files.filter((other) => other !== file);
      this.refNums.release(refNum);
      this.maps?.show(this.files);
    }
  }

  use(refNum: number): void {
    this.globals.CurMap = this.file(refNum).refNum;
  }

  /** 0 stands for the System file. */
  file(refNum: number): ResourceFile {
    const file = refNum === 0 ? this.system : this.files.find((candidate) => candidate.refNum === refNum);
    if (!file) throw failure(OSErr.resFNotFound);
    return file;
  }

  /** What it takes to open the same file again. */
  contents(refNum: number): { name: string; resources: readonly Resource[] } {
    const { name, entries } = this.file(refNum);
    return { name, resources: entries };
  }

  // Reading

  /** Every resource that a search passes, in its order. */
  entries(only?: number): ResourceEntry[] {
    const chain =
      only === undefined ? this.files.slice(this.files.indexOf(this.file(this.current))) : [this.file(only)];
    return this.passOver(chain);
  }

  /** The entries of `files`. A long search takes its time. */
  passOver(files: readonly ResourceFile[]): ResourceEntry[] {
    const entries = ([] as ResourceEntry[]).concat(...files.map((file) => file.entries));
    if (entries.length > COVERED_ENTRIES) this.guest.owe(costs.step, entries.length / COVERED_ENTRIES);
    return entries;
  }

  /** Bytes that go to or from a file cost a copy at least. */
  payFor(length: number): void {
    if (length > COVERED_BYTES) this.guest.owe(costs.copyByte, length - COVERED_BYTES);
  }

  list(type: string, only?: number): ResourceEntry[] {
    return this.entries(only).filter((entry) => entry.type === type);
  }

  /** Returns 0 if there is no such resource. */
  get(type: string, id: number, search: Search = {}): number {
    const entry = this.list(type, search.only).find((candidate) => candidate.id === id);
    return entry ? this.fetch(entry, search) : 0;
  }

  getNamed(type: string, name: string, search: Search = {}): number {
    const entry = this.list(type, search.only).find((candidate) => sameName(candidate.name ?? "", name));
    return entry ? this.fetch(entry, search) : 0;
  }

  fetch(entry: ResourceEntry, { system, load = true }: Search = {}): number {
    this.guest.pay(costs.step);
    if (entry.handle === 0) {
      entry.handle = this.memory.newEmptyHandle(system || (entry.attributes & resSysHeap) !== 0);
      this.byHandle.set(entry.handle, entry);
    }
    if (load) this.load(entry.handle);
    return entry.handle;
  }

  /** Reads a resource again if it has been purged. */
  load(handle: number): void {
    const { memory } = this;
    const { data, attributes } = this.entry(handle);
    if (memory.deref(handle) !== 0) return;
    if (attributes & resLocked) memory.reserveMem(data.length, memory.zoneOf(handle) === memory.systemZone);
    memory.reallocateHandle(handle, data.length);
    this.ram.store(memory.deref(handle), data);
    const locked = attributes & resLocked ? HandleState.locked : 0;
    memory.setState(handle, HandleState.resource | locked | (attributes & resPurgeable ? HandleState.purgeable : 0));
    this.payFor(data.length);
  }

  release(handle: number): void {
    if (this.entry(handle).attributes & resChanged) throw failure(OSErr.resAttrErr);
    this.memory.disposeHandle(handle);
  }

  detach(handle: number): void {
    if (this.entry(handle).attributes & resChanged) throw failure(OSErr.resAttrErr);
    this.forget(stripAddress(handle));
    this.markAsResource(handle, false);
  }

  info(handle: number): ResourceInfo | undefined {
    return this.byHandle.get(stripAddress(handle));
  }

  entry(handle: number): ResourceEntry {
    const entry = this.byHandle.get(stripAddress(handle));
    if (!entry) throw failure(OSErr.resNotFound);
    return entry;
  }

  /** Those that somebody has asked for. */
  withHandles(): Iterable<ResourceEntry> {
    return this.byHandle.values();
  }

  /** The loaded resource that covers an address. */
  resourceAt(address: number): { info: ResourceInfo; offset: number } | undefined {
    const block = this.memory.blockAt(address);
    const info = block && this.info(block.handle);
    return info && { info, offset: stripAddress(address) - block.address };
  }

  // Writing

  add(handle: number, type: string, id: number, name: string | null): void {
    const file = this.file(this.current);
    const refused = handle === 0 || this.info(handle) || file.entries.length >= MOST_RESOURCES;
    if (refused) throw failure(OSErr.addResFailed);
    this.markAsResource(handle, true);
    const entry = new ResourceEntry(file, { type, id, name, attributes: 0, data: new Uint8Array() });
    entry.handle = stripAddress(handle);
    file.entries.push(entry);
    this.byHandle.set(entry.handle, entry);
    this.changed(handle);
  }

  /** The handle stays with the caller. */
  remove(handle: number): void {
    const entry = this.byHandle.get(stripAddress(handle));
    if (entry?.refNum !== this.current || entry.attributes & resProtected) throw failure(OSErr.rmvResFailed);
    entry.file.entries = entry.file.entries.filter((other) => other !== entry);
    entry.file.changed = true;
    this.forget(entry.handle);
    this.markAsResource(handle, false);
  }

  changed(handle: number): void {
    const entry = this.entry(handle);
    if (entry.attributes & resProtected) throw failure(OSErr.resAttrErr);
    entry.attributes |= resChanged;
    entry.file.changed = true;
  }

  write(handle: number): void {
    const entry = this.entry(handle);
    if (!(entry.attributes & resChanged)) return;
    entry.attributes &= ~resChanged;
    // As on a real Macintosh, a resource that was purged before it was written comes out empty.
    this.store(entry, this.memory.deref(handle) === 0 ? new Uint8Array() : this.memory.bytesOf(handle).slice());
  }

  store(entry: ResourceEntry, data: Uint8Array): void {
    this.payFor(data.length);
    const others = this.passOver(this.files).filter((other) => other !== entry);
    const written = others.reduce((sum, other) => sum + other.written, data.length);
    if (written > MOST_WRITTEN || entry.file.storedBytes - entry.size + data.length > LARGEST_FORK) {
      throw failure(OSErr.dskFulErr);
    }
    entry.data = data;
    entry.file.changed = true;
  }

  update(refNum: number): void {
    const file = this.file(refNum);
    for (const { handle } of this.passOver([file])) if (handle) this.write(handle);
    if (file.changed && file !== this.system) this.payFor(file.storedBytes + MAP_BYTES * file.entries.length);
    file.update();
  }

  private markAsResource(handle: number, isResource: boolean): void {
    if (this.memory.deref(handle) === 0) return;
    this.memory.setState(handle, isResource ? HandleState.resource : 0, HandleState.resource);
  }

  private forget(handle: number): void {
    const entry = this.byHandle.get(handle);
    if (!entry) return;
    entry.handle = 0;
    entry.attributes &= ~resChanged;
    this.byHandle.delete(handle);
  }
}
