export { type SoundDriverRoutines, SYNCHRONOUS } from "./glue.ts";
export {
  FFSynthRec,
  FTSoundRec,
  FTSynthRec,
  ffMode,
  ftMode,
  SWSynthRec,
  soundRefNum,
  swMode,
  Tone,
} from "./records.ts";
export type { SquareWaveCount } from "./tone-list.ts";
