import { type Converter, MID_SCALE } from "./converter.ts";

/** What lies between the converter and the jack, apart from the controls. Frequencies are in hertz. */
export interface AnalogCircuit {
  /** The converter's whole swing, in steps of one sample value. */
  readonly swing: number;
  /** The level with the gate closed, in steps from mid-scale. */
  readonly gatedLevel: number;
  /** A second-order low-pass. */
  readonly lowPass: { readonly corner: number; readonly q: number };
  /** A first-order low-pass; Infinity if there is none. */
  readonly amplifierCorner: number;
  /** The coupling capacitor's first-order high-pass. */
  readonly couplingCorner: number;
}

/**
 * The compact Macs. Sample v keeps the pulse-width output high for 97 + v of a line's 352 clocks, and a closed gate
 * keeps it low. The filter is that of the Macintosh 128K, since the Sony chip's is unknown.
 */
export const COMPACT_CIRCUIT: AnalogCircuit = {
  swing: 352,
  gatedLevel: -(97 + MID_SCALE),
  lowPass: { corner: 4939.4, q: 0.7293 },
  amplifierCorner: 3617,
  couplingCorner: 10,
};

/** Apple gives only a bandwidth of about 7.5 kHz, which is taken here as a Butterworth corner. */
export const ASC_CIRCUIT: AnalogCircuit = {
  swing: 256,
  gatedLevel: 0,
  lowPass: { corner: 7500, q: Math.SQRT1_2 },
  amplifierCorner: Infinity,
  couplingCorner: 10,
};

/** The Macintosh 128K's volume network: 470 kΩ, and in parallel with it a resistor for each bit of the setting. */
export function sonyGain(volume: number): number {
  const conductance = (bits: number): number =>
    1 / 470 + (bits & 1 ? 1 / 470 : 0) + (bits & 2 ? 1 / 150 : 0) + (bits & 4 ? 1 / 68 : 0);
  return conductance(volume) / conductance(7);
}

/** Gate and volume. Whoever moves a control first brings the converter up to that tick. */
export class AnalogStage {
  /** The setting, 0 to 7, that gave `gain`. */
  volume = 0;
  gain = 0;
  gateOpen = false;
  playThrough = 0;
  listener: ((tick: number) => void) | undefined = undefined;

  private heard = 0;
  private changesSeen = 0;
  /** Null until `forget` has said that setting up is over. */
  private samplesMoved: boolean | null = null;

  constructor(
    readonly circuit: AnalogCircuit,
    readonly converter: Converter,
  ) {}

  /** The filter's input for a byte in the converter, in steps from mid-scale. */
  levelOf(byte: number): number {
    return ((this.gateOpen ? byte - MID_SCALE : this.circuit.gatedLevel) + this.playThrough) * this.gain;
  }

  /** How often the signal has moved on its way to the jack, not counting moves of the volume. */
  get changesHeard(): number {
    return this.heard + (this.gateOpen && this.gain > 0 ? this.converter.changes - this.changesSeen : 0);
  }

  /** Whether the converter has been heard to move at all since `forget`, as it does for a lone click. */
  get heardSinceSetUp(): boolean {
    return this.samplesMoved !== null && (this.samplesMoved || this.changesHeard > this.heard);
  }

  setVolume(volume: number, gain: number, tick: number): void {
    if (volume === this.volume && gain === this.gain) return;
    this.beforeChange(false);
    this.volume = volume;
    this.gain = gain;
    this.listener?.(tick);
  }

  setGate(open: boolean, tick: number): void {
    if (open === this.gateOpen) return;
    this.beforeChange(this.circuit.gatedLevel !== 0);
    this.gateOpen = open;
    this.listener?.(tick);
  }

  /** Mixes in a signal that bypasses the converter and the gate. */
  setPlayThrough(level: number, tick: number): void {
    if (level === this.playThrough) return;
    this.beforeChange(true);
    this.playThrough = level;
    this.listener?.(tick);
  }

  /** Starts the counts of changes afresh. */
  forget(): void {
    this.heard = this.changesSeen = this.converter.changes = 0;
    this.samplesMoved = false;
  }

  private beforeChange(movesSignal: boolean): void {
    this.converter.flush();
    if (this.heardSinceSetUp) this.samplesMoved = true;
    this.heard = this.changesHeard + (movesSignal && this.gain > 0 ? 1 : 0);
    this.changesSeen = this.converter.changes;
  }
}
