// AIFF and AIFF-C (Apple, 1989 and 1991).
import { InputError } from "../errors.ts";
import {
  type AudioFile,
  type AudioFormat,
  type Chunk,
  chunk,
  chunkHeader,
  chunksOf,
  type Framing,
  type Instrument,
  MIDDLE_C,
} from "./audio-file.ts";
import { type ByteSource, cutOff, hasMagic, readExactly, readRecord } from "./byte-source.ts";
import { ByteWriter, concat, roundUp, viewOf } from "./bytes.ts";
import { extendedBytes, readExtended } from "./extended.ts";
import { fourCC, fourCCText, pascalBytes } from "./mac-roman.ts";

const AIFC_VERSION_1 = 0xa280_5140;
const NO_LOOPING = 0;
const FORWARD_LOOPING = 1;
/** Chunk sizes are signed. */
const MAX_DATA_LENGTH = 0x7fff_f000;
/** A length from here up, in a file that is shorter, is a guess. */
const LEAST_GUESS = 0x7f00_0000;
const [COMM_SIZE, AIFC_COMM_SIZE, INST_SIZE] = [18, 22, 20];

/** Other spellings of a compression type, and the sample size that they imply. */
const SYNONYMS: Readonly<Record<string, readonly [format: string, sampleSize?: number]>> = {
  NONE: ["twos"],
  in24: ["twos", 24],
  in32: ["twos", 32],
  "42ni": ["sowt", 24],
  "42n1": ["sowt", 24],
  "23ni": ["sowt", 32],
  FL32: ["fl32"],
  FL64: ["fl64"],
  ULAW: ["ulaw"],
  ALAW: ["alaw"],
};

const LITTLE_ENDIAN: Readonly<Record<string, string>> = { twos: "sowt", fl32: "23lf", fl64: "46lf" };

const COMPRESSION_NAMES: Readonly<Record<string, string>> = {
  NONE: "not compressed",
  MAC3: "MACE 3-to-1",
  MAC6: "MACE 6-to-1",
  ima4: "IMA 4:1",
  ulaw: "µLaw 2:1",
  alaw: "ALaw 2:1",
};

export function isAiff(source: ByteSource): boolean {
  return hasMagic(source, 0, "FORM") && (hasMagic(source, 8, "AIFF") || hasMagic(source, 8, "AIFC"));
}

export function readAiff(source: ByteSource): AudioFile {
  const chunks = new Map<string, Chunk>();
  for (const found of chunksOf(source, "big-endian")) if (!chunks.has(found.id)) chunks.set(found.id, found);

  const comm = chunks.get("COMM");
  if (comm === undefined) throw cutOff("the AIFF header (its COMM chunk)");
  const typed = hasMagic(source, 8, "AIFC") && comm.length >= AIFC_COMM_SIZE;
  const commonBytes = readExactly(
    source,
    comm.offset,
    typed ? AIFC_COMM_SIZE : COMM_SIZE,
    "the AIFF header (its COMM chunk)",
  );
  const common = viewOf(commonBytes);
  const type = typed ? fourCCText(common.getUint32(COMM_SIZE)) : "NONE";
  // Samples of an odd size are left-justified in whole bytes.
  const [named, sampleSize = roundUp(common.getUint16(6), 8)] = SYNONYMS[type] ?? [type];
  const format = saysLittleEndian(source, chunks.get("wave")) ? (LITTLE_ENDIAN[named] ?? named) : named;
  let packets: number | null = common.getUint32(2);

  const ssnd = chunks.get("SSND");
  if (ssnd === undefined && packets > 0) throw cutOff("the AIFF's sound (its SSND chunk)");
  let dataOffset = source.length;
  let dataLength = 0;
  if (ssnd !== undefined) {
    const skip = 8 + readRecord(source, ssnd.offset, 8, "the AIFF's sound (its SSND chunk)").getUint32(0);
    dataOffset = ssnd.offset + skip;
    dataLength = Math.max(0, ssnd.length - skip);
    // A writer to a pipe cannot go back to fill in sizes: ffmpeg leaves zeros, sox a guess just under 2 GB.
    if (ssnd.length === 0 || (ssnd.length >= LEAST_GUESS && dataOffset + dataLength > source.length)) {
      dataLength = Math.max(0, source.length - dataOffset);
      packets = null;
    }
  }
  const [channels, rate] = [common.getUint16(0), readExtended(commonBytes, 8)];
  const instrument = readInstrument(source, chunks.get("INST"), chunks.get("MARK"));
  return { format, sampleSize, channels, rate, packets, dataOffset, dataLength, ...instrument };
}

