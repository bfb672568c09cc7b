import type { Desk } from "../../roms-free/host/entries/machine.ts";
import { GuestError, TICKS_PER_SECOND } from "../../roms-free/host/entries/media.ts";
import { note } from "../terminal.ts";

/** Without `--seconds`, a program gets this many. */
export const LONGEST_RUN = 300;
/** One that neither sounds nor draws for this many has hung. */
export const LONGEST_SILENCE = 60;

const LISTENING_RATE = 8000;
/** -60 dB. */
const AUDIBLE = 32;

/** Tells a program that goes on playing from one that has hung, in a run that was given no length. */
export class LifeSigns {
  private lastSeen: number;

  constructor(private readonly desk: Desk) {
    this.lastSeen = desk.now;
    desk.taps.line(LISTENING_RATE, (samples) => {
      if (samples.some((sample) => Math.abs(sample) > AUDIBLE)) this.seen();
    });
  }

  seen(): void {
    this.lastSeen = this.desk.now;
  }

  get quietSeconds(): number {
    this.desk.taps.flush();
    return (this.desk.now - this.lastSeen) / TICKS_PER_SECOND;
  }

  /** Ends a run that has used up its time: in a failure if it has hung, and in a note if it has not. */
  giveUp(failure: (message: string) => GuestError = (message) => new GuestError(message)): void {
    const { quietSeconds } = this;
    if (quietSeconds >= LONGEST_SILENCE) {
      const cause = `hang: it has not quit, and has made no sound for ${Math.round(quietSeconds)} s`;
      throw failure(`${cause}; --seconds S runs it for a set time`);
    }
    note(`the program had not quit after ${LONGEST_RUN} s and was stopped; --seconds S runs it for a set time`);
  }
}
