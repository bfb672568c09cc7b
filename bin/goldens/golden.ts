// A golden is a WAV of one tap, and beside it a record of the machine that made it.

import { existsSync, readFileSync } from "node:fs";
import { dirname } from "node:path";
import type { Heard, Recording } from "../../index.ts";
import { decodeAll, fromBytes, InputError, readAudioFile } from "../../roms-free/host/entries/media.ts";
import { makeFolders } from "../files/folders.ts";
import { writeOutput } from "../files/output.ts";
import { createSoundOutput } from "../files/sound-output.ts";

const VERSION = 1;

export type TapName = "dac" | "line";

export interface Configuration {
  readonly model: string;
  readonly soundManager: string | null;
  readonly volume: number;
}

export interface Golden extends Recording {
  readonly tap: TapName;
  /** Absent for a WAV without a record. */
  readonly configuration?: Configuration;
}

export interface GoldenFiles {
  readonly wav: string;
  readonly record: string;
  /** These two are written when a run differs. */
  readonly actual: string;
  readonly picture: string;
}

/** `name` may end in `.wav`, in `.json` or in neither. */
export function goldenFiles(name: string): GoldenFiles {
  const [, stem, extension] = /^(.*?)(\.wav|\.json)?$/is.exec(name) as RegExpExecArray;
  const wav = extension?.toLowerCase() === ".wav" ? name : `${stem}.wav`;
  return { wav, record: `${stem}.json`, actual: `${stem}.actual.wav`, picture: `${stem}.diff.png` };
}

export function saveRecording(path: string, { samples, rate, channels }: Recording, inputs: string[] = []): void {
  const output = createSoundOutput(
    path,
    { channels, rate, sampleSize: samples instanceof Uint8Array ? 8 : 16 },
    inputs,
  );
  output.write(samples);
  output.commit();
}

/** Throws if the record's name is taken by a file that is something else. */
export function checkReplaceable({ record }: GoldenFiles): void {
  if (existsSync(record) && !readFileSync(record, "utf8").includes('"macsndGolden"')) {
    throw new InputError(`${record}: this is not a golden's record, so it stays; give the golden another name`);
  }
}

export function writeGolden(files: GoldenFiles, heard: Heard, tap: TapName, inputs: string[] = []): void {
  const { model, soundManager, volume } = heard;
  const { rate, channels, samples } = heard[tap];
  const frames = samples.length / channels;
  const record = { macsndGolden: VERSION, model, soundManager, volume, tap, rate, channels, frames };
  checkReplaceable(files);
  makeFolders(dirname(files.wav));
  saveRecording(files.wav, heard[tap], inputs);
  writeOutput(files.record, Buffer.from(`${JSON.stringify(record, null, 2)}\n`), inputs);
}

/** Undefined if there is none yet. */
export function readGolden(files: GoldenFiles): Golden | undefined {
  if (!existsSync(files.wav)) return undefined;
  const recording = naming(files.wav, () => readRecording(files.wav));
  const tap = recording.samples instanceof Uint8Array ? "dac" : "line";
  if (!existsSync(files.record)) return { ...recording, tap };
  return { ...recording, tap, configuration: naming(files.record, () => readConfiguration(files.record)) };
}

function readRecording(path: string): Recording {
  const { sound, warnings } = readAudioFile(fromBytes(readFileSync(path)));
  if (warnings.length > 0) throw new InputError(warnings[0]);
  const words = decodeAll(sound);
  const samples = sound.codec.sampleSize === 8 ? new Uint8Array(words.map((word) => (word >> 8) + 128)) : words;
  return { samples, rate: sound.rate, channels: sound.channels };
}

function readConfiguration(path: string): Configuration {
  const { macsndGolden, model, soundManager, volume } = Object(JSON.parse(readFileSync(path, "utf8")));
  if (typeof macsndGolden === "number" && macsndGolden > VERSION) {
    throw new InputError(`the golden is of version ${macsndGolden}, and this macsnd reads version ${VERSION}`);
  }
  if (macsndGolden !== VERSION || typeof model !== "string") throw new InputError("this is not a golden's record");
  return { model, soundManager, volume };
}

function naming<T>(path: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof InputError || error instanceof SyntaxError)) throw error;
    throw new InputError(`${path}: ${error.message.split("\n")[0]}; updating the golden writes it anew`);
  }
}
