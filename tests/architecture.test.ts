import { readdirSync, readFileSync } from "node:fs";
import { builtinModules } from "node:module";
import { dirname, join, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";

const ROOT = fileURLToPath(new URL("..", import.meta.url));

/** From the top of docs/architecture.md's table to its bottom. */
const LAYERS = ["bin", "index.ts", "roms-free", "sound-manager", "rom-shims", "emulator", "devices"];

const sources = LAYERS.flatMap((layer) =>
  layer.endsWith(".ts")
    ? [layer]
    : readdirSync(join(ROOT, layer), { recursive: true, encoding: "utf8" })
        .filter((file) => file.endsWith(".ts"))
        .map((file) => join(layer, file)),
);

const imports = sources.flatMap((file) =>
  [...readFileSync(join(ROOT, file), "utf8").matchAll(/(?:\bfrom |^import |\bimport\()"([^"]+)"/gm)].map(
    ([, name]) => ({
      from: file.split(sep).join("/"),
      to: name.startsWith(".")
        ? relative(ROOT, join(ROOT, dirname(file), name))
            .split(sep)
            .join("/")
        : name,
      local: name.startsWith("."),
    }),
  ),
);
const depth = (file: string) => LAYERS.indexOf(file.split("/")[0]);

test("imports point down the table only", () => {
  expect(imports.length).toBeGreaterThan(sources.length);
  expect(imports.filter(({ from, to, local }) => local && to !== "package.json" && depth(to) < depth(from))).toEqual(
    [],
  );
});

test("guest software holds no chip", () => {
  const guests = imports.filter(({ from }) => /^(sound-manager|rom-shims)\//.test(from));
  const reachesChips = ({ from, to }: (typeof imports)[number]) =>
    (to.startsWith("devices/") && to !== "devices/time.ts") ||
    (to === "emulator/machine.ts" && from !== "rom-shims/kernel/guest.ts");
  expect(guests.filter(reachesChips)).toEqual([]);
});

test("only bin/ uses Node's modules, a wall clock or a random source", () => {
  const core = (file: string) => depth(file.split(sep).join("/")) > 0;
  expect(
    imports.filter(({ from, to }) => core(from) && (to.startsWith("node:") || builtinModules.includes(to))),
  ).toEqual([]);
  const hostly = /\bprocess\.\w|\bBuffer\.|Date\.now|new Date\(\)|performance\.now|Math\.random/;
  expect(sources.filter((file) => core(file) && hostly.test(readFileSync(join(ROOT, file), "utf8")))).toEqual([]);
});

test("the core, bundled for a browser, plays a sound with no global of Node's in sight", async () => {
  const { runInNewContext } = await import("node:vm");
  const options = { absWorkingDir: ROOT, entryPoints: ["index.ts"], bundle: true, write: false, globalName: "macsnd" };
  const [{ text }] = buildSync({ ...options, platform: "browser", format: "iife" }).outputFiles ?? [];
  const program = `${text}
    const mac = macsnd.boot({ model: "plus" });
    mac.sound.SysBeep(6);
    mac.run({ seconds: 0 }).dac.samples.filter((byte) => byte !== 128).length;`;
  expect(runInNewContext(program, { TextDecoder, TextEncoder, atob })).toBeGreaterThan(2000);
});
