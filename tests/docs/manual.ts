// The manual's pages and listings, and a new user's project to try them in.
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { BUNDLE, ROOT, scratchFolder } from "../bin/macsnd.ts";

export const PAGES = ["README.md", ...readdirSync(join(ROOT, "docs")).map((name) => `docs/${name}`)].filter((name) =>
  name.endsWith(".md"),
);
export const LISTING = /^```(\w*)\n(.*?)^```$/gms;

export const read = (path: string): string => readFileSync(join(ROOT, path), "utf8");

export interface Listing {
  readonly language: string;
  readonly text: string;
  /** The file that its first line, `// NAME`, tells the reader to save it as. */
  readonly name?: string;
}

export function listingsOf(page: string): Listing[] {
  return [...read(page).matchAll(LISTING)].map(([, language, text]) => ({
    language,
    text,
    name: /^\/\/ (\S+)\n/.exec(text)?.[1],
  }));
}

/** A folder with `files` and what `npm install macsnd vitest` leaves, made from this checkout. */
export function newProject(files: Record<string, Uint8Array | string> = {}): string {
  const project = scratchFolder({ "package.json": '{ "private": true, "type": "module" }', ...files });
  const modules = join(project, "node_modules");
  cpSync(BUNDLE, join(modules, "macsnd"), { recursive: true });
  cpSync(join(ROOT, "roms-free/68k"), join(modules, "macsnd/roms-free/68k"), { recursive: true });
  for (const name of [...Object.keys(JSON.parse(read("package.json")).dependencies), "esbuild", "vitest"]) {
    symlinkSync(join(ROOT, "node_modules", name), join(modules, name));
  }
  addProgram(project, "macsnd", `exec node "${modules}/macsnd/macsnd.cjs" "$@"`);
  // A busy machine must not fail a test, as vitest's five seconds would.
  addProgram(project, "vitest", `exec node "${modules}/vitest/vitest.mjs" "$@" --testTimeout 170000`);
  return project;
}

/** Puts a shell script on the project's path. */
export function addProgram(project: string, name: string, script: string): void {
  mkdirSync(join(project, "node_modules/.bin"), { recursive: true });
  writeFileSync(join(project, "node_modules/.bin", name), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
}

/** Types lines into a shell, which stops at the first that fails. */
export function shell(project: string, lines: string): { status: number | null; output: string } {
  const env = {
    PATH: `${project}/node_modules/.bin:${process.env.PATH}`,
    HOME: project,
    NO_COLOR: "1",
    ALSA_CONFIG_PATH: "/dev/null",
    npm_config_offline: "true",
    npm_config_update_notifier: "false",
  };
  const { status, stdout, stderr } = spawnSync("sh", ["-ec", lines], { cwd: project, env, encoding: "utf8" });
  return { status, output: stdout + stderr };
}
