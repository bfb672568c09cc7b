// How the TypeScript drivers answer Control requests.

import { ONE, toFixed } from "../../../emulator/media/fixed.ts";
import { OSErr, ToolboxError } from "../../../rom-shims/kernel/os-errors.ts";
import type { Toolbox } from "../../../rom-shims/toolbox.ts";
import { LOUDEST } from "../../output/registers.ts";
import { NOT_COMPRESSED } from "../format.ts";
import type { Settable, Setting } from "../selectors.ts";
import { COMPRESSIONS } from "./compressions.ts";
import { CompressorChain, registeredCompressors } from "./compressor.ts";
import { defaultSettings, type InputHardware, type InputSettings } from "./hardware.ts";
import { FULL_LEVEL } from "./levels.ts";
import type { Recorder } from "./recorder.ts";

/** A selector without an entry is refused. */
export type Setters = { readonly [Code in Settable]?: (value: Setting<Code>) => void };

const [LEAST_GAIN, MOST_GAIN] = [toFixed(0.5), toFixed(1.5)];

function demand(condition: boolean, error: number): asserts condition {
  if (!condition) throw new ToolboxError(error);
}

function within(value: number, least: number, most: number): number {
  demand(value >= least && value <= most, OSErr.paramErr);
  return value;
}

export function settersOf(toolbox: Toolbox, hardware: InputHardware, recorder: Recorder): Setters {
  const { capabilities } = hardware;
  const { settings } = recorder;

  /** For what shapes the stream of bytes, and so cannot change within a Read, or keep what the ring holds. */
  const reformat = (changes: Partial<InputSettings>): void => {
    if (Object.entries(changes).every(([name, value]) => settings[name as keyof InputSettings] === value)) return;
    demand(!recorder.reading, OSErr.siDeviceBusyErr);
    const { compressionType: type = settings.compressionType } = changes;
    const retyped = type !== settings.compressionType;
    const hasComponent = retyped && registeredCompressors(toolbox).includes(type);
    demand(!retyped || hasComponent || COMPRESSIONS.some((known) => known.type === type), OSErr.siInvalidCompression);
    const chain = hasComponent ? new CompressorChain(toolbox, type) : undefined;
    recorder.stop();
    if (retyped) recorder.useCompressor(chain);
    Object.assign(settings, changes);
  };
  const adjust = (changes: Partial<InputSettings>): void => hardware.adjust(Object.assign(settings, changes));
  const change = (changes: Partial<InputSettings>): void => void Object.assign(settings, changes);
  const setGain = (left: number, right: number): void =>
    adjust({ gain: { left: within(left, LEAST_GAIN, MOST_GAIN), right: within(right, LEAST_GAIN, MOST_GAIN) } });

  return {
    chac: (bitmap) => reformat({ activeChannels: within(bitmap, 1, (1 << capabilities.channels) - 1) }),
    chan: (count) => reformat({ numChannels: within(count, 1, capabilities.channels) }),
    clos: () => recorder.reset(),
    comp(compressionType: string): void {
      // Only 8-bit samples are compressed.
      reformat({ compressionType, sampleSize: compressionType === NOT_COMPRESSED ? settings.sampleSize : 8 });
    },
    cont(on: number): void {
      settings.continuous = on !== 0;
      if (!settings.continuous && !recorder.reading) recorder.stop();
    },
    init: () => recorder.reset(),
    lmet: (on) => change({ metering: on !== 0 }),
    paus: (on) => change({ paused: on !== 0 }),
    qual(wanted: string): void {
      const compression = COMPRESSIONS.find(({ quality }) => quality === wanted);
      demand(compression !== undefined, OSErr.siUnknownQuality);
      const { numChannels, sampleRate, sampleSize } = defaultSettings(capabilities);
      reformat({ numChannels, sampleRate, sampleSize, compressionType: compression.type });
    },
    srat(wanted: number): void {
      // Programs spell 22254.545 Hz in several ways.
      const sampleRate = capabilities.sampleRates.find((rate) => Math.abs(rate - wanted) < ONE);
      demand(sampleRate !== undefined, OSErr.siInvalidSampleRate);
      reformat({ sampleRate });
    },
    ssiz(sampleSize: number): void {
      const fits = sampleSize === 8 || settings.compressionType === NOT_COMPRESSED;
      demand(fits && capabilities.sampleSizes.includes(sampleSize), OSErr.siInvalidSampleSize);
      reformat({ sampleSize });
    },
    twos: (on) => reformat({ twosComplement: on !== 0 }),
    user: (interruptRoutine) => change({ interruptRoutine }),
    voxr: ({ on, trigger }) => change({ voxRecord: { on: Number(on !== 0), trigger: within(trigger, 0, FULL_LEVEL) } }),
    voxs: ({ on, trigger, milliseconds }) =>
      change({ voxStop: { on: Number(on !== 0), trigger: within(trigger, 0, FULL_LEVEL), milliseconds } }),
    ...(capabilities.agc && { "agc ": (on) => adjust({ agc: on !== 0 }) }),
    ...(capabilities.playThrough && { plth: (volume) => adjust({ playThrough: within(volume, 0, LOUDEST) }) }),
    ...(capabilities.gain && { gain: (gain) => setGain(gain, gain), sgai: ({ left, right }) => setGain(left, right) }),
    ...(capabilities.sources.length > 1 && {
      sour: (source) => adjust({ source: within(source, 1, capabilities.sources.length) }),
    }),
  };
}
