import { type ByteSource, EMPTY } from "../../emulator/media/byte-source.ts";
import type { Values } from "../../emulator/media/record.ts";
import { OSErr, ToolboxError } from "../kernel/os-errors.ts";
import { type CatalogNode, Folder, fsRtDirID, fsRtParID, isFile, parentID, type VolumeFile } from "./catalog.ts";
import { CopyOnWriteFork, type Fork, MemoryFork } from "./forks.ts";
import type { FSSpec } from "./records.ts";

export const VOLUME_NAME = "macsnd";
export const VOLUME_REF_NUM = -1;
export const DRIVE_NUMBER = 1;
const SYSTEM_FOLDER = "System Folder";

/** What the guest's writing may take of the host's memory, and how many files and folders it may make. */
export const SCRATCH_BYTES = 64 * 1024 * 1024;
const SCRATCH_NODES = 1024;
export const LONGEST_NAME = 31;
/** The lower numbers are the volume's own. */
const FIRST_ID = 16;
/** Working directories have reference numbers from here up. */
const [FIRST_WD, WD_SIZE, MOST_WDS] = [-32767, 16, 40];

/** A file's forks, type and creator, for `mount`. */
export interface FileContents {
  readonly data?: Fork;
  readonly resourceFork?: Fork;
  readonly type?: string;
  readonly creator?: string;
}

/** A file in an application's folder, or below it. */
export interface FolderFile {
  /** From the application's folder, with colons between the names: `"Sounds:Boing"`. */
  readonly path: string;
  readonly data?: ByteSource;
  readonly resourceFork?: ByteSource;
  readonly type?: string;
  readonly creator?: string;
}

/** How a call names a file. A plain string is a path from the default folder. */
export type Path = string | { readonly vRefNum: number; readonly parID: number; readonly name: string };

export const fileFailure = (code: number): ToolboxError => new ToolboxError(code, "the File Manager");

export function specOf(node: CatalogNode): Values<typeof FSSpec> {
  return { vRefNum: VOLUME_REF_NUM, parID: parentID(node), name: node.name };
}

/** The only disk: what the host has mounted, and what the guest has made. No name leads anywhere else. */
export class Volume {
  readonly root = new Folder(VOLUME_NAME, fsRtDirID);
  /** What SetVol chose. */
  default = { vRefNum: VOLUME_REF_NUM, folder: this.root };
  readonly workingDirectories = new Map<number, { readonly folder: Folder; readonly procID: number }>();
  private readonly folders = new Map([[fsRtDirID, this.root]]);
  private readonly made = new Set<CatalogNode>();
  private readonly inMemory = new Set<Fork>();
  private nextID = FIRST_ID;

  get freeBytes(): number {
    let free = SCRATCH_BYTES;
    for (const { length } of this.inMemory) free -= length;
    return free;
  }

  /** Made when it is first asked for. */
  get systemFolder(): Folder {
    return this.subfolder(this.root, SYSTEM_FOLDER);
  }

  /** A directory ID other than 0 overrides the folder that `vRefNum` stands for. */
  folder(vRefNum: number, dirID: number = 0): Folder {
    const base = this.standsFor(vRefNum);
    if (!base) throw fileFailure(OSErr.nsvErr);
    const folder = dirID === 0 ? base : this.folders.get(dirID);
    if (!folder) throw fileFailure(OSErr.dirNFErr);
    return folder;
  }

  /** The folder that a path ends in, and the name there: empty if the path names the folder itself. */
  locate(path: Path): { folder: Folder; leaf: string } {
    const { vRefNum, parID, name } = typeof path === "string" ? { vRefNum: 0, parID: 0, name: path } : path;
    // In the root's parent, a name is the volume's.
    const parts = (parID === fsRtParID ? name.replace(/^:/, "").replace(/:?$/, ":") : name).split(":");
    const leaf = parts.pop() ?? "";
    // A full path starts with a volume's name. Programs remember their author's disk, so any name will do.
    let folder = parts.shift() ? this.root : this.folder(vRefNum, parID);
    for (const part of parts) {
      const next = part === "" ? folder.parent : folder.get(part);
      if (next instanceof Folder) {
        folder = next;
        continue;
      }
      // What the host has mounted by name is found by any path that ends in that name.
      const mounted = this.root.get(leaf);
      if (isFile(mounted) && !mounted.scratch) return { folder: this.root, leaf };
      throw fileFailure(OSErr.dirNFErr);
    }
    return { folder, leaf };
  }

  find(path: Path): CatalogNode | undefined {
    const { folder, leaf } = this.locate(path);
    return leaf === "" ? folder : folder.get(leaf);
  }

  node(path: Path): CatalogNode {
    const node = this.find(path);
    if (!node) throw fileFailure(OSErr.fnfErr);
    return node;
  }

  /** A call that gives no directory ID also looks in the System Folder: the poor man's search path. */
  get(path: Path): VolumeFile {
    const { folder, leaf } = this.locate(path);
    const system = typeof path === "string" || path.parID === 0 ? this.root.get(SYSTEM_FOLDER) : undefined;
    const file = folder.get(leaf) ?? (system instanceof Folder ? system.get(leaf) : undefined);
    if (!isFile(file)) throw fileFailure(leaf === "" ? OSErr.bdNamErr : OSErr.fnfErr);
    return file;
  }

