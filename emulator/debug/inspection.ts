import type { SoundHardware } from "../models/board.ts";

/** The sound path at one moment, and what it has done since power-on or `taps.settle()`. */
export interface SoundState {
  readonly chip: string;
  /** False when the ASC is in mode 0, or the V8 is recording. */
  readonly running: boolean;
  /** PB7 on the Plus and SE, the DFAC's playback bit on the LC. The II has no gate. */
  readonly gateOpen: boolean;
  /** 0 to 7. Only on the LC is 0 `muted`. */
  readonly volume: number;
  readonly muted: boolean;
  /** The interrupt from which a driver refills: the ASC's, or the tick on the Plus and SE. */
  readonly interruptEnabled: boolean;
  readonly interruptEverEnabled: boolean;
  /** Since power-on. */
  readonly samplesWritten: number;
  /** Samples that are written and not yet played. */
  readonly level: number;
  readonly capacity: number;
  /** The converter has played a signal. */
  readonly signal: boolean;
  /** A signal has reached the jack. */
  readonly audible: boolean;
}

/** Clearing a buffer and opening the gate take a few steps, which do not make a sound. */
const SET_UP_CHANGES = 4;

export function inspectSound({ name, source, interrupts, flag }: SoundHardware): SoundState {
  const { analog } = source;
  return {
    chip: name,
    running: source.running,
    gateOpen: analog.gateOpen,
    volume: analog.volume,
    muted: analog.gain === 0,
    interruptEnabled: (interrupts.enabled & flag) !== 0,
    interruptEverEnabled: (interrupts.everEnabled & flag) !== 0,
    samplesWritten: source.samplesWritten,
    level: source.level,
    capacity: source.capacity,
    signal: analog.converter.changes > SET_UP_CHANGES,
    audible: analog.changesHeard > SET_UP_CHANGES || analog.heardSinceSetUp,
  };
}

/** The causes of a silent run, from the jack inwards. There are none if something was heard. */
export function explainSilence(state: SoundState): string[] {
  if (state.audible) return [];
  const causes: string[] = [];
  if (state.muted) causes.push("the volume is 0");
  if (!state.gateOpen) causes.push("the sound gate is closed");
  if (state.signal) return causes.length > 0 ? causes : ["the sound played while the gate was closed or the volume 0"];
  if (!state.running) causes.push(`the ${state.chip} is not set to play`);
  causes.push(state.samplesWritten === 0 ? "no samples were written" : "nothing but silence was played");
  if (!state.interruptEverEnabled) causes.push("the sound interrupt was never enabled");
  return causes;
}
