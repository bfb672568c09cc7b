import { TICKS_PER_SECOND } from "../../devices/time.ts";
import { osType } from "../../emulator/media/fields.ts";
import { ONE } from "../../emulator/media/fixed.ts";
import { check } from "../../rom-shims/kernel/os-errors.ts";
import { FULL_VOLUME, packVolume, type StereoVolume } from "../playback/mixing.ts";
import { type GuestSamples, isCompressed } from "../playback/samples.ts";
import type { Feed, Voice } from "../playback/voice.ts";
import { type ComponentKit, kContinue, kStateVars } from "./component-kit.ts";
import * as k from "./constants.ts";
import { SoundParamBlock } from "./records.ts";

/** How long somebody else's device may take to play what it has pulled. It has no way to say. */
const FOREIGN_LATENCY = TICKS_PER_SECOND / 5;

/** A channel's source on an output device, fed through the two routines of its parameter block. */
export class ComponentVoice implements Voice {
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
    this.setInfo(k.siCompressionType, osType.encode(format));
  }

  play(first: GuestSamples, feed: Feed, continuing: boolean): void {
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
      const call = this.paused ? "SoundComponentPauseSource" : "SoundComponentStartSource";
      this.kit.tell(call, this.device, this.sourceID);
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

  /** The block's `moreRtn`. */
  more(): boolean {
    const { feed } = this;
    const next = feed?.next();
    this.exhausted = feed;
    if (!next || this.feed !== feed) return false;
    this.describe(next);
    return true;
  }

  /** The block's `completionRtn`. */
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

  private describe(samples: GuestSamples): void {
    this.kit.describe(this.pb + SoundParamBlock.offsets.desc, samples);
  }

  /** A device is free not to know a selector. */
  private setInfo(selector: string, value: number): void {
    this.kit.call.SoundComponentSetInfo(this.device, this.sourceID, selector, value);
  }
}