/** QuickTime puts its own atoms in a 'wave' chunk, and the byte order in the one called 'enda'. */
function saysLittleEndian(source: ByteSource, wave: Chunk | undefined): boolean {
  if (wave === undefined) return false;
  return String.fromCharCode(...source.read(wave.offset, Math.min(wave.length, 1024))).includes("\0\0\0\nenda\0\x01");
}

function readInstrument(source: ByteSource, inst: Chunk | undefined, mark: Chunk | undefined): Instrument {
  // An Apple IIGS INST chunk has another size and layout.
  if (inst?.length !== INST_SIZE || inst.offset + INST_SIZE > source.length) return { loop: null, baseNote: MIDDLE_C };
  const fields = viewOf(source.read(inst.offset, INST_SIZE));
  const markers = mark ? readMarkers(source.read(mark.offset, Math.min(mark.length, 1 << 20))) : undefined;
  const start = markers?.get(fields.getUint16(10));
  const end = markers?.get(fields.getUint16(12));
  const loops = fields.getUint16(8) !== NO_LOOPING && start !== undefined && end !== undefined;
  return { loop: loops ? { start, end } : null, baseNote: fields.getUint8(0) };
}

/** Positions by marker ID. */
function readMarkers(bytes: Uint8Array): Map<number, number> {
  const view = viewOf(bytes);
  const markers = new Map<number, number>();
  for (let at = 2; at + 7 <= bytes.length; at += roundUp(7 + bytes[at + 6], 2)) {
    markers.set(view.getUint16(at), view.getUint32(at + 2));
  }
  return markers;
}

function instrumentChunks({ loop, baseNote }: Instrument): Uint8Array[] {
  if (loop === null && baseNote === MIDDLE_C) return [];
  // Base note, detune, key range, velocity range and gain; then the sustain and release loops.
  const inst = new ByteWriter().bytes(Uint8Array.of(baseNote, 0, 0, 127, 1, 127)).u16(0);
  if (loop === null) return [chunk("INST", inst.zeros(12), "big-endian")];
  inst.u16(FORWARD_LOOPING).u16(1).u16(2).zeros(6);
  const mark = new ByteWriter().u16(2);
  mark.u16(1).u32(loop.start).bytes(pascalBytes("beg loop")).align(2);
  mark.u16(2).u32(loop.end).bytes(pascalBytes("end loop")).align(2);
  return [chunk("MARK", mark, "big-endian"), chunk("INST", inst, "big-endian")];
}

/** `size` is null when it cannot be known yet; the header then claims the most that AIFF can hold. */
export function frameAiff(
  form: "AIFF" | "AIFC",
  sound: AudioFormat & Instrument,
  bytesPerPacket: number,
  size: number | null,
): Framing {
  const stride = bytesPerPacket * sound.channels;
  const dataLength = size ?? MAX_DATA_LENGTH - (MAX_DATA_LENGTH % (2 * stride));
  if (dataLength > MAX_DATA_LENGTH) throw new InputError("an AIFF file holds 2 GB at most; make the sound shorter");
  const common = new ByteWriter().u16(sound.channels).u32(dataLength / stride);
  common.u16(sound.sampleSize).bytes(extendedBytes(sound.rate));
  const version: Uint8Array[] = [];
  if (form === "AIFC") {
    const type = sound.format === "twos" ? "NONE" : sound.format;
    common.u32(fourCC(type)).bytes(pascalBytes(COMPRESSION_NAMES[type] ?? ""));
    common.align(2);
    version.push(chunk("FVER", new ByteWriter().u32(AIFC_VERSION_1), "big-endian"));
  }
  const body = concat([
    new ByteWriter().u32(fourCC(form)).finish(),
    ...version,
    chunk("COMM", common, "big-endian"),
    ...instrumentChunks(sound),
    chunkHeader("SSND", 8 + dataLength, "big-endian"),
    new Uint8Array(8), // offset and block size
  ]);
  const trailer = new Uint8Array(dataLength % 2);
  const formLength = body.length + dataLength + trailer.length;
  return { header: concat([chunkHeader("FORM", formLength, "big-endian"), body]), trailer };
}
