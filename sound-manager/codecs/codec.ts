/**
 * An encoding of samples. A packet holds `framesPerPacket` samples of one channel, and channels alternate packet by
 * packet. Decoded samples are interleaved, signed and 16 bits wide.
 *
 * A codec keeps nothing itself. All that it remembers between calls is in `state`: `stateWords` words for each
 * channel, all zero at the start of a sound, which fit a guest's StateBlock. So the result never depends on how a
 * stream is divided into calls, and no call allocates.
 */
export interface Codec {
  /** The Sound Manager's four characters. */
  readonly format: string;
  /** Bits in a decoded sample. */
  readonly sampleSize: number;
  readonly compressed: boolean;
  readonly bytesPerPacket: number;
  readonly framesPerPacket: number;
  readonly stateWords: number;
  /** Frames by which a sound comes out of the decoder later than it went into the encoder. */
  readonly delay: number;
  /** Decodes the whole packets, and returns the number of frames. */
  decode(packets: Uint8Array, channels: number, state: Int16Array, out: Int16Array): number;
  /** Encodes as many whole packets as the samples fill, and returns the number of bytes. */
  encode(samples: Int16Array, channels: number, state: Int16Array, out: Uint8Array): number;
  /** Only in formats of more than 16 bits. */
  readonly wide?: Wide;
}

/** One sample at full precision, with 1 as full scale. */
export interface Wide {
  read(view: DataView, offset: number): number;
  write(view: DataView, offset: number, value: number): void;
}

/** The words in a guest's StateBlock. */
export const stateBlockSize = 64;

export function newState(codec: Pick<Codec, "stateWords">, channels: number): Int16Array {
  return new Int16Array(codec.stateWords * channels);
}

/** The bytes that `frames` frames take, in whole packets. */
export function bytesFor(codec: Codec, channels: number, frames: number): number {
  return Math.ceil(frames / codec.framesPerPacket) * codec.bytesPerPacket * channels;
}

/** The frames in the whole packets of `bytes` bytes. */
export function framesIn(codec: Codec, channels: number, bytes: number): number {
  return Math.floor(bytes / (codec.bytesPerPacket * channels)) * codec.framesPerPacket;
}

export function clamp16(value: number): number {
  return Math.max(-32768, Math.min(32767, value));
}
