import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join } from "node:path";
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

/** One function expression, for bin/launcher.cjs to call. A command's modules still run only when it is chosen. */
function bundleProgram() {
  // Every run needs Commander, so it goes into the bundle, and with that into the code cache.
  const commander = createRequire(import.meta.url).resolve("commander");
  const license = readFileSync(join(dirname(commander), "LICENSE"), "utf8");
  const { outputFiles } = buildSync({
    ...common,
    entryPoints: { program: "bin/macsnd.ts" },
    alias: { commander },
    // Less to read at each start. Names stay, for stack traces.
    minifyWhitespace: true,
    minifySyntax: true,
    lineLimit: 400,
    format: "cjs",
    banner: { js: `/* Includes Commander.\n${license}*/\n(function (require, launcherUrl, launcherImport) {` },
    footer: { js: "})" },
    define: { "import.meta.url": "launcherUrl", "import.meta.resolve": "undefined" },
  });
  // ASCII needs no decoding, and half the memory. esbuild leaves other characters only in comments, regular
  // expressions and `String.raw`, which we use for nothing but those. There an escape means the same.
  const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  // esbuild names each module's initializer after its file, for profilers. V8 would make a hidden class for each.
  const text = outputFiles[0].text.replace(/__esm\(\{\s*"[^"]+"\(\)/g, "__esm({init()");
  return Buffer.from(text.replace(/[\u0080-\uffff]/g, escaped));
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
  const [lineWorker] = buildSync({ ...common, entryPoints: ["bin/line/worker.ts"], format: "cjs" }).outputFiles;
  return new Map([
    ["line-worker.cjs", lineWorker.contents],
    ...modules.outputFiles.map(({ path, contents }) => [basename(path), contents]),
    ["program.js", bundleProgram()],
    ["templates.json", templates()],
    ["macsnd.cjs", readFileSync(join(ROOT, "bin/launcher.cjs"))],
  ]);
}
