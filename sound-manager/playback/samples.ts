import { maceWith } from "../codecs/mace-formats.ts";
import { fixedCompression, notCompressed, rate22khz } from "../constants.ts";

export interface SampleFormat {
  /** `'raw '`, `'twos'` or a codec's code. */
  readonly format: string;
  readonly numChannels: number;
  readonly sampleSize: number;
  /** Unsigned 16.16. */
  readonly sampleRate: number;
}

/** A stretch of sound in guest memory. `sampleCount` is in frames as they are after decompression. */
export interface GuestSamples extends SampleFormat {
  readonly buffer: number;
  readonly sampleCount: number;
  /** The StateBlock in which a decompressor finds and leaves its state. */
  readonly stateVars?: number;
}

/** What the hardware takes. */
export const NATIVE_FORMAT: SampleFormat = { format: "raw ", numChannels: 1, sampleSize: 8, sampleRate: rate22khz };

export function isCompressed(format: string): boolean {
  return format !== "raw " && format !== "twos" && format !== "sowt";
}

/** The frames of uncompressed samples from `start` up to `end`. */
export function stretchOf(samples: GuestSamples, start: number, end: number): GuestSamples {
  const buffer = samples.buffer + (start * samples.numChannels * samples.sampleSize) / 8;
  return { ...samples, buffer, sampleCount: end - start };
}

/** 8-bit samples are offset binary, 16-bit ones two's complement. */
export function plainFormat(sampleSize: number): string {
  return sampleSize === 8 ? "raw " : "twos";
}

/** The format that a header means by its `compressionID`. Only `fixedCompression` looks at its format field. */
export function formatOf(compressionID: number, sampleSize: number, formatField: () => string): string {
  if (compressionID === notCompressed) return plainFormat(sampleSize);
  if (compressionID !== fixedCompression) return maceWith("compressionID", compressionID)?.format ?? "????";
  const format = formatField();
  return format === "NONE" ? plainFormat(sampleSize) : format;
}

/** Source frames per output frame, in 16.16. */
export function stepFor(sampleRate: number, multiplier: number, outputRate: number = rate22khz): number {
  return Math.round((sampleRate / outputRate) * multiplier);
}
