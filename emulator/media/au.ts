// Sun and NeXT audio (.au): six longs, a comment, and big-endian samples.
import { type AudioFile, MIDDLE_C } from "./audio-file.ts";
import { type ByteSource, damaged, hasMagic, readRecord } from "./byte-source.ts";

const HEADER_SIZE = 24;
const UNKNOWN_LENGTH = 0xffff_ffff;
const ENCODINGS: Readonly<Record<number, readonly [format: string, sampleSize: number]>> = {
  1: ["ulaw", 16],
  2: ["twos", 8],
  3: ["twos", 16],
  4: ["twos", 24],
  5: ["twos", 32],
  6: ["fl32", 32],
  7: ["fl64", 64],
  23: ["G.721", 16],
  27: ["alaw", 16],
};

export function isAu(source: ByteSource): boolean {
  return hasMagic(source, 0, ".snd\0");
}

export function readAu(source: ByteSource): AudioFile {
  const header = readRecord(source, 0, HEADER_SIZE, "the .au header");
  const [dataOffset, stated, encoding, rate, channels] = [4, 8, 12, 16, 20].map((at) => header.getUint32(at));
  if (dataOffset < HEADER_SIZE || dataOffset > source.length) throw damaged("the .au header points outside the sound");
  const [format, sampleSize] = ENCODINGS[encoding] ?? [`.au encoding ${encoding}`, 16];
  const dataLength = stated === UNKNOWN_LENGTH || stated === 0 ? source.length - dataOffset : stated;
  return { format, sampleSize, channels, rate, packets: null, dataOffset, dataLength, loop: null, baseNote: MIDDLE_C };
}
