import type { View } from "../../emulator/media/record.ts";
import { OSErr } from "../../rom-shims/kernel/os-errors.ts";
import type { Variable } from "../../rom-shims/kernel/parameters.ts";
import { type GuestSamples, NATIVE_FORMAT } from "../playback/samples.ts";
import type { ComponentKit, SoundComponent } from "./component-kit.ts";
import { SoundParamBlock } from "./records.ts";
import { SoundParamProc } from "./routines.ts";

const PLAYING = 1;

/** The start of every chain: it hands out what a parameter block describes, and calls the block's routines for more. */
export class SourceComponent implements SoundComponent {
  private pb: View<typeof SoundParamBlock> | undefined;
  private handedOut = false;
  private latest: GuestSamples = { ...NATIVE_FORMAT, buffer: 0, sampleCount: 0 };

  constructor(
    private readonly kit: ComponentKit,
    private readonly data: number,
  ) {}

  SoundComponentSetSource(): void {}

  SoundComponentGetSource(_sourceID: number, source: Variable<number>): void {
    source.value = 0;
  }

  SoundComponentGetSourceData(sourceData: Variable<number>): void {
    if (this.handedOut) this.askForMore();
    this.handedOut = true;
    this.latest = this.pb ? this.kit.samplesAt(this.pb.desc.address) : { ...this.latest, sampleCount: 0 };
    sourceData.value = this.kit.describe(this.data, this.latest);
  }

  SoundComponentPlaySourceBuffer(_sourceID: number, pb: View<typeof SoundParamBlock>): void {
    this.pb = pb;
    this.handedOut = false;
    this.latest = this.kit.samplesAt(pb.desc.address);
    pb.result = PLAYING;
  }

  SoundComponentStopSource(): void {
    if (this.pb) this.pb.result = OSErr.noErr;
    this.pb = undefined;
  }

  /** A source is only ever asked; it is the mixer that stops and starts asking. */
  SoundComponentStartSource(): void {}

  SoundComponentPauseSource(): void {}

  SoundComponentGetInfo(_sourceID: number, selector: string, infoPtr: number): number {
    return this.kit.answerFormat(selector, infoPtr, this.latest) ? OSErr.noErr : OSErr.siUnknownInfoType;
  }

  SoundComponentSetInfo(): number {
    return OSErr.siUnknownInfoType;
  }

  private askForMore(): void {
    const { guest } = this.kit;
    const { pb } = this;
    if (!pb) return;
    const block = { value: pb.address };
    if (pb.moreRtn !== 0 && guest.call(SoundParamProc, pb.moreRtn, block)) {
      this.pb = SoundParamBlock.at(guest.bus, block.value);
      return;
    }
    this.SoundComponentStopSource();
    if (pb.completionRtn !== 0) guest.call(SoundParamProc, pb.completionRtn, { value: pb.address });
  }
}
