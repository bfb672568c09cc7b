import { type ByteSource, EMPTY } from "./byte-source.ts";
import { viewOf } from "./bytes.ts";
import { fourCCText } from "./mac-roman.ts";

/** A file as the Macintosh knows it: two forks, and the Finder's type and creator. */
export interface MacFile {
  readonly name: string;
  readonly type: string;
  readonly creator: string;
  readonly data: ByteSource;
  readonly resourceFork: ByteSource;
}

/** A file in an archive or on a volume. It is opened on its own, so that a bad one does not cost the others. */
export interface Member {
  /** The folders that lead to it, and its name. */
  readonly path: readonly string[];
  open(): MacFile;
}

export const UNKNOWN_TYPE = "????";

/** A file from a system that has neither forks nor types. */
export function plainFile(name: string, data: ByteSource): MacFile {
  return { name, type: UNKNOWN_TYPE, creator: UNKNOWN_TYPE, data, resourceFork: EMPTY };
}

/** From the start of a file's Finder information. */
export function typeAndCreator(finderInfo: Uint8Array): Pick<MacFile, "type" | "creator"> {
  const [type, creator] = [0, 4].map((at) => {
    const code = finderInfo.length >= 8 ? viewOf(finderInfo).getUint32(at) : 0;
    return code === 0 ? UNKNOWN_TYPE : fourCCText(code);
  });
  return { type, creator };
}

/** Damage to a container, to be reported after the files that could be had. */
export function failing(error: Error): Member {
  return {
    path: [],
    open: (): never => {
      throw error;
    },
  };
}

/** The files beside one that refers to others, as Rez text and cue sheets do. */
export interface Neighbours {
  /** Whether they are all opened anyway, being in the same folder or archive that was asked for. */
  readonly opened: boolean;
  /** A file in the same folder or below it, whatever the case of its name. */
  find(path: readonly string[]): MacFile | null;
}

export const NO_NEIGHBOURS: Neighbours = { opened: false, find: (): null => null };
