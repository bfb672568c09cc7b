// RIFF WAVE (IBM and Microsoft, 1991), with its big-endian (RIFX) and 64-bit (RF64) relatives.
import { InputError } from "../errors.ts";
import { hex } from "../hex.ts";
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
import { type ByteSource, cutOff, hasMagic, readRecord } from "./byte-source.ts";
import { ByteWriter, concat, roundUp, viewOf } from "./bytes.ts";
import { encodeMacRoman } from "./mac-roman.ts";

const WAVE_FORMAT_PCM = 0x0001;
const WAVE_FORMAT_IEEE_FLOAT = 0x0003;
const WAVE_FORMAT_ALAW = 0x0006;
const WAVE_FORMAT_MULAW = 0x0007;
const WAVE_FORMAT_EXTENSIBLE = 0xfffe;
const OTHER_FORMATS: Readonly<Record<number, string>> = { 2: "ADPCM", 17: "IMA ADPCM", 49: "GSM", 85: "MP3" };
const UNKNOWN_LENGTH = 0xffff_ffff;
const SAMPLER_SIZE = 36;
const SAMPLE_LOOP_SIZE = 24;

export function isWav(source: ByteSource): boolean {
  return hasMagic(source, 8, "WAVE") && ["RIFF", "RIFX", "RF64"].some((id) => hasMagic(source, 0, id));
}

/** What writers to a pipe put for a size: nothing, or something just under 2 or 4 GB. */
export function isPlaceholderLength(length: number): boolean {
  return length === 0 || length % 2 ** 31 >= 0x7ff0_0000 || length === 2 ** 31;
}

export function readWav(source: ByteSource): AudioFile {
  const little = !hasMagic(source, 0, "RIFX");
  const chunks = new Map<string, Chunk>();
  let last: Chunk | undefined;
  for (last of chunksOf(source, little ? "little-endian" : "big-endian")) {
    if (!chunks.has(last.id)) chunks.set(last.id, last);
  }
  const fmt = chunks.get("fmt ");
  const data = chunks.get("data");
  if (fmt === undefined) throw cutOff("the WAV header (its fmt chunk)");
  if (data === undefined) throw cutOff("the WAV's sound (its data chunk)");

  const rest = source.length - data.offset;
  // Samples may look like a chunk, but hardly like one that ends with the file.
  const empty = data.length === 0 && last !== undefined && Math.abs(last.offset + last.length - source.length) <= 1;
  const unknown = isPlaceholderLength(data.length) && (data.length > rest || (data.length === 0 && !empty));
  return {
    ...readWavFormat(source, fmt, little),
    ...readSampler(source, chunks.get("smpl"), little),
    packets: null,
    dataOffset: data.offset,
    dataLength: unknown ? rest : data.length,
  };
}

export function readWavFormat(source: ByteSource, fmt: Chunk, little: boolean): AudioFormat {
  const fields = readRecord(source, fmt.offset, fmt.length >= 28 ? 28 : 16, "the WAV header (its fmt chunk)");
  const stated = fields.getUint16(0, little);
  // The sub-format's GUID starts with the plain tag. Big-endian writers differ on whether that is a word or a long.
  const extensible = stated === WAVE_FORMAT_EXTENSIBLE && fmt.length >= 28;
  const tag = extensible ? fields.getUint16(24, little) || fields.getUint16(26, little) : stated;
  const channels = fields.getUint16(2, little);
  const bits = roundUp(fields.getUint16(14, little), 8);
  const blockBits = (fields.getUint16(12, little) / channels) * 8;
  const sampleSize = bits === 24 && blockBits === 32 ? 32 : bits;
  return { format: formatOf(tag, sampleSize, little), sampleSize, channels, rate: fields.getUint32(4, little) };
}

function formatOf(tag: number, sampleSize: number, little: boolean): string {
  switch (tag) {
    case WAVE_FORMAT_PCM:
      return sampleSize === 8 ? "raw " : little ? "sowt" : "twos";
    case WAVE_FORMAT_IEEE_FLOAT:
      return sampleSize === 64 ? (little ? "46lf" : "fl64") : little ? "23lf" : "fl32";
    case WAVE_FORMAT_ALAW:
      return "alaw";
    case WAVE_FORMAT_MULAW:
      return "ulaw";
    default:
      return `WAV format ${OTHER_FORMATS[tag] ?? hex(tag, 4)}`;
  }
}

function readSampler(source: ByteSource, smpl: Chunk | undefined, little: boolean): Instrument {
  const bytes = smpl && source.read(smpl.offset, Math.min(smpl.length, SAMPLER_SIZE + SAMPLE_LOOP_SIZE));
  if (bytes === undefined || bytes.length < SAMPLER_SIZE) return { loop: null, baseNote: MIDDLE_C };
  const long = (offset: number): number => viewOf(bytes).getUint32(offset, little);
  const loops = long(28) > 0 && bytes.length === SAMPLER_SIZE + SAMPLE_LOOP_SIZE;
  return { loop: loops ? { start: long(44), end: long(48) + 1 } : null, baseNote: long(12) };
}

function samplerChunk({ rate, loop, baseNote }: AudioFormat & Instrument): Uint8Array {
  const smpl = new ByteWriter("little-endian").zeros(8); // manufacturer and product
  smpl.u32(Math.round(1e9 / rate)).u32(baseNote);
  smpl.zeros(12); // pitch fraction and SMPTE
  smpl.u32(loop ? 1 : 0).u32(0);
  if (loop) {
    smpl.zeros(8); // cue point; type 0 is forward
    smpl.u32(loop.start).u32(loop.end - 1); // the last frame played
    smpl.zeros(8); // fraction; a count of 0 is for ever
  }
  return chunk("smpl", smpl, "little-endian");
}

/** `size` is null when it cannot be known yet. A PCM file has the classic 44-byte header; `smpl` follows the sound. */
export function frameWav(sound: AudioFormat & Instrument, size: number | null): Framing {
  const tag = { ulaw: WAVE_FORMAT_MULAW, alaw: WAVE_FORMAT_ALAW }[sound.format] ?? WAVE_FORMAT_PCM;
  const bits = tag === WAVE_FORMAT_PCM ? sound.sampleSize : 8;
  const blockAlign = (sound.channels * bits) / 8;
  const rate = Math.max(1, Math.round(sound.rate));
  const fmt = new ByteWriter("little-endian").u16(tag).u16(sound.channels).u32(rate);
  fmt.u32(rate * blockAlign).u16(blockAlign);
  fmt.u16(bits);
  const fact: Uint8Array[] = [];
  if (tag !== WAVE_FORMAT_PCM) {
    fmt.u16(0);
    fact.push(chunk("fact", new ByteWriter("little-endian").u32((size ?? 0) / blockAlign), "little-endian"));
  }
  const body = concat([
    encodeMacRoman("WAVE"),
    chunk("fmt ", fmt, "little-endian"),
    ...fact,
    chunkHeader("data", size ?? UNKNOWN_LENGTH, "little-endian"),
  ]);
  const sampler = sound.loop !== null || sound.baseNote !== MIDDLE_C ? [samplerChunk(sound)] : [];
  const trailer = concat(size === null ? [] : [new Uint8Array(size % 2), ...sampler]);
  const riffLength = size === null ? UNKNOWN_LENGTH : body.length + size + trailer.length;
  if (riffLength > UNKNOWN_LENGTH) throw new InputError("a WAV file holds 4 GB at most; make the sound shorter");
  return { header: concat([chunkHeader("RIFF", riffLength, "little-endian"), body]), trailer };
}
