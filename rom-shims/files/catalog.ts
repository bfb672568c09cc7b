import type { Fork } from "./forks.ts";

/** The directory IDs of the root's parent, and of the root. */
export const [fsRtParID, fsRtDirID] = [1, 2];

interface Named {
  name: string;
  /** A directory ID or a file number. */
  readonly id: number;
  /** Only the root has none. */
  parent: Folder | undefined;
}

export interface VolumeFile extends Named {
  type: string;
  creator: string;
  finderFlags: number;
  locked: boolean;
  data: Fork;
  resourceFork: Fork;
  /** Whatever is written to it is held in memory, and gone with the machine. */
  readonly scratch: boolean;
}

export type CatalogNode = VolumeFile | Folder;

const keyOf = (name: string): string => name.toUpperCase();

export class Folder implements Named {
  parent: Folder | undefined;
  private readonly children = new Map<string, CatalogNode>();
  private sorted: { nodes: CatalogNode[]; files: VolumeFile[] } | undefined;

  constructor(
    public name: string,
    readonly id: number,
  ) {}

  /** In order of name, as an index counts them. */
  get listing(): { readonly nodes: readonly CatalogNode[]; readonly files: readonly VolumeFile[] } {
    if (!this.sorted) {
      const nodes = [...this.children].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, node]) => node);
      this.sorted = { nodes, files: nodes.filter(isFile) };
    }
    return this.sorted;
  }

  get(name: string): CatalogNode | undefined {
    return this.children.get(keyOf(name));
  }

  /** Takes the place of anything of that name. */
  add<T extends CatalogNode>(node: T): T {
    this.children.set(keyOf(node.name), node);
    this.sorted = undefined;
    node.parent = this;
    return node;
  }

  remove(node: CatalogNode): void {
    this.children.delete(keyOf(node.name));
    this.sorted = undefined;
  }
}

export const isFile = (node: CatalogNode | undefined): node is VolumeFile =>
  node !== undefined && !(node instanceof Folder);

export const parentID = ({ parent }: CatalogNode): number => parent?.id ?? fsRtParID;
