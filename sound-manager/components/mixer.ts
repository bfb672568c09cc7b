import { osType, u32 } from "../../emulator/media/fields.ts";
import type { View } from "../../emulator/media/record.ts";
import type { ComponentReply } from "../../rom-shims/components/typescript-component.ts";
import { costs } from "../../rom-shims/kernel/costs.ts";
import { OSErr, ToolboxError } from "../../rom-shims/kernel/os-errors.ts";
import type { Variable } from "../../rom-shims/kernel/parameters.ts";
import { clamp16 } from "../codecs/codec.ts";
import { type MixBlock, SOUND_MASK } from "../output/output-stream.ts";
import { isFull, packVolume, unpackVolume } from "../playback/mixing.ts";
import { isCompressed, NATIVE_FORMAT, type SampleFormat } from "../playback/samples.ts";
import type { ComponentKit, SoundComponent } from "./component-kit.ts";
import { kNoMixing, kSoundDecompressor, siCompressionAvailable, siCompressionType, siVolume } from "./constants.ts";
import { SoundComponentData, type SoundParamBlock } from "./records.ts";
import { type MixerOutput, SourceChain } from "./source-chain.ts";

const USUAL_FRAMES = 1024;
const MOST_FRAMES = 4096;

export const MIXER_STORAGE = SoundComponentData.size + 4 * MOST_FRAMES;

function clipSide(sum: Int32Array, frames: number, interleaved: Int16Array, side: number, channels: number): void {
  for (let frame = 0, at = side; frame < frames; frame++, at += channels) interleaved[at] = clamp16(sum[frame]);
}

/** Builds a chain for each source, and mixes what they give into the format that the output device asked for. */
export class Mixer implements SoundComponent {
  private readonly chains = new Map<number, SourceChain>();
  private readonly sums = [new Int32Array(MOST_FRAMES), new Int32Array(MOST_FRAMES)];
  private readonly mixed = new Int16Array(2 * MOST_FRAMES);
  private output: MixerOutput = { ...NATIVE_FORMAT, flags: 0, buffer: 0, sampleCount: USUAL_FRAMES };

  constructor(
    private readonly kit: ComponentKit,
    private readonly data: number,
  ) {}

  close(): void {
    for (const chain of this.chains.values()) chain.close();
  }

  /** The `flags` of the record are the `outputFlags` of `OpenMixerSoundComponent`. */
  SoundComponentSetOutput(requested: View<typeof SoundComponentData>, actual: Variable<number>): ComponentReply {
    const wanted = SoundComponentData.copy(this.kit.guest.bus, requested.address);
    const { format, sampleSize, sampleRate, numChannels, sampleCount } = wanted;
    if (isCompressed(format)) return OSErr.siInvalidCompression;
    if (sampleSize !== 8 && sampleSize !== 16) return OSErr.siInvalidSampleSize;
    if (sampleRate === 0) return OSErr.siInvalidSampleRate;
    if (numChannels !== 1 && numChannels !== 2) return OSErr.paramErr;

    const before = this.output;
    this.output = {
      ...wanted,
      format: sampleSize === 16 && format === "raw " ? "twos" : format,
      // A device that cannot mix cannot do any of the rest either.
      flags: wanted.flags & kNoMixing ? wanted.flags : before.flags,
      sampleCount: sampleCount > 0 ? Math.min(sampleCount, MOST_FRAMES) : USUAL_FRAMES,
    };
    if (this.output.format !== before.format || sampleSize !== before.sampleSize || sampleRate !== before.sampleRate) {
      for (const chain of this.chains.values()) chain.relink();
    }
    if (actual.address !== 0) actual.value = requested.address;
    return OSErr.noErr;
  }

  SoundComponentGetSourceData(sourceData: Variable<number>): void {
    // Another device than ours may pull from any interrupt level.
    sourceData.value = this.kit.guest.masked(SOUND_MASK, () =>
      this.output.flags & kNoMixing ? this.unmixed() : (this.alone() ?? this.mix()),
    );
  }

  SoundComponentAddSource(sourceID: Variable<number>): void {
    const chain = new SourceChain(this.kit, () => this.output);
    this.chains.set(chain.id, chain);
    sourceID.value = chain.id;
  }

  SoundComponentRemoveSource(sourceID: number): void {
    const chain = this.chain(sourceID);
    this.chains.delete(sourceID);
    chain.close();
  }

  SoundComponentGetSource(sourceID: number, source: Variable<number>): void {
    source.value = this.chain(sourceID).last;
  }

  SoundComponentPlaySourceBuffer(sourceID: number, pb: View<typeof SoundParamBlock>, actions: number): void {
    this.chain(sourceID).play(pb, actions);
  }

