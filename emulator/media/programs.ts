// Other programs, for formats that they read better than we could. Only a host that has processes can supply them.
import { InputError } from "../errors.ts";
import type { ByteSource } from "./byte-source.ts";

export type ProgramName = "lsar" | "unar" | "ffprobe" | "ffmpeg";

export interface ProgramResult {
  readonly succeeded: boolean;
  readonly output: Uint8Array;
  /** The last line of its standard error. */
  readonly complaint: string;
}

/** A copy of some bytes, where a program can read it. */
export interface LentFile {
  readonly path: string;
  /** Null if the program is not installed. Throws if it takes too long, or writes more than `maxOutput` bytes. */
  run(program: ProgramName, args: readonly string[], maxOutput: number): ProgramResult | null;
}

export interface Programs {
  /** The copy lasts as long as the work. */
  lend<T>(bytes: ByteSource, work: (file: LentFile) => T): T;
}

export const NO_PROGRAMS: Programs = {
  lend: <T>(_: ByteSource, work: (file: LentFile) => T): T => work({ path: "", run: (): null => null }),
};

export function needs(what: string, name: "unar" | "ffmpeg"): InputError {
  return new InputError(
    `${what}, which macsnd opens with ${name}; install that ("apt install ${name}", "brew install ${name}") and have it on the PATH`,
  );
}

/** The objects of the list under `key` in a program's JSON, and the whole. Output that is not JSON has none. */
export function listIn(
  output: Uint8Array,
  key: string,
): { list: Record<string, unknown>[]; whole: Record<string, unknown> } {
  try {
    const whole = JSON.parse(new TextDecoder().decode(output));
    return { list: [...whole[key]].map((item) => ({ ...item })), whole };
  } catch {
    return { list: [], whole: {} };
  }
}
