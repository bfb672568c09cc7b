import type { View } from "../../emulator/media/record.ts";
import { costs } from "../../rom-shims/kernel/costs.ts";
import { check, OSErr } from "../../rom-shims/kernel/os-errors.ts";
import type { MixBlock } from "../output/output-stream.ts";
import { FULL_VOLUME, isFull, type StereoVolume } from "../playback/mixing.ts";
import { BLOCK_FRAMES, SampleCursor } from "../playback/sample-cursor.ts";
import { type GuestSamples, isCompressed, type SampleFormat } from "../playback/samples.ts";
import type { ComponentKit } from "./component-kit.ts";
import * as k from "./constants.ts";
import type { SoundParamBlock } from "./records.ts";

/** What the output device asked the mixer for. `flags` are the `outputFlags` that count. */
export interface MixerOutput extends GuestSamples {
  readonly flags: number;
}

/** One source of the mixer: source, decompressor if need be, format converter, rate converter. */
export class SourceChain {
  /** The instance of the chain's source component, which no other source has. */
  readonly id: number;
  /** The instance that the mixer reads from. */
  last: number;
  volume: StereoVolume = FULL_VOLUME;
  private readonly converter: number;
  private readonly rateConverter: number;
  private readonly decompressors = new Map<string, number>();
  private readonly opened: number[] = [];
  private readonly input: SampleCursor;
  private framesAsked = 0;
  private passesThrough = false;
  private links: readonly number[] = [];
  private state: "stopped" | "playing" | "paused" = "stopped";
  /** Set during a pull, when the chain cannot take calls: a sound's end is where the next one is started. */
  private postponed: (() => void)[] | undefined;

  constructor(
    private readonly kit: ComponentKit,
    private readonly output: () => MixerOutput,
  ) {
    this.input = new SampleCursor(kit.guest);
    const rateSubType = output().sampleSize === 16 ? k.kRate16SubType : k.kRate8SubType;
    this.id = this.open(k.kSoundComponentType, k.kSndSourceSubType);
    try {
      this.converter = this.open(k.kSoundComponentType, k.kConverterSubType);
      this.rateConverter = this.open(k.kSoundComponentType, rateSubType);
    } catch (error) {
      this.close();
      throw error;
    }
    this.last = this.id;
    this.link([this.converter, this.rateConverter]);
  }

  get playing(): boolean {
    return this.state === "playing";
  }

  close(): void {
    this.state = "stopped";
    this.whenFree(() => {
      for (const instance of this.opened.splice(0).reverse()) this.kit.components.close(instance);
    });
  }

  /** Opens the format's decompressor the first time, which allocates memory. */
  decompressor(format: string): number {
    const instance =
      this.decompressors.get(format) ?? this.open(k.kSoundDecompressor, format, OSErr.siInvalidCompression);
    this.decompressors.set(format, instance);
    return instance;
  }

  play(pb: View<typeof SoundParamBlock>, actions: number): void {
    this.passesThrough = (actions & (k.kPassThrough | k.kNoSoundComponentChain)) !== 0;
    const stages = this.passesThrough ? [] : this.stagesFor(pb.desc.format);
    this.volume = { left: pb.leftVolume, right: pb.rightVolume };
    this.whenFree(() => {
      this.link(stages);
      this.input.clear();
      check(
        this.kit.call.SoundComponentPlaySourceBuffer(this.last, this.id, pb, actions),
        "SoundComponentPlaySourceBuffer",
      );
      this.state = actions & k.kSourcePaused ? "paused" : "playing";
    });
  }

  start(): void {
    this.whenFree(() => {
      if (this.state === "paused") this.state = "playing";
      this.kit.tell("SoundComponentStartSource", this.last, this.id);
    });
  }

  pause(): void {
    this.whenFree(() => {
      if (this.state === "playing") this.state = "paused";
      this.kit.tell("SoundComponentPauseSource", this.last, this.id);
    });
  }

  stop(): void {
    this.whenFree(() => {
      this.state = "stopped";
      this.input.clear();
      this.kit.tell("SoundComponentStopSource", this.last, this.id);
    });
  }

  /** Adds the chain's sound to the block, and returns how many frames it had. */
  mixInto(block: MixBlock): number {
    const { input } = this;
    let at = 0;
    while (at < block.frames && this.playing) {
      if (input.exhausted) this.refill(block.frames - at);
      else at += input.addTo(block, at, this.volume);
    }
    return at;
  }

