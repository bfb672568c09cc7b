import type { AnalogStage } from "./analog.ts";

/** What the three playback circuits have in common, as a debugger sees them. */
export interface SoundSource {
  readonly analog: AnalogStage;
  /** Samples are being taken from the buffer. */
  readonly running: boolean;
  /** Samples that are written and not yet played. */
  readonly level: number;
  readonly capacity: number;
  readonly samplesWritten: number;
  catchUp(now: number): void;
}
