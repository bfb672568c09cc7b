import { TICKS_PER_SECOND } from "../../devices/time.ts";
import { osType } from "../../emulator/media/fields.ts";
import { ONE } from "../../emulator/media/fixed.ts";
import { check, OSErr, ToolboxError } from "../../rom-shims/kernel/os-errors.ts";
import { notCompressed } from "../constants.ts";
import { FULL_VOLUME, packVolume, type StereoVolume } from "../playback/mixing.ts";
import { isCompressed, type Samples } from "../playback/samples.ts";
import type { Feed, Packet, Voice, VoiceSupply } from "../playback/voice.ts";
import { type ComponentKit, compressionOf, kContinue, kStateVars, OUR_MANUFACTURER, si } from "./component-kit.ts";
import * as k from "./constants.ts";
import { type Compression, CompressionInfo, SoundParamBlock } from "./records.ts";
import { SoundParamProc } from "./routines.ts";

/** How long somebody else's device may take to play what it has pulled. It has no way to say. */
const FOREIGN_LATENCY = TICKS_PER_SECOND / 5;

/** The voices of Sound Manager 3.0: each is a source of an output device component. */
export class ComponentVoices implements VoiceSupply {
  private readonly devices = new Map<number, number>();
  private readonly compressions = new Map<string, Compression>();
  private readonly byParamBlock = new Map<number, ComponentVoice>();
  private readonly routines: ParamRoutines;
  /** When the last of the closed voices falls silent. */
  private heardUntil = 0;

  constructor(private readonly kit: ComponentKit) {
    const routine = (run: (voice: ComponentVoice) => boolean): number =>
      kit.guest.addressOf(SoundParamProc, (pb) => {
        const voice = this.byParamBlock.get(pb.value);
        return voice !== undefined && run(voice);
      });
    this.routines = { moreRtn: routine((voice) => voice.more()), completionRtn: routine((voice) => voice.complete()) };
  }

  /** Whether a device other than the built-in one may still be playing. */
  get busy(): boolean {
    const { now } = this.kit.guest;
    return now < this.heardUntil || [...this.byParamBlock.values()].some((voice) => now < voice.heardUntil);
  }

  /** The default output device, or the newest of a subtype. */
  device(subType?: string): number {
    const [component] = this.kit.components.findAll({ componentType: k.kSoundHardwareType, componentSubType: subType });
    return (
      this.devices.get(component) ??
      this.started(component, this.kit.open(k.kSoundHardwareType, subType, OSErr.noHardwareErr))
    );
  }

  /** The Sound Manager's own instance of an output device component. */
  instanceOf(given: number): number {
    const { components } = this.kit;
    const { id, description } = components.component(given);
    if (description.componentType !== k.kSoundHardwareType) throw new ToolboxError(OSErr.paramErr);
    return this.devices.get(id) ?? this.started(id, components.open(id));
  }

  /** The device that a voice plays on, and its source there. */
  sourceOf(voice: Voice): [device: number, sourceID: number] | undefined {
    return voice instanceof ComponentVoice ? [voice.device, voice.sourceID] : undefined;
  }

  open(subType?: string): Voice {
    const { kit } = this;
    const { heap } = kit.toolbox;
    const device = this.device(subType);
    const sourceID = kit.call.SoundComponentAddSource(device);
    const pb = heap.newPtr(SoundParamBlock.size, { system: true, clear: true });
    SoundParamBlock.write(kit.guest.bus, pb, { recordSize: SoundParamBlock.size, ...this.routines });
    const foreign = kit.components.describe(device).componentManufacturer !== OUR_MANUFACTURER;
    const voice: ComponentVoice = new ComponentVoice(kit, device, sourceID, pb, foreign, () => {
      this.heardUntil = Math.max(this.heardUntil, voice.heardUntil);
      kit.call.SoundComponentRemoveSource(device, sourceID);
      this.byParamBlock.delete(pb);
      heap.disposePtr(pb);
    });
    this.byParamBlock.set(pb, voice);
    return voice;
  }

  packetOf(format: string): Packet | undefined {
    const info = this.askDecompressor(format);
    return info && { framesPerPacket: info.samplesPerPacket, bytesPerPacket: info.bytesPerPacket };
  }

  /** Describes one channel of a format, which need not be compressed. */
  compressionInfo(format: string, sampleSize: number): Compression | undefined {
    if (isCompressed(format)) return this.askDecompressor(format);
    const bytes = Math.ceil(sampleSize / 8);
    const sizes = { samplesPerPacket: 1, bytesPerPacket: bytes, bytesPerFrame: bytes, bytesPerSample: bytes };
    const plain = { recordSize: CompressionInfo.size, format, compressionID: notCompressed, futureUse1: 0 };
    return bytes > 0 ? { ...plain, ...sizes } : undefined;
  }

