import { concat } from "../../../emulator/media/bytes.ts";
import { componentRoutines } from "../../../rom-shims/components/routines.ts";
import { costs } from "../../../rom-shims/kernel/costs.ts";
import { check, OSErr, ToolboxError } from "../../../rom-shims/kernel/os-errors.ts";
import type { Toolbox } from "../../../rom-shims/toolbox.ts";
import { compressionOf } from "../../components/component-kit.ts";
import { kSndSourceSubType, kSoundComponentType, kSoundCompressor } from "../../components/constants.ts";
import { type Compression, SoundComponentData, SoundParamBlock } from "../../components/records.ts";
import { SoundParamProc, soundComponentCalls } from "../../components/routines.ts";
import { plainFormat } from "../../playback/samples.ts";
import { type InputSettings, MAX_BLOCK_SIZE } from "./hardware.ts";

const { FindNextComponent, GetComponentInfo, OpenDefaultComponent, CloseComponent } = componentRoutines;
const {
  SoundComponentSetSource,
  SoundComponentSetOutput,
  SoundComponentPlaySourceBuffer,
  SoundComponentGetSourceData,
} = soundComponentCalls;

/** The formats that have a compression component. */
export function registeredCompressors({ guest }: Toolbox): string[] {
  const formats = new Set<string>();
  const next = (after: number): number => guest.bind(FindNextComponent)(after, { componentType: kSoundCompressor });
  for (let id = next(0); id !== 0; id = next(id)) formats.add(guest.bind(GetComponentInfo)(id).componentSubType);
  return [...formats];
}

/** A compression component with a source of its own, through which a driver's blocks pass. */
export class CompressorChain {
  readonly info: Compression;
  private readonly instances: number[] = [];
  /** A parameter block, and the samples behind it. */
  private block = 0;
  /** Frames that the compressor has yet to take. */
  private offered = 0;

  /** Opens the components, and so is not for interrupt time. */
  constructor(
    private readonly toolbox: Toolbox,
    readonly format: string,
  ) {
    const { guest, heap } = toolbox;
    const open = guest.bind(OpenDefaultComponent);
    this.instances.push(open(kSoundCompressor, format), open(kSoundComponentType, kSndSourceSubType));
    try {
      const info = this.instances.includes(0) ? undefined : compressionOf(guest, this.instances[0], format);
      if (!info) throw new ToolboxError(OSErr.siInvalidCompression);
      this.info = info;
      this.block = heap.newPtr(SoundParamBlock.size + MAX_BLOCK_SIZE + 4 * info.samplesPerPacket, {
        system: true,
        clear: true,
      });
    } catch (error) {
      this.close();
      throw error;
    }
  }

  close(): void {
    for (const instance of this.instances.splice(0))
      if (instance !== 0) this.toolbox.guest.bind(CloseComponent)(instance);
    if (this.block !== 0) this.toolbox.heap.disposePtr(this.block);
  }

  /** Starts a sound. The function that it returns compresses whole packets of samples. */
  start({ numChannels, sampleSize, sampleRate }: InputSettings): (raw: Uint8Array) => Uint8Array {
    const { guest } = this.toolbox;
    const [compressor, source] = this.instances;
    const { samplesPerPacket, bytesPerPacket } = this.info;
    const buffer = this.block + SoundParamBlock.size;
    const desc = { format: plainFormat(sampleSize), numChannels, sampleSize, sampleRate, buffer, sampleCount: 0 };
    const moreRtn = guest.addressOf(SoundParamProc, this.more);
    let started = false;

    return (raw) => {
      const frames = (8 * raw.length) / sampleSize / numChannels;
      if (frames === 0) return raw;
      guest.writeBlock(buffer, raw, costs.copyByte, 0);
      this.offered = started ? frames : 0;
      if (!started) {
        started = true;
        SoundParamBlock.write(guest.bus, this.block, {
          recordSize: SoundParamBlock.size,
          desc: { ...desc, sampleCount: frames },
          moreRtn,
        });
        check(guest.bind(SoundComponentSetSource)(compressor, source, source));
        guest.bind(SoundComponentSetOutput).exact(compressor, { ...desc, format: this.format }, { value: 0 });
        check(guest.bind(SoundComponentPlaySourceBuffer)(compressor, source, this.block, 0));
      }
      const parts: Uint8Array[] = [];
      for (let made = 0; made < frames; ) {
        const data = SoundComponentData.copy(guest.bus, guest.bind(SoundComponentGetSourceData)(compressor));
        const packets = Math.floor(Math.min(data.sampleCount, 2 * frames) / samplesPerPacket);
        if (packets <= 0) break;
        parts.push(guest.readBlock(data.buffer, packets * bytesPerPacket * numChannels, costs.copyByte, 0).slice());
        made += data.sampleCount;
      }
      return concat(parts);
    };
  }

  /** The source must not end, so between blocks it has no samples. */
  private readonly more = (): boolean => {
    SoundParamBlock.at(this.toolbox.guest.bus, this.block).desc.sampleCount = this.offered;
    this.offered = 0;
    return true;
  };
}
