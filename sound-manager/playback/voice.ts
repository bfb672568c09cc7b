import type { GuestSamples } from "./samples.ts";

/** Where a voice gets more sound. It is asked only when all that came before has been used up. */
export interface Feed {
  next(): GuestSamples | undefined;
  /** The sound has run out. A sound that is started from here follows without a gap. */
  done(): void;
}

/** One channel's way from samples in memory to the output. Call it only from `SoundClock.atomically`. */
export interface Voice {
  /** Gets ready, at task level, for a format that may be played at interrupt time. */
  prepare(format: string): void;
  /** With `continuing`, a decompressor keeps its state from the sound before. */
  play(first: GuestSamples, feed: Feed, continuing: boolean): void;
  stop(): void;
  /** In 16.16; 0 pauses. */
  setRateMultiplier(multiplier: number): void;
  /** `kFullVolume` leaves a side as it is. */
  setVolume(left: number, right: number): void;
  setInterpolation(on: boolean): void;
  close(): void;
}

/** One channel's packet of a compressed format. */
export interface Packet {
  readonly framesPerPacket: number;
  readonly bytesPerPacket: number;
}

/** Voices are built into the Sound Manager before 3.0, and are chains of components from then on. */
export interface VoiceSupply {
  /** `device` is the subtype of an output component, if not the default one. */
  open(device?: string): Voice;
  /** Undefined if nothing here expands the format. */
  packetOf(format: string): Packet | undefined;
}
