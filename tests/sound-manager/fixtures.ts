import { boot, type Heard, type Mac, type ModelName, rate22khz, type SoundManagerVersion } from "macsnd";
import { expect } from "vitest";
import { versionsFor } from "../../sound-manager/profiles.ts";
import { joined, longs, words } from "../bytes.ts";
import { excerpt, type Signal, signal } from "../kit/measure.ts";

export const RATE = 244800 / 11;
/** The others have later-models.test.ts. */
const MODEL_NAMES = ["plus", "se", "ii", "lc"] as const;

export interface Configuration {
  model: ModelName;
  soundManager: SoundManagerVersion;
}

/** Every model with every version that it ran, but for 3.1, which plays as 3.0 does. */
export const EVERY: Configuration[] = MODEL_NAMES.flatMap((model) =>
  versionsFor(model).flatMap((soundManager) => (soundManager === "6.0.8" ? [] : { model, soundManager })),
).filter(({ soundManager }) => soundManager !== "3.1");
export const SINCE_2 = EVERY.filter(({ soundManager }) => soundManager !== "6.0.2");
export const WITH_CHIP_SINCE_2 = SINCE_2.filter(({ model }) => model === "ii" || model === "lc");
/** Frames by which a change to sampled sound may come early or late: a FIFO is mixed at refills only. */
export const slackOf = ({ model, soundManager }: Configuration) =>
  soundManager >= "3" && soundManager < "4" ? 1024 : model === "plus" || model === "se" ? 0 : 560;
export const ON = "$model with $soundManager";

export const hertzOf = (note: number) => 440 * 2 ** ((note - 69) / 12);

/** An offset-binary sine with `period` frames to a cycle. */
export function sine(frames: number, period: number, amplitude = 100) {
  return Uint8Array.from(
    { length: frames },
    (_, i) => 128 + Math.round(amplitude * Math.sin((2 * Math.PI * i) / period)),
  );
}

/** Bytes that do not repeat and are never silence, so that a stretch of them can be found in only one place. */
export function noise(frames: number, seed = 1) {
  let state = seed;
  return new Uint8Array(frames).map(() => {
    state = (Math.imul(state, 1103515245) + 12345) | 0;
    return state >>> 24 === 128 ? 129 : state >>> 24;
  });
}

interface HeaderOptions {
  rate?: number;
  loop?: [start: number, end: number];
  baseNote?: number;
}

// These three are laid out from Inside Macintosh's offsets, apart from the product's own declarations.
export function standardHeader(
  samples: Uint8Array,
  { rate = rate22khz, loop = [0, 0], baseNote = 60 }: HeaderOptions = {},
) {
  return joined(longs(0, samples.length, rate, ...loop), words(baseNote), samples);
}

export function extendedHeader(data: Uint8Array, channels: number, bits: number, rate = rate22khz) {
  const frames = (8 * data.length) / channels / bits;
  return joined(
    longs(0, channels, rate, 0, 0),
    words(0xff3c),
    longs(frames),
    new Uint8Array(22),
    words(bits),
    new Uint8Array(14),
    data,
  );
}

export function compressedHeader(
  data: Uint8Array,
  packets: number,
  codec: number | string,
  channels = 1,
  rate = rate22khz,
) {
  const [format, id] = typeof codec === "string" ? [Buffer.from(codec), -1] : [new Uint8Array(4), codec];
  const start = joined(longs(0, channels, rate, 0, 0), words(0xfe3c), longs(packets), new Uint8Array(14));
  return joined(start, format, new Uint8Array(12), words(id, 0, 0, 8), data);
}

export const format1 = (header: Uint8Array) => joined(words(1, 1, 5, 0, 0, 1, 0x8051, 0), longs(20), header);
export const format2 = (header: Uint8Array, cmd = 0x8050, offset = 14) =>
  joined(words(2, 0, 1, cmd, 0), longs(offset), header);

/** A machine with one open channel, and verbs that insist on noErr. */
export function withChannel(configuration: Parameters<typeof boot>[0], synth: number, init = 0) {
  const mac = boot(configuration);
  return { mac, ...channelOn(mac, synth, init) };
}

export function channelOn(mac: Mac, synth: number, init = 0) {
  const callbacks: { param1: number; param2: number; seconds: number }[] = [];
  const chan = mac.sound.SndNewChannel(synth, init, (_, { param1, param2 }) => {
    callbacks.push({ param1, param2, seconds: mac.seconds });
  });
  return {
    chan,
    callbacks,
    queue: (cmd: number, param1 = 0, param2 = 0) =>
      expect(mac.sound.SndDoCommand(chan, { cmd, param1, param2 })).toBe(0),
    now: (cmd: number, param1 = 0, param2 = 0) =>
      expect(mac.sound.SndDoImmediate(chan, { cmd, param1, param2 })).toBe(0),
  };
}

export function side({ dac: { samples, channels } }: Heard, channel = 0) {
  const bytes = samples.slice(0, samples.length / channels);
  const first = Math.min(channel, channels - 1);
  for (let i = 0; i < bytes.length; i++) bytes[i] = samples[i * channels + first];
  return bytes;
}

/** The converter's bytes from the first that is not silence to the last. */
export function sounding(heard: Heard, channel = 0) {
  const bytes = side(heard, channel);
  const first = bytes.findIndex((byte) => byte !== 128);
  return first < 0 ? new Uint8Array() : bytes.subarray(first, bytes.findLastIndex((byte) => byte !== 128) + 1);
}

/** A stretch of the converter's signal, in seconds from when it first sounds. */
export function during(heard: Heard, from = 0, to = Infinity): Signal {
  return excerpt(signal(sounding(heard), RATE), { from, to });
}

export const swing = (bytes: Uint8Array) => bytes.reduce((most, byte) => Math.max(most, Math.abs(byte - 128)), 0);
