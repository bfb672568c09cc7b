import { TICKS_PER_SECOND } from "../time.ts";

/** One asynchronous character on a wire. */
export interface Character {
  readonly byte: number;
  readonly baud: number;
  /** When its stop bit is over. */
  readonly end: number;
}

/** What is plugged into one channel of the serial chip. */
export interface SerialDevice {
  /** What it drives the port's HSKi pin with, which is wired to TRxC. */
  readonly clockHz: number;
  /** The chip has sent a character. */
  take(character: Character): void;
  /** The receiver has been enabled. */
  listening(tick: number): void;
  /** The next character for the chip. It stays the next until `advance`. */
  readonly incoming: Character | undefined;
  advance(): void;
}

/** A receiver samples the middle of each bit, so over ten bits the two speeds may differ by less than 5%. */
export function understands(baud: number, character: Character): boolean {
  return Math.abs(baud / character.baud - 1) < 0.05;
}

export function ticksFor(bits: number, baud: number): number {
  return (bits * TICKS_PER_SECOND) / baud;
}
