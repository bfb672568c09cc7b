import { midiDataCmd } from "../constants.ts";
import type { Command } from "../records.ts";
import { Synthesizer } from "./synthesizer.ts";

/** The MIDI synthesizers of System 6.0.2. They can be opened and asked their version, but there is no serial port. */
export class MidiSynthesizer extends Synthesizer {
  protected readonly outlastsQueue = false;
  readonly sounding = false;

  override handle(given: Command): Command | undefined {
    if (given.cmd !== midiDataCmd) return super.handle(given);
    throw this.context.guest.crash("midiDataCmd cannot be used in System 6.0.2 (BUG-15)");
  }

  close(): void {}

  protected startNote(): void {
    throw this.context.guest.crash("a note for the MIDI synthesizer needs the serial port, which is not implemented");
  }

  protected setNote(): void {
    this.startNote();
  }

  protected silence(): void {}

  protected setVolume(): void {}
}
