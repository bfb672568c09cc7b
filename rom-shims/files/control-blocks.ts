// Libraries' glue, such as GetVRefNum, reads the file and volume control blocks for itself.

import { bytes, i16, pascalString, ptr, u16, u32 } from "../../emulator/media/fields.ts";
import { globals, record } from "../../emulator/media/record.ts";
import type { Memory } from "../../emulator/memory.ts";
import { LowMemory, QHdr } from "../kernel/low-memory.ts";
import type { MemoryManager } from "../memory/memory-manager.ts";
import { FCB_SIZE } from "../utilities/ref-nums.ts";
import { parentID } from "./catalog.ts";
import type { FileManager } from "./file-manager.ts";
import { DRIVE_NUMBER, VOLUME_NAME, VOLUME_REF_NUM } from "./volume.ts";

export const HFS_SIGNATURE = 0x4244;
const PUBLISHED_FCBS = 40;
/** The table starts with its length. */
const TABLE_SIZE = u16.size + PUBLISHED_FCBS * FCB_SIZE;
const VCB_SIZE = 178;
const VCBQHdr = 0x356;

const FileGlobals = globals({
  SFSaveDisk: [0x214, i16],
  FCBSPtr: [0x34e, ptr],
  DefVCBPtr: [0x352, ptr],
  CurDirStore: [0x398, u32],
  FSFCBLen: [0x3f6, i16],
});

// Only the fields that say where a file is are kept.
const FCB = record({
  fcbFlNum: u32,
  sizes: bytes(16),
  fcbVPtr: ptr,
  extents: bytes(34),
  fcbDirID: u32,
  fcbCName: pascalString(32),
});
const VCB = record({
  link: bytes(8),
  vcbSigWord: u16,
  sizes: bytes(34),
  vcbVN: pascalString(28),
  vcbDrvNum: i16,
  driver: bytes(4),
  vcbVRefNum: i16,
});

/** Lays the blocks out in the system heap, once, and keeps them up to date. */
export function publishControlBlocks(ram: Memory, memory: MemoryManager, files: FileManager): void {
  if (files.onOpenOrClose) return;
  const table = memory.untimed(() => memory.newPtr(TABLE_SIZE + VCB_SIZE, { system: true, clear: true }));
  const vcb = table + TABLE_SIZE;
  ram.write16(table, TABLE_SIZE);
  VCB.write(ram, vcb, {
    vcbSigWord: HFS_SIGNATURE,
    vcbVN: VOLUME_NAME,
    vcbDrvNum: DRIVE_NUMBER,
    vcbVRefNum: VOLUME_REF_NUM,
  });
  QHdr.write(ram, VCBQHdr, { qHead: vcb, qTail: vcb });
  LowMemory.in(ram).BootDrive = files.volume.openWorkingDirectory(files.volume.systemFolder);
  Object.assign(FileGlobals.in(ram), {
    SFSaveDisk: -VOLUME_REF_NUM,
    FCBSPtr: table,
    DefVCBPtr: vcb,
    CurDirStore: files.volume.root.id,
    FSFCBLen: FCB_SIZE,
  });
  files.onOpenOrClose = (refNum, file) => {
    if (refNum >= TABLE_SIZE) return;
    const place = file && { fcbVPtr: vcb, fcbDirID: parentID(file), fcbCName: file.name };
    FCB.write(ram, table + refNum, { fcbFlNum: file?.id ?? 0, ...place });
  };
  for (const refNum of files.openRefNums) files.onOpenOrClose(refNum, files.path(refNum).file);
}
