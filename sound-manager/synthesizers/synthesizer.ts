import type { Channel } from "../channels/channel.ts";
import { sndCommand } from "../commands.ts";
import * as c from "../constants.ts";
import { amplitudeOf, clampAmplitude, FULL_AMPLITUDE, HIGHEST_NOTE, noteOf } from "../notes.ts";
import type { OutputStream } from "../output/output-stream.ts";
import type { WaveTableChip } from "../output/wave-table-chip.ts";
import type { PlaybackContext } from "../playback/context.ts";
import { FULL_VOLUME, packVolume, type StereoVolume, unpackVolume } from "../playback/mixing.ts";
import type { Command } from "../records.ts";

/** Commands after which no other need ever come. */
const LAST_FOR_NOW = [c.emptyCmd, c.pauseCmd, c.syncCmd];

export interface SynthesizerContext extends PlaybackContext {
  readonly stream: OutputStream;
  readonly waveTableChip: WaveTableChip;
}

/** What the three built-in synthesizers have in common: notes and rests, amplitude and volume. One per channel. */
export abstract class Synthesizer {
  protected amplitude: number = FULL_AMPLITUDE;
  private volume: StereoVolume = FULL_VOLUME;
  /** What sounds is a note with a duration. */
  private atNote = false;

  abstract readonly sounding: boolean;

  constructor(
    protected readonly context: SynthesizerContext,
    protected readonly channel: Channel,
    readonly id: number,
    public init: number,
  ) {}

  /** Carries out a command, and returns the one to hand back in its place, if any. */
  handle(given: Command): Command | undefined {
    const { profile } = this.context;
    // A note takes over from the one before in mid-cycle, or there would be a click between them.
    if (this.atNote && !this.channel.performing && given.cmd !== c.freqDurationCmd) this.afterNote(given.cmd);
    return profile.commands.has(given.cmd) ? this.perform(given) : undefined;
  }

  abstract close(): void;
  /** Starts a note from its beginning. */
  protected abstract startNote(note: number): void;
  /** Changes the pitch of what is sounding, or starts a note if nothing is. */
  protected abstract setNote(note: number): void;
  protected abstract silence(): void;
  /** Lets a note whose time is up come to its own end. */
  protected abstract releaseNote(): void;
  protected abstract setVolume(volume: StereoVolume): void;

  protected perform({ cmd, param1, param2 }: Command): Command | undefined {
    const { bus } = this.context.guest;
    switch (cmd) {
      case c.quietCmd:
        this.endNote();
        break;
      case c.freqDurationCmd:
        this.playNote(param2);
        return sndCommand(c.waitCmd, param1);
      case c.restCmd:
        // A note that has been released is left to end.
        if (this.sounding) this.endNote();
        return sndCommand(c.waitCmd, param1);
      case c.freqCmd: {
        const note = this.noteIn(param2);
        if (note === undefined) break;
        if (!this.channel.performing) this.forgetNote();
        this.setNote(note);
        break;
      }
      case c.ampCmd:
        this.amplitude = clampAmplitude(param1);
        this.applyVolume();
        break;
      case c.getAmpCmd:
        bus.write16(param2, this.amplitude);
        break;
      case c.volumeCmd:
        this.volume = unpackVolume(param2);
        this.applyVolume();
        break;
      case c.getVolumeCmd:
        bus.write32(param2, packVolume(this.volume));
        break;
      case c.reInitCmd:
        this.init = param2;
        this.applyVolume();
        break;
    }
    return undefined;
  }

  protected endNote(): void {
    this.forgetNote();
    this.silence();
  }

  /** Another kind of sound takes the note's place. */
  protected forgetNote(): void {
    this.atNote = false;
  }

  protected resetAmplitude(): void {
    this.amplitude = FULL_AMPLITUDE;
  }

  protected applyVolume(amplitude: number = this.amplitude): void {
    const heeded = !this.context.profile.bugs.ignoreAmplitude.includes(this.id);
    const scale = (volume: number): number => (heeded ? Math.round((volume * amplitude) / FULL_AMPLITUDE) : volume);
    this.setVolume({ left: scale(this.volume.left), right: scale(this.volume.right) });
  }

  private afterNote(cmd: number): void {
    const ends = this.context.profile.noteEnds(this.id);
    if (ends === "onTime") this.releaseNote();
    else if (ends === "atCommand" && cmd !== c.emptyCmd) this.endNote();
    else if (ends === "whenEmpty" && LAST_FOR_NOW.includes(cmd)) this.endNote();
  }

  private playNote(param2: number): void {
    const note = this.noteIn(param2);
    if (note === undefined) {
      this.endNote();
      return;
    }
    this.applyVolume((this.context.profile.noteAmplitude && amplitudeOf(param2)) || this.amplitude);
    this.startNote(note);
    this.atNote = true;
  }

  /** The documented form in Hz × 256 never worked (BUG-7), nor did an amplitude in the top byte. */
  private noteIn(param2: number): number | undefined {
    const note = noteOf(param2);
    return note >= this.context.profile.lowestNote && note <= HIGHEST_NOTE ? note : undefined;
  }
}
