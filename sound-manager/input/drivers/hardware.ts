import { ONE } from "../../../emulator/media/fixed.ts";
import type { Waiting } from "../../../rom-shims/kernel/waiting.ts";
import { NOT_COMPRESSED } from "../format.ts";

/** Everything that selectors can set, and that a driver therefore remembers. */
export interface InputSettings {
  numChannels: number;
  /** Bit 0 is the left channel. */
  activeChannels: number;
  /** Unsigned Fixed. */
  sampleRate: number;
  sampleSize: number;
  compressionType: string;
  twosComplement: boolean;
  continuous: boolean;
  paused: boolean;
  metering: boolean;
  agc: boolean;
  /** A volume from 1 to 7, or 0 for off. */
  playThrough: number;
  /** Counted from 1. */
  source: number;
  /** Fixed. */
  gain: { left: number; right: number };
  voxRecord: { on: number; trigger: number };
  voxStop: { on: number; trigger: number; milliseconds: number };
  interruptRoutine: number;
}

/** What a device can do. Selectors for what it lacks are refused. */
export interface InputCapabilities {
  /** As the Device Manager knows it. */
  readonly driverName: string;
  /** As the user knows it. */
  readonly deviceName: string;
  /** 32 rows of 32 pixels. */
  readonly icon: readonly number[];
  /** The first is the default. */
  readonly sampleRates: readonly number[];
  readonly sampleSizes: readonly number[];
  readonly channels: number;
  readonly sources: readonly string[];
  readonly agc: boolean;
  readonly gain: boolean;
  readonly playThrough: boolean;
  /** The answer to 'dcon'. */
  readonly connected: number;
}

/** No device hands over more than this at one interrupt. */
export const MAX_BLOCK_SIZE = 1024;

/** The half of a driver that knows the chips. It reaches them only over the bus. */
export interface InputHardware {
  readonly capabilities: InputCapabilities;
  /** Bytes in one block of samples: the driver's internal buffer. */
  blockSize(settings: InputSettings): number;
  /** Gets hold of hardware that is shared, or throws `siDeviceBusyErr`. */
  claim?(): Waiting;
  /** Starts the converter. `onBlock` is called at interrupt time for each block, and must `take` it. */
  start(settings: InputSettings, onBlock: () => void): void;
  /** Reads a block out of the FIFO, as offset binary bytes or two's complement words. */
  take(settings: InputSettings, into: Uint8Array): void;
  stop(settings: InputSettings): void;
  /** Follows a change of gain, source or play-through, whether or not the converter runs. */
  adjust(settings: InputSettings): void;
}

export function defaultSettings({ sampleRates, channels, agc }: InputCapabilities): InputSettings {
  return {
    numChannels: 1,
    activeChannels: (1 << channels) - 1,
    sampleRate: sampleRates[0],
    sampleSize: 8,
    compressionType: NOT_COMPRESSED,
    twosComplement: false,
    continuous: false,
    paused: false,
    metering: false,
    agc,
    playThrough: 0,
    source: 1,
    gain: { left: ONE, right: ONE },
    voxRecord: { on: 0, trigger: 0 },
    voxStop: { on: 0, trigger: 0, milliseconds: 0 },
    interruptRoutine: 0,
  };
}
