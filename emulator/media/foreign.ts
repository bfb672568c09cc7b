// Files that macsnd knows and cannot read, each with the way out.
import { type ByteSource, hasMagic } from "./byte-source.ts";
import { isHfsPlus } from "./hfs.ts";
import type { MacFile } from "./mac-file.ts";

const lostFork = (where: string): string =>
  `its resource fork, where ${where}, was lost in copying; copy it again as MacBinary, BinHex or AppleDouble`;
const LOST_FORK = lostFork("the sounds are");

function startsWith(source: ByteSource, ...magics: string[]): boolean {
  return magics.some((magic) => hasMagic(source, 0, magic));
}

const UDIF = "a macOS disk image (UDIF); convert it to a raw image with hdiutil or dmg2img";

function isUdif(data: ByteSource): boolean {
  return data.length >= 512 && hasMagic(data, data.length - 512, "koly");
}

const SOUND_FILE_TYPES: ReadonlyMap<string, string> = new Map([
  ["jB1 ", "a SoundEdit Pro or SoundEdit 16 file"],
  ["SFIL", "a Sound Designer I file"],
  ["DEWF", "a Studio Session instrument"],
  ["STrk", "a tracker module"],
]);

/** Why a file that holds sound gives none; null for any other file. */
export function unreadSoundIn({ type, data }: MacFile): string | null {
  if (data.length === 0) return null;
  if (hasMagic(data, 0, "MThd\0")) return "a MIDI file, which holds notes and no samples; render it with a MIDI player";
  const tracker = hasMagic(data, 1080, "M.K.") || hasMagic(data, 44, "SCRM") || startsWith(data, "Extended Module:");
  const kind = SOUND_FILE_TYPES.get(tracker ? "STrk" : type);
  return kind === undefined ? null : `${kind}, which macsnd does not read; save it as AIFF from a program that does`;
}

/** Why an archive or a volume that may well hold sounds cannot be opened; null for any other file. */
export function refusalOf(file: MacFile): string | null {
  const { data, type } = file;
  if (isHfsPlus(data)) return "an HFS Plus volume, and macsnd reads HFS and MFS; mount it, and give macsnd the files";
  if (type === "rohd") return `only the data fork of a Disk Copy 6 image: ${lostFork("its map is")}`;
  if (type === "dseg") return "a later segment of a Disk Copy 6 image; join the segments with hdiutil or Disk Copy";
  if (/^DMd\d$|^DMdf$/.test(type))
    return "a DART disk image; convert it to a raw image with Disk Copy or CiderPress II";
  if (hasMagic(data, 0, "SVCT")) return "an Installer VISE archive; run the installer in a Macintosh emulator";
  if (type === "idcp" || type === "kakc") return "an Apple Installer tome; run the installer in a Macintosh emulator";
  if (hasMagic(data, 0, "\xb0\x56\0")) return "one segment of a StuffIt archive; unpack them all with unar";
  // The mark is at the end, which in an archive is reached only by unpacking all of the file.
  if (/\.dmg$/i.test(file.name) && isUdif(data)) return UDIF;
  return null;
}

/** What to say of a file without a resource fork in which nothing was recognised. */
export function describeForeign({ data, type }: MacFile): string {
  if (data.length === 0) return `the file is empty; if it came from a Macintosh, ${LOST_FORK}`;
  if (hasMagic(data, 4, "STAK")) return `only the data fork of a HyperCard stack: ${LOST_FORK}`;
  if (type === "sfil" || type === "APPL") return `only the data fork of a file of type '${type}': ${LOST_FORK}`;
  if (data.length < 12 && startsWith(data, "FORM", "RIFF")) return "the file is cut off within its header";
  if (data.length <= 1 << 24 && isUdif(data)) return UDIF;
  return "not a format that macsnd knows; it reads resource forks, MacBinary, BinHex, AppleDouble, Rez text, disk images, archives, AIFF, WAV and more, as docs/formats.md lists";
}
