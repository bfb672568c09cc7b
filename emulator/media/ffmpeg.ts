// QuickTime movies, and codecs that no Macintosh sound chip met, by ffmpeg. It is told the format, so that it cannot
// take a file for a playlist, and may open nothing but local files.
import { InputError } from "../errors.ts";
import { type ByteSource, fromBytes, hasMagic, join, readAll, slice } from "./byte-source.ts";
import { ByteWriter } from "./bytes.ts";
import { MAX_PROGRAM_OUTPUT } from "./limits.ts";
import type { MacFile } from "./mac-file.ts";
import { type LentFile, listIn, needs, type Programs } from "./programs.ts";
import { findResource } from "./resource-fork.ts";

export interface FfmpegMedium {
  /** For messages. */
  readonly name: string;
  /** ffmpeg's name for the format. */
  readonly demuxer: string;
  readonly bytes: ByteSource;
}

export interface MovieTrack {
  readonly index: number;
  /** Of the PCM that holds it without loss. */
  readonly sampleSize: number;
}

const MARKS: readonly (readonly [name: string, demuxer: string, offset: number, magic: string])[] = [
  ["a FLAC file", "flac", 0, "fLaC"],
  ["an Ogg file", "ogg", 0, "OggS\0"],
  ["a Core Audio file", "caf", 0, "caff\0"],
  ["an AVI movie", "avi", 8, "AVI LIST"],
  ["an Amiga sound", "iff", 8, "8SVXVHDR"],
  ["a Creative Voice file", "voc", 0, "Creative Voice File\x1a"],
  ["a Wave64 file", "w64", 0, "riff\x2e\x91\xcf\x11"],
  ["an MPEG movie", "mpeg", 0, "\0\0\x01\xba"],
  ["a Matroska file", "matroska", 0, "\x1a\x45\xdf\xa3"],
  ["a Windows Media file", "asf", 0, "\x30\x26\xb2\x75\x8e\x66\xcf\x11"],
  ["a RealAudio file", "rm", 0, ".ra\xfd"],
  ["a RealMedia file", "rm", 0, ".RMF\0"],
];
const FIRST_ATOMS = ["moov", "mdat", "ftyp", "wide", "free", "skip", "pnot"];
const MAX_TRACKS = 64;

/** What follows an ID3 tag, whose size is in seven-bit digits. Without a tag, the source itself. */
export function afterId3(source: ByteSource): ByteSource {
  const tag = source.read(0, 10);
  if (tag.length < 10 || !hasMagic(source, 0, "ID3") || tag[3] > 4) return source;
  const size = tag.subarray(6).reduce((sum, digit) => sum * 128 + (digit & 0x7f), 0);
  return slice(source, 10 + size + (tag[5] & 0x10 ? 10 : 0));
}

/** A frame's sync bits turn up by chance, so a second header must repeat the first where a frame could end. */
function isMpegAudio(source: ByteSource): boolean {
  const [a, b, c] = source.read(0, 3);
  const reserved = (b & 0x18) === 0x08 || (b & 0x06) === 0 || c >> 4 === 15 || c >> 4 === 0 || (c & 0x0c) === 0x0c;
  if (a !== 0xff || !(b >= 0xe0) || b === 0xff || b === 0xfe || reserved) return false;
  const start = source.read(0, 2000);
  return start.some((byte, at) => at >= 24 && byte === a && start[at + 1] === b && ((start[at + 2] ^ c) & 0x0c) === 0);
}

/** A movie that was never flattened has its 'moov' in the resource fork, and often no size on its media. */
function wholeMovie({ data, resourceFork }: MacFile): ByteSource {
  const moov = findResource(resourceFork, "moov");
  if (moov === undefined || !hasMagic(data, 4, "mdat")) return data;
  const size = fromBytes(new ByteWriter().u32(data.length).finish());
  return join([size, slice(data, 4), fromBytes(readAll(moov.open().data))]);
}

export function mediumOf(file: MacFile): FfmpegMedium | null {
  const bytes = afterId3(file.data);
  const mark = MARKS.find(([, , offset, magic]) => hasMagic(bytes, offset, magic));
  if (mark) return { name: mark[0], demuxer: mark[1], bytes };
  if (bytes !== file.data || isMpegAudio(bytes)) return { name: "an MP3 file", demuxer: "mp3", bytes: file.data };
  // Text may have one of these words there, but not after so small a byte.
  const atom = bytes.read(0, 1)[0] < 9 && FIRST_ATOMS.some((type) => hasMagic(bytes, 4, type));
  const movie = atom || hasMagic(bytes, 4, "mdat") || (file.type === "MooV" && bytes.length > 0);
  return movie ? { name: "a QuickTime movie", demuxer: "mov", bytes: wholeMovie(file) } : null;
}

function run(
  file: LentFile,
  program: "ffprobe" | "ffmpeg",
  { name, demuxer }: FfmpegMedium,
  args: readonly string[],
  warnings: string[],
): Uint8Array {
  const input = ["-v", "error", "-protocol_whitelist", "file", "-f", demuxer, "-i", `file:${file.path}`];
  const result = file.run(program, [...input, ...args], MAX_PROGRAM_OUTPUT);
  if (result === null) throw needs(name, "ffmpeg");
  // Its messages start with an address in its memory, or with the name of our copy.
  const complaint = result.complaint.replace(/^\[.*?\] /, "").replace(`file:${file.path}: `, "");
  if (!result.succeeded) throw new InputError(`${name} that ffmpeg cannot read: ${complaint}`);
  if (complaint !== "") warnings.push(`ffmpeg says: ${complaint}`);
  return result.output;
}

/** A music track holds notes for QuickTime's synthesizer, which ffmpeg lists but cannot play. */
export function probeTracks(medium: FfmpegMedium, programs: Programs): { sound: MovieTrack[]; hasMusic: boolean } {
  const entries = "stream=index,codec_type,codec_tag_string,bits_per_sample,bits_per_raw_sample";
  const args = ["-show_entries", entries, "-of", "json"];
  const listing = programs.lend(medium.bytes, (file) => run(file, "ffprobe", medium, args, []));
  const { list } = listIn(listing, "streams");
  const sound = list
    .filter((stream) => stream.codec_type === "audio")
    .map((stream) => {
      const bits = Number(stream.bits_per_raw_sample) || Number(stream.bits_per_sample);
      return { index: Number(stream.index), sampleSize: bits > 24 ? 32 : bits > 16 ? 24 : 16 };
    });
  if (sound.length > MAX_TRACKS) throw new InputError(`it has more than ${MAX_TRACKS} sound tracks, the limit`);
  return { sound, hasMusic: list.some((stream) => stream.codec_tag_string === "musi") };
}

/** The track as a WAV. */
export function decodeTrack(
  medium: FfmpegMedium,
  track: MovieTrack,
  programs: Programs,
  warnings: string[],
): Uint8Array {
  const args = ["-nostdin", "-map", `0:${track.index}`, "-c:a", `pcm_s${track.sampleSize}le`, "-f", "wav", "pipe:1"];
  return programs.lend(medium.bytes, (file) => run(file, "ffmpeg", medium, args, warnings));
}
