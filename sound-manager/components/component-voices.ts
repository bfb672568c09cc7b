import { check, OSErr, ToolboxError } from "../../rom-shims/kernel/os-errors.ts";
import { notCompressed } from "../constants.ts";
import { isCompressed } from "../playback/samples.ts";
import type { Packet, Voice, VoiceSupply } from "../playback/voice.ts";
import { type ComponentKit, compressionOf, OUR_MANUFACTURER } from "./component-kit.ts";
import { ComponentVoice } from "./component-voice.ts";
import * as k from "./constants.ts";
import { type Compression, CompressionInfo, SoundParamBlock } from "./records.ts";
import { SoundParamProc } from "./routines.ts";

/** The voices of Sound Manager 3.0: each is a source of an output device component. */
export class ComponentVoices implements VoiceSupply {
  private readonly devices = new Map<number, number>();
  private readonly compressions = new Map<string, Compression>();
  private readonly byParamBlock = new Map<number, ComponentVoice>();
  private readonly routines: { readonly moreRtn: number; readonly completionRtn: number };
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
    if (this.compressions.has(format)) return this.compressions.get(format);
    const instance = components.openDefault(k.kSoundDecompressor, format);
    if (instance === 0) return undefined;
    const info = compressionOf(this.kit.guest, instance, format);
    if (info) this.compressions.set(format, info);
    components.close(instance);
    return info;
  }
}
