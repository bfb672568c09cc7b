// This macsnd as an npm tarball. No registry has to know the package, and a project that holds it installs anywhere.
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import manifest from "../../package.json" with { type: "json" };

const BLOCK = 512;
const Ustar = { name: 0, mode: 100, size: 124, chksum: 148, typeflag: 156, magic: 257, version: 263, prefix: 345 };
const REGULAR_FILE = "0";

/** A file's header in POSIX ustar, its bytes, and their padding. The folder goes in the prefix field. */
function member(path: string, data: Uint8Array): Uint8Array[] {
  const header = Buffer.alloc(BLOCK);
  const octal = (value: number, digits: number): string => value.toString(8).padStart(digits, "0");
  const slash = path.lastIndexOf("/");
  header.write(path.slice(slash + 1), Ustar.name);
  header.write(path.slice(0, slash), Ustar.prefix);
  header.write(octal(0o644, 7), Ustar.mode);
  header.write(octal(data.length, 11), Ustar.size);
  header.write(REGULAR_FILE, Ustar.typeflag);
  header.write("ustar\0", Ustar.magic);
  header.write("00", Ustar.version);
  // The checksum counts its own field as spaces.
  header.write(" ".repeat(8), Ustar.chksum);
  const sum = header.reduce((total, byte) => total + byte);
  header.write(octal(sum, 7), Ustar.chksum);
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
