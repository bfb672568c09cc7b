import type { View } from "../../emulator/media/record.ts";
import type { ComponentReply } from "../../rom-shims/components/typescript-component.ts";
import { costs } from "../../rom-shims/kernel/costs.ts";
import { newState } from "../codecs/codec.ts";
import type { Compressor } from "../codecs/mace-compressor.ts";
import { BLOCK_FRAMES } from "../playback/sample-cursor.ts";
import { type ComponentKit, kContinue } from "./component-kit.ts";
import { SoundComponentData, type SoundParamBlock } from "./records.ts";
import { UtilityComponent } from "./utilities.ts";

/** A compression component. Frames that do not fill a packet wait for those that follow. */
export class CompressorComponent extends UtilityComponent {
  private readonly state: Int16Array;
  private readonly waiting: Int16Array;
  private readonly packets = new Uint8Array(BLOCK_FRAMES);
  private count = 0;

  constructor(
    kit: ComponentKit,
    data: number,
    private readonly codec: Compressor,
  ) {
    super(kit, data);
    this.state = newState(codec, 2);
    this.waiting = new Int16Array(2 * (BLOCK_FRAMES + codec.framesPerPacket));
  }

  override SoundComponentGetInfo(_sourceID: number, selector: string, infoPtr: number): ComponentReply {
    return this.describeCodec(this.codec, selector, infoPtr);
  }

  override SoundComponentPlaySourceBuffer(
    sourceID: number,
    pb: View<typeof SoundParamBlock>,
    actions: number,
  ): ComponentReply {
    if (!(actions & kContinue)) {
      this.state.fill(0);
      this.count = 0;
    }
    return super.SoundComponentPlaySourceBuffer(sourceID, pb, actions);
  }

  protected process(): number | undefined {
    const { kit, input, codec, waiting } = this;
    const { channels } = input;
    input.at = input.fill(BLOCK_FRAMES);
    waiting.set(input.block.subarray(0, input.at * channels), this.count);
    this.count += input.at * channels;
    const whole = this.count - (this.count % (codec.framesPerPacket * channels));
    if (whole === 0) return undefined;

    const size = codec.encode(waiting.subarray(0, whole), channels, this.state, this.packets);
    waiting.copyWithin(0, whole, this.count);
    this.count -= whole;
    const buffer = this.data + SoundComponentData.size;
    kit.guest.writeBlock(buffer, this.packets.subarray(0, size), costs.compressMaceSample, whole);
    const { format, sampleSize } = codec;
    return kit.describe(this.data, { ...input.samples, format, sampleSize, buffer, sampleCount: whole / channels });
  }
}
