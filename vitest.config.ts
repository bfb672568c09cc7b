import { existsSync } from "node:fs";
import { defineConfig } from "vitest/config";
import { BaseSequencer, type TestSpecification } from "vitest/node";
import { placeInSource } from "./tests/loader.js";

const LOADER = new URL("tests/loader.js", import.meta.url);
const REGISTER = `import { register } from "node:module"; register(${JSON.stringify(LOADER)});`;
const LOADED_BY_NODE = /(?<!\.test)\.ts$/;
const BROWSER = "tests/conformance/workbench/*.test.ts";

/** Node 20 optimizes a function so early that short tests spend a third of their time in its compiler. */
const V8_FLAGS = process.versions.node.startsWith("20.")
  ? ["--interrupt-budget=1000000", "--max-inlined-bytecode-size-cumulative=200"]
  : [];

/** These are short to read and long to run. Left to the end, one of them would keep a core waiting. */
const SLOW = /tests\/(released|docs|bin\/commands|sound-manager\/validator)\//;

class SlowFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const rank = ({ moduleId }: TestSpecification): number => (SLOW.test(moduleId) ? 0 : 1);
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b));
  }
}

export default defineConfig({
  resolve: { tsconfigPaths: true },
  test: {
    // Only a guard against hangs: no test measures time.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    // Machines share no state, and loading the emulator once per worker halves the run.
    isolate: false,
    // Only the test files go through Vite. What they import is left to Node, and to the loader.
    server: { deps: { external: [LOADED_BY_NODE, /\.mjs$/] } },
    execArgv: ["--import", `data:text/javascript,${encodeURIComponent(REGISTER)}`],
    onStackTrace(_error, frame): void {
      if (LOADED_BY_NODE.test(frame.file) && existsSync(frame.file)) Object.assign(frame, placeInSource(frame));
    },
    sequence: { sequencer: SlowFirst },
    maxWorkers: "100%",
    projects: [
      {
        extends: true,
        // A release's programs run against the package, from tests/released/released.test.ts.
        test: {
          name: "unit",
          execArgv: V8_FLAGS,
          // The command needs no certificates, and reading them would treble the time that Node takes to start.
          env: { NODE_EXTRA_CA_CERTS: "" },
          include: ["tests/**/*.test.ts"],
          exclude: ["tests/conformance/**", "tests/released/*/**"],
        },
      },
      { extends: true, test: { name: "conformance", include: ["tests/conformance/**/*.test.ts"], exclude: [BROWSER] } },
      // Live sound needs a core to itself.
      { extends: true, test: { name: "browser", include: [BROWSER] } },
    ],
  },
});
