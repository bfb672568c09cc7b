import { readFileSync } from "node:fs";
import { fromBytes } from "../../emulator/media/byte-source.ts";
import { writeResourceFork } from "../../emulator/media/resource-fork.ts";
import { channelOf, type Signal } from "../../roms-free/host/signal.ts";
import { RAW8, SOWT16 } from "../../sound-manager/codecs/codecs.ts";
import { readAudioFile } from "../../sound-manager/files/audio-files.ts";
import { decodeAll } from "../../sound-manager/files/convert.ts";
import { buildSnd } from "../../sound-manager/files/snd-resource.ts";
import { MAC_RATE, sampledSound } from "../../sound-manager/files/sound.ts";
import { audioFileBytes } from "../audio-file.ts";
import { words } from "../bytes.ts";

export const sndOf = (bytes: Uint8Array): Uint8Array =>
  buildSnd(sampledSound({ codec: RAW8, channels: 1, rate: MAC_RATE }, bytes));

/** A resource fork whose sounds have the IDs 128 and up. */
export const forkOf = (...sounds: Uint8Array[]): Uint8Array =>
  writeResourceFork(sounds.map((data, i) => ({ type: "snd ", id: 128 + i, name: `Sound ${i}`, attributes: 0, data })));

/** A 16-bit WAV with a sine in each channel. */
export function sineWav(pitches: readonly number[], rate: number, seconds: number): Uint8Array {
  const channels = pitches.length;
  const samples = new Int16Array(channels * Math.round(rate * seconds)).map(
    (_, i) => 20000 * Math.sin((2 * Math.PI * pitches[i % channels] * Math.floor(i / channels)) / rate),
  );
  return audioFileBytes("wav", sampledSound({ codec: SOWT16, channels, rate }, new Uint8Array(samples.buffer)));
}

export function signalIn(file: string | Uint8Array, channel: number = 0): Signal {
  const { sound } = readAudioFile(fromBytes(typeof file === "string" ? readFileSync(file) : file));
  return channelOf({ samples: decodeAll(sound), rate: sound.rate, channels: sound.channels }, channel);
}

/** A Plus ROM that ends the overlay and goes on with `code`. The gate stays closed. */
export function plusRom(...code: number[]): Uint8Array {
  const setPort = (address: number, value: number): number[] => [0x13fc, value, address >> 16, address & 0xffff];
  const [vBufA, vDirA] = [0xeffffe, 0xefe7fe];
  return words(0, 0x8000, 0x40, 8, ...setPort(vBufA, 0x6f), ...setPort(vDirA, 0x7f), ...code);
}
