export { type SoundDriverRoutines, SYNCHRONOUS } from "./glue.ts";
export { ffMode, ftMode, soundRefNum, swMode } from "./records.ts";
export type { SquareWaveCount } from "./tone-list.ts";
