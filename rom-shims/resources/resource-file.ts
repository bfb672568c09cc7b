import { type Resource, writeResourceFork } from "../../emulator/media/resource-fork.ts";

/** The bits of a resource's attributes. */
export const ResourceAttributes = {
  resSysHeap: 0x40,
  resPurgeable: 0x20,
  resLocked: 0x10,
  resProtected: 0x08,
  resPreload: 0x04,
  resChanged: 0x02,
} as const;

const mapReadOnly = 0x80;
export const mapChanged = 0x20;

export interface ResourceInfo {
  readonly type: string;
  readonly id: number;
  readonly name: string | null;
  readonly attributes: number;
  /** As stored in the file, whatever has become of the copy in the heap. */
  readonly data: Uint8Array;
  readonly size: number;
  readonly refNum: number;
}

/** One line of a resource map. */
export class ResourceEntry implements ResourceInfo {
  readonly type: string;
  id: number;
  name: string | null;
  attributes: number;
  /** 0 until somebody asks for the resource. */
  handle = 0;
  /** How many of its bytes the guest has stored. */
  written = 0;
  /** Not read until it is needed, since a resource may make its data on demand. */
  private stored: Pick<Resource, "data">;

  constructor(
    readonly file: ResourceFile,
    resource: Resource,
  ) {
    this.type = resource.type;
    this.id = resource.id;
    this.name = resource.name;
    this.attributes = resource.attributes & ~ResourceAttributes.resChanged;
    this.stored = resource;
  }

  get data(): Uint8Array {
    return this.stored.data;
  }

  set data(data: Uint8Array) {
    this.stored = { data };
    this.written = data.length;
  }

  get size(): number {
    return this.data.length;
  }

  get refNum(): number {
    return this.file.refNum;
  }
}

/** An open resource file. Its map is the Resource Manager's own and is not in guest RAM. */
export class ResourceFile {
  entries: ResourceEntry[];
  changed = false;
  /** `mapReadOnly` and its kin. */
  attributes = 0;

  /** Without `save`, changes last only while the file is open. */
  constructor(
    readonly name: string,
    readonly refNum: number,
    resources: readonly Resource[],
    private readonly save?: (fork: Uint8Array) => void,
  ) {
    this.entries = resources.map((resource) => new ResourceEntry(this, resource));
  }

  get storedBytes(): number {
    return this.entries.reduce((sum, { size }) => sum + size, 0);
  }

  update(): void {
    if (this.changed && !(this.attributes & mapReadOnly)) this.save?.(writeResourceFork(this.entries));
    this.changed = false;
  }
}
