// Hooks by which Node itself loads the TypeScript that tests import. Vitest's runner takes seconds to transform it, and
// then makes every imported name a getter.
import { readFileSync } from "node:fs";
import { SourceMap } from "node:module";
import { fileURLToPath } from "node:url";
import { transform, transformSync } from "esbuild";

const ROOT = new URL("..", import.meta.url);
const tsconfigRaw = readFileSync(new URL("tsconfig.json", ROOT), "utf8");
const { paths } = JSON.parse(tsconfigRaw).compilerOptions;
const OPTIONS = { loader: "ts", target: `node${process.versions.node}`, tsconfigRaw };

/** The package's own names lead to its source. */
export function resolve(specifier, context, next) {
  return next(Object.hasOwn(paths, specifier) ? new URL(paths[specifier][0], ROOT).href : specifier, context);
}

export async function load(url, context, next) {
  if (!url.endsWith(".ts")) return next(url, context);
  const sourcefile = fileURLToPath(url);
  const { code } = await transform(readFileSync(sourcefile, "utf8"), { ...OPTIONS, sourcefile });
  return { format: "module", source: code, shortCircuit: true };
}

/** Where a place in what `load` made lies in the source. Lines and columns count from 1. */
export function placeInSource({ file, line, column }) {
  const { map } = transformSync(readFileSync(file, "utf8"), { ...OPTIONS, sourcemap: true });
  const { originalLine, originalColumn } = new SourceMap(JSON.parse(map)).findEntry(line - 1, column - 1);
  return { line: originalLine + 1, column: originalColumn + 1 };
}
