import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";

const ROOT = fileURLToPath(new URL("..", import.meta.url));

const common = {
  absWorkingDir: ROOT,
  outdir: "dist",
  write: false,
  bundle: true,
  packages: "external",
  platform: "node",
  target: "node20",
  logLevel: "warning",
};

/** The web page, by file name. It is static, and brings its own copy of the library. */
export function bundleWorkbench() {
  const { outputFiles } = buildSync({
    ...common,
    entryPoints: {
      page: "workbench/page/main.ts",
      worker: "workbench/worker/main.ts",
      worklet: "workbench/worklet.ts",
      style: "workbench/style.css",
    },
    packages: "bundle",
    platform: "browser",
    target: "es2022",
    format: "iife",
    minifyWhitespace: true,
  });
  return new Map([
    ...outputFiles.map(({ path, contents }) => [basename(path), contents]),
    ["index.html", readFileSync(join(ROOT, "workbench/index.html"))],
  ]);
}

/** What `macsnd new` copies: each file's text, by folder and name. */
function templates() {
  const root = join(ROOT, "roms-free/c/templates");
  const each = (folder, read) =>
    Object.fromEntries(readdirSync(folder).map((name) => [name, read(join(folder, name))]));
  return JSON.stringify(each(root, (folder) => each(folder, (path) => readFileSync(path, "utf8"))));
}

/** The files of dist/ that run, by name: the library and the test kit as modules, and the command. */
export function bundle() {
  const modules = buildSync({
    ...common,
    entryPoints: {
      index: "index.ts",
      library: "bin/library.ts",
      vitest: "tests/kit/index.ts",
      hardware: "roms-free/host/hardware/index.ts",
    },
    format: "esm",
    splitting: true,
  });
  // One function expression, for bin/launcher.cjs to call. A command's modules still run only when it is chosen.
  const program = buildSync({
    ...common,
    entryPoints: { program: "bin/macsnd.ts" },
    format: "cjs",
    banner: { js: "(function (require, launcherUrl, launcherImport) {" },
    footer: { js: "})" },
    define: { "import.meta.url": "launcherUrl", "import.meta.resolve": "undefined" },
  });
  return new Map([
    ...[...modules.outputFiles, ...program.outputFiles].map(({ path, contents }) => [basename(path), contents]),
    ["templates.json", templates()],
    ["macsnd.cjs", readFileSync(join(ROOT, "bin/launcher.cjs"))],
  ]);
}
