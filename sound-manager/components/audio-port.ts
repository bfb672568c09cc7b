import type { Values } from "../../emulator/media/record.ts";
import type { ComponentObject } from "../../rom-shims/components/typescript-component.ts";
import type { Guest } from "../../rom-shims/kernel/guest.ts";
import { OSErr, ToolboxError } from "../../rom-shims/kernel/os-errors.ts";
import type { Variable } from "../../rom-shims/kernel/parameters.ts";
import { kFullVolume } from "../constants.ts";
import type { OutputStream } from "../output/output-stream.ts";
import { LOUDEST } from "../output/registers.ts";
import { FULL_VOLUME, type StereoVolume } from "../playback/mixing.ts";
import * as k from "./constants.ts";
import type { AudioInfo } from "./records.ts";
import type { audioComponentCalls } from "./routines.ts";

type Side = keyof StereoVolume;

function levelOf({ left, right }: StereoVolume): number {
  return Math.min(LOUDEST, Math.round((Math.max(left, right) * LOUDEST) / kFullVolume));
}

/** The built-in output's volume and mute. The hardware has one volume of eight steps; the rest is done to the samples. */
export class AudioPort {
  readonly muted = { left: false, right: false };
  private chosen: StereoVolume = FULL_VOLUME;

  constructor(
    private readonly guest: Guest,
    private readonly stream: OutputStream,
  ) {}

  /** What was set here, unless `SetSoundVol` has changed the speaker volume since. */
  get volume(): StereoVolume {
    const level = this.guest.lowMemory.SdVolume;
    const volume = Math.round((level * kFullVolume) / LOUDEST);
    return level === levelOf(this.chosen) ? this.chosen : { left: volume, right: volume };
  }

  set volume(volume: StereoVolume) {
    this.chosen = volume;
    this.stream.setVolume(levelOf(volume));
  }

  /** Balance, mute and overdrive. */
  get softwareVolume(): StereoVolume {
    const volume = this.guest.lowMemory.SdVolume === levelOf(this.chosen) ? this.chosen : FULL_VOLUME;
    const inHardware = Math.min(Math.max(volume.left, volume.right, 1), kFullVolume);
    const of = (side: Side): number => (this.muted[side] ? 0 : Math.round((volume[side] * kFullVolume) / inHardware));
    return { left: of("left"), right: of("right") };
  }
}

/** The audio component of that port. */
export class AudioComponent implements ComponentObject<typeof audioComponentCalls> {
  constructor(
    private readonly port: AudioPort,
    private readonly stereo: boolean,
  ) {}

  AudioGetVolume(whichChannel: number, volume: Variable<number>): void {
    volume.value = Math.min(kFullVolume, Math.max(...this.sides(whichChannel).map((side) => this.port.volume[side])));
  }

  AudioSetVolume(whichChannel: number, volume: number): number {
    if (volume > kFullVolume) return OSErr.paramErr;
    const changed = Object.fromEntries(this.sides(whichChannel).map((side) => [side, volume]));
    this.port.volume = { ...this.port.volume, ...changed };
    return OSErr.noErr;
  }

  AudioGetMute(whichChannel: number, mute: Variable<number>): void {
    mute.value = Number(this.sides(whichChannel).every((side) => this.port.muted[side]));
  }

  AudioSetMute(whichChannel: number, mute: number): void {
    for (const side of this.sides(whichChannel)) this.port.muted[side] = mute !== 0;
  }

  AudioSetToDefaults(): void {
    this.AudioSetMute(k.audioAllChannels, 0);
    this.port.volume = FULL_VOLUME;
  }

  AudioGetInfo(info: Variable<unknown, Values<typeof AudioInfo>>): void {
    const capabilitiesFlags = k.audioDoesMono | (this.stereo ? k.audioDoesStereo | k.audioDoesIndependentChannels : 0);
    info.value = { capabilitiesFlags, reserved: 0, numVolumeSteps: LOUDEST + 1 };
  }

  private sides(whichChannel: number): Side[] {
    if (whichChannel === k.audioAllChannels) return ["left", "right"];
    if (whichChannel !== k.audioLeftChannel && whichChannel !== k.audioRightChannel)
      throw new ToolboxError(OSErr.paramErr);
    if (!this.stereo) throw new ToolboxError(OSErr.unImpErr);
    return [whichChannel === k.audioLeftChannel ? "left" : "right"];
  }
}
