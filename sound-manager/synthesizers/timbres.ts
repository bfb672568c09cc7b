// The waves of the square-wave synthesizer.

import { SILENCE } from "../output/registers.ts";
import { WAVE_TABLE_SIZE } from "../output/wave-table-chip.ts";

/** The highest timbre. */
export const BUZZING = 254;
/** Entries in the wave before 3.0, which is why the highest timbres leave no upper half at all. */
const STEPS = 256;

const SHAPES = {
  /** The timbre narrows the upper half of a sine, and the lower half takes up the room. */
  sine(timbre: number, turn: number): number {
    const step = Math.floor(turn * STEPS);
    const upper = (STEPS - timbre) >> 1;
    return Math.sin(Math.PI * (step < upper ? step / upper : 1 + (step - upper) / (STEPS - upper)));
  },
  /** Its edges get steeper as the timbre rises. */
  square: (timbre: number, turn: number): number =>
    Math.max(-1, Math.min((4 + timbre / 8) * Math.sin(2 * Math.PI * turn), 1)),
};

export function waveOfTimbre(shape: keyof typeof SHAPES, timbre: number, peak: number = 126): Uint8Array {
  const level = SHAPES[shape];
  return new Uint8Array(WAVE_TABLE_SIZE).map(
    (_, index) => SILENCE + Math.round(peak * level(timbre, index / WAVE_TABLE_SIZE)),
  );
}
