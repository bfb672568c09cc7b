// The start of a WAV that can only be read forwards.
import { InputError } from "../errors.ts";
import { type AudioFormat, dataSizeIn, SEE_DS64 } from "./audio-file.ts";
import { type ByteSource, cutOff, damaged, fromBytes, hasMagic, readRecord } from "./byte-source.ts";
import { roundUp } from "./bytes.ts";
import { checkSize, MAX_IN_MEMORY } from "./limits.ts";
import { isPlaceholderLength, isWav, readWavFormat } from "./wav.ts";

/** Fills some of `into` and returns how much; 0 only at the end. */
export type ReadBytes = (into: Uint8Array) => number;

/** Reads up to the first sample. The length is Infinity when the writer did not know it. */
export function readWavPreamble(read: ReadBytes): AudioFormat & { readonly dataLength: number } {
  const take = (length: number): ByteSource => {
    checkSize(length, MAX_IN_MEMORY, "a chunk before the WAV's sound");
    const bytes = new Uint8Array(length);
    for (let filled = 0; filled < length; ) {
      const count = read(bytes.subarray(filled));
      if (count === 0) throw cutOff("the WAV header");
      filled += count;
    }
    return fromBytes(bytes);
  };
  const start = take(12);
  if (!isWav(start)) throw new InputError("the stream is not a WAV; have ffmpeg (-f wav) or sox (-t wav) make one");
  const little = !hasMagic(start, 0, "RIFX");

  let wideLength = SEE_DS64;
  for (let format: AudioFormat | null = null; ; ) {
    const header = take(8);
    if (header.read(0, 1)[0] < 0x20) throw damaged("the WAV header holds something that is not a chunk");
    const length = readRecord(header, 4, 4, "the WAV header").getUint32(0, little);
    if (hasMagic(header, 0, "data")) {
      if (format === null) throw damaged("the WAV's sound comes before its format");
      if (length === SEE_DS64 && wideLength !== SEE_DS64) return { ...format, dataLength: wideLength };
      return { ...format, dataLength: isPlaceholderLength(length) ? Infinity : length };
    }
    const contents = take(roundUp(length, 2));
    if (hasMagic(header, 0, "ds64")) wideLength = dataSizeIn(contents.read(0, 16));
    if (hasMagic(header, 0, "fmt ")) format = readWavFormat(contents, { id: "fmt ", offset: 0, length }, little);
  }
}
