// SetupSndHeader and SetupAIFFHeader.

import { frameAiff } from "../../emulator/media/aiff.ts";
import { MIDDLE_C } from "../../emulator/media/audio-file.ts";
import { viewOf } from "../../emulator/media/bytes.ts";
import { fromFixed } from "../../emulator/media/fixed.ts";
import type { Values } from "../../emulator/media/record.ts";
import { deviceRoutines } from "../../rom-shims/devices/routines.ts";
import { costs } from "../../rom-shims/kernel/costs.ts";
import type { Guest } from "../../rom-shims/kernel/guest.ts";
import { check, OSErr, ToolboxError } from "../../rom-shims/kernel/os-errors.ts";
import type { Waiting } from "../../rom-shims/kernel/waiting.ts";
import type { Toolbox } from "../../rom-shims/toolbox.ts";
import { findCodec } from "../codecs/codecs.ts";
import * as c from "../constants.ts";
import { loneSoundList, SndListResource } from "../files/snd-list.ts";
import { compressionFields, extendedWords } from "../files/sound-header.ts";
import { CmpSoundHeader, ExtSoundHeader, SoundHeader } from "../records.ts";
import type { InputDevice } from "./device.ts";
import { NOT_COMPRESSED, type RecordingFormat } from "./format.ts";

export const MAX_AIFF_DATA = 0x7fff_f000;
/** Where the Common Chunk has this field. In AIFF-C, a Format Version Chunk comes first. */
const NUM_SAMPLE_FRAMES = { AIFF: 22, AIFC: 34 };

/** The fields of a compressed sound header that depend on the kind of compression. */
export type Packets = Pick<
  Values<typeof CmpSoundHeader>,
  "numFrames" | "format" | "compressionID" | "packetSize" | "snthID"
>;

/** Undefined for a compression type that the system does not know. */
export function standardPackets(format: RecordingFormat, numBytes: number): Packets | undefined {
  const { compressionType, numChannels, sampleSize } = format;
  if (compressionType === NOT_COMPRESSED) {
    const numFrames = Math.floor(numBytes / numChannels / Math.ceil(sampleSize / 8));
    return { numFrames, format: compressionType, compressionID: c.notCompressed, packetSize: 0, snthID: 0 };
  }
  const codec = findCodec(compressionType);
  if (!codec?.compressed) return undefined;
  return {
    numFrames: Math.floor(numBytes / numChannels / codec.bytesPerPacket),
    format: compressionType,
    ...compressionFields(codec),
  };
}

/** What an extended and a compressed sound header have in common. */
export function longHeaderFields({ numChannels, sampleRate, sampleSize }: RecordingFormat): {
  numChannels: number;
  sampleRate: number;
  sampleSize: number;
  AIFFSampleRate: number[];
} {
  return { numChannels, sampleRate, sampleSize, AIFFSampleRate: extendedWords(fromFixed(sampleRate)) };
}

function isStandard({ compressionType, numChannels, sampleSize }: RecordingFormat): boolean {
  return compressionType === NOT_COMPRESSED && numChannels === 1 && sampleSize === 8;
}

/** All of a 'snd ' that comes before its samples. */
export function sndHeaderSize(format: RecordingFormat): number {
  return SndListResource.size + (isStandard(format) ? SoundHeader : ExtSoundHeader).size;
}

export class Headers {
  private readonly guest: Guest;

  constructor(
    private readonly toolbox: Toolbox,
    private readonly devices: readonly InputDevice[],
  ) {
    this.guest = toolbox.guest;
  }

  /** Fills the start of the handle, and returns the offset at which the samples belong. */
  setupSnd(sndHandle: number, format: RecordingFormat, baseFrequency: number, numBytes: number): number {
    const { heap } = this.toolbox;
    const { bus } = this.guest;
    const { numChannels, sampleRate, compressionType } = format;
    const packets = this.packets(format, numBytes);
    const compressed = compressionType !== NOT_COMPRESSED;
    const standard = isStandard(format);
    const headerLen = sndHeaderSize(format);
    if (heap.getHandleSize(sndHandle) < headerLen) throw new ToolboxError(OSErr.notEnoughBufferSpace);

    const start = heap.deref(sndHandle);
    this.guest.clear(start, headerLen);
    SndListResource.write(bus, start, loneSoundList(numChannels, compressionType));
    const header = start + SndListResource.size;
    const long = { ...longHeaderFields(format), baseFrequency };
    if (standard) SoundHeader.write(bus, header, { length: numBytes, sampleRate, encode: c.stdSH, baseFrequency });
    else if (compressed) CmpSoundHeader.write(bus, header, { ...long, ...packets, encode: c.cmpSH });
    else ExtSoundHeader.write(bus, header, { ...long, numFrames: packets.numFrames, encode: c.extSH });
    this.guest.pay(costs.step);
    return headerLen;
  }

  /** Writes at the file's mark, and leaves the mark where the samples belong. */
  setupAiff(fRefNum: number, format: RecordingFormat, numBytes: number, numFrames: number): Waiting {
    const { guest } = this;
    const { numChannels, sampleRate, sampleSize, compressionType } = format;
    if (numChannels < 1 || numBytes > MAX_AIFF_DATA) throw new ToolboxError(OSErr.paramErr);
    const frames = numFrames || this.packets(format, numBytes).numFrames;
    const form = compressionType === NOT_COMPRESSED ? "AIFF" : "AIFC";
    const sound = { format: compressionType, sampleSize, channels: numChannels, rate: fromFixed(sampleRate) };
    const { header } = frameAiff(form, { ...sound, loop: null, baseNote: MIDDLE_C }, 1, numBytes);
    viewOf(header).setUint32(NUM_SAMPLE_FRAMES[form], frames);
    // Throws unless it is a file's: Write would take a driver's number too.
    this.toolbox.files.path(fRefNum);
    return guest.withLocal(header.length, function* (ioBuffer): Waiting {
      guest.writeBlock(ioBuffer, header);
      const request = { ioRefNum: fRefNum, ioBuffer, ioReqCount: header.length };
      check(yield* guest.calling(deviceRoutines.PBWrite, undefined, request));
    });
  }

  private packets(format: RecordingFormat, numBytes: number): Packets {
    if (format.numChannels < 1) throw new ToolboxError(OSErr.paramErr);
    if (format.sampleSize < 1) throw new ToolboxError(OSErr.siInvalidSampleSize);
    const packets = standardPackets(format, numBytes) ?? this.driversPackets(format.compressionType, numBytes);
    if (!packets) throw new ToolboxError(OSErr.siInvalidCompression);
    return packets;
  }

  /** Only the driver that produces a third party's compression can describe it. */
  private driversPackets(compressionType: string, numBytes: number): Packets | undefined {
    const { guest } = this;
    const device = this.devices.findLast((candidate) => candidate.tryQuery("comp") === compressionType);
    return guest.withLocal(CmpSoundHeader.size, (header) => {
      CmpSoundHeader.write(guest.bus, header, { numFrames: numBytes, format: compressionType });
      if (device?.get("cmhd", header) !== OSErr.noErr) return undefined;
      const { numFrames, format, compressionID, packetSize, snthID } = CmpSoundHeader.at(guest.bus, header);
      return { numFrames, format, compressionID, packetSize, snthID };
    });
  }
}
