import { costs } from "../../rom-shims/kernel/costs.ts";
import type { Guest } from "../../rom-shims/kernel/guest.ts";
import { type Codec, stateBlockSize } from "../codecs/codec.ts";
import { findCodec, RAW8 } from "../codecs/codecs.ts";
import type { MixBlock } from "../output/output-stream.ts";
import { addFrames, type StereoVolume } from "./mixing.ts";
import { type GuestSamples, NATIVE_FORMAT } from "./samples.ts";

/** The most frames that are decoded at a time: a whole number of packets in every format. */
export const BLOCK_FRAMES = 1152;

/** Walks through samples in guest memory, decoding them a block at a time to interleaved signed 16-bit values. */
export class SampleCursor {
  readonly block = new Int16Array(2 * BLOCK_FRAMES);
  /** The next frame of `block`, and the end of what it holds. */
  at = 0;
  end = 0;
  /** What is being read. */
  samples: GuestSamples = { ...NATIVE_FORMAT, buffer: 0, sampleCount: 0 };

  private codec: Codec = RAW8;
  private readonly state = new Int16Array(stateBlockSize);
  private stateVars = 0;
  private address = 0;
  private unread = 0;

  constructor(private readonly guest: Guest) {}

  get channels(): number {
    return this.samples.numChannels;
  }

  get exhausted(): boolean {
    return this.at === this.end && this.unread <= 0;
  }

  /** Goes on with other samples. A decompressor's state carries over. */
  load(samples: GuestSamples): void {
    const codec = findCodec(samples.format, samples.sampleSize);
    if (!codec || samples.numChannels < 1 || samples.numChannels > 2) {
      const { format, sampleSize, numChannels } = samples;
      throw this.guest.crash(
        `cannot read ${JSON.stringify(format)} sound of ${sampleSize} bits in ${numChannels} channels`,
      );
    }
    this.codec = codec;
    this.samples = samples;
    this.address = samples.buffer;
    this.unread = samples.sampleCount;
    this.at = this.end = 0;
  }

  clear(): void {
    this.unread = this.at = this.end = 0;
  }

  /** Starts from the state in a StateBlock, and keeps that up to date; or, for NIL, from a blank one. */
  resetDecompressor(stateVars: number = 0): void {
    this.stateVars = stateVars;
    this.state.fill(0);
    if (stateVars === 0) return;
    for (let index = 0; index < stateBlockSize; index++)
      this.state[index] = this.guest.bus.read16(stateVars + 2 * index);
  }

  /** If `block` is used up, decodes about `wanted` more frames into it, and returns their number. */
  fill(wanted: number): number {
    if (this.at < this.end || this.unread <= 0) return 0;
    const { codec, channels } = this;
    const packets = Math.ceil(Math.min(wanted, BLOCK_FRAMES, this.unread) / codec.framesPerPacket);
    // The fetch is part of what the caller pays for its loop.
    const data = this.guest.readBlock(this.address, packets * codec.bytesPerPacket * channels, costs.fetchSample, 0);
    this.at = 0;
    this.end = Math.min(codec.decode(data, channels, this.state, this.block), this.unread);
    for (let index = 0; this.stateVars !== 0 && index < codec.stateWords * channels; index++) {
      this.guest.bus.write16(this.stateVars + 2 * index, this.state[index]);
    }
    this.address += data.length;
    this.unread -= this.end;
    return this.end;
  }

  /** Adds its next frames to a mix from frame `at` on, as many as one `fill` gives, and returns their number. */
  addTo(mix: MixBlock, at: number, volume: StereoVolume): number {
    this.fill(mix.frames - at);
    const frames = Math.min(this.end - this.at, mix.frames - at);
    addFrames(mix, at, this.block, this.at, frames, this.channels, volume);
    this.at += frames;
    return frames;
  }

  /** Takes up to `wanted` uncompressed frames where they lie, or none while `block` still holds some. */
  takeInPlace(wanted: number): GuestSamples | undefined {
    if (this.at < this.end) return undefined;
    const { format, numChannels, sampleSize, sampleRate } = this.samples;
    const sampleCount = Math.min(wanted, this.unread);
    const buffer = this.address;
    this.address += sampleCount * this.codec.bytesPerPacket * numChannels;
    this.unread -= sampleCount;
    return { format, numChannels, sampleSize, sampleRate, buffer, sampleCount };
  }
}
