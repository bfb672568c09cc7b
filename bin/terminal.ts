import { statSync } from "node:fs";
import { isatty } from "node:tty";
import { STDERR, STDOUT, statDescriptor, writeFully } from "./descriptors.ts";

/** Exit statuses: the guest or a check failed, or the command was given something that it cannot use. */
export const [FAILED, BAD_INPUT] = [1, 2];

const COLOURS = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33 };
const ERASE_LINE = "\r\x1b[K";

/** Shows control characters as escapes, so that a name from a file cannot drive the terminal or forge a line. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu, (character) => {
    const code = character.charCodeAt(0).toString(16);
    return code.length > 2 ? `\\u${code}` : `\\x${code.padStart(2, "0")}`;
  });
}

/** `printable`, for text whose line breaks are meant. */
export function printableLines(text: string): string {
  return text.split("\n").map(printable).join("\n");
}

function isTerminal(descriptor: number): boolean {
  // Files, pipes and /dev/null are told apart without node:tty, which is slow to load.
  const stats = statDescriptor(descriptor);
  if (!stats.isCharacterDevice() || stats.rdev === statSync("/dev/null", { throwIfNoEntry: false })?.rdev) return false;
  return isatty(descriptor) && process.env.TERM !== "dumb";
}

/** Colours text that is bound for a terminal, and leaves any other alone. */
export function paint(colour: keyof typeof COLOURS, text: string, stream: "stdout" | "stderr" = "stdout"): string {
  const coloured = isTerminal(stream === "stdout" ? STDOUT : STDERR) && !process.env.NO_COLOR;
  return coloured ? `\x1b[${COLOURS[colour]}m${text}\x1b[0m` : text;
}

let results = STDOUT;

/** Standard output carries a file, which no text may join. */
export function printAsideFromNowOn(): void {
  results = STDERR;
}

/** A result, on standard output. Names in it must have gone through `printable`. */
export function print(text: string): void {
  writeFully(results, `${text}\n`);
}

export function printJson(value: unknown): void {
  writeFully(STDOUT, `${JSON.stringify(value, null, 2)}\n`);
}

/** Text on standard error, in the place of any progress line. */
export function printAside(text: string): void {
  writeFully(STDERR, `${isTerminal(STDERR) ? ERASE_LINE : ""}${text}\n`);
}

/** One line on standard error. */
export function note(text: string): void {
  printAside(`${paint("yellow", "note:", "stderr")} ${printable(text)}`);
}

export function noteDebugStr(text: string): void {
  note(`DebugStr: ${text}`);
}

/** What went wrong, on standard error. Names in it must have gone through `printable`. */
export function printFailure(text: string): void {
  printAside(`${paint("red", "macsnd:", "stderr")} ${text}`);
}

/** Aligns `rows` under a bold heading. Numbers go to the right. */
export function table(heading: readonly string[], rows: readonly (readonly (string | number)[])[]): string {
  const cells = [heading, ...rows].map((row) => row.map((cell) => printable(String(cell))));
  const widths = heading.map((_, column) => cells.reduce((widest, row) => Math.max(widest, row[column].length), 0));
  const numeric = heading.map((_, column) => rows.some((row) => typeof row[column] === "number"));
  const [first, ...rest] = cells.map((row) =>
    row
      .map((cell, column) => (numeric[column] ? cell.padStart(widths[column]) : cell.padEnd(widths[column])))
      .join("  ")
      .trimEnd(),
  );
  return [paint("bold", first), ...rest].join("\n");
}

/** A line on standard error that is redrawn in place, ten times a second at most, and only on a terminal. */
export class Progress {
  private readonly visible = isTerminal(STDERR);
  private drawnAt = 0;

  show(text: string): void {
    if (!this.visible || Date.now() - this.drawnAt < 100) return;
    this.drawnAt = Date.now();
    writeFully(STDERR, ERASE_LINE + printable(text).slice(0, (process.stderr.columns || 80) - 1));
  }

  clear(): void {
    if (this.drawnAt > 0) writeFully(STDERR, ERASE_LINE);
    this.drawnAt = 0;
  }
}
