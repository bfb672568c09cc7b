// The product's source as text, and what imports what.
import { readdirSync, readFileSync } from "node:fs";
import { join, posix, sep } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));

/** From the top of docs/architecture.md's table to its bottom. */
export const LAYERS = [
  "bin",
  "workbench",
  "index.ts",
  "roms-free",
  "sound-manager",
  "rom-shims",
  "emulator",
  "devices",
];

function filesOf(layer: string) {
  if (layer.endsWith(".ts")) return [layer];
  const names = readdirSync(join(ROOT, layer), { recursive: true, encoding: "utf8" });
  return names.filter((name) => name.endsWith(".ts")).map((name) => `${layer}/${name.split(sep).join("/")}`);
}

export const sources = new Map(LAYERS.flatMap(filesOf).map((file) => [file, readFileSync(join(ROOT, file), "utf8")]));

export interface Import {
  from: string;
  to: string;
  local: boolean;
  typesOnly: boolean;
}

const IMPORT = /(?:^(?:import|export) (type )?[^";]*?\bfrom |^import |\bimport\()"([^"]+)"/gm;

export function importsOf(from: string, text: string): Import[] {
  return [...text.matchAll(IMPORT)].map(([, type, name]) => {
    const local = name.startsWith(".");
    return { from, to: local ? posix.join(posix.dirname(from), name) : name, local, typesOnly: type !== undefined };
  });
}

export const imports = [...sources].flatMap(([file, text]) => importsOf(file, text));

/** The two entries of one folder, files or sub-folders, between which an import passes. */
function siblings({ from, to }: Import) {
  const [here, there] = [from.split("/"), to.split("/")];
  const shared = here.findIndex((name, index) => name !== there[index]);
  return [here, there].map((path) => path.slice(0, shared + 1).join("/"));
}

/** The shortest ring of imports through each wanted entry, among the entries of its own folder. */
export function cyclesIn(edges: readonly Import[], wanted = (_entry: string) => true): string[] {
  const next = new Map<string, Set<string>>();
  for (const [from, to] of edges.map(siblings)) next.set(from, (next.get(from) ?? new Set()).add(to));
  const rings = new Map<string, string>();
  for (const start of [...next.keys()].filter(wanted).sort().reverse()) {
    const paths = new Map([[start, [start]]]);
    for (const [entry, path] of paths) {
      if (next.get(entry)?.has(start)) {
        rings.set(path.toSorted().join(), path.join(" > "));
        break;
      }
      for (const to of next.get(entry) ?? []) if (!paths.has(to)) paths.set(to, [...path, to]);
    }
  }
  return [...rings.values()];
}

/** The lines of code that match, as "file:line: text". Comments do not count. */
export function linesMatching(pattern: RegExp, inFile: (file: string) => boolean): string[] {
  return [...sources]
    .filter(([file]) => inFile(file))
    .flatMap(([file, text]) =>
      text.split("\n").flatMap((line, index) => {
        const code = line.replace(/^\s*\/?\*.*|(^|\s)\/\/.*/, "");
        return pattern.test(code) ? [`${file}:${index + 1}: ${code.trim()}`] : [];
      }),
    );
}
