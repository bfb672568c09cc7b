// From the options of `record` to the settings of the input device.

import type { Mac } from "../../index.ts";
import {
  describeOSErr,
  deviceFormat,
  OSErr,
  type Settable,
  type Setting,
  siBestQuality,
  siBetterQuality,
  siGoodQuality,
} from "../../roms-free/host/entries/machine.ts";
import { InputError, type StoredFormat, toFixed } from "../../roms-free/host/entries/media.ts";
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
export function configure(mac: Mac, inRefNum: number, device: string, options: DeviceOptions): StoredFormat {
  const { input } = mac;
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
  if (sampleRate !== undefined) demand(`--sample-rate ${sampleRate}`, "srat", toFixed(sampleRate));
  if (playThrough !== undefined) demand("--play-through", "plth", playThrough);
  if (voxStart !== undefined) demand("--vox-start", "voxr", { on: 1, trigger: voxStart });
  if (voxStop !== undefined) {
    demand("--vox-stop", "voxs", { on: 1, trigger: voxStop, milliseconds: 1000 * VOX_STOP_SECONDS });
  }

  const format = deviceFormat(mac, inRefNum, device);
  if (quality !== undefined && quality !== "best" && !format.codec.compressed) {
    note(`${device} does not compress at --quality ${quality}; a driver decides what a quality means`);
  }
  return format;
}