  SoundComponentStartSource(count: number, sources: number): void {
    for (const chain of this.listed(count, sources)) chain.start();
  }

  SoundComponentStopSource(count: number, sources: number): void {
    for (const chain of this.listed(count, sources)) chain.stop();
  }

  SoundComponentPauseSource(count: number, sources: number): void {
    for (const chain of this.listed(count, sources)) chain.pause();
  }

  SoundComponentGetInfo(sourceID: number, selector: string, infoPtr: number): ComponentReply {
    const { kit } = this;
    const chain = this.chains.get(sourceID);
    if (selector === siCompressionAvailable) {
      const codecs = kit.components.findAll({ componentType: kSoundDecompressor });
      const formats = new Set(codecs.map((codec) => kit.components.describe(codec).componentSubType));
      return kit.answerList(infoPtr, osType, [...formats]);
    }
    if (chain && selector === siVolume) return u32.write(kit.guest.bus, infoPtr, packVolume(chain.volume));
    if (chain) return kit.call.SoundComponentGetInfo(chain.last, sourceID, selector, infoPtr);
    return kit.answerFormat(selector, infoPtr, this.output) ? OSErr.noErr : OSErr.siUnknownInfoType;
  }

  /** Setting a source's compression type opens its decompressor ahead of time. */
  SoundComponentSetInfo(sourceID: number, selector: string, value: number): ComponentReply {
    const chain = this.chains.get(sourceID);
    if (!chain) return OSErr.siUnknownInfoType;
    if (selector === siVolume) chain.volume = unpackVolume(value);
    else if (selector === siCompressionType) chain.decompressor(osType.decode(value));
    else return this.kit.call.SoundComponentSetInfo(chain.last, sourceID, selector, value);
    return OSErr.noErr;
  }

  private chain(sourceID: number): SourceChain {
    const chain = this.chains.get(sourceID);
    if (!chain) throw new ToolboxError(OSErr.paramErr);
    return chain;
  }

  private listed(count: number, sources: number): SourceChain[] {
    const ids = Array.from({ length: count }, (_, index) => this.kit.guest.bus.read32(sources + 4 * index));
    return ids.flatMap((id) => this.chains.get(id) ?? []);
  }

  /** For a device that opens a mixer for each source. */
  private unmixed(): number {
    const [chain] = this.chains.values();
    while (chain?.playing) {
      const data = chain.unmixed(this.data, (as, fill) => this.converted(as, fill));
      if (data !== undefined) return data;
    }
    return this.kit.describe(this.data, { ...this.output, sampleCount: 0 });
  }

  private converted(as: SampleFormat, fill: (block: MixBlock) => number): number {
    const frames = fill(this.emptyBlock(as.numChannels));
    return this.kit.deliver(this.data, as, this.clip(frames, as.numChannels), frames, costs.scaleSample);
  }

  /** One source at full volume is only copied. The block ends early if that stops being so. */
  private alone(): number | undefined {
    const { kit, output, data } = this;
    const playing = [...this.chains.values()].filter((chain) => chain.playing);
    const buffer = data + SoundComponentData.size;
    const sampleCount = playing.length === 1 ? playing[0].copyTo(buffer, output) : 0;
    if (sampleCount === 0) return undefined;
    return kit.describe(data, { ...output, buffer, sampleCount });
  }

  private mix(): number {
    const { output } = this;
    const { guest } = this.kit;
    const { numChannels, sampleCount } = output;
    const block = this.emptyBlock(numChannels);

    let frames = 0;
    let sources = 0;
    for (const chain of this.chains.values()) {
      if (!chain.playing) continue;
      const made = chain.mixInto(block);
      frames = Math.max(frames, made);
      guest.pay(sources++ === 0 ? costs.fetchSample : costs.mixSample, made * numChannels);
      if (!isFull(chain.volume)) guest.pay(costs.scaleSample, made * numChannels);
    }
    const clipped = sources > 1 ? frames * numChannels : 0;
    // A callback may have started a source whose turn had passed, and a short block would tell the device to stop.
    if ([...this.chains.values()].some((chain) => chain.playing)) frames = sampleCount;
    return this.kit.deliver(this.data, output, this.clip(frames, numChannels), frames, costs.clipSample, clipped);
  }

  private emptyBlock(numChannels: number): MixBlock {
    const { sums } = this;
    const frames = this.output.sampleCount;
    for (let side = 0; side < numChannels; side++) sums[side].fill(0, 0, frames);
    return { left: sums[0], right: numChannels === 2 ? sums[1] : undefined, frames };
  }

  /** The sums as interleaved 16-bit samples. */
  private clip(frames: number, numChannels: number): Int16Array {
    for (let side = 0; side < numChannels; side++) clipSide(this.sums[side], frames, this.mixed, side, numChannels);
    return this.mixed;
  }
}
