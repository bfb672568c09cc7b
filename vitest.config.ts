import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

const BROWSER = "tests/conformance/workbench/*.test.ts";

export default defineConfig({
  resolve: {
    alias: [
      { find: /^macsnd$/, replacement: here("bin/library.ts") },
      { find: /^macsnd\/hardware$/, replacement: here("roms-free/host/hardware/index.ts") },
      { find: /^macsnd\/vitest$/, replacement: here("tests/kit/index.ts") },
    ],
  },
  test: {
    // Only a guard against hangs: no test measures time.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    // Machines share no state, and loading the emulator once per worker halves the run.
    isolate: false,
    maxWorkers: "100%",
    projects: [
      {
        extends: true,
        // A release's programs run against the package, from tests/released/released.test.ts.
        test: {
          name: "unit",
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
