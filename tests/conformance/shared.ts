// Other people's test data lies in a folder `shared` beside the clone.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, test } from "vitest";

const SHARED = fileURLToPath(new URL("../../../shared", import.meta.url));

export const sharedPath = (path: string) => join(SHARED, path);
export const CORPUS = sharedPath("corpus");
export const readManifest = () => JSON.parse(readFileSync(join(CORPUS, "manifest.json"), "utf8"));

/** Only the whole folder's absence skips a suite: a file that is missing from it is a failure. */
export function withShared(name: string, suite: () => void) {
  if (existsSync(SHARED)) return void describe(name, suite);
  console.warn(`skipped, since there is no ../shared: ${name}`);
  test.skip(name, () => {});
}
