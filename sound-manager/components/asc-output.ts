import { i16, u32 } from "../../emulator/media/fields.ts";
import type { View } from "../../emulator/media/record.ts";
import { type ComponentReply, DELEGATE } from "../../rom-shims/components/typescript-component.ts";
import { costs } from "../../rom-shims/kernel/costs.ts";
import { OSErr } from "../../rom-shims/kernel/os-errors.ts";
import type { Variable } from "../../rom-shims/kernel/parameters.ts";
import { rate22khz } from "../constants.ts";
import type { MixBlock, OutputStream, Producer } from "../output/output-stream.ts";
import { LOUDEST } from "../output/registers.ts";
import { isFull, packVolume, unpackVolume } from "../playback/mixing.ts";
import { SampleCursor } from "../playback/sample-cursor.ts";
import { NATIVE_FORMAT } from "../playback/samples.ts";
import type { AudioPort } from "./audio-port.ts";
import type { ComponentKit, SoundComponent } from "./component-kit.ts";
import * as k from "./constants.ts";
import type { SoundParamBlock } from "./records.ts";
import { soundComponentUtilities } from "./routines.ts";

/** There is one jack here, so the hardware, the speaker and the headphones are all the same port. */
const VOLUMES = [k.siHardwareVolume, k.siSpeakerVolume, k.siHeadphoneVolume];
const MUTES = [k.siHardwareMute, k.siSpeakerMute, k.siHeadphoneMute];
const VOLUME_STEPS = [k.siHardwareVolumeSteps, k.siHeadphoneVolumeSteps];

/** The output device component for the Apple Sound Chip and the LC's variant. */
export class AscOutput implements SoundComponent, Producer {
  readonly prompt = true;
  lastFrames = 0;
  /** The mixer. */
  source = 0;
  private readonly input: SampleCursor;
  /** The chip plays in mono until a sound needs stereo, unless this asks for stereo always. */
  private numChannels = 1;
  private asked = { numChannels: 0, sampleCount: 0 };
  private readonly playedSources = new Set<number>();
  private readonly stereoSources = new Set<number>();

  constructor(
    private readonly kit: ComponentKit,
    private readonly stream: OutputStream,
    private readonly port: AudioPort,
  ) {
    this.input = new SampleCursor(kit.guest);
  }

  close(): void {
    this.stream.remove(this);
    if (this.source !== 0) this.kit.guest.bind(soundComponentUtilities.CloseMixerSoundComponent)(this.source);
  }

  SoundComponentInitOutputDevice(): void {
    this.source ||= this.kit.guest.bind(soundComponentUtilities.OpenMixerSoundComponent)(NATIVE_FORMAT);
  }

  SoundComponentGetSource(_sourceID: number, source: Variable<number>): void {
    source.value = this.source;
  }

  SoundComponentPlaySourceBuffer(sourceID: number, pb: View<typeof SoundParamBlock>, actions: number): number {
    const result = this.kit.call.SoundComponentPlaySourceBuffer(this.source, sourceID, pb, actions);
    this.playedSources.add(sourceID);
    if (pb.desc.numChannels === 2 || pb.leftVolume !== pb.rightVolume) this.stereoSources.add(sourceID);
    else this.stereoSources.delete(sourceID);
    if (result === OSErr.noErr && !(actions & k.kSourcePaused)) this.run();
    return result;
  }

  SoundComponentStartSource(count: number, sources: number): number {
    const result = this.kit.call.SoundComponentStartSource(this.source, count, sources);
    this.run();
    return result;
  }

  SoundComponentRemoveSource(sourceID: number): ComponentReply {
    this.stereoSources.delete(sourceID);
    if (this.playedSources.delete(sourceID) && this.playedSources.size === 0) this.stream.remove(this);
    return DELEGATE;
  }

  SoundComponentGetInfo(_sourceID: number, selector: string, infoPtr: number): ComponentReply {
    const { kit, port } = this;
    const { bus, model } = kit.guest;
    if (VOLUMES.includes(selector)) return u32.write(bus, infoPtr, packVolume(port.volume));
    if (MUTES.includes(selector)) return i16.write(bus, infoPtr, Number(port.muted.left && port.muted.right));
    if (selector === k.siHardwareBusy) return i16.write(bus, infoPtr, Number(this.stream.busy));
    if (VOLUME_STEPS.includes(selector)) return i16.write(bus, infoPtr, LOUDEST + 1);
    if (selector === k.siChannelAvailable) return kit.answerList(infoPtr, i16, [1, 2].slice(0, model.channels));
    if (selector === k.siSampleSizeAvailable) return kit.answerList(infoPtr, i16, [8]);
    if (selector === k.siSampleRateAvailable) return kit.answerList(infoPtr, u32, [rate22khz]);
    const format = { ...NATIVE_FORMAT, numChannels: this.stereo ? model.channels : 1 };
    return selector !== k.siCompressionType && kit.answerFormat(selector, infoPtr, format) ? OSErr.noErr : DELEGATE;
  }

  SoundComponentSetInfo(sourceID: number, selector: string, value: number): ComponentReply {
    const { port } = this;
    const word = value & 0xffff;
    if (selector === k.siSampleRate) return value === rate22khz ? OSErr.noErr : OSErr.siInvalidSampleRate;
    if (selector === k.siSampleSize) return word === 8 ? OSErr.noErr : OSErr.siInvalidSampleSize;
    if (selector === k.siNumberChannels) return this.setChannels(word);
    const volume = unpackVolume(value);
    if (selector === k.siVolume && volume.left !== volume.right) this.stereoSources.add(sourceID);

    if (VOLUMES.includes(selector)) port.volume = volume;
    else if (MUTES.includes(selector)) port.muted.left = port.muted.right = word !== 0;
    else return DELEGATE;
    return OSErr.noErr;
  }

  mixInto(block: MixBlock): boolean {
    const { kit, input } = this;
    const numChannels = block.right ? 2 : 1;
    const volume = this.port.softwareVolume;
    if (numChannels < kit.guest.model.channels && this.stereo) this.run();
    for (let at = 0; at < block.frames; ) {
      if (input.exhausted) {
        this.ask(numChannels, block.frames - at);
        const samples = kit.samplesAt(kit.pull(this.source));
        this.lastFrames = at;
        if (samples.sampleCount <= 0) return false;
        input.load(samples);
      }
      const frames = input.addTo(block, at, volume);
      if (!isFull(volume)) kit.guest.pay(costs.scaleSample, frames * numChannels);
      at += frames;
    }
    return true;
  }

  private get stereo(): boolean {
    const { left, right } = this.port.softwareVolume;
    return this.numChannels === 2 || this.stereoSources.size > 0 || left !== right;
  }

  private setChannels(count: number): number {
    if (count < 1 || count > this.kit.guest.model.channels) return OSErr.notEnoughHardwareErr;
    this.numChannels = count;
    return OSErr.noErr;
  }

  /** Most refills are alike, and then the mixer need not be told again. */
  private ask(numChannels: number, sampleCount: number): void {
    if (numChannels === this.asked.numChannels && sampleCount === this.asked.sampleCount) return;
    this.asked = { numChannels, sampleCount };
    this.kit.request(this.source, { ...NATIVE_FORMAT, numChannels, sampleCount });
  }

  private run(): void {
    this.stream.play(this, this.stereo);
  }
}
