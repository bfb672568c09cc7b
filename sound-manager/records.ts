import {
  array,
  bool,
  fixed,
  i16,
  i32,
  osType,
  ptr,
  type Scalar,
  scalar,
  trailingBytes,
  u8,
  u16,
  u32,
  unsignedFixed,
} from "../emulator/media/fields.ts";
import { record, type Values } from "../emulator/media/record.ts";
import { commandName } from "./command-names.ts";
import { stdQLength } from "./constants.ts";

const commandNumber: Scalar<number> = { ...u16, format: commandName };
const extended80 = array(u16, 5);

export const SndCommand = record({ cmd: commandNumber, param1: i16, param2: i32 });
export type Command = Values<typeof SndCommand>;

export const SndChannel = record({
  nextChan: ptr,
  firstMod: ptr,
  callBack: ptr,
  userInfo: i32,
  wait: i32,
  cmdInProgress: SndCommand,
  flags: i16,
  qLength: i16,
  /** The next slot to be read, or -1 when the queue is empty. */
  qHead: i16,
  /** The next slot to be written. */
  qTail: i16,
  queue: array(SndCommand, stdQLength),
});

export const ModifierStub = record({
  nextStub: ptr,
  code: ptr,
  userInfo: i32,
  count: i32,
  every: i32,
  flags: u8,
  hState: u8,
});

const pitchFields = { sampleRate: unsignedFixed, loopStart: u32, loopEnd: u32, encode: u8, baseFrequency: u8 };
const extendedFields = {
  samplePtr: ptr,
  numChannels: u32,
  ...pitchFields,
  numFrames: u32,
  AIFFSampleRate: extended80,
  markerChunk: ptr,
};

/** In all three headers the samples follow the record if `samplePtr` is NIL. */
export const SoundHeader = record({ samplePtr: ptr, length: u32, ...pitchFields });

export const ExtSoundHeader = record({
  ...extendedFields,
  instrumentChunks: ptr,
  AESRecording: ptr,
  sampleSize: u16,
  futureUse1: u16,
  futureUse2: u32,
  futureUse3: u32,
  futureUse4: u32,
});

/** `numFrames` counts packets. */
export const CmpSoundHeader = record({
  ...extendedFields,
  format: osType,
  futureUse2: u32,
  stateVars: ptr,
  leftOverSamples: ptr,
  compressionID: i16,
  packetSize: u16,
  snthID: u16,
  sampleSize: u16,
});

export const SndDoubleBuffer = record({
  dbNumFrames: i32,
  dbFlags: u32,
  dbUserInfo: array(i32, 2),
  dbSoundData: trailingBytes,
});

const doubleBufferFields = {
  dbhNumChannels: i16,
  dbhSampleSize: i16,
  dbhCompressionID: i16,
  dbhPacketSize: i16,
  dbhSampleRate: unsignedFixed,
  dbhBufferPtr: array(ptr, 2),
  dbhDoubleBack: ptr,
};
export const SndDoubleBufferHeader = record(doubleBufferFields);
/** `dbhFormat` is read only when `dbhCompressionID` is `fixedCompression`. */
export const SndDoubleBufferHeader2 = record({ ...doubleBufferFields, dbhFormat: osType });

export const SCStatus = record({
  scStartTime: fixed,
  scEndTime: fixed,
  scCurrentTime: fixed,
  scChannelBusy: bool,
  scChannelDisposed: bool,
  scChannelPaused: bool,
  scUnused: bool,
  scChannelAttributes: u32,
  scCPULoad: i32,
});

export const SMStatus = record({ smMaxCPULoad: i16, smNumChannels: i16, smCurCPULoad: i16 });
export const AudioSelection = record({ unitType: u32, selStart: fixed, selEnd: fixed });

/** A version number. `majorRev` and `minorAndBugRev` are binary-coded decimal. */
export interface NumVersion {
  majorRev: number;
  minorAndBugRev: number;
  stage: number;
  nonRelRev: number;
}

/** Four bytes that travel by value. */
export const numVersion: Scalar<NumVersion> = scalar(
  4,
  (bits) => ({
    majorRev: bits >>> 24,
    minorAndBugRev: (bits >> 16) & 0xff,
    stage: (bits >> 8) & 0xff,
    nonRelRev: bits & 0xff,
  }),
  (version) => (version.majorRev << 24) | (version.minorAndBugRev << 16) | (version.stage << 8) | version.nonRelRev,
  (version) => `${version.majorRev.toString(16)}.${version.minorAndBugRev >> 4}`,
);

const finalStage = 0x80;

export function finalVersion(majorRev: number, minorAndBugRev: number = 0): NumVersion {
  return { majorRev, minorAndBugRev, stage: finalStage, nonRelRev: 0 };
}
