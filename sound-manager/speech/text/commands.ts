// Embedded speech commands: tables 4-1 and 4-2.
import { fromFixed, toFixed } from "../../../emulator/media/fixed.ts";
import { fourCC } from "../../../emulator/media/mac-roman.ts";
import { OSErr } from "../../../rom-shims/kernel/os-errors.ts";
import { kFormantSynthCreator, modeLiteral, modeNormal, modePhonemes, modeText } from "../constants.ts";
import type { Attribute, Cue, Token } from "../tokens.ts";

/** What decides how text is read. */
export interface Modes {
  inpt: string;
  char: string;
  nmbr: string;
  /** Commands are off while either delimiter is empty. */
  dlim: readonly [begin: string, end: string];
}

export const DEFAULT_MODES: Readonly<Modes> = {
  inpt: modeText,
  char: modeNormal,
  nmbr: modeNormal,
  dlim: ["[[", "]]"],
};

export const MODE_CHOICES: Record<"inpt" | "char" | "nmbr", readonly string[]> = {
  inpt: [modeText, modePhonemes],
  char: [modeNormal, modeLiteral],
  nmbr: [modeNormal, modeLiteral],
};

export type EmbeddedCommand =
  | Cue
  | Extract<Token, { kind: "silence" }>
  | { readonly kind: "modes"; readonly modes: Partial<Modes> }
  | { readonly kind: "emphasis"; readonly more: boolean };

/** A command, an error code, or nothing to do. */
type Outcome = EmbeddedCommand | number | undefined;

const RANGES: Record<Attribute, readonly [number, number]> = {
  rate: [0, 65536],
  pbas: [1, 127],
  pmod: [0, 127],
  volm: [0, 1],
};
const FORMAT_VERSION = 1;

function longInt(text: string): number | undefined {
  const value = /^(\d+|(\$|0x)[\da-f]+)$/i.test(text) ? Number(text.replace("$", "0x")) : Infinity;
  return value <= 0xffffffff ? value : undefined;
}

function fourCharacters(text: string): string | undefined {
  return /^(['"]?)(.{4})\1$/.exec(text)?.[2];
}

function value32(text: string): number | undefined {
  const code = fourCharacters(text);
  return longInt(text) ?? (code === undefined ? undefined : fourCC(code));
}

function attributeCommand(attribute: Attribute, text: string): Outcome {
  const [, sign, digits] = /^([-+]?)(.*)$/.exec(text) ?? [];
  const size = /^(\d+\.?\d*|\.\d+)$/.test(digits) ? Number(digits) : longInt(digits);
  const [lowest, highest] = sign ? [0, 65536] : RANGES[attribute];
  if (size === undefined || size < lowest || size > highest) return OSErr.badParmVal;
  const value = fromFixed(toFixed(size));
  return { kind: "attribute", attribute, value: sign === "-" ? -value : value, relative: sign !== "" };
}

function modeCommand(mode: keyof typeof MODE_CHOICES, text: string): Outcome {
  const choice = fourCharacters(text.toUpperCase()) ?? "";
  return MODE_CHOICES[mode].includes(choice) ? { kind: "modes", modes: { [mode]: choice } } : OSErr.badParmVal;
}

function withValue(value: number | undefined, command: (value: number) => Outcome): Outcome {
  return value === undefined ? OSErr.badParmVal : command(value);
}

/** Each function takes as many parameters as its command does. */
const COMMANDS: Readonly<Record<string, (...parameters: string[]) => Outcome>> = {
  char: (mode) => modeCommand("char", mode),
  inpt: (mode) => modeCommand("inpt", mode),
  nmbr: (mode) => modeCommand("nmbr", mode),
  dlim: (begin, end) =>
    begin.length > 2 || end.length > 2 ? OSErr.badParmVal : { kind: "modes", modes: { dlim: [begin, end] } },
  emph: (sign) => (sign === "+" || sign === "-" ? { kind: "emphasis", more: sign === "+" } : OSErr.badParmVal),
  pbas: (value) => attributeCommand("pbas", value),
  pmod: (value) => attributeCommand("pmod", value),
  rate: (value) => attributeCommand("rate", value),
  volm: (value) => attributeCommand("volm", value),
  rset: (value) => withValue(value32(value), () => ({ kind: "reset" })),
  slnc: (value) => withValue(longInt(value), (milliseconds) => ({ kind: "silence", milliseconds })),
  sync: (value) => withValue(value32(value), (message) => ({ kind: "sync", message })),
  vers: (value) => (value32(value) === FORMAT_VERSION ? undefined : OSErr.badParmVal),
};

/** Commands for other synthesizers pass by, and ours has none of its own. */
function extension([creator]: readonly string[]): Outcome {
  if (creator === undefined) return OSErr.badParmCount;
  if (fourCharacters(creator) === undefined) return OSErr.badParmVal;
  return fourCharacters(creator) === kFormantSynthCreator ? OSErr.unimplMsg : undefined;
}

/** The book prints a dash for minus, and lets a sign stand apart from its number. */
function withPlainSigns(text: string): string {
  return text.replace(/[–—]/g, "-").replace(/([-+])\s+/, "$1");
}

function parseCommand(text: string): Outcome {
  const selector = /^[a-z]{4}(?![a-z])/i.exec(text)?.[0].toLowerCase();
  if (selector === undefined) return OSErr.badCmdText;
  const rest = text.slice(selector.length);
  const parameters = (selector === "dlim" ? rest : withPlainSigns(rest)).match(/'.{4}'|\S+/g) ?? [];
  if (selector === "xtnd") return extension(parameters);
  if (!Object.hasOwn(COMMANDS, selector)) return OSErr.unimplCmd;
  const command = COMMANDS[selector];
  return parameters.length === command.length ? command(...parameters) : OSErr.badParmCount;
}

/** Parses what stands between two delimiters, from byte `position` of its buffer. A bad command becomes an error. */
export function parseCommandList(list: string, position: number): EmbeddedCommand[] {
  const commands: EmbeddedCommand[] = [];
  let at = position;
  for (const part of list.split(";")) {
    const text = part.trim();
    if (/^cmnt/i.test(text)) break;
    const outcome = text === "" && at > position ? undefined : parseCommand(text);
    if (typeof outcome === "number")
      commands.push({ kind: "error", error: outcome, position: at + part.indexOf(text) });
    else if (outcome) commands.push(outcome);
    at += part.length + 1;
  }
  return commands;
}
