import { getSystemErrorMap } from "node:util";
import { InputError } from "../../roms-free/host/entries/media.ts";
import { printable } from "../terminal.ts";

const WAYS_OUT: Readonly<Record<string, string>> = {
  ENOSPC: "; make room, or write somewhere else",
  EDQUOT: "; make room, or write somewhere else",
  EROFS: "; write somewhere else",
};

export function errorCode(error: unknown): string | undefined {
  return (Object(error) as NodeJS.ErrnoException).code;
}

/** Such as "permission denied". Undefined for an error that is not the system's. */
export function systemCause(error: unknown): string | undefined {
  const { errno } = Object(error) as NodeJS.ErrnoException;
  return errno === undefined ? undefined : getSystemErrorMap().get(errno)?.[1];
}

/** Does file work, and turns the system's refusal into a message that starts with `what`. */
export function explaining<T>(what: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    const code = errorCode(error) ?? "";
    const cause = systemCause(error);
    // A closed pipe is not a fault: the command ends quietly.
    if (cause === undefined || code === "EPIPE") throw error;
    throw new InputError(`${printable(what)}: ${cause}${WAYS_OUT[code] ?? ""}`);
  }
}

/** Does work on a file, and puts `path` before the message of any InputError. */
export function about<T>(path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof InputError) || error.message.startsWith(printable(path))) throw error;
    throw new InputError(printable(`${path}: ${error.message}`));
  }
}
