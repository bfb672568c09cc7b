import type { Guest } from "../rom-shims/kernel/guest.ts";
import { OSErr } from "../rom-shims/kernel/os-errors.ts";
import type { Toolbox } from "../rom-shims/toolbox.ts";
import { SoundClock, TICKS_PER_HALF_MILLISECOND } from "./channels/sound-clock.ts";
import { findCodec } from "./codecs/codecs.ts";
import type { OutputStream } from "./output/output-stream.ts";
import { WaveTableChip } from "./output/wave-table-chip.ts";
import { isCompressed, type SampleFormat } from "./playback/samples.ts";
import type { VoiceSupply } from "./playback/voice.ts";
import type { Profile } from "./profiles.ts";

/** What channels and synthesizers share. */
export class SoundContext {
  readonly guest: Guest;
  readonly clock: SoundClock;
  readonly waveTableChip: WaveTableChip;
  /** Told when a double buffer was not ready in time. The chip cannot know: it is fed silence. */
  onStarved: () => void = () => {};

  constructor(
    readonly toolbox: Toolbox,
    readonly profile: Profile,
    readonly stream: OutputStream,
    readonly voices: VoiceSupply,
  ) {
    this.guest = toolbox.guest;
    this.clock = new SoundClock(this.guest, stream);
    this.waveTableChip = new WaveTableChip(this.guest);
  }

  /** A command's duration is an unsigned word of half-milliseconds; versions that read it signed wait not at all. */
  ticksOf(duration: number): number {
    const unsigned = duration & 0xffff;
    return unsigned > this.profile.longestDuration ? 0 : unsigned * TICKS_PER_HALF_MILLISECOND;
  }

  /** The error that this version gives for a sound in this format, or noErr if it plays it. */
  refusal({ format, numChannels, sampleSize, sampleRate }: SampleFormat): number {
    const { profile } = this;
    const compressed = isCompressed(format);
    const mostChannels = (compressed ? profile.compressedStereo : profile.stereo) ? 2 : 1;
    if (sampleRate === 0 || numChannels < 1 || numChannels > mostChannels) return OSErr.badFormat;
    if (compressed) {
      if (this.voices.packetOf(format)) return OSErr.noErr;
      return profile.components ? OSErr.siInvalidCompression : OSErr.badFormat;
    }
    const playable = sampleSize === 8 || (sampleSize === 16 && profile.sixteenBit);
    return playable && findCodec(format, sampleSize) ? OSErr.noErr : OSErr.badFormat;
  }
}
