import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { deflateSync, zipSync } from "fflate";
import { STRUCK_BARS } from "../roms-free/system/struck-bars.ts";
import { assemble, assembleRom, assembleWat, variantsOf } from "./assemble.ts";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
/** Sources here also become resource files, for users to try. */
const SHIPPED = join(ROOT, "roms-free/68k");
const TEST_ROMS = join(ROOT, "roms-free/test-roms");
/** Stands for the whole folder, which the command carries as one archive. */
const KIT = join(TEST_ROMS, "expected.json");
const BARS = join(ROOT, "roms-free/system/struck-bars.ts");

export interface BuiltFile {
  readonly path: string;
  readonly bytes: Uint8Array;
}

export function allSources(): string[] {
  const sources = [SHIPPED, TEST_ROMS, join(ROOT, "devices"), join(ROOT, "tests")].flatMap((folder) =>
    readdirSync(folder, { recursive: true, encoding: "utf8" })
      .filter((name) => /\.(s|wat)$/.test(name))
      .sort()
      .map((name) => join(folder, name)),
  );
  return [...sources, KIT, BARS];
}

function literal(bytes: Uint8Array): string {
  const lines =
    Buffer.from(bytes)
      .toString("base64")
      .match(/.{1,116}/g) ?? [];
  return `\`\n${lines.join("\n")}\``;
}

/** Variants are nearly their source's own image, so each is stored as a patch to that. Only tests have any. */
function variantsBeside(source: string, image: Uint8Array): { imports: string[]; exports: string[] } {
  const lines = variantsOf(source).map((name) => {
    const patch = deflateSync(assemble(source, name), { dictionary: image, level: 9 });
    return `  ${name}: patch(${literal(patch)}),\n`;
  });
  if (lines.length === 0) return { imports: [], exports: [] };
  const helper = relative(dirname(source), join(ROOT, "tests/patched.ts")).replaceAll(sep, "/");
  return {
    imports: [`import { patched } from "${helper}";\n`],
    exports: [
      "const patch = (text: string) => patched(image, text);\n",
      `export const variants = {\n${lines.join("")}};\n`,
    ],
  };
}

function buildKit(): BuiltFile {
  const names = readdirSync(TEST_ROMS).filter((name) => !/^[._]|\.ts$/.test(name));
  const files = Object.fromEntries(names.sort().map((name) => [name, readFileSync(join(TEST_ROMS, name))]));
  const archive = literal(zipSync(files, { level: 9, mtime: new Date(2000, 0, 1) }));
  const module = `// This folder as a ZIP archive, by \`npm run build:68k\`.\n\nexport const image: string = ${archive};\n`;
  return { path: join(TEST_ROMS, "kit.image.ts"), bytes: Buffer.from(module) };
}

function buildBars(): BuiltFile {
  const sounds = Object.entries(STRUCK_BARS).map(
    ([name, bytes]) => `export const ${name}: string = ${literal(bytes)};\n`,
  );
  const module = ["// Built from struck-bars.ts by `npm run build:68k`.\n", ...sounds].join("\n");
  return { path: BARS.replace(/ts$/, "image.ts"), bytes: Buffer.from(module) };
}

/** What a source is built into: a module that needs neither an assembler nor a file system, and perhaps a file. */
export function build(source: string): BuiltFile[] {
  const stem = source.replace(/\.\w+$/, "");
  if (resolve(source) === KIT) return [buildKit()];
  if (resolve(source) === BARS) return [buildBars()];
  if (resolve(dirname(source)) === TEST_ROMS) return [{ path: `${stem}.rom`, bytes: assembleRom(source) }];
  const isWat = source.endsWith(".wat");
  const file = isWat ? assembleWat(source) : assemble(source);
  const variants = variantsBeside(source, file);
  const module = [
    `// Built from ${basename(source)} by \`npm run build:${isWat ? "wasm" : "68k"}\`.\n`,
    ...variants.imports,
    `export const image: string = ${literal(file)};\n`,
    ...variants.exports,
  ].join("\n");

  const built: BuiltFile[] = [{ path: `${stem}.image.ts`, bytes: Buffer.from(module) }];
  if (!relative(SHIPPED, source).startsWith("..")) built.push({ path: `${stem}.rsrc`, bytes: file });
  return built;
}

export function isCurrent({ path, bytes }: BuiltFile): boolean {
  return existsSync(path) && readFileSync(path).equals(bytes);
}
