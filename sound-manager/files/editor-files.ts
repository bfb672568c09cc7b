// The files of sound editors: SoundCap and SoundEdit ('FSSD'), their Huffman-coded form (HCOM), and Sound Designer II.
import { InputError } from "../../emulator/errors.ts";
import { MIDDLE_C } from "../../emulator/media/audio-file.ts";
import {
  type ByteSource,
  cutOff,
  damaged,
  fromBytes,
  hasMagic,
  readAll,
  readRecord,
  slice,
} from "../../emulator/media/byte-source.ts";
import { viewOf } from "../../emulator/media/bytes.ts";
import { checkSize, MAX_IN_MEMORY } from "../../emulator/media/limits.ts";
import { LzStream } from "../../emulator/media/lz.ts";
import type { MacFile } from "../../emulator/media/mac-file.ts";
import { readPascalString } from "../../emulator/media/mac-roman.ts";
import { findResource } from "../../emulator/media/resource-fork.ts";
import { framesIn } from "../codecs/codec.ts";
import { codecFor, RAW8 } from "../codecs/codecs.ts";
import { checkFormat, MAC_RATE, reconcile, type SampledSound, type StoredFormat } from "./sound.ts";

/** All of `data`, with no loop. */
export function plainSound(format: StoredFormat, data: ByteSource, warnings: string[]): SampledSound {
  const checked = checkFormat(format, warnings);
  const frames = framesIn(checked.codec, checked.channels, data.length);
  return reconcile({ ...checked, frames, data, loop: null, baseNote: MIDDLE_C }, warnings);
}

/** These programs record at the Macintosh's rate, or a half, third or quarter of it. */
function dividedRate(divisor: number | undefined, warnings: string[]): number {
  if (divisor !== undefined && divisor >= 1 && divisor <= 4) return MAC_RATE / divisor;
  warnings.push("the file does not give a rate; assuming 22254.545 Hz");
  return MAC_RATE;
}

const HCOM_HEADER_SIZE = 22;
const HCOM = "the HCOM sound";

/** A tree of pairs of words, a pad byte, the first sample, and a code for each other sample or for its difference. */
function readHcom({ data }: MacFile, warnings: string[]): SampledSound {
  const header = readRecord(data, 0, HCOM_HEADER_SIZE, HCOM);
  const [frames, checksum, differences, divisor] = [4, 8, 12, 16].map((at) => header.getUint32(at));
  const tree = readRecord(data, HCOM_HEADER_SIZE, 4 * header.getUint16(20), HCOM);
  const first = HCOM_HEADER_SIZE + tree.byteLength + 1;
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
  // The checksum adds up the codes as longs.
  let sum = 0;
  for (let at = 0; at < 4 * Math.ceil(bits / 32); at++)
    sum = (sum + ((coded[1 + at] ?? 0) << (24 - 8 * (at % 4)))) >>> 0;
  if (sum !== checksum) warnings.push(`${HCOM} fails its checksum; it was changed or damaged`);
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

/** Unsigned bytes. SoundEdit's 'INFO' has the rate and the first channel's length; some other programs write 'info'. */
function readSoundEdit(file: MacFile, warnings: string[]): SampledSound {
  const info = fieldsOf(file, "INFO", 1000, 36);
  const rate = dividedRate(info?.getUint32(28) ?? fieldsOf(file, "info", 128, 4)?.getUint16(2), warnings);
  const stated = info?.getUint32(32) || file.data.length;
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
