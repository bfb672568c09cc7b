// Builds dist/. With --types, also writes the declarations; without, leaves those that are there.
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

// This is the `prepare` of an `npm ci` that another script started, and that one builds what it needs.
if (process.env.MACSND_INSTALLING) process.exit();
process.chdir(fileURLToPath(new URL("..", import.meta.url)));
await import("./install-if-needed.js");

const require = createRequire(import.meta.url);
function find(name) {
  try {
    return dirname(require.resolve(`${name}/package.json`));
  } catch {
    return undefined;
  }
}
if (!find("esbuild")) {
  console.error("macsnd: building takes esbuild, which is not installed; add it with npm install esbuild");
  process.exit(1);
}
const { bundle, bundleWorkbench } = await import("./bundle.js");

const withTypes = process.argv.includes("--types");
const files = bundle();
mkdirSync("dist", { recursive: true });
for (const name of readdirSync("dist")) if (withTypes || name !== "types") rmSync(`dist/${name}`, { recursive: true });
for (const [name, contents] of files)
  writeFileSync(`dist/${name}`, contents, { mode: name === "macsnd.cjs" ? 0o755 : 0o644 });
mkdirSync("dist/workbench");
for (const [name, contents] of bundleWorkbench()) writeFileSync(`dist/workbench/${name}`, contents);

const env = { ...process.env, MACSND_SAVE_CODE_CACHE: "1" };
const warmUp = (...args) => execFileSync(process.execPath, ["dist/macsnd.cjs", ...args], { env, stdio: "pipe" });
warmUp("play", "-o", "dist/warm-up.wav");
warmUp("extract", "dist/warm-up.wav", "-d", "dist/warm-up");
for (const name of ["warm-up.wav", "warm-up"]) rmSync(`dist/${name}`, { recursive: true });

if (withTypes) {
  const typescript = find("typescript");
  // An installed package has only its user's compiler and types, by which our source need not pass.
  const inClone = existsSync("package-lock.json");
  const args = ["-p", "tsconfig.types.json", ...(inClone ? [] : ["--noCheck"])];
  const stdio = inClone ? ["ignore", 2, 2] : "ignore";
  const tsc = typescript && spawnSync(process.execPath, [join(typescript, "bin/tsc"), ...args], { stdio });
  if (inClone) process.exitCode = tsc?.status ?? 1;
  else if (!existsSync("dist/types/index.d.ts")) console.error("note: without TypeScript 5.7, macsnd has no types");
}
