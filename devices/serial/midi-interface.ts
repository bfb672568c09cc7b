import { TICKS_PER_SECOND } from "../time.ts";
import { type Character, type SerialDevice, ticksFor, understands } from "./line.ts";

const MIDI_BAUD = 31_250;
/** A start bit, eight data bits and a stop bit. */
const BYTE_TICKS = ticksFor(10, MIDI_BAUD);

/** Bytes that go out on a MIDI cable from a time on. */
export interface MidiMessage {
  readonly seconds: number;
  readonly bytes: ArrayLike<number>;
}

/** The usual box between a serial port and a MIDI instrument. It supplies a clock of 1 MHz, to be divided by 32. */
export class MidiInterface implements SerialDevice {
  readonly clockHz = 1_000_000;
  incoming: Character | undefined = undefined;
  /** Characters that were sent at another speed, which no instrument would understand. */
  garbled = 0;
  private readonly listeners = new Set<(byte: number, seconds: number) => void>();
  private cued: readonly MidiMessage[] | undefined = undefined;
  private rest: Iterator<Character, undefined> | undefined = undefined;

  /** `change` is given what to do once the chip has caught up, and tells the chip of it afterwards. */
  constructor(private readonly change: (work: (now: number) => void) => void) {}

  /** Tells `listener` of each byte that the Macintosh sends, and when it was complete. Returns the function that stops it. */
  listen(listener: (byte: number, seconds: number) => void): () => void {
    this.change(() => this.listeners.add(listener));
    return () => this.change(() => this.listeners.delete(listener));
  }

  /** Sends messages in place of any others. Their times count from now, or with `cue` from when the receiver is next enabled. */
  play(messages: readonly MidiMessage[], { cue = false }: { cue?: boolean } = {}): void {
    this.change((now) => {
      this.cued = messages;
      this.incoming = this.rest = undefined;
      if (!cue) this.listening(now);
    });
  }

  /** Whether messages wait for their cue. */
  get waiting(): boolean {
    return this.cued !== undefined;
  }

  /** Whether all that `play` was given has been sent. */
  get ended(): boolean {
    return this.cued === undefined && this.incoming === undefined;
  }

  take(character: Character): void {
    if (!understands(MIDI_BAUD, character)) this.garbled++;
    else for (const listener of this.listeners) listener(character.byte, character.end / TICKS_PER_SECOND);
  }

  listening(tick: number): void {
    if (!this.cued) return;
    this.rest = characters(this.cued, tick);
    this.cued = undefined;
    this.advance();
  }

  advance(): void {
    this.incoming = this.rest?.next().value;
  }
}

/** A message waits for the cable to be free. */
function* characters(messages: readonly MidiMessage[], start: number): Generator<Character, undefined> {
  let end = start;
  for (const { seconds, bytes } of messages) {
    end = Math.max(end, start + seconds * TICKS_PER_SECOND);
    for (let index = 0; index < bytes.length; index++) {
      end += BYTE_TICKS;
      yield { byte: bytes[index] & 0xff, baud: MIDI_BAUD, end };
    }
  }
}
