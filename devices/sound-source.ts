import type { AnalogStage } from "./analog.ts";

/** What the playback circuits have in common, as a debugger sees them. */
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

/** Listens to a chip by itself. The function returned gives the bytes played since its last call, up to `now`. */
export function outputOf(chip: SoundSource): (now: number) => { left: number[]; right: number[] } {
  const { converter } = chip.analog;
  let played = { left: [] as number[], right: [] as number[] };
  converter.flush();
  converter.listener = ({ lefts, rights, length }): void => {
    played.left.push(...lefts.subarray(0, length));
    played.right.push(...rights.subarray(0, length));
  };
  return (now) => {
    chip.catchUp(now);
    converter.flush();
    const taken = played;
    played = { left: [], right: [] };
    return taken;
  };
}
