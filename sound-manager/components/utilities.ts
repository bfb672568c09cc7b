import { osType, u32 } from "../../emulator/media/fields.ts";
import { ONE } from "../../emulator/media/fixed.ts";
import type { View } from "../../emulator/media/record.ts";
import { type ComponentReply, DELEGATE } from "../../rom-shims/components/typescript-component.ts";
import { type Cost, costs } from "../../rom-shims/kernel/costs.ts";
import { OSErr } from "../../rom-shims/kernel/os-errors.ts";
import type { Variable } from "../../rom-shims/kernel/parameters.ts";
import type { Codec } from "../codecs/codec.ts";
import type { Compressor } from "../codecs/mace-compressor.ts";
import { maceWith } from "../codecs/mace-formats.ts";
import { fixedCompression } from "../constants.ts";
import { Resampler } from "../playback/resampler.ts";
import { BLOCK_FRAMES, SampleCursor } from "../playback/sample-cursor.ts";
import { NATIVE_FORMAT, plainFormat, type SampleFormat, stepFor } from "../playback/samples.ts";
import { conversionCost, expansionCost } from "../playback/sound-costs.ts";
import { type ComponentKit, kContinue, kStateVars, type SoundComponent } from "./component-kit.ts";
import {
  kBestQuality,
  kNoSampleFormatConversion,
  kNoSampleSizeConversion,
  siCompressionAvailable,
  siCompressionFactor,
  siQuality,
  siRateMultiplier,
  siSampleRate,
} from "./constants.ts";
import { CompressionInfo, SoundComponentData, type SoundParamBlock } from "./records.ts";

/** A data record, and a block of 16-bit stereo behind it. */
export const UTILITY_STORAGE = SoundComponentData.size + 4 * BLOCK_FRAMES;

/**
 * A link in a chain. It asks its source for more only when it has nothing left to give, so the end of a sound is
 * found at its last frame, and not a block early.
 */
export abstract class UtilityComponent implements SoundComponent {
  source = 0;
  protected readonly input: SampleCursor;
  protected wanted: SampleFormat & { readonly flags?: number } = NATIVE_FORMAT;
  protected mostFrames = BLOCK_FRAMES;

  constructor(
    protected readonly kit: ComponentKit,
    protected readonly data: number,
  ) {
    this.input = new SampleCursor(kit.guest);
  }

  /** Makes the next block from `input`, and returns its record; or nothing, if `input` ran out first. */
  protected abstract process(): number | undefined;

  SoundComponentSetSource(_sourceID: number, source: number): void {
    this.source = source;
  }

  SoundComponentGetSource(_sourceID: number, source: Variable<number>): void {
    source.value = this.source;
  }

  SoundComponentSetOutput(requested: View<typeof SoundComponentData>, actual: Variable<number>): void {
    const wanted = this.kit.samplesAt(requested.address);
    this.wanted = wanted;
    this.mostFrames = Math.min(wanted.sampleCount > 0 ? wanted.sampleCount : Infinity, BLOCK_FRAMES);
    if (actual.address !== 0) actual.value = requested.address;
  }

  SoundComponentGetSourceData(sourceData: Variable<number>): void {
    const { kit, input } = this;
    let result = input.exhausted ? undefined : this.process();
    while (result === undefined) {
      const data = kit.pull(this.source);
      const samples = kit.samplesAt(data);
      if (samples.sampleCount <= 0) {
        result = kit.describe(this.data, { ...this.wanted, buffer: 0, sampleCount: 0 });
      } else if (this.passes(samples)) {
        result = data;
      } else {
        input.load(samples);
        result = this.process();
      }
    }
    sourceData.value = result;
  }

  SoundComponentPlaySourceBuffer(_sourceID: number, pb: View<typeof SoundParamBlock>, actions: number): ComponentReply {
    this.input.clear();
    if (!(actions & kContinue)) this.input.resetDecompressor(actions & kStateVars ? pb.refCon >>> 0 : 0);
    return DELEGATE;
  }

  SoundComponentStopSource(): ComponentReply {
    this.input.clear();
    return DELEGATE;
  }

  SoundComponentGetInfo(_sourceID: number, _selector: string, _infoPtr: number): ComponentReply {
    return DELEGATE;
  }

  SoundComponentSetInfo(_sourceID: number, _selector: string, _infoPtr: number): ComponentReply {
    return DELEGATE;
  }

  /** Whether such sound needs nothing done to it. */
  protected passes(_samples: SampleFormat): boolean {
    return false;
  }