  /** In the root, in place of any file of that name. Writes go to the host's forks, if they take them. */
  mount(name: string, contents: FileContents): VolumeFile {
    return this.addFile(this.root, name, contents, false);
  }

  /** Writes stay in memory. */
  mountCopy({ path, data = EMPTY, resourceFork = EMPTY, type, creator }: FolderFile): VolumeFile {
    const names = path.split(":");
    const name = names.pop() ?? "";
    const folder = names.reduce((parent, part) => this.subfolder(parent, part), this.root);
    const forks = { data: new CopyOnWriteFork(data), resourceFork: new CopyOnWriteFork(resourceFork) };
    return this.addFile(folder, name, { ...forks, type, creator }, true);
  }

  /** Makes it if need be. */
  subfolder(parent: Folder, name: string): Folder {
    const existing = parent.get(name);
    if (existing instanceof Folder) return existing;
    const folder = parent.add(new Folder(name, this.nextID++));
    this.folders.set(folder.id, folder);
    return folder;
  }

  create(path: Path, type?: string, creator?: string): VolumeFile {
    const forks = { data: new MemoryFork(), resourceFork: new MemoryFork() };
    return this.make(path, (folder, name) => this.addFile(folder, name, { ...forks, type, creator }, true));
  }

  createFolder(path: Path): Folder {
    return this.make(path, (folder, name) => this.subfolder(folder, name));
  }

  delete(node: CatalogNode): void {
    this.checkChangeable(node);
    if (!isFile(node) && node.listing.nodes.length > 0) throw fileFailure(OSErr.fBsyErr);
    node.parent?.remove(node);
    this.made.delete(node);
    this.folders.delete(node.id);
    if (isFile(node)) for (const fork of [node.data, node.resourceFork]) this.inMemory.delete(fork);
  }

  /** Renames too. */
  move(node: CatalogNode, folder: Folder, name: string): void {
    this.checkChangeable(node);
    this.checkUnused(folder, name, node);
    for (let above: Folder | undefined = folder; above; above = above.parent) {
      if (above === node) throw fileFailure(OSErr.badMovErr);
    }
    node.parent?.remove(node);
    node.name = name;
    folder.add(node);
  }

  checkChangeable(node: CatalogNode): void {
    if (isFile(node) ? node.locked || !node.scratch : !node.parent) throw fileFailure(OSErr.fLckdErr);
  }

  /** Throws unless a fork of `file` may be written, and be `length` bytes long. */
  claim(file: VolumeFile, fork: Fork, length: number): void {
    if (!file.scratch) return;
    const needed = Math.max(length, fork.length) - (this.inMemory.has(fork) ? fork.length : 0);
    if (needed > 0 && needed > this.freeBytes) throw fileFailure(OSErr.dskFulErr);
    this.inMemory.add(fork);
  }

  openWorkingDirectory(folder: Folder, procID: number = 0): number {
    if (folder === this.root) return VOLUME_REF_NUM;
    for (const [refNum, open] of this.workingDirectories) {
      if (open.folder === folder && open.procID === procID) return refNum;
    }
    if (this.workingDirectories.size >= MOST_WDS) throw fileFailure(OSErr.tmwdoErr);
    let refNum = FIRST_WD;
    while (this.workingDirectories.has(refNum)) refNum += WD_SIZE;
    this.workingDirectories.set(refNum, { folder, procID });
    return refNum;
  }

  private standsFor(vRefNum: number): Folder | undefined {
    if (vRefNum === 0) return this.default.folder;
    if (vRefNum === VOLUME_REF_NUM || vRefNum === DRIVE_NUMBER) return this.root;
    return this.workingDirectories.get(vRefNum)?.folder;
  }

  private addFile(folder: Folder, name: string, contents: FileContents, scratch: boolean): VolumeFile {
    const { data = EMPTY, resourceFork = EMPTY, type = "????", creator = "????" } = contents;
    const old = folder.get(name);
    if (isFile(old)) for (const fork of [old.data, old.resourceFork]) this.inMemory.delete(fork);
    const identity = { name, id: this.nextID++, parent: folder, type, creator, finderFlags: 0 };
    return folder.add<VolumeFile>({ ...identity, locked: false, data, resourceFork, scratch });
  }

  private make<T extends CatalogNode>(path: Path, add: (folder: Folder, name: string) => T): T {
    const { folder, leaf } = this.locate(path);
    this.checkUnused(folder, leaf);
    if (this.made.size >= SCRATCH_NODES) throw fileFailure(OSErr.dskFulErr);
    const node = add(folder, leaf);
    this.made.add(node);
    return node;
  }

  private checkUnused(folder: Folder, name: string, by?: CatalogNode): void {
    if (name === "" || name.length > LONGEST_NAME) throw fileFailure(OSErr.bdNamErr);
    if ((folder.get(name) ?? by) !== by) throw fileFailure(OSErr.dupFNErr);
  }
}
