// The files of sound editors: SoundCap and SoundEdit ('FSSD'), their Huffman-coded form (HCOM), and Sound Designer II.

import { InputError } from "../../emulator/errors.ts";
import {
  cutOff,
  damaged,
  fromBytes,
  hasMagic,
  readAll,
  readExactly,
  readRecord,
  slice,
} from "../../emulator/media/byte-source.ts";
import { memoryOf, viewOf } from "../../emulator/media/bytes.ts";
import { osType, u16, u32 } from "../../emulator/media/fields.ts";
import { checkSize, MAX_IN_MEMORY } from "../../emulator/media/limits.ts";
import { LzStream } from "../../emulator/media/lz.ts";
import type { MacFile } from "../../emulator/media/mac-file.ts";
import { readPascalString } from "../../emulator/media/mac-roman.ts";
import { record } from "../../emulator/media/record.ts";
import { findResource } from "../../emulator/media/resource-fork.ts";
import { codecFor, RAW8 } from "../codecs/codecs.ts";
import { MAC_RATE, plainSound, type SampledSound } from "./sound.ts";

/** These programs record at the Macintosh's rate, or a half, third or quarter of it. */
function dividedRate(divisor: number | undefined, warnings: string[]): number {
  if (divisor !== undefined && divisor >= 1 && divisor <= 4) return MAC_RATE / divisor;
  warnings.push("the file does not give a rate; assuming 22254.545 Hz");
  return MAC_RATE;
}

const HcomHeader = record({ magic: osType, frames: u32, checksum: u32, differences: u32, divisor: u32, nodes: u16 });
const HCOM = "the HCOM sound";

/** Bytes that are missing count as 0. */
function sumOfLongs(bytes: Uint8Array, count: number): number {
  let sum = 0;
  for (let at = 0; at < 4 * count; at++) sum = (sum + ((bytes[at] ?? 0) << (24 - 8 * (at % 4)))) >>> 0;
  return sum;
}

/** A tree of pairs of words, a pad byte, the first sample, and a code for each other sample or for its difference. */
function readHcom({ data }: MacFile, warnings: string[]): SampledSound {
  const header = HcomHeader.at(memoryOf(readExactly(data, 0, HcomHeader.size, HCOM)), 0);
  const { frames, checksum, differences, divisor, nodes } = header;
  const tree = readRecord(data, HcomHeader.size, 4 * nodes, HCOM);
  const first = HcomHeader.size + tree.byteLength + 1;
  checkSize(Math.max(frames, data.length), MAX_IN_MEMORY, HCOM);
  if (frames > 8 * (data.length - first)) throw cutOff(HCOM);
  if (differences > 1 || tree.byteLength === 0) throw damaged(`${HCOM} has a header that makes no sense`);
  const coded = readAll(slice(data, first));
  const stream = new LzStream(coded, frames, HCOM);
  stream.literals(1);
  let bits = 0;
  for (let node = 0; !stream.full; bits++) {
    node = 4 * tree.getUint16(node + 2 * stream.bits(1));
    if (node >= tree.byteLength) throw damaged(`${HCOM} has a broken code tree`);
    if (tree.getInt16(node) >= 0) continue;
    stream.put(differences * stream.out[stream.written - 1] + tree.getInt16(node + 2));
    node = 0;
  }
  if (sumOfLongs(coded.subarray(1), Math.ceil(bits / 32)) !== checksum) {
    warnings.push(`${HCOM} fails its checksum; it was changed or damaged`);
  }
  return plainSound(
    { codec: RAW8, channels: 1, rate: dividedRate(divisor, warnings) },
    fromBytes(stream.out),
    warnings,
  );
}

function fieldsOf({ resourceFork }: MacFile, type: string, id: number, length: number): DataView | undefined {
  const bytes = findResource(resourceFork, type, id)?.open().data.read(0, length);
  return bytes?.length === length ? viewOf(bytes) : undefined;
}

/** Offsets in SoundEdit's 'INFO'. The length is the first channel's. */
const INFO = { divisor: 28, length: 32, size: 36 };

/** Unsigned bytes. Some other programs write an 'info', whose second word is the divisor. */
function readSoundEdit(file: MacFile, warnings: string[]): SampledSound {
  const info = fieldsOf(file, "INFO", 1000, INFO.size);
  const rate = dividedRate(info?.getUint32(INFO.divisor) ?? fieldsOf(file, "info", 128, 4)?.getUint16(2), warnings);
  const stated = info?.getUint32(INFO.length) || file.data.length;
  if (stated !== file.data.length) {
    const why =
      stated < file.data.length ? "stereo, whose channels then follow one another" : "compressed, and so noise";
    warnings.push(
      `the file has ${file.data.length} bytes for ${stated} samples, and is read as mono; it may be ${why}`,
    );
  }
  return plainSound({ codec: RAW8, channels: 1, rate }, file.data, warnings);
}

const SD2_STRINGS = [1000, 1001, 1002];

/** Signed, interleaved samples. Three strings give the bytes in a sample, the rate and the channels. */
function readSoundDesigner({ data, resourceFork }: MacFile, warnings: string[]): SampledSound {
  const [size, rate, channels] = SD2_STRINGS.map((id) => {
    const string = findResource(resourceFork, "STR ", id)?.open().data.read(0, 256);
    if (string !== undefined) return Number.parseFloat(readPascalString(string, 0).replace(",", "."));
    throw new InputError(
      "a Sound Designer II file without the resources that give its format; copy it again as MacBinary, BinHex or AppleDouble",
    );
  });
  if (![1, 2, 3, 4].includes(size) || !Number.isInteger(channels))
    throw damaged("the Sound Designer II format makes no sense");
  return plainSound({ codec: codecFor("twos", 8 * size), channels, rate }, data, warnings);
}

export type EditorReader = (file: MacFile, warnings: string[]) => SampledSound;

export function editorReaderOf({ name, type, data, resourceFork }: MacFile): EditorReader | null {
  if (data.length === 0) return null;
  if (hasMagic(data, 0, "HCOM") && hasMagic(data, 12, "\0\0\0")) return readHcom;
  if (type === "FSSD") return readSoundEdit;
  const described = findResource(resourceFork, "STR ", SD2_STRINGS[0])?.name?.endsWith("sample-size");
  return type === "Sd2f" || described || /\.sd2$/i.test(name) ? readSoundDesigner : null;
}
