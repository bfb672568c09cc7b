import { type Field, i16, osType, u32 } from "../../emulator/media/fields.ts";
import type { ComponentManager } from "../../rom-shims/components/component-manager.ts";
import type { ComponentObject } from "../../rom-shims/components/typescript-component.ts";
import type { Cost } from "../../rom-shims/kernel/costs.ts";
import type { Guest } from "../../rom-shims/kernel/guest.ts";
import { check, OSErr, ToolboxError } from "../../rom-shims/kernel/os-errors.ts";
import type { Routines } from "../../rom-shims/kernel/signature.ts";
import type { Toolbox } from "../../rom-shims/toolbox.ts";
import { codecFor } from "../codecs/codecs.ts";
import type { GuestSamples, SampleFormat } from "../playback/samples.ts";
import { siCompressionFactor, siCompressionType, siNumberChannels, siSampleRate, siSampleSize } from "./constants.ts";
import { type Compression, CompressionInfo, SoundComponentData, SoundInfoList } from "./records.ts";
import { soundComponentCalls } from "./routines.ts";

export type SoundComponent = ComponentObject<typeof soundComponentCalls>;
type SourceCall = "SoundComponentStartSource" | "SoundComponentStopSource" | "SoundComponentPauseSource";

/** The `componentManufacturer` of the built-in components. */
export const OUR_MANUFACTURER = "msnd";

/** An action of our own: the sound goes on from the one before, so a decompressor keeps its state. */
export const kContinue = 1 << 30;
/** Another: the parameter block's `refCon` is the sound header's `stateVars`. */
export const kStateVars = 1 << 29;

const NO_STATE = new Int16Array(0);

/** What a compressor or decompressor says about its format. */
export function compressionOf(guest: Guest, instance: number, format: string): Compression | undefined {
  return guest.withLocal(CompressionInfo.size, (address) => {
    CompressionInfo.write(guest.bus, address, { recordSize: CompressionInfo.size, format });
    const result = guest.bind(soundComponentCalls.SoundComponentGetInfo)(instance, 0, siCompressionFactor, address);
    const info = CompressionInfo.copy(guest.bus, address);
    return result === OSErr.noErr && info.samplesPerPacket > 0 && info.bytesPerPacket > 0 ? info : undefined;
  });
}

/** What the built-in sound components work with. They reach each other only through the Component Manager. */
export class ComponentKit {
  readonly guest: Guest;
  readonly call: Routines<typeof soundComponentCalls>;
  private readonly encoded = new Uint8Array(4 * 4096);

  constructor(
    readonly toolbox: Toolbox,
    readonly components: ComponentManager,
  ) {
    this.guest = toolbox.guest;
    this.call = this.guest.bindAll(soundComponentCalls);
  }

  /** Opens the newest component of a kind, so that a user's own takes the place of ours. */
  open(type: string, subType: string | undefined, failure: number = OSErr.notEnoughHardwareErr): number {
    const instance = this.components.openDefault(type, subType);
    if (instance === 0) throw new ToolboxError(failure);
    return instance;
  }

  /** Asks a component for its next data, and returns the address of the record. */
  pull(instance: number): number {
    const data = { value: 0 };
    const result = this.call.SoundComponentGetSourceData.exact(instance, data);
    if (result === OSErr.noErr && data.value !== 0) return data.value;
    const answer =
      result === OSErr.noErr ? "NIL" : soundComponentCalls.SoundComponentGetSourceData.result.format(result);
    throw this.guest.crash(
      `the component ${JSON.stringify(this.components.nameOf(instance))} answered GetSourceData with ${answer}`,
    );
  }

  samplesAt(data: number): GuestSamples {
    return SoundComponentData.copy(this.guest.bus, data);
  }

  /** Only the mixer has to take this call, so a refusal is no error. */
  request(instance: number, wanted: Partial<GuestSamples> & { flags?: number }): void {
    this.call.SoundComponentSetOutput.exact(instance, wanted, { value: 0 });
  }

  tell(call: SourceCall, instance: number, sourceID: number): void {
    this.guest.withLocal(4, (list) => {
      this.guest.bus.write32(list, sourceID);
      check(this.call[call](instance, 1, list), call);
    });
  }

  describe(data: number, samples: GuestSamples): number {
    const { format, numChannels, sampleSize, sampleRate, sampleCount, buffer } = samples;
    const values = { flags: 0, format, numChannels, sampleSize, sampleRate, sampleCount, buffer, reserved: 0 };
    SoundComponentData.write(this.guest.bus, data, values);
    return data;
  }

  /** Stores frames behind the data record at `data`, at `cost` a sample, describes them in it, and returns its address. */
  deliver(data: number, as: SampleFormat, frames: Int16Array, sampleCount: number, cost: Cost, count?: number): number {
    const buffer = data + SoundComponentData.size;
    const samples = frames.subarray(0, sampleCount * as.numChannels);
    const size = codecFor(as.format, as.sampleSize).encode(samples, as.numChannels, NO_STATE, this.encoded);
    this.guest.writeBlock(buffer, this.encoded.subarray(0, size), cost, count ?? samples.length);
    return this.describe(data, { ...as, sampleCount, buffer });
  }

  /** Answers the selectors that ask for a stream's present format. Returns false for any other. */
  answerFormat(selector: string, infoPtr: number, format: SampleFormat): boolean {
    const { bus } = this.guest;
    if (selector === siNumberChannels) i16.write(bus, infoPtr, format.numChannels);
    else if (selector === siSampleSize) i16.write(bus, infoPtr, format.sampleSize);
    else if (selector === siSampleRate) u32.write(bus, infoPtr, format.sampleRate);
    else if (selector === siCompressionType) osType.write(bus, infoPtr, format.format);
    else return false;
    return true;
  }

  /** Fills in a SoundInfoList with a new handle, which the caller disposes of. */
  answerList<T>(infoPtr: number, type: Field<T>, items: readonly T[]): void {
    const { heap } = this.toolbox;
    const handle = heap.newHandle(type.size * items.length);
    for (const [index, item] of items.entries())
      type.write(this.guest.bus, heap.deref(handle) + index * type.size, item);
    SoundInfoList.write(this.guest.bus, infoPtr, { count: items.length, handle });
  }
}
