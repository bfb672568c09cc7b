import { ONE } from "../../emulator/media/fixed.ts";
import { costs } from "../../rom-shims/kernel/costs.ts";
import type { Guest } from "../../rom-shims/kernel/guest.ts";
import { findCodec } from "../codecs/codecs.ts";
import type { MixBlock, OutputStream, Producer } from "../output/output-stream.ts";
import type { Profile } from "../profile.ts";
import { addFrames, FULL_VOLUME, isFull, type StereoVolume } from "./mixing.ts";
import { Resampler } from "./resampler.ts";
import { BLOCK_FRAMES, SampleCursor } from "./sample-cursor.ts";
import { type GuestSamples, isCompressed, stepFor } from "./samples.ts";
import { conversionCost, expansionCost } from "./sound-costs.ts";
import type { Feed, Voice, VoiceSupply } from "./voice.ts";

/** The voices of the Sound Manager before 3.0, which expand, convert and mix in one loop. */
export function directVoices(guest: Guest, stream: OutputStream, profile: Profile): VoiceSupply {
  return {
    open: () => new DirectVoice(guest, stream),
    packetOf: (format) => (profile.codecs.includes(format) ? findCodec(format) : undefined),
  };
}

class DirectVoice implements Voice, Producer {
  readonly prompt = true;
  lastFrames = 0;
  private readonly input: SampleCursor;
  private readonly resampler = new Resampler();
  private readonly converted = new Int16Array(2 * BLOCK_FRAMES);
  private feed: Feed | undefined;
  private multiplier = ONE;
  private volume: StereoVolume = FULL_VOLUME;

  constructor(
    private readonly guest: Guest,
    private readonly stream: OutputStream,
  ) {
    this.input = new SampleCursor(guest);
  }

  private get sounding(): boolean {
    return this.feed !== undefined && this.multiplier > 0;
  }

  /** Every codec is built in. */
  prepare(): void {}

  play(first: GuestSamples, feed: Feed, continuing: boolean): void {
    if (!continuing) this.input.resetDecompressor(first.stateVars);
    this.input.load(first);
    this.feed = feed;
    if (isCompressed(first.format) || first.numChannels > 1) this.stream.deepen();
    this.join();
  }

  stop(): void {
    this.feed = undefined;
    this.resampler.reset();
    this.stream.remove(this);
  }

  setRateMultiplier(multiplier: number): void {
    this.multiplier = multiplier;
    this.join();
  }

  setVolume(left: number, right: number): void {
    this.volume = { left, right };
    this.join();
  }

  setInterpolation(on: boolean): void {
    this.resampler.interpolates = on;
  }

  close(): void {
    this.stop();
  }

  mixInto(block: MixBlock): boolean {
    const { guest, input, resampler, converted } = this;
    let at = 0;
    while (at < block.frames && this.sounding) {
      if (input.exhausted) {
        this.takeNext();
        continue;
      }
      const { format, sampleRate, numChannels } = input.samples;
      resampler.setStep(stepFor(sampleRate, this.multiplier));
      const cost = conversionCost(resampler);
      const expanded = input.fill(resampler.framesFor(block.frames - at));
      const made = resampler.convert(input, converted, block.frames - at);
      addFrames(block, at, converted, 0, made, numChannels, this.volume);
      at += made;
      if (isCompressed(format)) guest.pay(expansionCost(format), expanded * numChannels);
      guest.pay(cost, made * numChannels);
      if (!isFull(this.volume)) guest.pay(costs.scaleSample, made * (block.right ? 2 : 1));
    }
    this.lastFrames = at;
    return this.sounding;
  }

  private takeNext(): void {
    const { feed } = this;
    this.guest.pay(costs.step);
    const next = feed?.next();
    // The feed may have called the application, and that may have stopped this sound or started another.
    if (this.feed !== feed) return;
    if (next) {
      this.input.load(next);
      return;
    }
    this.feed = undefined;
    feed?.done();
    if (!this.feed) this.resampler.reset();
  }

  private join(): void {
    if (this.sounding) this.stream.play(this, this.input.channels === 2 || this.volume.left !== this.volume.right);
  }
}
