import { i16, i32, osType, ptr, u16, u32, unsignedFixed } from "../../emulator/media/fields.ts";
import { record, type Values } from "../../emulator/media/record.ts";

/** `sampleCount` is in frames as they are after decompression. */
export const SoundComponentData = record({
  flags: u32,
  format: osType,
  numChannels: i16,
  sampleSize: i16,
  sampleRate: unsignedFixed,
  sampleCount: i32,
  buffer: ptr,
  reserved: u32,
});

export const SoundParamBlock = record({
  recordSize: i32,
  desc: SoundComponentData,
  rateMultiplier: unsignedFixed,
  leftVolume: u16,
  rightVolume: u16,
  quality: u32,
  filter: ptr,
  moreRtn: ptr,
  completionRtn: ptr,
  refCon: i32,
  result: i16,
});

export const SoundInfoList = record({ count: i16, handle: ptr });

export const CompressionInfo = record({
  recordSize: i32,
  format: osType,
  compressionID: i16,
  samplesPerPacket: i16,
  bytesPerPacket: i16,
  bytesPerFrame: i16,
  bytesPerSample: i16,
  futureUse1: i16,
});
export type Compression = Values<typeof CompressionInfo>;

export const AudioInfo = record({ capabilitiesFlags: u32, reserved: u32, numVolumeSteps: u16 });
