// Uncompressed samples: offset binary ('raw '), two's complement in both byte orders ('twos', 'sowt'), and floats.
import { viewOf } from "../../emulator/media/bytes.ts";
import { type Codec, clamp16, type Wide } from "./codec.ts";

type Loops = {
  decode(bytes: Uint8Array, count: number, out: Int16Array): void;
  encode(samples: Int16Array, count: number, out: Uint8Array): void;
};

/** A codec whose packet is one sample, and which remembers nothing. */
export function statelessCodec(format: string, sampleSize: number, bytesPerPacket: number, loops: Loops): Codec {
  return {
    format,
    sampleSize,
    compressed: bytesPerPacket * 8 < sampleSize,
    bytesPerPacket,
    framesPerPacket: 1,
    stateWords: 0,
    delay: 0,
    decode(packets: Uint8Array, channels: number, _state: Int16Array, out: Int16Array): number {
      const frames = Math.floor(packets.length / (bytesPerPacket * channels));
      loops.decode(packets, frames * channels, out);
      return frames;
    },
    encode(samples: Int16Array, channels: number, _state: Int16Array, out: Uint8Array): number {
      const count = samples.length - (samples.length % channels);
      loops.encode(samples, count, out);
      return count * bytesPerPacket;
    },
  };
}

function eightBit(format: string, silence: number): Codec {
  return statelessCodec(format, 8, 1, {
    decode(bytes: Uint8Array, count: number, out: Int16Array): void {
      for (let i = 0; i < count; i++) out[i] = (bytes[i] ^ silence) << 8;
    },
    encode(samples: Int16Array, count: number, out: Uint8Array): void {
      for (let i = 0; i < count; i++) out[i] = (samples[i] >> 8) ^ silence;
    },
  });
}

const HOST_IS_LITTLE_ENDIAN = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;

function sixteenBit(format: string, little: boolean): Codec {
  const high = little ? 1 : 0;
  const low = 1 - high;
  return statelessCodec(format, 16, 2, {
    decode(bytes: Uint8Array, count: number, out: Int16Array): void {
      for (let i = 0; i < count; i++) out[i] = (bytes[2 * i + high] << 8) | bytes[2 * i + low];
    },
    encode(samples: Int16Array, count: number, out: Uint8Array): void {
      if (little === HOST_IS_LITTLE_ENDIAN) {
        out.set(new Uint8Array(samples.buffer, samples.byteOffset, 2 * count));
        return;
      }
      for (let i = 0; i < count; i++) {
        out[2 * i + high] = samples[i] >> 8;
        out[2 * i + low] = samples[i];
      }
    },
  });
}

function wideCodec(format: string, size: number, wide: Wide): Codec {
  const codec = statelessCodec(format, size * 8, size, {
    decode(bytes: Uint8Array, count: number, out: Int16Array): void {
      const view = viewOf(bytes);
      for (let i = 0; i < count; i++) out[i] = clamp16(Math.round(wide.read(view, i * size) * 32768));
    },
    encode(samples: Int16Array, count: number, out: Uint8Array): void {
      const view = viewOf(out);
      for (let i = 0; i < count; i++) wide.write(view, i * size, samples[i] / 32768);
    },
  });
  return { ...codec, wide };
}

function toInteger(value: number, fullScale: number): number {
  return Math.max(-fullScale, Math.min(fullScale - 1, Math.round(value * fullScale)));
}

function twentyFourBit(format: string, little: boolean): Codec {
  const [high, low] = little ? [1, 0] : [0, 2];
  return wideCodec(format, 3, {
    read: (view: DataView, at: number): number =>
      (view.getInt16(at + high, little) * 256 + view.getUint8(at + low)) / 2 ** 23,
    write(view: DataView, at: number, value: number): void {
      const sample = toInteger(value, 2 ** 23);
      view.setInt16(at + high, sample >> 8, little);
      view.setUint8(at + low, sample);
    },
  });
}

function thirtyTwoBit(format: string, little: boolean): Codec {
  return wideCodec(format, 4, {
    read: (view: DataView, at: number): number => view.getInt32(at, little) / 2 ** 31,
    write: (view: DataView, at: number, value: number): void => view.setInt32(at, toInteger(value, 2 ** 31), little),
  });
}

function float(format: string, size: 4 | 8, little: boolean): Codec {
  return wideCodec(format, size, {
    read(view: DataView, at: number): number {
      const value = size === 4 ? view.getFloat32(at, little) : view.getFloat64(at, little);
      return Number.isFinite(value) ? value : 0;
    },
    write: (view: DataView, at: number, value: number): void =>
      size === 4 ? view.setFloat32(at, value, little) : view.setFloat64(at, value, little),
  });
}

export const RAW8: Codec = eightBit("raw ", 0x80);
export const TWOS8: Codec = eightBit("twos", 0);
export const TWOS16: Codec = sixteenBit("twos", false);
export const SOWT16: Codec = sixteenBit("sowt", true);

export const INTEGER_CODECS: readonly Codec[] = [
  RAW8,
  TWOS8,
  eightBit("sowt", 0),
  TWOS16,
  SOWT16,
  twentyFourBit("twos", false),
  twentyFourBit("sowt", true),
  thirtyTwoBit("twos", false),
  thirtyTwoBit("sowt", true),
];

/** As with 'twos' and 'sowt', a code spelt backwards is little-endian. */
export const FLOAT_CODECS: readonly Codec[] = [
  float("fl32", 4, false),
  float("23lf", 4, true),
  float("fl64", 8, false),
  float("46lf", 8, true),
];
