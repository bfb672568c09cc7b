// Whole CD sectors as a drive reads them (BIN), and the cue sheet that says where the tracks are.
import { InputError } from "../errors.ts";
import { MIDDLE_C } from "./audio-file.ts";
import { available, type ByteSource, cutOff, damaged, fromBytes, hasMagic, join, slice } from "./byte-source.ts";
import { CD_SECTOR } from "./iso9660.ts";
import { failing, type MacFile, type Member, type Neighbours, plainFile } from "./mac-file.ts";
import { frameWav } from "./wav.ts";

const SYNC = `\0${"\xff".repeat(10)}\0`;
const RAW_SECTOR = 2352;
const WITH_SUBCODE = 2448;
const SECTORS_PER_SECOND = 75;
const MAX_TRACKS = 99;
const CD_AUDIO = { format: "sowt", sampleSize: 16, channels: 2, rate: 44_100, loop: null, baseNote: MIDDLE_C };

function sectorSizeOf(source: ByteSource): number | undefined {
  return hasMagic(source, 0, SYNC)
    ? [RAW_SECTOR, WITH_SUBCODE].find((size) => hasMagic(source, size, SYNC))
    : undefined;
}

export function isRawCd(source: ByteSource): boolean {
  return sectorSizeOf(source) !== undefined;
}

/** Audio sectors have no sync pattern. */
export function endsInAudio(source: ByteSource): boolean {
  const size = sectorSizeOf(source) ?? RAW_SECTOR;
  return !hasMagic(source, (Math.floor(source.length / size) - 1) * size, SYNC);
}

/** The 2048 bytes of data in each sector. Mode 2 has eight more bytes of header. Error correction is not applied. */
export function readRawCd(source: ByteSource): ByteSource {
  const size = sectorSizeOf(source) ?? RAW_SECTOR;
  const skip = source.read(15, 1)[0] === 2 ? 24 : 16;
  const length = Math.floor(source.length / size) * CD_SECTOR;
  return {
    length,
    read(offset: number, wanted: number): Uint8Array {
      const out = new Uint8Array(available(length, offset, wanted));
      const first = Math.floor(offset / CD_SECTOR);
      const raw = source.read(first * size, (Math.ceil((offset + out.length) / CD_SECTOR) - first) * size);
      for (let filled = 0, start = skip, within = offset % CD_SECTOR; filled < out.length; start += size, within = 0) {
        const piece = raw.subarray(start + within, start + CD_SECTOR).subarray(0, out.length - filled);
        out.set(piece, filled);
        filled += piece.length;
      }
      return out;
    },
  };
}

interface Track {
  readonly file: string;
  readonly fileKind: string;
  readonly number: number;
  readonly mode: string;
  /** In sectors from the start of the file. */
  start?: number;
}

export function isCueSheet(text: string): boolean {
  return /^[ \t]*FILE[ \t]/im.test(text) && /^[ \t]*TRACK\s{1,80}\d+\s{1,80}(?:AUDIO|MODE|CD)/im.test(text);
}

function tracksOf(text: string): Track[] {
  const tracks: Track[] = [];
  let [file, fileKind] = ["", ""];
  for (const [line] of text.matchAll(/\S[^\r\n]{0,2000}/g)) {
    const [command, first = "", second = "", ...rest] = line.trim().toUpperCase().split(/\s+/);
    if (command === "FILE") {
      fileKind = rest.at(-1) ?? second;
      file = line
        .trim()
        .slice(command.length, -fileKind.length)
        .trim()
        .replace(/^["“]|["”]$/g, "");
    } else if (command === "TRACK") {
      if (tracks.push({ file, fileKind, number: Number(first), mode: second }) > MAX_TRACKS) {
        throw damaged(`the cue sheet has more than ${MAX_TRACKS} tracks`);
      }
    } else if (command === "INDEX" && Number(first) === 1 && tracks.length > 0) {
      const [, minutes, seconds, sectors] = (/^(\d{1,3}):(\d\d?):(\d\d?)$/.exec(second) ?? []).map(Number);
      const start = (minutes * 60 + seconds) * SECTORS_PER_SECOND + sectors;
      // A track's pause may lie at the end of the file before.
      tracks.push({ ...(tracks.pop() as Track), file, fileKind, start });
    }
  }
  return tracks;
}

/** A sheet often names the folder in which the image was made. */
function fileOf({ file }: Track, neighbours: Neighbours): MacFile {
  const found = neighbours.find(file.split(/[\\/]/).slice(-1));
  if (found === null) throw new InputError(`the cue sheet names "${file}", which is not beside it`);
  return found;
}

/** A track lasts until the next in its file starts. Audio is given as a WAV. */
function openTrack(track: Track, inFile: readonly Track[], neighbours: Neighbours, name: string): MacFile {
  const { data } = fileOf(track, neighbours);
  const sizeOf = ({ mode }: Track): number => Number(mode.split("/")[1] ?? RAW_SECTOR);
  const sectorsOf = (index: number): number => (inFile[index + 1]?.start ?? Infinity) - (inFile[index].start ?? 0);
  const index = inFile.indexOf(track);
  const offset = inFile
    .slice(0, index)
    .reduce((sum, each, at) => sum + sectorsOf(at) * sizeOf(each), (inFile[0].start ?? 0) * sizeOf(inFile[0]));
  const length = sectorsOf(index) * sizeOf(track);
  if (track.start === undefined || !(offset >= 0 && length > 0))
    throw damaged("the cue sheet gives it no proper INDEX 01");
  if (offset >= data.length || (length < Infinity && offset + length > data.length)) throw cutOff(`"${track.file}"`);
  const bytes = slice(data, offset, length);
  if (track.mode !== "AUDIO" && !/^MODE(1\/2048|[12]\/2352)$/.test(track.mode)) {
    throw new InputError(`a track of kind ${track.mode}, which macsnd does not read; convert the image with bchunk`);
  }
  if (track.mode !== "AUDIO") return plainFile(name, bytes);
  return plainFile(name, join([fromBytes(frameWav(CD_AUDIO, bytes.length).header), bytes]));
}

/** Where the neighbours are opened anyway, only the audio tracks are left, since nothing else can find them. */
export function readCueSheet(text: string, neighbours: Neighbours): Member[] {
  const tracks = tracksOf(text);
  return tracks.flatMap((track): Member[] => {
    const inFile = tracks.filter(({ file }) => file === track.file);
    const name = `Track ${track.number}`;
    if (track.fileKind === "MOTOROLA")
      return [failing(new InputError(`${name} is big-endian; convert it with bchunk -s`))];
    const whole = track.fileKind !== "BINARY";
    if ((whole && track !== inFile[0]) || (neighbours.opened && track.mode !== "AUDIO" && track === inFile[0]))
      return [];
    if (whole) return neighbours.opened ? [] : [{ path: [track.file], open: () => fileOf(track, neighbours) }];
    return [{ path: track.mode === "AUDIO" ? [name] : [], open: () => openTrack(track, inFile, neighbours, name) }];
  });
}