  /** An output device is opened and initialized when it is first needed, and stays open. */
  private started(component: number, instance: number): number {
    if (instance === 0) throw new ToolboxError(OSErr.noHardwareErr);
    const result = this.kit.call.SoundComponentInitOutputDevice(instance);
    if (result !== OSErr.noErr) this.kit.components.close(instance);
    check(result, "SoundComponentInitOutputDevice");
    this.devices.set(component, instance);
    return instance;
  }

  /** It is asked only once, since opening it moves memory. */
  private askDecompressor(format: string): Compression | undefined {
    const { components } = this.kit;
    const instance = this.compressions.has(format) ? 0 : components.openDefault(k.kSoundDecompressor, format);
    if (instance !== 0) {
      const info = compressionOf(this.kit.guest, instance, format);
      if (info) this.compressions.set(format, info);
      components.close(instance);
    }
    return this.compressions.get(format);
  }
}

interface ParamRoutines {
  readonly moreRtn: number;
  readonly completionRtn: number;
}

class ComponentVoice implements Voice {
  private feed: Feed | undefined;
  /** The feed that had no more, unless the application has started another sound since. */
  private exhausted: Feed | undefined;
  private endedAt = -Infinity;
  private rateMultiplier = ONE;
  private paused = false;
  private volume: StereoVolume = FULL_VOLUME;
  private quality = 0;
  private readonly prepared = new Set<string>();

  constructor(
    private readonly kit: ComponentKit,
    readonly device: number,
    readonly sourceID: number,
    private readonly pb: number,
    private readonly foreign: boolean,
    private readonly dispose: () => void,
  ) {}

  /** For a foreign device. The built-in one's output stream knows exactly. */
  get heardUntil(): number {
    if (!this.foreign) return 0;
    return this.feed && !this.paused ? Infinity : this.endedAt + FOREIGN_LATENCY;
  }

  prepare(format: string): void {
    if (!isCompressed(format) || this.prepared.has(format)) return;
    this.prepared.add(format);
    this.setInfo(si.compressionType, osType.encode(format));
  }

  play(first: Samples, feed: Feed, continuing: boolean): void {
    const { kit, pb, rateMultiplier, quality, volume } = this;
    this.feed = feed;
    this.describe(first);
    SoundParamBlock.write(kit.guest.bus, pb, {
      rateMultiplier,
      quality,
      leftVolume: volume.left,
      rightVolume: volume.right,
      ...(first.stateVars && { refCon: first.stateVars }),
    });
    const actions =
      (this.paused ? k.kSourcePaused : 0) | (continuing ? kContinue : 0) | (first.stateVars ? kStateVars : 0);
    check(
      kit.call.SoundComponentPlaySourceBuffer(this.device, this.sourceID, pb, actions),
      "SoundComponentPlaySourceBuffer",
    );
  }

  stop(): void {
    if (!this.feed) return;
    this.end();
    this.kit.tell("SoundComponentStopSource", this.device, this.sourceID);
  }

  setRateMultiplier(multiplier: number): void {
    const wasPaused = this.paused;
    this.paused = multiplier === 0;
    if (!this.paused && multiplier !== this.rateMultiplier) {
      this.rateMultiplier = multiplier;
      if (this.feed) this.setInfo(k.siRateMultiplier, multiplier);
    }
    if (this.feed && this.paused !== wasPaused) {
      this.kit.tell(
        this.paused ? "SoundComponentPauseSource" : "SoundComponentStartSource",
        this.device,
        this.sourceID,
      );
    }
  }

  setVolume(left: number, right: number): void {
    if (left === this.volume.left && right === this.volume.right) return;
    this.volume = { left, right };
    if (this.feed) this.setInfo(k.siVolume, packVolume(this.volume));
  }

  setInterpolation(on: boolean): void {
    const quality = on ? k.kBestQuality : 0;
    if (this.feed && quality !== this.quality) this.setInfo(k.siQuality, quality);
    this.quality = quality;
  }

  close(): void {
    this.stop();
    this.dispose();
  }

  more(): boolean {
    const { feed } = this;
    const next = feed?.next();
    this.exhausted = feed;
    if (!next || this.feed !== feed) return false;
    this.describe(next);
    return true;
  }

  complete(): boolean {
    const { feed } = this;
    if (feed && feed === this.exhausted) {
      this.end();
      feed.done();
    }
    return false;
  }

  private end(): void {
    this.feed = undefined;
    this.endedAt = this.kit.guest.now;
  }

  private describe(samples: Samples): void {
    this.kit.describe(this.pb + SoundParamBlock.offsets.desc, samples);
  }

  /** A device is free not to know a selector. */
  private setInfo(selector: string, value: number): void {
    this.kit.call.SoundComponentSetInfo(this.device, this.sourceID, selector, value);
  }
}
