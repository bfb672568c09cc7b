import { InputError } from "../../emulator/errors.ts";
import { isAiff, readAiff } from "../../emulator/media/aiff.ts";
import { fromBytes } from "../../emulator/media/byte-source.ts";
import { toFixed } from "../../emulator/media/fixed.ts";
import { OSErr, ToolboxError } from "../../rom-shims/kernel/os-errors.ts";
import { readSndList } from "../files/snd-list.ts";
import { CmpSoundHeader } from "../records.ts";
import type { PlaybackContext } from "./context.ts";
import { isCompressed, type SampleFormat } from "./samples.ts";
import { refusal, soundHeaderAt } from "./sound-header.ts";
import { soundHeaderOffset } from "./sound-list.ts";

/** The first rate, in hertz, that an unsigned Fixed cannot hold. */
const RATE_LIMIT = 65_536;

/** Sound data at an offset in an open file, or in a resource. */
export interface SoundOnDisk {
  readonly format: SampleFormat;
  readonly refNum: number;
  /** The access path is the Sound Manager's own. */
  readonly closes?: boolean;
  readonly handle: number;
  readonly offset: number;
  /** In bytes. */
  readonly length: number;
}

/** The smallest unit that can be read: a packet of each channel. */
export function unitOf(
  { voices }: PlaybackContext,
  { format, numChannels, sampleSize }: SampleFormat,
): { frames: number; bytes: number } {
  const packet = isCompressed(format) ? voices.packetOf(format) : undefined;
  return { frames: packet?.framesPerPacket ?? 1, bytes: (packet?.bytesPerPacket ?? sampleSize / 8) * numChannels };
}

export function soundInFile(context: PlaybackContext, refNum: number): SoundOnDisk {
  const fork = context.toolbox.files.fork(refNum);
  try {
    if (!isAiff(fork)) throw new ToolboxError(OSErr.badFileFormat);
    const { rate, channels, sampleSize, packets, dataOffset, dataLength, ...file } = readAiff(fork);
    const format = { format: file.format, numChannels: channels, sampleSize, sampleRate: toFixed(rate) };
    if (!(rate < RATE_LIMIT)) throw new ToolboxError(OSErr.badFileFormat);
    if (refusal(context, format) !== OSErr.noErr)
      throw new ToolboxError(isCompressed(file.format) ? OSErr.siInvalidCompression : OSErr.badFileFormat);
    const counted = packets === null ? Infinity : packets * unitOf(context, format).bytes;
    return {
      format,
      refNum,
      handle: 0,
      offset: dataOffset,
      length: Math.min(counted, dataLength, fork.length - dataOffset),
    };
  } catch (error) {
    throw error instanceof InputError ? new ToolboxError(OSErr.badFileFormat) : error;
  }
}

/** Only the start of a resource is loaded, for its header. One that is in memory already is copied from there. */
export function soundInResource(context: PlaybackContext, id: number): SoundOnDisk {
  const { heap, resources, files } = context.toolbox;
  const handle = resources.get("snd ", id, { load: false });
  if (handle === 0) throw new ToolboxError(context.profile.results.noSoundToPlayFromDisk);
  if (heap.deref(handle) !== 0) return soundInHandle(context, handle);
  const { data } = resources.entry(handle);
  const list = readSndList(fromBytes(data));
  const offsets =
    "fault" in list ? [0] : [list.end, ...list.commands.filter((cmd) => cmd.hasData).map((cmd) => cmd.param2)];
  const start = heap.handleFrom(data.subarray(0, Math.max(...offsets) + CmpSoundHeader.size));
  try {
    const sound = soundInHandle(context, start, data.length);
    return { ...sound, handle: 0, refNum: files.openUnlisted(`'snd ' ${id}`, fromBytes(data)), closes: true };
  } finally {
    heap.disposeHandle(start);
  }
}

export function soundInHandle(context: PlaybackContext, handle: number, size?: number): SoundOnDisk {
  const { heap } = context.toolbox;
  const header = soundHeaderOffset(context, handle);
  const { samples } = soundHeaderAt(context, heap.deref(handle) + header);
  const { frames, bytes } = unitOf(context, samples);
  const offset = samples.buffer - heap.deref(handle);
  const length = Math.min((samples.sampleCount / frames) * bytes, (size ?? heap.getHandleSize(handle)) - offset);
  if (offset < 0 || length < 0) throw new ToolboxError(OSErr.badFormat);
  return { format: samples, refNum: 0, handle, offset, length };
}

export function closeSound({ toolbox }: PlaybackContext, { refNum, closes }: SoundOnDisk): void {
  if (closes) toolbox.files.close(refNum);
}
