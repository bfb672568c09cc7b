import { type Command, InvalidArgumentError, Option } from "commander";
import type { ModelName, SoundManagerVersion } from "../../index.ts";
import { DEFAULT_RATE, MODEL_NAMES, SOUND_MANAGER_VERSIONS } from "../../roms-free/host/entries/machine.ts";
import type { CodeKind } from "../../roms-free/host/entries/media.ts";
import {
  type CommonOptions,
  choiceFrom,
  codeKindOption,
  inHertz,
  integerFrom,
  parseNumber,
  repeated,
} from "../command.ts";

/** In seconds since power-on. */
export interface TimeWindow {
  from: number;
  to: number;
}

export interface ModelOptions extends CommonOptions {
  model: ModelName;
  soundManager?: SoundManagerVersion;
}

export interface MachineFlags extends ModelOptions {
  with?: string[];
  as?: CodeKind;
  volume?: number;
  strict?: boolean;
  output?: string;
  tap?: "dac" | "line";
  rate?: number;
  png?: string;
  pngWindow?: TimeWindow;
  trace?: string;
  traceOnly?: string[];
  traceWindow?: TimeWindow;
}

interface ModelDefaults {
  /** With null, the command has its own default. */
  model?: ModelName | null;
  /** `--model` takes a list, and gives one. */
  several?: boolean;
}

/** Adds the options that choose a machine and its system. */
export function withModelOptions(command: Command, { model = "ii", several }: ModelDefaults = {}): Command {
  const versions = SOUND_MANAGER_VERSIONS;
  const version = choiceFrom(versions);
  const known = choiceFrom(MODEL_NAMES);
  // "Mac II", "Macintosh LC III" and "Quadra 700" are what people call them.
  const one = (text: string): ModelName =>
    known(
      text
        .replace(/^\s*mac(intosh)?|[\s_-]/gi, "")
        .replace(/^lciii$/i, "lc3")
        .replace(/^2(?=$|ci$)/i, "ii"),
    );
  const list = (text: string): ModelName[] => [...new Set(names(text).map(one))];
  const models = new Option("--model <name>", MODEL_NAMES.join(", ") + (several ? "; or a list, such as plus,ii" : ""));
  if (model !== null) models.default(several ? [model] : model, JSON.stringify(model));
  return command
    .addOption(models.argParser<ModelName | ModelName[]>(several ? list : one))
    .option("--sound-manager <version>", `${versions.join(", ")} (default: 3.0, or 2.0 on a Plus or SE)`, (text) =>
      version(/^\d$/.test(text) ? `${text}.0` : text),
    );
}

/** Adds the options of every command that runs a machine and listens to it. */
export function withMachineOptions(command: Command, defaults: ModelDefaults = {}): Command {
  return withModelOptions(command, defaults)
    .option("--with <file>", "install a file's synthesizers, drivers, components and sounds", repeated(String))
    .addOption(codeKindOption("what the ELF file or bare code of --with is"))
    .option("--volume <0-7>", "speaker volume (default: 7)", integerFrom(0, 7))
    .option("--strict", "watch 68k code as validate does, and stop at the first error")
    .option("-o, --output <file>", "write a WAV or AIFF, not the loudspeaker; - is standard output")
    .option(
      "--tap <dac|line>",
      "the converter's bytes, or the headphone jack (default: line)",
      choiceFrom(["dac", "line"]),
    )
    .option("--rate <hz>", `sample rate of the line tap (default: ${DEFAULT_RATE})`, (text) =>
      integerFrom(1000, 384_000)(inHertz(text)),
    )
    .option("--png <file>", "draw waveform, spectrogram, buffer level, interrupts and commands")
    .option("--png-window <from:to>", "draw only between these seconds, such as 1.5:2", window)
    .option("--trace <file>", "log what happens: .json for Perfetto, .vcd for GTKWave, anything else as text")
    .option("--trace-only <names>", "trace only these kinds, devices or names, such as trap,command,VIA1", names)
    .option("--trace-window <from:to>", "trace only between these seconds, such as 1.5:2", window);
}

function names(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...text.split(",").map((name) => name.trim())];
}

function window(text: string): TimeWindow {
  const times = text.split(":").map((part) => (part === "" ? undefined : parseNumber(part)));
  const [from = 0, to = Number.POSITIVE_INFINITY] = times;
  if (times.length === 2 && from >= 0 && to > from) return { from, to };
  throw new InvalidArgumentError("Give two times in seconds, such as 1.5:2; either may be left out.");
}
