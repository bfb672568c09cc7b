import { codecFor } from "../codecs/codecs.ts";
import { MACE_COMPRESSORS } from "../codecs/mace-compressor.ts";
import type { OutputStream } from "../output/output-stream.ts";
import type { Profile } from "../profile.ts";
import { AscOutput } from "./asc-output.ts";
import { AudioComponent, AudioPort } from "./audio-port.ts";
import { type ComponentKit, OUR_MANUFACTURER, type SoundComponent } from "./component-kit.ts";
import { CompressorComponent } from "./compressor.ts";
import * as k from "./constants.ts";
import { MIXER_STORAGE, Mixer } from "./mixer.ts";
import { SoundComponentData } from "./records.ts";
import { audioComponentCalls, soundComponentCalls } from "./routines.ts";
import { SourceComponent } from "./sound-source.ts";
import { Decompressor, FormatConverter, RateConverter, UTILITY_STORAGE } from "./utilities.ts";
import { installUtilityRoutines } from "./utility-routines.ts";

const componentManufacturer = OUR_MANUFACTURER;
const version = 0x00010000;

const STEREO = k.kStereoIn | k.kStereoOut;
const EIGHT_BIT = k.k8BitRawIn | k.k8BitRawOut | STEREO;
const SIXTEEN_BIT = k.k16BitIn | k.k16BitOut | STEREO;
const ANY_SIZE = EIGHT_BIT | SIXTEEN_BIT | k.k8BitTwosIn | k.k8BitTwosOut;

/** Registers the built-in sound components, and installs the routines that components call. */
export function installSoundComponents(kit: ComponentKit, profile: Profile, stream: OutputStream): void {
  const { components, guest } = kit;
  const port = new AudioPort(guest, stream);
  const stereo = guest.model.channels === 2;
  const add = (
    name: string,
    [componentType, componentSubType]: [string, string],
    componentFlags: number,
    storageSize: number,
    open: (storage: number) => SoundComponent,
  ): void => {
    const description = { componentType, componentSubType, componentManufacturer, componentFlags };
    components.install({
      description,
      name,
      version,
      calls: soundComponentCalls,
      storageSize,
      open: (_, storage) => open(storage),
    });
  };

  const sift = k.kSoundComponentType;
  add(
    "Sound Source",
    [sift, k.kSndSourceSubType],
    ANY_SIZE,
    SoundComponentData.size,
    (data) => new SourceComponent(kit, data),
  );
  add(
    "Format Converter",
    [sift, k.kConverterSubType],
    ANY_SIZE,
    UTILITY_STORAGE,
    (data) => new FormatConverter(kit, data),
  );
  for (const [bits, flags, rate, mixer] of [
    [8, EIGHT_BIT, k.kRate8SubType, k.kMixer8SubType],
    [16, SIXTEEN_BIT, k.kRate16SubType, k.kMixer16SubType],
  ] as const) {
    add(
      `${bits}-bit Rate Converter`,
      [sift, rate],
      flags | k.kRateConvert,
      UTILITY_STORAGE,
      (data) => new RateConverter(kit, data),
    );
    add(
      `${bits}-bit Mixer`,
      [k.kMixerType, mixer],
      flags | k.kCreateSoundSource,
      MIXER_STORAGE,
      (data) => new Mixer(kit, data),
    );
  }
  for (const codec of profile.codecs.map((format) => codecFor(format))) {
    const flags = STEREO | (codec.sampleSize === 8 ? k.k8BitRawOut : k.k16BitOut);
    const open = (data: number): SoundComponent => new Decompressor(kit, data, codec);
    add(`${codec.format} Decompressor`, [k.kSoundDecompressor, codec.format], flags, UTILITY_STORAGE, open);
  }
  for (const codec of MACE_COMPRESSORS) {
    const open = (data: number): SoundComponent => new CompressorComponent(kit, data, codec);
    add(`${codec.format} Compressor`, [k.kSoundCompressor, codec.format], ANY_SIZE, UTILITY_STORAGE, open);
  }
  const outputFlags = k.k8BitRawIn | k.k8BitRawOut | (stereo ? STEREO : 0);
  add("Built-in", [k.kSoundHardwareType, k.kASCSubType], outputFlags, 0, () => new AscOutput(kit, stream, port));
  components.install({
    description: { componentType: k.kAudioComponentType, componentSubType: k.kASCSubType, componentManufacturer },
    name: "Built-in Port",
    version,
    calls: audioComponentCalls,
    open: () => new AudioComponent(port, stereo),
  });
  installUtilityRoutines(kit);
}
