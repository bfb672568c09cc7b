import { dirname, join, resolve } from "node:path";
import { goldenFiles, readGolden, type TapName, writeGolden } from "../../bin/goldens/golden.ts";
import { clearMismatch, findMismatch, reportMismatch } from "../../bin/goldens/mismatch.ts";
import { requireHeard, type Verdict } from "./matchers.ts";

/** The part of vitest's matcher state that matters here. */
interface State {
  readonly isNot: boolean;
  readonly testPath?: string;
  readonly snapshotState?: object;
}

/** Goldens follow vitest's snapshots: `-u` rewrites them, and a missing one is written, except in CI. */
export function toMatchGolden(this: State, received: unknown, name: string, options: { tap?: TapName } = {}): Verdict {
  const heard = requireHeard(received);
  const folder = join(dirname(this.testPath ?? "."), "goldens");
  const files = goldenFiles(resolve(folder, name));
  const { _updateSnapshot: policy } = Object(this.snapshotState) as { _updateSnapshot?: "all" | "new" | "none" };
  const { tap = "dac" } = options;

  const golden = policy === "all" && !this.isNot ? undefined : readGolden(files);
  if (golden === undefined) {
    if (this.isNot || (policy !== "all" && policy !== "new")) {
      throw new Error(`there is no golden ${files.wav}; vitest -u writes it`);
    }
    writeGolden(files, heard, tap);
  }
  const otherTap = golden && options.tap && golden.tap !== tap;
  const mismatch = otherTap ? { message: `it is of the ${golden.tap} tap` } : golden && findMismatch(golden, heard);
  if (golden === undefined || mismatch === undefined) {
    clearMismatch(files);
    return { pass: true, message: () => `expected the sound to differ from ${files.wav}` };
  }
  const report = this.isNot ? [] : reportMismatch(files, golden, heard, mismatch);
  return { pass: false, message: () => report.join("\n") };
}
