// The Hierarchical File System (Inside Macintosh: Files, "Data Organization on Volumes"). Only the leaves of its two
// B*-trees are read, in order; a fork's blocks are not touched until somebody reads the fork.
import { type ByteSource, cutOff, damaged, hasMagic, join, readExactly, readRecord, slice } from "./byte-source.ts";
import { roundUp, viewOf } from "./bytes.ts";
import { checkCount, checkSize, MAX_IN_MEMORY } from "./limits.ts";
import type { Member } from "./mac-file.ts";
import { fourCCText, readPascalString } from "./mac-roman.ts";

export const SECTOR = 512;
/** Where the master directory block starts, after the boot blocks. */
export const MDB = 1024;
const MDB_SIZE = 162;
const NODE_SIZE = 512;
const NODE_DESCRIPTOR_SIZE = 14;

const ROOT_ID = 2;
const EXTENTS_FILE_ID = 3;
const CATALOG_FILE_ID = 4;
const DATA_FORK = 0x00;
const RESOURCE_FORK = 0xff;
const cdrDirRec = 1;
const cdrFilRec = 2;
const MAX_DEPTH = 256;
/** A volume has 65,536 blocks at most, and each file is opened only a few times. */
const MAX_OVERFLOW_LOOKUPS = 1 << 18;

/** Offsets in the master directory block, in a B*-tree's nodes, and in the catalog's records. */
const Mdb = {
  drAlBlkSiz: 20,
  drAlBlSt: 28,
  drVN: 36,
  drEmbedSigWord: 124,
  drXTFlSize: 130,
  drXTExtRec: 134,
  drCTFlSize: 146,
  drCTExtRec: 150,
};
const Node = { ndFLink: 0, ndNRecs: 10, bthFNode: 24 };
const Catalog = {
  dirDirID: 6,
  fdType: 4,
  fdCreator: 8,
  filFlNum: 20,
  filLgLen: 26,
  filRLgLen: 36,
  filExtRec: 74,
  filRExtRec: 86,
  filResrv: 98,
};
const LONGEST_VOLUME_NAME = 27;

interface Extent {
  readonly first: number;
  readonly count: number;
}

interface LeafRecord {
  /** Without its length byte. */
  readonly key: Uint8Array;
  readonly value: DataView;
}

/** The two letters alone turn up in other files, so the fields that MFS and HFS share must make sense too. */
export function hasVolumeSignature(source: ByteSource, signature: string): boolean {
  const mdb = source.read(MDB, 64);
  if (mdb.length < 64 || !hasMagic(source, MDB, signature)) return false;
  const drAlBlkSiz = viewOf(mdb).getUint32(Mdb.drAlBlkSiz);
  return drAlBlkSiz > 0 && drAlBlkSiz <= 1 << 25 && drAlBlkSiz % SECTOR === 0 && mdb[Mdb.drVN] <= LONGEST_VOLUME_NAME;
}

export function isHfs(source: ByteSource): boolean {
  return hasVolumeSignature(source, "BD") && !isHfsPlus(source);
}

/** Bare, or embedded in an HFS volume that holds only a note about it. */
export function isHfsPlus(source: ByteSource): boolean {
  const bare = hasMagic(source, MDB, "H+\x00\x04") || hasMagic(source, MDB, "HX\x00\x05");
  return bare || (hasVolumeSignature(source, "BD") && hasMagic(source, MDB + Mdb.drEmbedSigWord, "H+"));
}

function extentRecord(view: DataView, offset: number): Extent[] {
  return [0, 4, 8].map((at) => ({ first: view.getUint16(offset + at), count: view.getUint16(offset + at + 2) }));
}

function* leafRecords(tree: ByteSource, what: string): Generator<LeafRecord> {
  checkSize(tree.length, MAX_IN_MEMORY, what);
  const visited = new Set<number>();
  for (let number = readRecord(tree, 0, NODE_SIZE, what).getUint32(Node.bthFNode); number !== 0; ) {
    if (visited.has(number)) throw damaged(`${what} runs in a circle`);
    visited.add(number);
    const node = readExactly(tree, number * NODE_SIZE, NODE_SIZE, what);
    const fields = viewOf(node);
    const ndNRecs = fields.getUint16(Node.ndNRecs);
    if (ndNRecs * 8 > NODE_SIZE) throw damaged(`${what} has an impossible node`);
    for (let index = 0; index < ndNRecs; index++) {
      const start = fields.getUint16(NODE_SIZE - 2 - 2 * index);
      const keyLength = start >= NODE_DESCRIPTOR_SIZE ? (node[start] ?? 0) : 0;
      if (keyLength < 6) continue; // deleted
      const key = node.subarray(start + 1, start + 1 + keyLength);
      const value = viewOf(node.subarray(roundUp(start + 1 + keyLength, 2)));
      if (value.byteLength >= 12) yield { key, value };
    }
    number = fields.getUint32(Node.ndFLink);
  }
}

