// Sounds in and out of AIFF, AIFF-C and WAV, and out of .au.
import { InputError } from "../../emulator/errors.ts";
import { frameAiff, isAiff, readAiff } from "../../emulator/media/aiff.ts";
import { isAu, readAu } from "../../emulator/media/au.ts";
import { type Framing, type Instrument, MIDDLE_C } from "../../emulator/media/audio-file.ts";
import { type ByteSource, slice } from "../../emulator/media/byte-source.ts";
import { frameWav, isWav, readWav } from "../../emulator/media/wav.ts";
import { type ReadBytes, readWavPreamble } from "../../emulator/media/wav-stream.ts";
import { bytesFor, type Codec, framesIn } from "../codecs/codec.ts";
import { ALAW, codecFor, IMA4, RAW8, ULAW } from "../codecs/codecs.ts";
import { convertSamples } from "./convert.ts";
import { checkFormat, reconcile, type SampledSound, type SampleStream, type StoredFormat, streamOf } from "./sound.ts";

export type AudioKind = "wav" | "aiff" | "aifc";

export function isAudioFile(source: ByteSource): boolean {
  return isAiff(source) || isWav(source) || isAu(source);
}

const [FEW_BYTES, LONGEST_FILLER] = [16, 1 << 16];

/** The count decides against a few spare samples, and against the filler that ends a block. */
function soundGoesOn(spare: ByteSource, counted: number): boolean {
  if (counted === 0) return spare.length > 1;
  const bytes = spare.read(0, LONGEST_FILLER);
  return bytes.length > FEW_BYTES && (spare.length > bytes.length || bytes.some((byte) => byte !== bytes[0]));
}

export function readAudioFile(source: ByteSource): { sound: SampledSound; warnings: string[] } {
  if (!isAudioFile(source)) throw new InputError("not an AIFF or WAV file");
  const file = isAiff(source) ? readAiff(source) : isAu(source) ? readAu(source) : readWav(source);
  const { channels, rate, loop, baseNote, packets, dataLength } = file;
  const codec = codecFor(file.format, file.sampleSize);
  const stored = framesIn(codec, channels, dataLength);
  // AIFF-C counts packets, but some writers put the number of frames.
  const countsFrames = packets !== null && packets <= stored && packets > stored - codec.framesPerPacket;
  // libsndfile, and so Audacity, divides the packets of ima4 by the channels once too often.
  const countsHalf =
    codec === IMA4 && channels > 1 && packets === Math.floor(stored / codec.framesPerPacket / channels);
  let frames = packets === null || countsFrames || countsHalf ? stored : packets * codec.framesPerPacket;
  const warnings: string[] = [];
  const data = slice(source, file.dataOffset, dataLength);
  if (channels > 0 && soundGoesOn(slice(data, bytesFor(codec, channels, frames)), frames)) {
    warnings.push(`the header counts ${frames} frames, and ${stored} are there; reading them all`);
    frames = stored;
  }
  return { sound: reconcile({ codec, channels, rate, frames, data, loop, baseNote }, warnings), warnings };
}

/** A WAV that arrives through a pipe, and may never end. Each block is whatever one read brought. */
export function readWavStream(read: ReadBytes): SampleStream {
  const { format, sampleSize, channels, rate, dataLength } = readWavPreamble(read);
  const checked = checkFormat({ codec: codecFor(format, sampleSize), channels, rate }, []);
  const frameSize = bytesFor(checked.codec, channels, 1);

  function* blocks(): Generator<Uint8Array> {
    const buffer = new Uint8Array(4096 * frameSize);
    for (let left = dataLength, filled = 0; left > 0; ) {
      const count = read(buffer.subarray(filled, Math.min(buffer.length, filled + left)));
      if (count === 0) return;
      left -= count;
      filled += count;
      const whole = filled - (filled % frameSize);
      if (whole > 0) yield buffer.subarray(0, whole);
      buffer.copyWithin(0, whole, filled);
      filled -= whole;
    }
  }
  return { ...checked, blocks: blocks() };
}

export function canHold(kind: AudioKind, codec: Codec): boolean {
  if (kind === "wav") return [RAW8, ULAW, ALAW].includes(codec) || (codec.format === "sowt" && codec.sampleSize > 8);
  return kind === "aifc" || codec.format === "twos";
}

/** The kind's own integer PCM, wide enough for what `codec` decodes to. */
export function pcmFor(kind: AudioKind, codec: Codec): Codec {
  const sampleSize = codec.compressed ? 16 : Math.min(codec.sampleSize, 32);
  if (kind !== "wav") return codecFor("twos", sampleSize);
  return sampleSize === 8 ? RAW8 : codecFor("sowt", sampleSize);
}

/** What goes round the samples. `frames` is null if unknown; the size of the header does not depend on it. */
export function frameAudio(kind: AudioKind, sound: StoredFormat & Partial<Instrument>, frames: number | null): Framing {
  const { codec, channels, rate, loop = null, baseNote = MIDDLE_C } = sound;
  if (!canHold(kind, codec)) throw new InputError(`${kind.toUpperCase()} cannot hold '${codec.format}'; use .aifc`);
  const description = { format: codec.format, sampleSize: codec.sampleSize, channels, rate, loop, baseNote };
  const size = frames === null ? null : bytesFor(codec, channels, frames);
  if (kind === "wav") return frameWav(description, size);
  return frameAiff(kind === "aiff" ? "AIFF" : "AIFC", description, codec.bytesPerPacket, size);
}

/** A codec that the kind cannot hold becomes PCM, without loss. */
function codecIn(kind: AudioKind, codec: Codec): Codec {
  return canHold(kind, codec) ? codec : pcmFor(kind, codec);
}

/** The sound as a file, in blocks that are each valid until the next. A sound too long for it fails at once. */
export function audioFileBlocks(
  kind: AudioKind,
  sound: SampledSound,
  codec: Codec = codecIn(kind, sound.codec),
): Iterable<Uint8Array> {
  const stored = { ...sound, codec };
  const { header, trailer } = frameAudio(kind, stored, sound.frames);
  function* blocks(): Generator<Uint8Array> {
    yield header;
    yield* convertSamples(streamOf(sound), stored);
    yield trailer;
  }
  return blocks();
}
