import { Command, InvalidArgumentError, Option } from "commander";
import { CODE_KINDS, didYouMean, nameDecoder } from "../roms-free/host/entries/media.ts";

export { didYouMean };

/** The option that every command has. */
export interface CommonOptions {
  json?: boolean;
}

/** A command with `--json` and examples in its help. Each example is given without the leading `macsnd`. */
export function newCommand(name: string, description: string, usages: readonly string[]): Command {
  return followHouseRules(new Command(name))
    .description(description)
    .option("--json", "print one JSON value on standard output")
    .addHelpText("after", examples(usages));
}

/** Makes usage errors throw in silence, so that they are reported like every other failure. */
export function followHouseRules(command: Command): Command {
  return command.exitOverride().configureOutput({ outputError: (): void => {} });
}

export function examples(usages: readonly string[]): string {
  return `\nExamples:\n${usages.map((usage) => `  macsnd ${usage}`).join("\n")}`;
}

/** Reads decimal, `0x1F` or Motorola's `$1F`. Anything else is NaN. */
export function parseNumber(text: string): number {
  const digits = /^(?:\$|0x)([0-9a-f]+)$/i.exec(text)?.[1];
  if (digits !== undefined) return Number.parseInt(digits, 16);
  return /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text) ? Number(text) : Number.NaN;
}

/** `44.1k`, `44.1 kHz` and `44100Hz` become `44100`. */
export function inHertz(text: string): string {
  return text.replace(/^([\d.]+)\s*(k?)(?:hz)?$/i, (_, digits, kilo) => String(Number(`${digits}e${kilo ? 3 : 0}`)));
}

/** An option parser for a number from `min` to `max`. */
export function numberFrom(min: number, max: number): (text: string) => number {
  return (text: string): number => {
    const value = parseNumber(text);
    if (value >= min && value <= max) return value;
    throw new InvalidArgumentError(`Give a number from ${min} to ${max}.`);
  };
}

/** An option parser for a whole number from `min` to `max`. */
export function integerFrom(min: number, max: number): (text: string) => number {
  return (text: string): number => {
    const value = parseNumber(text);
    if (Number.isInteger(value) && value >= min && value <= max) return value;
    throw new InvalidArgumentError(`Give a whole number from ${min} to ${max}.`);
  };
}

export const aResourceID = integerFrom(-32_768, 32_767);
export const aPort = integerFrom(0, 65_535);
/** The one address on which a command listens. */
export const LOOPBACK = "127.0.0.1";

/** An option parser for one of `choices`, in any case, that suggests the near miss. */
export function choiceFrom<T extends string>(choices: readonly T[]): (text: string) => T {
  return (text: string): T => {
    const choice = choices.find((candidate) => candidate.toLowerCase() === text.toLowerCase());
    if (choice !== undefined) return choice;
    throw new InvalidArgumentError(`Choose from ${choices.join(", ")}.${didYouMean(text, choices)}`);
  };
}

/** An option parser that gathers the values of a repeated option. */
export function repeated<T>(parse: (text: string) => T): (text: string, earlier?: T[]) => T[] {
  return (text: string, earlier: T[] = []): T[] => [...earlier, parse(text)];
}

export function codeKindOption(description: string): Option {
  return new Option("--as <kind>", `${description}: ${CODE_KINDS.join(", ")}`).argParser(choiceFrom(CODE_KINDS));
}

function knownEncoding(text: string): string {
  try {
    nameDecoder(text);
    return text;
  } catch {
    throw new InvalidArgumentError("Give one such as shift_jis, big5, gbk, euc-kr or x-mac-cyrillic.");
  }
}

export function encodingOption(): Option {
  return new Option("--encoding <name>", "the script of names in the file, such as shift_jis").argParser(knownEncoding);
}
