export * from "../components/constants.ts";
export {
  AudioInfo,
  CompressionInfo,
  SoundComponentData,
  SoundInfoList,
  SoundParamBlock,
} from "../components/records.ts";
export * from "../constants.ts";
export type { SoundManagerVersion } from "../profiles.ts";
export {
  AudioSelection,
  CmpSoundHeader,
  ExtSoundHeader,
  ModifierStub,
  type NumVersion,
  SCStatus,
  SMStatus,
  SndChannel,
  SndCommand,
  SndDoubleBuffer,
  SndDoubleBufferHeader,
  SndDoubleBufferHeader2,
  SoundHeader,
} from "../records.ts";
export { FilePlayCompletion, Modifier, SndCallBack, SndDoubleBack } from "./callbacks.ts";
