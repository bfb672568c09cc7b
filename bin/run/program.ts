import { extname } from "node:path";
import { MODELS } from "../../roms-free/host/entries/machine.ts";
import { InputError, readAll } from "../../roms-free/host/entries/media.ts";
import type { MachineFlags } from "../session/options.ts";
import type { Run } from "../session/run.ts";
import type { SessionSettings } from "../session/session.ts";

/** A program on its machine. */
export interface Launched {
  readonly run: Run;
  /** Runs it until it quits or `seconds` have passed. Each line of text that it draws goes to `draw`. What it returns joins the JSON. */
  execute(seconds: number | undefined, draw: (line: string) => void): Promise<object | undefined> | Promise<void>;
}

export interface ApplicationOptions {
  readonly app?: string;
  readonly encoding?: string;
  readonly do?: readonly string[];
  readonly depth?: number;
  readonly explore?: boolean;
}

export type Launcher = (options: MachineFlags, settings: SessionSettings) => Launched;

const SCRIPTS = [".js", ".mjs", ".cjs", ".ts", ".mts"];
/** The reset stack pointer and program counter. */
const SHORTEST_ROM = 8;

/** Scripts and ROM images have no signature, and so go by their names. All else goes by its content. */
export async function openProgram(
  path: string,
  model: MachineFlags["model"],
  wishes: ApplicationOptions = {},
): Promise<Launcher> {
  const extension = extname(path).toLowerCase();
  const misplaced = (["app", "do", "explore", "depth"] as const).find((option) => wishes[option] !== undefined);
  if (misplaced && [...SCRIPTS, ".rom"].includes(extension)) {
    throw new InputError(`${path}: --${misplaced} is for 68k applications, and this is a script or a ROM image`);
  }
  if (SCRIPTS.includes(extension)) return (await import("./script.ts")).script(path);
  if (extension !== ".rom") return (await import("./application.ts")).application(path, wishes);

  const source = (await import("../files/source.ts")).openSource(path);
  const { romSize, title } = MODELS[model];
  if (source.length < SHORTEST_ROM) {
    const size = source.length === 0 ? "is empty" : `has only ${source.length} bytes`;
    throw new InputError(`${path}: the file ${size}; a ROM image starts with the reset stack pointer and PC`);
  }
  if (source.length > romSize) {
    throw new InputError(`${path}: ${source.length} bytes do not fit the ${romSize / 1024} KB ROM of a ${title}`);
  }
  return (await import("./bare-metal.ts")).bareMetal(path, readAll(source));
}
