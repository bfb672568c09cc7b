// Every encoding that macsnd knows, by the Sound Manager's four-character format.
import { InputError } from "../../emulator/errors.ts";
import type { Codec } from "./codec.ts";
import { ALAW, ULAW } from "./g711.ts";
import { IMA4 } from "./ima4.ts";
import { expand3to1, expand6to1 } from "./mace-decoder.ts";
import { compress3to1, compress6to1 } from "./mace-encoder.ts";
import { FRAMES_PER_PACKET, STATE_WORDS } from "./mace-tables.ts";
import { FLOAT_CODECS, INTEGER_CODECS } from "./pcm.ts";

export type { Codec } from "./codec.ts";
export { RAW8, SOWT16, TWOS8, TWOS16 } from "./pcm.ts";
export { ALAW, IMA4, ULAW };

const MACE = { sampleSize: 8, compressed: true, framesPerPacket: FRAMES_PER_PACKET, stateWords: STATE_WORDS };

export const MAC3: Codec = {
  format: "MAC3",
  ...MACE,
  bytesPerPacket: 2,
  delay: 0,
  decode: expand3to1,
  encode: compress3to1,
};
export const MAC6: Codec = {
  format: "MAC6",
  ...MACE,
  bytesPerPacket: 1,
  delay: 2,
  decode: expand6to1,
  encode: compress6to1,
};

/** Files state the sample size of these unreliably, and the format settles it anyway. */
const FIXED_SIZE: readonly Codec[] = [MAC3, MAC6, IMA4, ULAW, ALAW, ...FLOAT_CODECS];

/** `sampleSize` only matters to 'twos' and 'sowt', and to 'raw ', which is taken as 8 bits unless it is given. */
export function findCodec(format: string, sampleSize: number = format === "raw " ? 8 : 16): Codec | undefined {
  return (
    FIXED_SIZE.find((codec) => codec.format === format) ??
    INTEGER_CODECS.find((codec) => codec.format === format && codec.sampleSize === sampleSize)
  );
}

/** A Macintosh with the right decompressor might still play it. */
export class UnknownCodec extends InputError {
  constructor(
    readonly format: string,
    message: string,
  ) {
    super(message);
  }
}

export function codecFor(format: string, sampleSize?: number): Codec {
  const codec = findCodec(format, sampleSize);
  if (codec !== undefined) return codec;
  const size = findCodec(format) === undefined ? "" : ` with ${sampleSize}-bit samples`;
  throw new UnknownCodec(
    format,
    `unknown codec '${format}'${size}; macsnd reads PCM, MACE, ima4, µ-law and A-law, so convert it with ffmpeg first`,
  );
}
