// What keeps a damaged file from costing unbounded time or memory. docs/formats.md states each of these.
import { InputError } from "../errors.ts";

const MEGABYTE = 1 << 20;

/** Containers within containers. */
export const MAX_NESTING = 12;
/** Files in one input, counting those in archives and disk images. */
export const MAX_FILES = 250_000;
/** Bytes of anything that has to be in memory whole: BinHex or Rez text, a resource, a volume's catalog. */
export const MAX_IN_MEMORY = 256 * MEGABYTE;
/** Bytes in one resource: a fork's offsets have 24 bits. */
export const MAX_RESOURCE = 0xff_ffff;
/** Bytes that a compressed resource expands to. A resource fork holds no more. */
export const MAX_EXPANDED_RESOURCE = 16 * MEGABYTE;
/** Bytes that the archives in one input unpack to, together. */
export const MAX_UNPACKED = 16_384 * MEGABYTE;
/** Bytes that unar or ffmpeg makes of one file. They pass through memory. */
export const MAX_PROGRAM_OUTPUT = 1024 * MEGABYTE;
export const MAX_CHANNELS = 64;
/** Hertz. */
export const MAX_RATE = 10_000_000;
/** Deflate reaches 1032 to 1, so only archives within archives can pass this. */
export const MAX_EXPANSION = 2048;

export function checkSize(size: number, limit: number, what: string): void {
  if (size <= limit) return;
  throw new InputError(`${what} is ${Math.ceil(size / MEGABYTE)} MB, and the limit is ${limit / MEGABYTE} MB`);
}

export function checkCount(files: number): void {
  if (files > MAX_FILES) throw new InputError(`it holds more than ${MAX_FILES} files, the limit`);
}
