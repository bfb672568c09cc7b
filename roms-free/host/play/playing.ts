import { TICKS_PER_SECOND } from "../../../devices/time.ts";
import { InputError } from "../../../emulator/errors.ts";
import { buildNote } from "../../../sound-manager/files/instrument.ts";
import { playSnd } from "./play-snd.ts";
import { type Measures, playSound, type StoredSound } from "./play-sound.ts";
import { type Performance, release, type Stage, type Steps } from "./stage.ts";

/** How `play` and `startPlaying` play a sound. */
export interface PlayOptions {
  /** Plays the sound as an instrument, at this MIDI note. */
  readonly note?: number;
  /** Gets each of the notes as it arises, which for a conversion is before the sound starts. */
  readonly onNote?: (note: string) => void;
}

/** What had to be done to play a sound. */
export interface Played extends Measures {
  /** What was mended or converted, and why a sound that has no end was stopped. */
  readonly notes: string[];
}

/** A sound that plays while `step` is called. However it is cut into steps, the bytes are the same. */
export class Playing {
  /** So far. */
  readonly played: Played = { notes: [] };
  /** The sound's length in seconds. Null for a sequence of commands. */
  readonly duration: number | null;
  private readonly performance: Performance;
  private readonly steps: Steps;
  private ticks = 0;

  /** @internal */
  constructor(mac: Stage, twin: () => Stage, sound: StoredSound, { onNote, note: key }: PlayOptions) {
    const note = (text: string): void => {
      this.played.notes.push(text);
      onNote?.(text);
    };
    this.performance = { mac, twin, note };
    const instrument = key === undefined ? undefined : buildNote(sound.sampled, key);
    this.duration = instrument?.seconds ?? (sound.sampled && sound.sampled.frames / sound.sampled.rate);
    this.steps = instrument
      ? playSnd(this.performance, instrument.resource)
      : playSound(this.performance, sound, this.played);
  }

  /** Emulated seconds that its steps have taken. */
  get seconds(): number {
    return this.ticks / TICKS_PER_SECOND;
  }

  /** Plays on for `seconds`, rounded up to hundredths. Returns false once the sound is over. */
  step(seconds: number = 0): boolean {
    if (!(seconds >= 0)) throw new InputError(`seconds must be a number from 0 up, not ${seconds}`);
    const { clock } = this.performance.mac.machine;
    const start = clock.now;
    let more: boolean;
    do more = !this.steps.next().done;
    while (more && clock.now - start < seconds * TICKS_PER_SECOND);
    this.ticks += clock.now - start;
    return more;
  }

  /** Cuts the sound off, and gives back its channel and its memory. */
  stop(): void {
    this.steps.return();
    release(this.performance);
  }
}
