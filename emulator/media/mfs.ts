// The flat Macintosh File System of 400K disks (Inside Macintosh, volume II, "Data Organization on Volumes").
import { type ByteSource, cutOff, damaged, join, readExactly, readRecord, sliceExactly } from "./byte-source.ts";
import { roundUp, viewOf } from "./bytes.ts";
import { hasVolumeSignature, MDB, SECTOR } from "./hfs.ts";
import type { Member } from "./mac-file.ts";
import { fourCCText, readPascalString } from "./mac-roman.ts";

const VOLUME_INFO_SIZE = 64;
/** Block numbers 0 and 1 mean "free" and "last in its file". */
const FIRST_BLOCK = 2;
const ENTRY_USED = 0x80;
/** Offsets in a directory entry. */
const Entry = { fdType: 2, fdCreator: 6, flStBlk: 22, flLgLen: 24, flRStBlk: 32, flRLgLen: 34, flNam: 50 };

export function isMfs(source: ByteSource): boolean {
  return hasVolumeSignature(source, "\xd2\xd7");
}

export function readMfs(image: ByteSource): Member[] {
  const info = readRecord(image, MDB, VOLUME_INFO_SIZE, "the MFS volume");
  const [drDirSt, drBlLen, drNmAlBlks, drAlBlSt] = [14, 16, 18, 28].map((at) => info.getUint16(at));
  const drAlBlkSiz = info.getUint32(20);
  const map = readRecord(image, MDB + VOLUME_INFO_SIZE, Math.ceil(drNmAlBlks * 1.5) + 1, "the MFS block map");

  /** The map chains each block to the next, in 12 bits. */
  function nextBlock(block: number): number {
    const index = block - FIRST_BLOCK;
    return (map.getUint16(Math.floor(index * 1.5)) >> (index % 2 === 0 ? 4 : 0)) & 0xfff;
  }

  function fork(first: number, length: number): ByteSource {
    if (length > image.length) throw cutOff("the disk image");
    const parts: ByteSource[] = [];
    for (let block = first, left = length; left > 0; left -= drAlBlkSiz, block = nextBlock(block)) {
      if (block < FIRST_BLOCK || block >= FIRST_BLOCK + drNmAlBlks || parts.length === drNmAlBlks) {
        throw damaged("the MFS volume has lost part of a file");
      }
      const start = drAlBlSt * SECTOR + (block - FIRST_BLOCK) * drAlBlkSiz;
      parts.push(sliceExactly(image, start, Math.min(left, drAlBlkSiz), "the disk image"));
    }
    return join(parts);
  }

  const members: Member[] = [];
  for (let number = drDirSt; number < drDirSt + drBlLen; number++) {
    const sector = readExactly(image, number * SECTOR, SECTOR, "the MFS directory");
    // No entry crosses into the next sector.
    for (let at = 0; at + Entry.flNam < SECTOR && sector[at] & ENTRY_USED; ) {
      const entry = viewOf(sector.subarray(at));
      const name = readPascalString(sector, at + Entry.flNam);
      at += roundUp(Entry.flNam + 1 + sector[at + Entry.flNam], 2);
      members.push({
        path: [name],
        open: () => ({
          name,
          type: fourCCText(entry.getUint32(Entry.fdType)),
          creator: fourCCText(entry.getUint32(Entry.fdCreator)),
          data: fork(entry.getUint16(Entry.flStBlk), entry.getUint32(Entry.flLgLen)),
          resourceFork: fork(entry.getUint16(Entry.flRStBlk), entry.getUint32(Entry.flRLgLen)),
        }),
      });
    }
  }
  return members;
}
