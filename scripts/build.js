// Builds dist/. With --types, also writes the declarations.
import { execFileSync, execSync } from "node:child_process";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { bundle, bundleWorkbench } from "./bundle.js";

const files = bundle();
rmSync("dist", { recursive: true, force: true });
mkdirSync("dist");
for (const [name, contents] of files)
  writeFileSync(`dist/${name}`, contents, { mode: name === "macsnd.cjs" ? 0o755 : 0o644 });
mkdirSync("dist/workbench");
for (const [name, contents] of bundleWorkbench()) writeFileSync(`dist/workbench/${name}`, contents);

const env = { ...process.env, MACSND_SAVE_CODE_CACHE: "1" };
execFileSync(process.execPath, ["dist/macsnd.cjs", "play", "-o", "dist/warm-up.wav"], { env, stdio: "pipe" });
rmSync("dist/warm-up.wav");

if (process.argv.includes("--types")) {
  execSync("npx --no-install tsc -p tsconfig.types.json", { stdio: "inherit" });
}
