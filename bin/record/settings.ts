// From the options of `record` to the settings of the input device.
import { InputError } from "../../emulator/errors.ts";
import { describeOSErr, OSErr } from "../../rom-shims/kernel/os-errors.ts";
import type { Mac } from "../../roms-free/host/mac.ts";
import { findCodec, RAW8 } from "../../sound-manager/codecs/codecs.ts";
import type { StoredFormat } from "../../sound-manager/files/sound.ts";
import { siBestQuality, siBetterQuality, siGoodQuality } from "../../sound-manager/input/constants.ts";
import { NOT_COMPRESSED } from "../../sound-manager/input/format.ts";
import type { Settable, Setting } from "../../sound-manager/input/selectors.ts";
import { note } from "../terminal.ts";

export const QUALITIES = { good: siGoodQuality, better: siBetterQuality, best: siBestQuality } as const;

/** Seconds below the level of `--vox-stop` that end a recording. */
export const VOX_STOP_SECONDS = 1;

export interface DeviceOptions {
  quality?: keyof typeof QUALITIES;
  channels?: number;
  bits?: number;
  sampleRate?: number;
  agc?: boolean;
  playThrough?: number;
  voxStart?: number;
  voxStop?: number;
}

/** Sets the device up, and returns what it will produce. */
export function configure(
  { input, system }: Mac,
  inRefNum: number,
  device: string,
  options: DeviceOptions,
): StoredFormat {
  const { quality, channels, bits, sampleRate, agc, playThrough, voxStart, voxStop } = options;
  const demand = <Code extends Settable>(option: string, selector: Code, value: Setting<Code>): void => {
    const result = input.setInfo(inRefNum, selector, value);
    if (result !== OSErr.noErr) throw new InputError(`${device} refused ${option}: ${describeOSErr(result)}`);
  };
  // What was not asked for is only offered, since a driver need not have it.
  input.setInfo(inRefNum, "lmet", 1);
  if (quality === undefined) input.setInfo(inRefNum, "qual", siBestQuality);
  else demand(`--quality ${quality}`, "qual", QUALITIES[quality]);
  if (agc) demand("--agc", "agc ", 1);
  else input.setInfo(inRefNum, "agc ", 0);
  if (channels !== undefined) demand(`--channels ${channels}`, "chan", channels);
  if (bits !== undefined) demand(`--bits ${bits}`, "ssiz", bits);
  if (sampleRate !== undefined) demand(`--sample-rate ${sampleRate}`, "srat", Math.round(sampleRate * 0x10000));
  if (playThrough !== undefined) demand("--play-through", "plth", playThrough);
  if (voxStart !== undefined) demand("--vox-start", "voxr", { on: 1, trigger: voxStart });
  if (voxStop !== undefined) {
    demand("--vox-stop", "voxs", { on: 1, trigger: voxStop, milliseconds: 1000 * VOX_STOP_SECONDS });
  }

  const driver = system.input.device(inRefNum);
  driver.dataRate(); // refuses a format that cannot be, such as no channels
  const { compressionType: type, ...format } = driver.format();
  if (quality !== undefined && quality !== "best" && type === NOT_COMPRESSED) {
    note(`${device} does not compress at --quality ${quality}; a driver decides what a quality means`);
  }
  const sampleSize = 8 * Math.ceil(format.sampleSize / 8);
  const offsetBinary = type === NOT_COMPRESSED && sampleSize === 8 && !driver.tryQuery("twos");
  const codec = offsetBinary ? RAW8 : findCodec(type === NOT_COMPRESSED ? "twos" : type, sampleSize);
  if (!codec) {
    throw new InputError(`${device} produces ${sampleSize}-bit ${JSON.stringify(type)}, for which there is no codec`);
  }
  return { codec, channels: format.numChannels, rate: format.sampleRate / 0x10000 };
}
