import { type ByteSource, EMPTY } from "../../emulator/media/byte-source.ts";
import { OSErr, ToolboxError } from "../kernel/os-errors.ts";
import { sameName } from "../utilities/names.ts";

export const VOLUME_NAME = "macsnd";
export const VOLUME_REF_NUM = -1;
export const ROOT_DIRECTORY = 2;

/** What the guest's own files may take of the host's memory, and how many there may be. */
const SCRATCH_BYTES = 64 * 1024 * 1024;
const SCRATCH_FILES = 1024;
const LONGEST_NAME = 31;

/** One fork of a file, wherever the host keeps it. Without `write` and `resize` it is locked. */
export interface Fork extends ByteSource {
  /** May reach beyond the end, which then moves. */
  write?(offset: number, bytes: Uint8Array): void;
  resize?(length: number): void;
}

export class MemoryFork implements Fork {
  length: number;
  private buffer: Uint8Array;

  /** The bytes are copied. */
  constructor(bytes: Uint8Array = new Uint8Array()) {
    this.buffer = Uint8Array.from(bytes);
    this.length = bytes.length;
  }

  get bytes(): Uint8Array {
    return this.buffer.subarray(0, this.length);
  }

  read(offset: number, length: number): Uint8Array {
    return this.bytes.subarray(offset, offset + length);
  }

  write(offset: number, bytes: Uint8Array): void {
    this.resize(Math.max(this.length, offset + bytes.length));
    this.buffer.set(bytes, offset);
  }

  resize(length: number): void {
    if (length > this.buffer.length || length < this.buffer.length / 4) {
      const buffer = new Uint8Array(Math.ceil(length * 1.5));
      buffer.set(this.read(0, length));
      this.buffer = buffer;
    }
    this.buffer.fill(0, length, this.length);
    this.length = length;
  }
}

export interface FileContents {
  readonly data?: Fork;
  readonly resourceFork?: Fork;
  readonly type?: string;
  readonly creator?: string;
}

export interface VolumeFile {
  name: string;
  type: string;
  creator: string;
  readonly data: Fork;
  readonly resourceFork: Fork;
  /** Made by the guest, and gone with the machine. */
  readonly scratch: boolean;
}

export const fileFailure = (code: number): ToolboxError => new ToolboxError(code, "the File Manager");

/** There is one folder, so only the last part of a path counts. */
export const leafName = (path: string): string => path.slice(path.lastIndexOf(":") + 1);

/** The only disk: the files that the host has mounted, and the guest's scratch files. No name leads anywhere else. */
export class Volume {
  files: readonly VolumeFile[] = [];

  get freeBytes(): number {
    const scratch = this.files.filter((file) => file.scratch);
    return scratch.reduce((free, { data, resourceFork }) => free - data.length - resourceFork.length, SCRATCH_BYTES);
  }

  find(path: string): VolumeFile | undefined {
    return this.files.find(({ name }) => sameName(name, path) || sameName(name, leafName(path)));
  }

  get(path: string): VolumeFile {
    const file = this.find(path);
    if (!file) throw fileFailure(leafName(path) === "" ? OSErr.bdNamErr : OSErr.fnfErr);
    return file;
  }

  /** Takes the place of any file of that name. */
  mount(name: string, { data = EMPTY, resourceFork = EMPTY, type = "????", creator = "????" }: FileContents): void {
    const others = this.files.filter((file) => !sameName(file.name, name));
    this.files = [...others, { name, type, creator, data, resourceFork, scratch: false }];
  }

  create(path: string, type: string = "????", creator: string = "????"): VolumeFile {
    const name = this.unusedName(path);
    if (this.files.length >= SCRATCH_FILES) throw fileFailure(OSErr.dskFulErr);
    const file = { name, type, creator, data: new MemoryFork(), resourceFork: new MemoryFork(), scratch: true };
    this.files = [...this.files, file];
    return file;
  }

  delete(file: VolumeFile): void {
    if (!file.scratch) throw fileFailure(OSErr.fLckdErr);
    this.files = this.files.filter((other) => other !== file);
  }

  rename(file: VolumeFile, path: string): void {
    if (!file.scratch) throw fileFailure(OSErr.fLckdErr);
    file.name = this.unusedName(path);
  }

  /** Throws unless a fork of `file` may grow by `bytes`. */
  checkRoom(file: VolumeFile, bytes: number): void {
    if (file.scratch && bytes > this.freeBytes) throw fileFailure(OSErr.dskFulErr);
  }

  private unusedName(path: string): string {
    const name = leafName(path);
    if (name === "" || name.length > LONGEST_NAME) throw fileFailure(OSErr.bdNamErr);
    if (this.find(name)) throw fileFailure(OSErr.dupFNErr);
    return name;
  }
}
