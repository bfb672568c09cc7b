// A golden is a WAV of one tap, and beside it a record of the machine that made it.

import { existsSync, readFileSync } from "node:fs";
import { dirname } from "node:path";
import type { Heard, Recording } from "../../index.ts";
import manifest from "../../package.json" with { type: "json" };
import { decodeAll, fromBytes, InputError, readAudioFile } from "../../roms-free/host/entries/media.ts";
import { makeFolders } from "../files/folders.ts";
import { writeOutput } from "../files/output.ts";
import { createSoundOutput } from "../files/sound-stream.ts";

const VERSION = 1;
/** The one release whose records do not name it. */
const UNNAMED_RELEASE = "0.1.0";

export type TapName = "dac" | "line";

export interface GoldenConfiguration {
  readonly model: string;
  readonly soundManager: string | null;
  readonly volume: number;
}

export interface Golden extends Recording {
  readonly tap: TapName;
  /** Absent for a WAV without a record. */
  readonly configuration?: GoldenConfiguration;
  /** The version of macsnd that made it, likewise. */
  readonly madeBy?: string;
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

export function saveRecording(path: string, { samples, rate, channels }: Recording): void {
  const output = createSoundOutput(path, { channels, rate, sampleSize: samples instanceof Uint8Array ? 8 : 16 });
  output.write(samples);
  output.commit();
}

/** Throws if the record's name is taken by a file that is something else. Beside a WAV, what is not JSON is damage. */
export function checkReplaceable({ wav, record }: GoldenFiles): void {
  const text = existsSync(record) ? readFileSync(record, "utf8") : undefined;
  if (text === undefined || text.includes('"macsndGolden"') || (existsSync(wav) && !isJson(text))) return;
  throw new InputError(`${record}: this is not a golden's record, so it stays; give the golden another name`);
}

function isJson(text: string): boolean {
  try {
    return JSON.parse(text) !== undefined;
  } catch {
    return false;
  }
}

export function writeGolden(files: GoldenFiles, heard: Heard, tap: TapName): void {
  const { model, soundManager, volume } = heard;
  const { rate, channels, samples } = heard[tap];
  const frames = samples.length / channels;
  const record = {
    macsndGolden: VERSION,
    macsnd: manifest.version,
    model,
    soundManager,
    volume,
    tap,
    rate,
    channels,
    frames,
  };
  checkReplaceable(files);
  makeFolders(dirname(files.wav));
  saveRecording(files.wav, heard[tap]);
  writeOutput(files.record, Buffer.from(`${JSON.stringify(record, null, 2)}\n`));
}

/** Undefined if there is none yet. */
export function readGolden(files: GoldenFiles): Golden | undefined {
  if (!existsSync(files.wav)) return undefined;
  checkReplaceable(files);
  const record = existsSync(files.record) ? naming(files.record, () => readRecord(files.record)) : undefined;
  return {
    ...naming(files.wav, () => readRecording(files.wav, record?.tap)),
    configuration: record?.configuration,
    madeBy: record?.madeBy,
  };
}

/** An editor may have saved the converter's bytes as 16 bits. Without a record, their empty low halves tell. */
function readRecording(path: string, recorded: TapName | undefined): Golden {
  const { sound, warnings } = readAudioFile(fromBytes(readFileSync(path)));
  if (warnings.length > 0) throw new InputError(warnings[0]);
  const words = decodeAll(sound);
  const narrow = sound.codec.sampleSize === 8;
  const tap = recorded ?? (narrow || (words.some(Boolean) && !words.some((word) => word & 0xff)) ? "dac" : "line");
  if (tap === "line" && narrow) throw new InputError("it has 8 bits, and its record says that it is of the line tap");
  const samples = tap === "dac" ? new Uint8Array(words.map((word) => (word >> 8) + 128)) : words;
  return { samples, rate: sound.rate, channels: sound.channels, tap };
}

function readRecord(path: string): { configuration: GoldenConfiguration; madeBy: string; tap: TapName | undefined } {
  const { macsndGolden, macsnd, model, soundManager, volume, tap } = Object(JSON.parse(readFileSync(path, "utf8")));
  if (typeof macsndGolden === "number" && macsndGolden > VERSION) {
    throw new InputError(`the golden is of version ${macsndGolden}, and this macsnd reads version ${VERSION}`);
  }
  if (macsndGolden !== VERSION || typeof model !== "string") throw new InputError("this is not a golden's record");
  const madeBy = typeof macsnd === "string" ? macsnd : UNNAMED_RELEASE;
  return {
    configuration: { model, soundManager, volume },
    madeBy,
    tap: tap === "dac" || tap === "line" ? tap : undefined,
  };
}

function naming<T>(path: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof InputError || error instanceof SyntaxError)) throw error;
    throw new InputError(`${path}: ${error.message.split("\n")[0]}; updating the golden writes it anew`);
  }
}
