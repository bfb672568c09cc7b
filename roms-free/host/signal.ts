import type { Signal } from "../../emulator/trace/tones.ts";
import type { Recording } from "./heard.ts";

export type { Signal };

/** One channel of interleaved samples: unsigned bytes, signed 16-bit, or numbers from -1 to 1. */
export function signal(data: ArrayLike<number>, rate: number, channels: number = 1, channel: number = 0): Signal {
  const [zero, scale] = data instanceof Uint8Array ? [128, 128] : data instanceof Int16Array ? [0, 32768] : [0, 1];
  const samples = new Float32Array(Math.floor(data.length / channels));
  for (let i = 0; i < samples.length; i++) samples[i] = (data[i * channels + channel] - zero) / scale;
  return { samples, rate };
}

/** One channel of what a tap carried: 0 is left and 1 is right. Mono is on both sides. */
export function channelOf({ samples, rate, channels }: Recording, channel: number = 0): Signal {
  return signal(samples, rate, channels, Math.min(channel, channels - 1));
}
