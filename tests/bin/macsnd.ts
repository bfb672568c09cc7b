// Runs the command as its users do: bundled, in a process of its own.
import { type ChildProcessWithoutNullStreams, execFileSync, spawn, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";
import { bundle } from "../../scripts/bundle.js";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const CACHE = join(ROOT, "node_modules/.cache/macsnd");
const HOUR = 3_600_000;

/** Bundles into a folder named after its contents, which test workers can therefore share. */
function bundled(): string {
  const files = bundle();
  const hash = createHash("sha1");
  for (const contents of files.values()) hash.update(contents);
  const folder = join(CACHE, hash.update(String(Math.floor(Date.now() / HOUR))).digest("hex"));
  if (existsSync(folder)) return folder;

  mkdirSync(CACHE, { recursive: true });
  for (const old of readdirSync(CACHE).map((name) => join(CACHE, name))) {
    const age = Date.now() - (statSync(old, { throwIfNoEntry: false })?.mtimeMs ?? 0);
    if (age > 2 * HOUR) rmSync(old, { recursive: true, force: true });
  }
  const draft = mkdtempSync(`${folder}-`);
  const exports = { ".": "./library.js", "./vitest": "./vitest.js", "./hardware": "./hardware.js" };
  writeFileSync(join(draft, "package.json"), JSON.stringify({ type: "module", exports }));
  for (const [name, contents] of files) writeFileSync(join(draft, name), contents);
  // The code caches, as the build makes them.
  const env = { ...process.env, MACSND_SAVE_CODE_CACHE: "1" };
  const input = execFileSync(process.execPath, [join(draft, "macsnd.cjs"), "play", "-o", "-"], { env, stdio: "pipe" });
  execFileSync(process.execPath, [join(draft, "macsnd.cjs"), "list", "-"], { env, input, stdio: "pipe" });
  try {
    renameSync(draft, folder);
  } catch {
    rmSync(draft, { recursive: true }); // another worker was first
  }
  return folder;
}

/** A folder that serves as the installed package. */
export const BUNDLE = bundled();
/** The file that `node` runs. */
export const COMMAND = join(BUNDLE, "macsnd.cjs");

interface Options {
  cwd?: string;
  env?: Record<string, string>;
  input?: Uint8Array | string;
}

export function macsnd(args: readonly string[], { cwd, env, input }: Options = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [COMMAND, ...args], {
    cwd,
    input,
    env: { ...process.env, ...env },
    maxBuffer: 1 << 28,
    timeout: 170_000,
  });
  return {
    status,
    bytes: new Uint8Array(stdout),
    stdout: stdout.toString(),
    stderr: stderr.toString(),
    json: () => JSON.parse(stdout.toString()),
  };
}

/** Starts the command without waiting, for tests of signals and pipes. It ends with the test at the latest. */
export function start(args: readonly string[], { cwd, env }: Options = {}): ChildProcessWithoutNullStreams {
  const child = spawn(process.execPath, [COMMAND, ...args], { cwd, env: { ...process.env, ...env } });
  onTestFinished(() => void child.kill("SIGKILL"));
  return child;
}

/** A new folder holding `files`, which is removed when the test ends. */
export function scratchFolder(files: Record<string, Uint8Array | string> = {}): string {
  const folder = mkdtempSync(join(tmpdir(), "macsnd-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, contents] of Object.entries(files)) writeFileSync(join(folder, name), contents);
  return folder;
}
