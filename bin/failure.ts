import { CommanderError } from "commander";
import { GuestError, InputError } from "../roms-free/host/entries/media.ts";
import { errorCode, systemCause } from "./files/system-errors.ts";
import { BAD_INPUT, FAILED, printAside, printableLines, printFailure, printJson } from "./terminal.ts";

/** What a shell reports for a process that SIGPIPE ended. */
const PIPE_CLOSED = 141;

/** A guest script is given another `process.exit`. */
const exit: (status: number) => never = process.exit.bind(process);

interface Failure {
  status: number;
  message: string;
  report?: string;
}

function describe(error: unknown): Failure {
  if (error instanceof InputError) return { status: BAD_INPUT, message: error.message };
  if (error instanceof GuestError) return { status: FAILED, message: error.message, report: error.report || undefined };
  if (error instanceof CommanderError) {
    const message = error.message.replace(/^error: /, "").replace(/\n\((.*)\)$/, ". $1");
    const saysWayOut = error.code === "commander.invalidArgument" || message.endsWith("?");
    return { status: BAD_INPUT, message: saysWayOut ? message : `${message.replace(/\.$/, "")}. Try --help.` };
  }
  if (error instanceof EvalError) {
    const wayOut = "run Node without --disallow-code-generation-from-strings";
    return { status: BAD_INPUT, message: `this host forbids eval, with which the processors run 68k code; ${wayOut}` };
  }
  const { path, message, stack } = Object(error) as NodeJS.ErrnoException;
  const cause = systemCause(error);
  if (cause !== undefined) return { status: BAD_INPUT, message: path === undefined ? cause : `${path}: ${cause}` };
  return {
    status: FAILED,
    message: `internal error: ${message ?? error}\nThis is a bug in macsnd; MACSND_DEBUG=1 shows where it is.`,
    report: process.env.MACSND_DEBUG ? stack : undefined,
  };
}

/** Ends the process with a short message and the exit status that goes with `error`. */
export function fail(error: unknown, json: boolean): never {
  // Commander has printed the help or the version already.
  if (error instanceof CommanderError && /help|version/.test(error.code)) exit(error.exitCode && BAD_INPUT);
  // Whoever was reading has had enough, as `head` does.
  if (errorCode(error) === "EPIPE") exit(PIPE_CLOSED);

  const { status, message, report } = describe(error);
  try {
    printFailure(printableLines(message));
    if (report !== undefined) printAside(printableLines(report));
    if (json) printJson({ ok: false, error: message, report });
  } finally {
    exit(status);
  }
}
