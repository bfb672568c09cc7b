// A script shares the command's process. While it runs, what it does to that process is taken as its own doing.

import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { fileURLToPath } from "node:url";
import { ledger } from "../files/ledger.ts";
import { nextTurn } from "../steps.ts";

/** Thrown in the place of `process.exit`, which would end the command before it has written anything. */
export class ScriptExit extends Error {
  constructor(readonly status: number) {
    super(`the script called process.exit(${status})`);
  }
}

const READERS = ["readFile", "readFileSync", "createReadStream", "open", "openSync"];

/** Enters the files that Node's own functions read in the ledger. Returns what undoes it. */
function followReads(): () => void {
  const undo = ([fs, fs.promises] as object[]).flatMap((owner) =>
    READERS.flatMap((name) => {
      const original: unknown = Reflect.get(owner, name);
      if (typeof original !== "function") return [];
      Reflect.set(owner, name, (path: unknown, flags: unknown, ...rest: unknown[]): unknown => {
        const creates = name.startsWith("open") && typeof flags === "string" && !flags.startsWith("r");
        const isPath = typeof path === "string" || path instanceof URL || path instanceof Buffer;
        if (isPath && !creates) ledger.read(path instanceof URL ? fileURLToPath(path) : String(path));
        return original(path, flags, ...rest);
      });
      return (): unknown => Reflect.set(owner, name, original);
    }),
  );
  syncBuiltinESMExports();
  return (): void => {
    for (const restore of undo) restore();
    syncBuiltinESMExports();
  };
}

/** Awaits `work`, and fails with anything that the script throws from a timer, or leaves rejected, meanwhile. */
export async function inCustody(work: () => Promise<void>): Promise<void> {
  const { exit } = process;
  let reject: (error: unknown) => void = (): void => {};
  const stray = new Promise<never>((_, onStray) => {
    reject = onStray;
  });
  process.exit = (status?: number | string | null): never => {
    const error = new ScriptExit(Number(status ?? process.exitCode ?? 0));
    reject(error); // the script may catch it
    throw error;
  };
  process.setUncaughtExceptionCaptureCallback(reject);
  process.on("unhandledRejection", reject);
  const stopFollowing = followReads();
  try {
    // Node reports a rejection only in the next turn.
    await Promise.race([stray, work().then(() => nextTurn())]);
  } finally {
    stopFollowing();
    process.off("unhandledRejection", reject);
    process.setUncaughtExceptionCaptureCallback(null);
    process.exit = exit;
  }
}
