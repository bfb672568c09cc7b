// tar: version 7, ustar, and the long names of GNU and pax. Each file is a 512-byte header and its padded bytes.

import { InputError } from "../errors.ts";
import { type ByteSource, cutOff, damaged, hasMagic, readExactly, sliceExactly } from "./byte-source.ts";
import { beforeZero, roundUp } from "./bytes.ts";
import { checkCount, checkSize } from "./limits.ts";
import { failing, type MacFile, type Member, plainFile } from "./mac-file.ts";
import { pairForks } from "./sidecars.ts";
import { decodeText } from "./text.ts";

const BLOCK = 512;
const MAX_EXTENSION = 16 << 20;
const WHAT = "the tar archive";

/** Where a header's fields start and end. */
const Ustar = { name: [0, 100], size: [124, 136], chksum: [148, 156], prefix: [345, 500] } as const;
const [TYPEFLAG, MAGIC] = [156, 257];
/** GNU's long name and long link, a pax header, and a sparse file. */
const [LONG_NAME, LONG_LINK, PAX, SPARSE] = ["L", "K", "x", "S"];
const FILE_KINDS = ["0", "\0", "7", SPARSE];

const textIn = (bytes: Uint8Array): string => decodeText(beforeZero(bytes));

/** Octal digits, or binary after a byte of $80. */
function numberIn(field: Uint8Array): number {
  if (field[0] === 0x80) return field.subarray(1).reduce((value, byte) => value * 256 + byte, 0);
  return Number.parseInt(/^ *([0-7]+) *$/.exec(textIn(field))?.[1] ?? "", 8);
}

/** The checksum counts its own field as spaces. */
function isHeader(header: Uint8Array): boolean {
  if (header.length !== BLOCK) return false;
  const [start, end] = Ustar.chksum;
  const sum = header.reduce((total, byte, at) => total + (at >= start && at < end ? 0x20 : byte), 0);
  return sum === numberIn(header.subarray(start, end));
}

export function isTar(source: ByteSource): boolean {
  return hasMagic(source, MAGIC, "ustar\0") || isHeader(source.read(0, BLOCK));
}

/** The files, each with the fork that lies beside it. Damage costs only the files from there on. */
export function readTar(tar: ByteSource): Member[] {
  const members: Member[] = [];
  let longName: string | undefined;
  for (let at = 0, count = 0; at !== tar.length; checkCount(++count)) {
    const header = tar.read(at, BLOCK);
    if (header.length > 0 && header.every((byte) => byte === 0)) break;
    const size = isHeader(header) ? numberIn(header.subarray(...Ustar.size)) : Number.NaN;
    if (Number.isNaN(size)) {
      const error = header.length < BLOCK ? cutOff(WHAT) : damaged(`${WHAT} has a header that makes no sense`);
      return [...pairForks(members), failing(error)];
    }
    const start = at + BLOCK;
    const kind = String.fromCharCode(header[TYPEFLAG]);
    const prefix = hasMagic(tar, at + MAGIC, "ustar\0") ? textIn(header.subarray(...Ustar.prefix)) : "";
    // Links, devices and folders have no bytes here, whatever size they state.
    at = start + (/[1-6]/.test(kind) ? 0 : roundUp(size, BLOCK));
    if (kind === LONG_NAME || kind === PAX) {
      checkSize(size, MAX_EXTENSION, `an extended header of ${WHAT}`);
      const bytes = readExactly(tar, start, size, WHAT);
      longName = kind === LONG_NAME ? textIn(bytes) : (/^\d+ path=(.*)$/m.exec(decodeText(bytes))?.[1] ?? longName);
    } else if (kind !== LONG_LINK) {
      const whole = longName ?? `${prefix}/${textIn(header.subarray(...Ustar.name))}`;
      const path = whole
        .normalize("NFC")
        .split("/")
        .filter((name) => name !== "" && name !== ".");
      const open = (): MacFile => {
        if (kind === SPARSE) throw new InputError("it is stored as a sparse file; unpack the archive with tar");
        return plainFile(path[path.length - 1], sliceExactly(tar, start, size, WHAT));
      };
      if (FILE_KINDS.includes(kind) && path.length > 0 && !whole.endsWith("/")) members.push({ path, open });
      longName = undefined;
    }
  }
  return pairForks(members);
}
