import { InputError } from "../errors.ts";

/** XMODEM's CRC, which MacBinary and BinHex use: polynomial $1021, high bit first, from 0. */
export function crc16(bytes: Uint8Array): number {
  let crc = 0;
  for (let i = 0; i < bytes.length; i++) {
    // The polynomial is x^16 + x^12 + x^5 + 1, so a byte's eight steps fold into three shifts.
    let top = (crc >> 8) ^ bytes[i];
    top ^= top >> 4;
    crc = ((crc << 8) ^ (top << 12) ^ (top << 5) ^ top) & 0xffff;
  }
  return crc;
}

let crc32Table: Int32Array | undefined;

function crc32Of(byte: number): number {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb8_8320 : 0);
  return crc;
}

/** The CRC of ZIP and gzip, continued from that of the bytes before. */
export function crc32(bytes: Uint8Array, before: number = 0): number {
  crc32Table ??= new Int32Array(256).map((_, byte) => crc32Of(byte));
  const table = crc32Table;
  let crc = ~before;
  for (let i = 0; i < bytes.length; i++) crc = table[(crc ^ bytes[i]) & 0xff] ^ (crc >>> 8);
  return ~crc >>> 0;
}

/** Disk Copy adds each word and rotates right. */
export function diskCopyChecksum(bytes: Uint8Array): number {
  let sum = 0;
  for (let i = 0; i + 1 < bytes.length; i += 2) {
    sum = (sum + ((bytes[i] << 8) | bytes[i + 1])) | 0;
    sum = (sum >>> 1) | (sum << 31);
  }
  return sum >>> 0;
}

export function badChecksum(what: string): InputError {
  return new InputError(`${what} fails its checksum (CRC); the file was damaged on its way, so get it again`);
}
