// This macsnd as an npm tarball. No registry has to know the package, and a project that holds it installs anywhere.
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import manifest from "../../package.json" with { type: "json" };

const BLOCK = 512;

/** A file's header in POSIX ustar, its bytes, and their padding. The folder goes in the prefix field. */
function member(path: string, data: Uint8Array): Uint8Array[] {
  const header = Buffer.alloc(BLOCK);
  const octal = (value: number, at: number, digits: number): number =>
    header.write(value.toString(8).padStart(digits, "0"), at);
  const slash = path.lastIndexOf("/");
  header.write(path.slice(slash + 1));
  header.write(path.slice(0, slash), 345);
  octal(0o644, 100, 7);
  octal(data.length, 124, 11);
  header.write("        0", 148);
  header.write("ustar\x0000", 257);
  octal(
    header.reduce((sum, byte) => sum + byte),
    148,
    7,
  );
  return [header, data, new Uint8Array(-data.length & (BLOCK - 1))];
}

function filesIn(path: string, name: string): Uint8Array[] {
  if (!existsSync(path)) return [];
  if (statSync(path).isFile()) return member(name.replaceAll(sep, "/"), readFileSync(path));
  return readdirSync(path)
    .sort()
    .flatMap((entry) => filesIn(join(path, entry), join(name, entry)));
}

/** It is built already, so it has no sources and no scripts. */
export function ownTarball(): Uint8Array {
  const dist = fileURLToPath(new URL(".", import.meta.url));
  const built = {
    ...manifest,
    bin: { macsnd: "dist/macsnd.cjs" },
    scripts: undefined,
    devDependencies: undefined,
    files: undefined,
  };
  return gzipSync(
    Buffer.concat([
      ...member("package/package.json", Buffer.from(JSON.stringify(built, null, 2))),
      ...filesIn(dist, "package/dist"),
      ...["LICENSE", "NOTICE", "docs"].flatMap((name) => filesIn(join(dist, "..", name), `package/${name}`)),
      new Uint8Array(2 * BLOCK),
    ]),
  );
}
