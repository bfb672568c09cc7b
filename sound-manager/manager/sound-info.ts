// The calls that ask about an output device or a format, and pass the question on to a component.

import type { Values } from "../../emulator/media/record.ts";
import { OSErr } from "../../rom-shims/kernel/os-errors.ts";
import type { Variable } from "../../rom-shims/kernel/parameters.ts";
import type { Channel } from "../channels/channel.ts";
import { sndCommand } from "../commands.ts";
import type { ComponentVoices } from "../components/component-voices.ts";
import { siRateMultiplier, siVolume } from "../components/constants.ts";
import { CompressionInfo, type SoundComponentData } from "../components/records.ts";
import { formatRoutines, soundComponentCalls, soundInfoRoutines } from "../components/routines.ts";
import * as c from "../constants.ts";
import type { PlaybackContext } from "../playback/context.ts";
import { formatOf } from "../playback/samples.ts";
import { type SoundOnDisk, soundInFile, soundInHandle, unitOf } from "../playback/sound-on-disk.ts";
import { SampledSynthesizer } from "../synthesizers/sampled-synthesizer.ts";
import type { SoundManager } from "./sound-manager.ts";

/** A source forgets these with each sound, so it is the channel that keeps them. */
const CHANNEL_SETTINGS = new Map([
  [siVolume, { get: c.getVolumeCmd, set: c.volumeCmd }],
  [siRateMultiplier, { get: c.getRateMultiplierCmd, set: c.rateMultiplierCmd }],
]);

export function installFormatCalls(context: PlaybackContext, devices: ComponentVoices): void {
  /** As in a header, the frames of a compressed sound are its packets. */
  const describe = (
    { format, offset, length }: SoundOnDisk,
    sndInfo: Variable<unknown, Values<typeof SoundComponentData>>,
    numFrames: Variable<number>,
    dataOffset: Variable<number>,
  ): number => {
    const sampleCount = Math.floor(length / unitOf(context, format).bytes);
    const { numChannels, sampleSize, sampleRate } = format;
    sndInfo.value = {
      flags: 0,
      format: format.format,
      numChannels,
      sampleSize,
      sampleRate,
      sampleCount,
      buffer: 0,
      reserved: 0,
    };
    numFrames.value = sampleCount;
    dataOffset.value = offset;
    return OSErr.noErr;
  };

  context.guest.traps.installTable(formatRoutines, () => ({
    ParseAIFFHeader: (fRefNum, ...results) => describe(soundInFile(context, fRefNum), ...results),
    ParseSndHeader: (sndHandle, ...results) => describe(soundInHandle(context, sndHandle), ...results),
    GetCompressionInfo(compressionID, named, numChannels, sampleSize, cp): number {
      if (cp.address === 0 || numChannels < 1) return OSErr.paramErr;
      const format = formatOf(compressionID, sampleSize, () => named);
      const info = devices.compressionInfo(format, sampleSize);
      if (!info) return OSErr.siInvalidCompression;
      cp.value = { ...info, recordSize: CompressionInfo.size, bytesPerFrame: info.bytesPerPacket * numChannels };
      return OSErr.noErr;
    },
  }));
}

export function installInfoCalls({ context, channels }: SoundManager, devices: ComponentVoices): void {
  const { guest, clock } = context;
  const getInfo = guest.bind(soundComponentCalls.SoundComponentGetInfo);
  const setInfo = guest.bind(soundComponentCalls.SoundComponentSetInfo);

  const ofChannel = (way: "get" | "set", channel: Channel, selector: string, infoPtr: number): number => {
    const cmd = CHANNEL_SETTINGS.get(selector)?.[way];
    if (cmd !== undefined) {
      // Any built-in synthesizer has a volume, but only the sampled one has a rate.
      if (selector !== siVolume || !channels.builtIn.of(channel)) channels.sampled(channel);
      channel.immediately(sndCommand(cmd, 0, infoPtr | 0));
      return OSErr.noErr;
    }
    const synthesizer = channels.builtIn.of(channel);
    const source = synthesizer instanceof SampledSynthesizer ? devices.sourceOf(synthesizer.player.voice) : undefined;
    const [device, sourceID] = source ?? [devices.device(channel.device), 0];
    if (way === "get") return getInfo(device, sourceID, selector, infoPtr);
    return clock.atomically(() => setInfo(device, sourceID, selector, infoPtr));
  };
  const deviceOf = (component: number): number => (component === 0 ? devices.device() : devices.instanceOf(component));

  guest.traps.installAll(soundInfoRoutines, {
    SndGetInfo: (chan, selector, infoPtr) => ofChannel("get", channels.get(chan), selector, infoPtr),
    SndSetInfo: (chan, selector, infoPtr) => ofChannel("set", channels.get(chan), selector, infoPtr),
    GetSoundOutputInfo: (component, selector, infoPtr) => getInfo(deviceOf(component), 0, selector, infoPtr),
    SetSoundOutputInfo(component, selector, infoPtr): number {
      const device = deviceOf(component);
      return clock.atomically(() => setInfo(device, 0, selector, infoPtr));
    },
  });
}
