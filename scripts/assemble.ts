import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

const INCLUDE = fileURLToPath(new URL("../roms-free/68k/include", import.meta.url));

function run(program: string, debianPackage: string, options: readonly string[]): Buffer {
  try {
    return execFileSync(program, options, { stdio: "pipe" });
  } catch (error) {
    const { code, stderr } = error as { code?: string; stderr?: Buffer };
    throw new Error(code === "ENOENT" ? `${program} is missing: install ${debianPackage}` : String(stderr));
  }
}

function binutils(tool: string, ...options: string[]): string {
  return String(run(`m68k-linux-gnu-${tool}`, "binutils-m68k-linux-gnu", options));
}

export function assembleWat(source: string): Uint8Array {
  return run("wat2wasm", "wabt", [source, "--output=-"]);
}

/** A test ROM, by the script that users get with it. */
export function assembleRom(source: string): Uint8Array {
  return run("sh", "dash", [join(dirname(source), "assemble"), source]);
}

/** Assembles a source into the resource file that it describes, with the symbol `variant` set to 1. */
export function assemble(source: string, variant?: string): Uint8Array {
  const folder = mkdtempSync(join(tmpdir(), "macsnd-68k-"));
  try {
    const [object, output] = [join(folder, "object"), join(folder, "output")];
    const options = ["--register-prefix-optional", "--fatal-warnings", "-I", dirname(source), "-I", INCLUDE];
    if (variant) options.push("--defsym", `${variant}=1`);
    binutils("as", ...options, "-o", object, source);

    // Nothing relocates a resource, so whatever is left for a linker is a mistake.
    const unresolved = new Set(binutils("objdump", "--reloc", object).match(/(?<=R_68K_\w+ +)\S+/g));
    if (unresolved.size > 0) {
      throw new Error(`${source}: undefined, or used by absolute address: ${[...unresolved].join(", ")}`);
    }
    binutils("objcopy", "-O", "binary", object, output);
    return readFileSync(output);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** The names that a source declares with `variant name`. Each makes one more image, in which `name` is 1. */
export function variantsOf(source: string): string[] {
  return [...new Set(readFileSync(source, "utf8").match(/(?<=^\s+variant\s+)\w+/gm))];
}
