// Bundles the command, the library and the test kit into dist/. With --types, also writes the declarations.
import { execSync } from "node:child_process";
import { rmSync } from "node:fs";
import { build } from "esbuild";

rmSync("dist", { recursive: true, force: true });
await build({
  entryPoints: {
    macsnd: "bin/macsnd.ts",
    library: "bin/library.ts",
    index: "index.ts",
    vitest: "tests/kit/index.ts",
  },
  outdir: "dist",
  bundle: true,
  // Each command loads only the chunks that it needs, which keeps start-up short.
  splitting: true,
  packages: "external",
  format: "esm",
  platform: "node",
  target: "node20",
  logLevel: "warning",
});
if (process.argv.includes("--types")) {
  execSync("tsc -p tsconfig.build.json --noEmit false --emitDeclarationOnly", { stdio: "inherit" });
}
