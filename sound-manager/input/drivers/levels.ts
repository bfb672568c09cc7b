// Level metering, and the voice-activated start and stop that depend on it.

import { ONE } from "../../../emulator/media/fixed.ts";
import { SILENCE } from "../../output/registers.ts";
import type { InputSettings } from "./hardware.ts";

export const FULL_LEVEL = 255;

/** The peak of each channel in a block, from 0 for silence to `FULL_LEVEL`. */
export function peakLevels(block: Uint8Array, { numChannels, sampleSize }: InputSettings): number[] {
  const width = sampleSize / 8;
  return Array.from({ length: numChannels }, (_, channel) => {
    let peak = 0;
    for (let at = channel * width; at < block.length; at += numChannels * width) {
      const sample = width === 1 ? (block[at] - SILENCE) << 8 : ((block[at] << 24) >> 16) | block[at + 1];
      peak = Math.max(peak, Math.abs(sample));
    }
    return Math.min(peak >> 7, FULL_LEVEL);
  });
}

/** Decides, block by block, when a recording starts and stops. */
export class Vox {
  private started = false;
  private quietMilliseconds = 0;

  constructor(private readonly settings: InputSettings) {}

  judge(peak: number, bytes: number): "wait" | "keep" | "stop" {
    const { voxRecord, voxStop, numChannels, sampleSize, sampleRate } = this.settings;
    this.started ||= !voxRecord.on || peak >= voxRecord.trigger;
    if (!this.started) return "wait";
    const frames = bytes / numChannels / (sampleSize / 8);
    const quiet = voxStop.on !== 0 && peak <= voxStop.trigger;
    if (quiet && this.quietMilliseconds >= voxStop.milliseconds) return "stop";
    this.quietMilliseconds = quiet ? this.quietMilliseconds + (1000 * frames * ONE) / sampleRate : 0;
    return "keep";
  }
}
