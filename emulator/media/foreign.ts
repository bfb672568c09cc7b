// Files that macsnd knows and cannot read, each with the way out.
import { type ByteSource, hasMagic } from "./byte-source.ts";
import { isHfsPlus } from "./hfs.ts";
import type { MacFile } from "./mac-file.ts";

const UNAR = "unpack it with unar (The Unarchiver), which keeps resource forks";
const LOST_FORK =
  "its resource fork, where the sounds are, was lost in copying; copy it again as MacBinary, BinHex or AppleDouble";

function startsWith(source: ByteSource, ...magics: string[]): boolean {
  return magics.some((magic) => hasMagic(source, 0, magic));
}

/** Why an archive or a volume that may well hold sounds cannot be opened; null for any other file. */
export function refusalOf(file: MacFile): string | null {
  const { data, type } = file;
  if (hasMagic(data, 257, "ustar")) return `a tar archive; ${UNAR}`;
  if (isHfsPlus(data)) return "an HFS Plus volume, and macsnd reads HFS and MFS; mount it, and give macsnd the files";
  if (type === "rohd") return "a compressed Disk Copy 6 image; convert it to a raw image with hdiutil or Disk Copy";
  return null;
}

/** What to say of a file without a resource fork in which nothing was recognised. */
export function describeForeign({ name, data, type }: MacFile): string {
  if (data.length === 0) return `the file is empty; if it came from a Macintosh, ${LOST_FORK}`;
  if (hasMagic(data, 4, "STAK")) return `only the data fork of a HyperCard stack: ${LOST_FORK}`;
  if (type === "sfil" || type === "APPL") return `only the data fork of a file of type '${type}': ${LOST_FORK}`;
  if (data.length < 12 && startsWith(data, "FORM", "RIFF")) return "the file is cut off within its header";
  if (startsWith(data, "ID3", "\xff\xfb", "OggS", "fLaC", "caff", ".snd") || hasMagic(data, 4, "ftyp")) {
    return "an audio format that macsnd does not read; convert it to WAV first, with ffmpeg or sox";
  }
  // The mark is at the end, which in an archive is reached only by unpacking all of the file.
  const worthALook = data.length <= 1 << 24 || /\.dmg$/i.test(name);
  if (worthALook && data.length >= 512 && hasMagic(data, data.length - 512, "koly")) {
    return "a macOS disk image (UDIF); convert it to a raw image with hdiutil or dmg2img";
  }
  return "not a format that macsnd knows; it reads resource forks, MacBinary, BinHex, AppleDouble, Rez text, disk images, ZIP, AIFF and WAV";
}
