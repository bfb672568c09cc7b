// For the command: errors, containers, codecs and sound files. Loading this starts no part of the emulator.
export { SAMPLE_RATE, TICKS_PER_SECOND } from "../../../devices/time.ts";
export { GuestError, InputError } from "../../../emulator/errors.ts";
export { hex } from "../../../emulator/hex.ts";
export { isAiff } from "../../../emulator/media/aiff.ts";
export {
  available,
  type ByteSource,
  blocksOf,
  EMPTY,
  fromBytes,
  join,
  readAll,
  slice,
} from "../../../emulator/media/byte-source.ts";
export { concat } from "../../../emulator/media/bytes.ts";
export { Contents, type FoundFile } from "../../../emulator/media/containers.ts";
export { CODE_KINDS, type CodeKind, holdsElf } from "../../../emulator/media/elf.ts";
export { fromFixed, toFixed } from "../../../emulator/media/fixed.ts";
export { describeForeign } from "../../../emulator/media/foreign.ts";
export { checkSize, MAX_FILES, MAX_UNPACKED } from "../../../emulator/media/limits.ts";
export {
  type MacFile,
  type Member,
  type Neighbours,
  plainFile,
  UNKNOWN_TYPE,
} from "../../../emulator/media/mac-file.ts";
export { decodeMacRoman, pascalBytes, readPascalString } from "../../../emulator/media/mac-roman.ts";
export { MidiParser, MidiStatus } from "../../../emulator/media/midi-stream.ts";
export { nameDecoder, redecode } from "../../../emulator/media/names.ts";
export type { LentFile, ProgramName, ProgramResult, Programs } from "../../../emulator/media/programs.ts";
export type { Resource } from "../../../emulator/media/resource-fork.ts";
export { attachFork, groupSidecars, sidecarPaths } from "../../../emulator/media/sidecars.ts";
export { decodeText, lineAt } from "../../../emulator/media/text.ts";
export type { UnpackHost } from "../../../emulator/media/unpacker.ts";
export { isWav } from "../../../emulator/media/wav.ts";
export { readWavPreamble } from "../../../emulator/media/wav-stream.ts";
export { didYouMean } from "../../../emulator/near-miss.ts";
export { bytesFor, framesIn, newState } from "../../../sound-manager/codecs/codec.ts";
export { type Codec, codecFor, RAW8, SOWT16, TWOS16 } from "../../../sound-manager/codecs/codecs.ts";
export { rate11khz, rate22khz } from "../../../sound-manager/constants.ts";
export {
  type AudioKind,
  audioFileBlocks,
  canHold,
  frameAudio,
  pcmFor,
  readAudioFile,
  readWavStream,
} from "../../../sound-manager/files/audio-files.ts";
export { clippedSamples, convertSound, decodeAll, floatBlocks } from "../../../sound-manager/files/convert.ts";
export {
  explainNoSounds,
  type FoundSound,
  placeOf,
  readSounds,
  type SoundEntry,
  soundEntries,
} from "../../../sound-manager/files/find-sounds.ts";
export { buildSnd, isSndResource, sndCodecFor } from "../../../sound-manager/files/snd-resource.ts";
export {
  type SampledSound,
  type SampleStream,
  type StoredFormat,
  sampledSound,
  streamOf,
} from "../../../sound-manager/files/sound.ts";
export {
  checkSndSize,
  FIRST_FREE_SND_ID,
  type SndWrapping,
  wrapResources,
  wrapSnd,
} from "../../../sound-manager/files/sound-files.ts";