  /** Copies sound that needs no mixing to `buffer`, for as long as it is in the output's format. Returns the frames. */
  copyTo(buffer: number, output: GuestSamples): number {
    const { input } = this;
    const { guest } = this.kit;
    const frameSize = (output.numChannels * output.sampleSize) / 8;
    let at = 0;
    while (at < output.sampleCount && this.playing && isFull(this.volume)) {
      if (input.exhausted) {
        this.refill(output.sampleCount - at);
        continue;
      }
      const { format, sampleSize, numChannels } = input.samples;
      const alike = format === output.format && sampleSize === output.sampleSize && numChannels === output.numChannels;
      const run = alike ? input.takeInPlace(output.sampleCount - at) : undefined;
      if (!run) break;
      const bytes = guest.readBlock(run.buffer, run.sampleCount * frameSize, costs.fetchSample, 0);
      guest.writeBlock(buffer + at * frameSize, bytes, costs.fetchSample, run.sampleCount * numChannels);
      at += run.sampleCount;
    }
    return at;
  }

  /**
   * For a device that mixes for itself: the next data, with the channels and the volume that it has not asked to do.
   * `convert` makes a record of frames that had to be changed.
   */
  unmixed(data: number, convert: (as: SampleFormat, fill: (block: MixBlock) => number) => number): number | undefined {
    const { input } = this;
    const { flags, numChannels: wanted, sampleCount } = this.output();
    const volume = flags & k.kNoVolumeConversion ? FULL_VOLUME : this.volume;
    const channelsFor = ({ numChannels }: GuestSamples): number =>
      flags & k.kNoChannelConversion ? numChannels : wanted;
    if (input.exhausted) {
      const samples = this.pull(sampleCount);
      if (!samples) return undefined;
      const ready = isFull(volume) && samples.numChannels === channelsFor(samples);
      if (ready || this.passesThrough || isCompressed(samples.format)) return this.kit.describe(data, samples);
      input.load(samples);
    }
    const as = { ...input.samples, numChannels: channelsFor(input.samples) };
    return convert(as, (block) => input.addTo(block, 0, volume));
  }

  /** The output has changed, so every stage is told anew. */
  relink(): void {
    const stages = this.links;
    this.links = [];
    this.link(stages);
  }

  /** The next data, of about `frames`. Nothing if the sound has ended, or was stopped or replaced meanwhile. */
  private pull(frames: number): GuestSamples | undefined {
    const { kit } = this;
    // Asking for no more than is needed lets a change of rate take effect at the very next frame.
    if (this.last === this.rateConverter && frames !== this.framesAsked) this.ask(this.last, frames);
    const postponed: (() => void)[] = [];
    this.postponed = postponed;
    let samples: GuestSamples;
    try {
      samples = kit.samplesAt(kit.pull(this.last));
    } finally {
      this.postponed = undefined;
    }
    const ended = samples.sampleCount <= 0;
    if (ended) this.state = "stopped";
    for (const action of postponed) action();
    if (ended && this.state === "stopped" && this.opened.length > 0) this.stop();
    return ended || this.state === "stopped" ? undefined : samples;
  }

  private refill(frames: number): void {
    const samples = this.pull(frames);
    if (samples) this.input.load(samples);
  }

  private whenFree(action: () => void): void {
    if (this.postponed) this.postponed.push(action);
    else action();
  }

  private open(type: string, subType: string, failure?: number): number {
    const instance = this.kit.open(type, subType, failure);
    this.opened.push(instance);
    return instance;
  }

  private stagesFor(format: string): number[] {
    const { flags } = this.output();
    if (isCompressed(format) && flags & k.kNoDecompression) return [];
    const asItComes = k.kNoSampleSizeConversion | k.kNoSampleFormatConversion;
    return [
      ...(isCompressed(format) ? [this.decompressor(format)] : []),
      ...((flags & asItComes) === asItComes ? [] : [this.converter]),
      ...(flags & k.kNoSampleRateConversion ? [] : [this.rateConverter]),
    ];
  }

  private link(stages: readonly number[]): void {
    const { kit } = this;
    if (stages.length === this.links.length && stages.every((stage, index) => stage === this.links[index])) return;
    this.links = stages;
    this.last = this.id;
    for (const stage of stages) {
      check(kit.call.SoundComponentSetSource(stage, this.id, this.last), "SoundComponentSetSource");
      this.ask(stage, BLOCK_FRAMES);
      this.last = stage;
    }
  }

  private ask(stage: number, sampleCount: number): void {
    const output = this.output();
    this.framesAsked = sampleCount;
    this.kit.request(stage, { ...output, flags: stage === this.converter ? output.flags : 0, sampleCount });
  }
}