class Volume {
  private readonly image: ByteSource;
  private readonly mdb: DataView;
  /** Extents after a fork's first three, by fork, file and the block of the fork at which they begin. */
  private overflow: Map<string, Extent[]> | null = null;
  private lookups = 0;

  constructor(image: ByteSource) {
    this.image = image;
    this.mdb = readRecord(image, MDB, MDB_SIZE, "the HFS volume");
  }

  catalog(): ByteSource {
    return this.fork(
      CATALOG_FILE_ID,
      DATA_FORK,
      this.mdb.getUint32(Mdb.drCTFlSize),
      extentRecord(this.mdb, Mdb.drCTExtRec),
    );
  }

  fork(fileId: number, forkType: number, length: number, firstExtents: Extent[]): ByteSource {
    const drAlBlkSiz = this.mdb.getUint32(Mdb.drAlBlkSiz);
    const start = this.mdb.getUint16(Mdb.drAlBlSt) * SECTOR;
    if (length > this.image.length) throw cutOff("the disk image");
    const parts: ByteSource[] = [];
    for (let blocks = 0, extents = firstExtents; blocks * drAlBlkSiz < length; ) {
      if (blocks > 0) extents = this.overflowExtents(fileId, `${forkType} ${fileId} ${blocks}`);
      if (!extents.some(({ count }) => count > 0)) throw damaged("the HFS volume has lost part of a file");
      for (const { first, count } of extents) {
        const size = Math.max(0, Math.min(count * drAlBlkSiz, length - blocks * drAlBlkSiz));
        const part = slice(this.image, start + first * drAlBlkSiz, size);
        if (part.length < size) throw cutOff("the disk image");
        if (size > 0) parts.push(part);
        blocks += count;
      }
    }
    return join(parts);
  }

  private overflowExtents(fileId: number, key: string): Extent[] {
    if (fileId === EXTENTS_FILE_ID) return [];
    if (++this.lookups > MAX_OVERFLOW_LOOKUPS) throw damaged("the HFS volume's files overlap");
    if (this.overflow === null) {
      this.overflow = new Map();
      const tree = this.fork(
        EXTENTS_FILE_ID,
        DATA_FORK,
        this.mdb.getUint32(Mdb.drXTFlSize),
        extentRecord(this.mdb, Mdb.drXTExtRec),
      );
      for (const { key, value } of leafRecords(tree, "the HFS extents file")) {
        if (key.length < 7) continue;
        this.overflow.set(`${key[0]} ${viewOf(key).getUint32(1)} ${viewOf(key).getUint16(5)}`, extentRecord(value, 0));
      }
    }
    return this.overflow.get(key) ?? [];
  }
}

/** The files in the order of the catalog. */
export function readHfs(image: ByteSource): Member[] {
  const volume = new Volume(image);
  const folders = new Map<number, { parent: number; name: string }>();
  const files: { parent: number; name: string; value: DataView }[] = [];
  for (const { key, value } of leafRecords(volume.catalog(), "the HFS catalog")) {
    const place = { parent: viewOf(key).getUint32(1), name: readPascalString(key, 5) };
    if (value.getUint8(0) === cdrDirRec) folders.set(value.getUint32(Catalog.dirDirID), place);
    if (value.getUint8(0) === cdrFilRec && value.byteLength >= Catalog.filResrv) files.push({ ...place, value });
    checkCount(files.length);
  }
  folders.delete(ROOT_ID);

  return files.map(({ parent, name, value }) => {
    const path = [name];
    for (let folder = folders.get(parent); folder && path.length < MAX_DEPTH; folder = folders.get(folder.parent)) {
      path.unshift(folder.name);
    }
    const id = value.getUint32(Catalog.filFlNum);
    return {
      path,
      open: () => ({
        name,
        type: fourCCText(value.getUint32(Catalog.fdType)),
        creator: fourCCText(value.getUint32(Catalog.fdCreator)),
        data: volume.fork(id, DATA_FORK, value.getUint32(Catalog.filLgLen), extentRecord(value, Catalog.filExtRec)),
        resourceFork: volume.fork(
          id,
          RESOURCE_FORK,
          value.getUint32(Catalog.filRLgLen),
          extentRecord(value, Catalog.filRExtRec),
        ),
      }),
    };
  });
}
