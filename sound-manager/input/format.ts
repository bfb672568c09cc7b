import { fromFixed } from "../../emulator/media/fixed.ts";

/** What a device produces at its present settings. */
export interface RecordingFormat {
  readonly numChannels: number;
  /** Unsigned Fixed. */
  readonly sampleRate: number;
  readonly sampleSize: number;
  readonly compressionType: string;
}

export const NOT_COMPRESSED = "NONE";

/** Converts between bytes, sample frames and time from nothing but what every driver must tell. */
export class DataRate {
  private readonly hertz: number;
  private readonly bytesPerFrame: number;
  /** The fewest bytes that hold the same time of every channel. */
  readonly stride: number;

  constructor({ numChannels, sampleRate, sampleSize, compressionType }: RecordingFormat, compressionFactor: number) {
    const uncompressed = numChannels * Math.ceil(sampleSize / 8);
    this.hertz = fromFixed(sampleRate);
    this.bytesPerFrame = uncompressed / compressionFactor;
    // A packet of MACE 3:1 is two bytes.
    this.stride = compressionType === "MAC3" ? 2 * numChannels : uncompressed;
  }

  bytesIn(milliseconds: number): number {
    const bytes = Math.floor((milliseconds * this.hertz) / 1000) * this.bytesPerFrame;
    return Math.floor(Math.round(bytes) / this.stride) * this.stride;
  }

  sampleFramesOf(bytes: number): number {
    return Math.round((bytes - (bytes % this.stride)) / this.bytesPerFrame);
  }

  millisecondsIn(bytes: number): number {
    return Math.round((1000 * bytes) / this.bytesPerFrame / this.hertz);
  }
}
