import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { assemble, variantsOf } from "./assemble.ts";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
/** Sources here also become resource files, for users to try. */
const SHIPPED = join(ROOT, "roms-free/68k");

export interface BuiltFile {
  readonly path: string;
  readonly bytes: Uint8Array;
}

export function allSources(): string[] {
  return [SHIPPED, join(ROOT, "tests")].flatMap((folder) =>
    readdirSync(folder, { recursive: true, encoding: "utf8" })
      .filter((name) => name.endsWith(".s"))
      .sort()
      .map((name) => join(folder, name)),
  );
}

function literal(bytes: Uint8Array): string {
  const lines =
    Buffer.from(bytes)
      .toString("base64")
      .match(/.{1,116}/g) ?? [];
  return `\`\n${lines.join("\n")}\``;
}

/** What a source is built into: a module that needs neither an assembler nor a file system, and perhaps a file. */
export function build(source: string): BuiltFile[] {
  const stem = source.slice(0, -".s".length);
  const file = assemble(source);
  const variants = variantsOf(source).map((name) => `  ${name}: ${literal(assemble(source, name))} as string,\n`);
  const module = [
    `// Built from ${basename(source)} by \`npm run build:68k\`.\n`,
    `export const image: string = ${literal(file)};\n`,
    ...(variants.length > 0 ? [`export const variants = {\n${variants.join("")}};\n`] : []),
  ].join("\n");

  const built: BuiltFile[] = [{ path: `${stem}.image.ts`, bytes: Buffer.from(module) }];
  if (!relative(SHIPPED, source).startsWith("..")) built.push({ path: `${stem}.rsrc`, bytes: file });
  return built;
}

export function isCurrent({ path, bytes }: BuiltFile): boolean {
  return existsSync(path) && readFileSync(path).equals(bytes);
}
