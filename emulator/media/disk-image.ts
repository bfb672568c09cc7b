// What may surround a volume: Disk Copy 4.2's header, or the partition map of a hard disk or CD.
import { type ByteSource, hasMagic, readAll, readRecord, slice } from "./byte-source.ts";
import { viewOf } from "./bytes.ts";
import { diskCopyChecksum } from "./checksums.ts";
import { isHfs, isHfsPlus, SECTOR } from "./hfs.ts";
import { isMfs } from "./mfs.ts";

const DISK_COPY_HEADER_SIZE = 84;
const DiskCopy = { dataSize: 64, dataChecksum: 72, private: 82 };
const Partition = { pmMapBlkCnt: 4, pmPyPartStart: 8, pmPartBlkCnt: 12, pmPartName: 16, pmParType: 48 };
/** Disk Copy 4.2 was for floppies. Larger images come from other tools, and are not worth reading whole to check. */
const LARGEST_FLOPPY = 1440 * 1024;
const MAX_PARTITIONS = 256;

export function isDiskCopy(source: ByteSource): boolean {
  const volume = slice(source, DISK_COPY_HEADER_SIZE);
  return hasMagic(source, DiskCopy.private, "\x01\x00") && (isHfs(volume) || isMfs(volume) || isHfsPlus(volume));
}

/** Emulators write to an image without renewing its checksum, so a wrong one is no reason to refuse it. */
export function readDiskCopy(source: ByteSource): { volume: ByteSource; intact: boolean } {
  const header = readRecord(source, 0, DISK_COPY_HEADER_SIZE, "the Disk Copy header");
  const size = header.getUint32(DiskCopy.dataSize);
  const volume = slice(source, DISK_COPY_HEADER_SIZE, size);
  const checksum = header.getUint32(DiskCopy.dataChecksum);
  const checked = checksum !== 0 && volume.length <= LARGEST_FLOPPY && volume.length === size;
  return { volume, intact: !checked || diskCopyChecksum(readAll(volume)) === checksum };
}

/** The map has one entry to a block, and a CD's blocks may be larger than a disk's. */
function partitionBlockSize(source: ByteSource): number | undefined {
  return [SECTOR, 1024, 2048].find((size) => hasMagic(source, size, "PM\0\0\0\0"));
}

export function isPartitioned(source: ByteSource): boolean {
  return (hasMagic(source, 0, "ER") || hasMagic(source, 0, "\0\0\0\0")) && partitionBlockSize(source) !== undefined;
}

/** The partitions that hold Macintosh volumes. */
export function readPartitions(source: ByteSource): ByteSource[] {
  const blockSize = partitionBlockSize(source) ?? SECTOR;
  const count = readRecord(source, blockSize, 8, "the partition map").getUint32(Partition.pmMapBlkCnt);
  const volumes: ByteSource[] = [];
  for (let block = 1; block <= Math.min(count, MAX_PARTITIONS); block++) {
    const entry = block * blockSize;
    if (!["Apple_HFS", "Apple_MFS"].some((type) => hasMagic(source, entry + Partition.pmParType, type))) continue;
    const fields = viewOf(source.read(entry, Partition.pmPartName));
    const [start, size] = [Partition.pmPyPartStart, Partition.pmPartBlkCnt].map(
      (at) => fields.getUint32(at) * blockSize,
    );
    volumes.push(slice(source, start, size || source.length));
  }
  return volumes;
}