  /** Answers the selectors that ask about a compressed format. */
  protected describeCodec(codec: Compressor, selector: string, infoPtr: number): ComponentReply {
    const { format, framesPerPacket, bytesPerPacket, sampleSize } = codec;
    if (selector === siCompressionAvailable) return this.kit.answerList(infoPtr, osType, [format]);
    if (selector !== siCompressionFactor) return DELEGATE;
    return CompressionInfo.write(this.kit.guest.bus, infoPtr, {
      recordSize: CompressionInfo.size,
      format,
      compressionID: maceWith("format", format)?.compressionID ?? fixedCompression,
      samplesPerPacket: framesPerPacket,
      bytesPerPacket,
      bytesPerFrame: bytesPerPacket * this.input.channels,
      bytesPerSample: sampleSize / 8,
      futureUse1: 0,
    });
  }

  /** Decodes a block of `input` and delivers it in another encoding. */
  protected recode(format: string, sampleSize: number, cost: Cost): number {
    const { input } = this;
    const frames = input.fill(BLOCK_FRAMES);
    input.at = frames;
    return this.kit.deliver(this.data, { ...input.samples, format, sampleSize }, input.block, frames, cost);
  }
}

export class Decompressor extends UtilityComponent {
  constructor(
    kit: ComponentKit,
    data: number,
    private readonly codec: Codec,
  ) {
    super(kit, data);
  }

  override SoundComponentGetInfo(_sourceID: number, selector: string, infoPtr: number): ComponentReply {
    return this.describeCodec(this.codec, selector, infoPtr);
  }

  protected process(): number {
    const { format, sampleSize } = this.codec;
    return this.recode(plainFormat(sampleSize), sampleSize, expansionCost(format));
  }
}

/** Converts between 8 and 16 bits, and between offset binary and two's complement. */
export class FormatConverter extends UtilityComponent {
  protected override passes(samples: SampleFormat): boolean {
    const [format, sampleSize] = this.outputFor(samples);
    return format === samples.format && sampleSize === samples.sampleSize;
  }

  protected process(): number {
    return this.recode(...this.outputFor(this.input.samples), costs.convertSample);
  }

  /** The request's flags may leave either property as it comes. Sixteen bits are never offset binary. */
  private outputFor(given: SampleFormat): [format: string, sampleSize: number] {
    const { wanted } = this;
    const { flags = 0 } = wanted;
    const { sampleSize } = flags & kNoSampleSizeConversion ? given : wanted;
    const { format } = flags & kNoSampleFormatConversion ? given : wanted;
    const plain = format === "raw " || (format === "sowt" && sampleSize === 8);
    return [plain ? plainFormat(sampleSize) : format, sampleSize];
  }
}

export class RateConverter extends UtilityComponent {
  private readonly resampler = new Resampler();
  private readonly converted = new Int16Array(2 * BLOCK_FRAMES);
  private multiplier = ONE;

  override SoundComponentPlaySourceBuffer(
    sourceID: number,
    pb: View<typeof SoundParamBlock>,
    actions: number,
  ): ComponentReply {
    this.multiplier = pb.rateMultiplier;
    this.resampler.interpolates = (pb.quality & kBestQuality) !== 0;
    return super.SoundComponentPlaySourceBuffer(sourceID, pb, actions);
  }

  override SoundComponentStopSource(): ComponentReply {
    this.resampler.reset();
    return super.SoundComponentStopSource();
  }

  override SoundComponentGetInfo(_sourceID: number, selector: string, infoPtr: number): ComponentReply {
    const { bus } = this.kit.guest;
    if (selector === siRateMultiplier) return u32.write(bus, infoPtr, this.multiplier);
    if (selector === siQuality) return u32.write(bus, infoPtr, this.resampler.interpolates ? kBestQuality : 0);
    return selector === siSampleRate ? u32.write(bus, infoPtr, this.wanted.sampleRate) : DELEGATE;
  }

  override SoundComponentSetInfo(_sourceID: number, selector: string, value: number): ComponentReply {
    if (selector === siRateMultiplier) this.multiplier = value;
    else if (selector === siQuality) this.resampler.interpolates = (value & kBestQuality) !== 0;
    else return DELEGATE;
    return OSErr.noErr;
  }

  protected process(): number | undefined {
    const { kit, input, resampler, mostFrames } = this;
    const { sampleRate } = this.wanted;
    resampler.setStep(stepFor(input.samples.sampleRate, this.multiplier, sampleRate));
    const unchanged = resampler.transparent ? input.takeInPlace(mostFrames) : undefined;
    if (unchanged) return kit.describe(this.data, { ...unchanged, sampleRate });

    let frames = 0;
    while (frames === 0 && !input.exhausted) {
      input.fill(resampler.framesFor(mostFrames));
      frames = resampler.convert(input, this.converted, mostFrames);
    }
    if (frames === 0) return undefined;
    return kit.deliver(this.data, { ...input.samples, sampleRate }, this.converted, frames, conversionCost(resampler));
  }
}
