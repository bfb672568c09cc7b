import { mkdirSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { statIfAny } from "./source.ts";
import { errorCode } from "./system-errors.ts";

/**
 * Makes a folder and those above it, and returns the topmost that it made. Node's own `recursive` option never
 * returns where a file system answers that the parent is missing although it is there, as /proc does.
 */
export function makeFolders(path: string): string | undefined {
  const folder = resolve(path);
  if (statIfAny(folder)?.isDirectory()) return undefined;
  const parent = dirname(folder);
  const topmost = parent === folder || statIfAny(parent) ? undefined : makeFolders(parent);
  try {
    mkdirSync(folder);
  } catch (error) {
    // Another process may have been quicker.
    if (errorCode(error) === "EEXIST" && statIfAny(folder)?.isDirectory()) return topmost;
    throw error;
  }
  return topmost ?? folder;
}
