// The files of a new C project.
import { readFileSync } from "node:fs";
import manifest from "../../package.json" with { type: "json" };
import { cDeclarations } from "../../roms-free/host/entries/c.ts";
import type { CodeKind } from "../../roms-free/host/entries/media.ts";
import { ownTarball } from "./tarball.ts";

/** The arguments of the command that plays what the project's test plays. */
function runArguments(kind: CodeKind): string[] {
  const program = kind === "app" ? ["app.elf"] : ["scene.js", "--with", `${kind}.elf`];
  return ["run", ...program, ...(kind === "driver" ? ["--input-card"] : []), "--seconds", "2"];
}

export function projectFiles(kind: CodeKind): Map<string, Uint8Array | string> {
  const templates: Record<string, Record<string, string>> = JSON.parse(
    readFileSync(new URL("templates.json", import.meta.url), "utf8"),
  );
  const blanks: Record<string, string> = {
    KIND: kind,
    VERSION: manifest.version,
    RUN: runArguments(kind).join(" "),
    DECLARATIONS: cDeclarations(),
  };
  const files = new Map<string, Uint8Array | string>();
  for (const [name, text] of Object.entries({ ...templates.common, ...templates[kind] })) {
    const filled = text.replace(/@([A-Z]+)@/g, (_, key) => blanks[key]);
    // npm would leave a .gitignore out of macsnd's package.
    files.set(name === "gitignore" ? ".gitignore" : name, filled);
  }
  const project = {
    private: true,
    type: "module",
    scripts: { pretest: "make", test: "vitest run" },
    devDependencies: { macsnd: "file:macsnd.tgz", vitest: manifest.devDependencies.vitest },
  };
  return files.set("package.json", `${JSON.stringify(project, null, 2)}\n`).set("macsnd.tgz", ownTarball());
}
