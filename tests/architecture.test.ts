import { builtinModules } from "node:module";
import { runInNewContext } from "node:vm";
import { buildSync } from "esbuild";
import { describe, expect, test } from "vitest";
import { MODEL_NAMES } from "../emulator/models/models.ts";
import { cyclesIn, type Import, imports, importsOf, LAYERS, linesMatching, ROOT, sources } from "./sources.ts";

const depth = (file: string) => LAYERS.indexOf(file.split("/")[0]);
const inCore = (file: string) => depth(file) > 0;
const local = imports.filter(({ local, to }) => local && to !== "package.json");
const listed = (edges: Import[]) => edges.map(({ from, to }) => `${from} > ${to}`);

test("imports point down the table only", () => {
  expect(local.length).toBeGreaterThan(sources.size);
  expect(listed(local.filter(({ from, to }) => depth(to) < depth(from)))).toEqual([]);
});

describe("cycles", () => {
  test("no sub-folder is part of one, even through types", () => {
    expect(cyclesIn(local, (entry) => !entry.endsWith(".ts"))).toEqual([]);
  });

  test("files of one folder may name each other's types, but form none at run time", () => {
    expect(cyclesIn(local.filter(({ typesOnly }) => !typesOnly))).toEqual([]);
  });

  test("the search finds one that no single file is part of", () => {
    const edges = [
      ...importsOf("a/b/one.ts", 'import type {\n  T,\n} from "../c/two.ts";'),
      ...importsOf("a/c/three.ts", 'export { x } from "../b/four.ts";'),
    ];
    expect(edges.map(({ typesOnly }) => typesOnly)).toEqual([true, false]);
    expect(cyclesIn(edges)).toEqual(["a/b > a/c"]);
  });
});

test("bin/ knows only the library and the host's entries", () => {
  const entries = ["media", "machine", "line", "trace", "validation", "compare", "test-roms", "debugging", "c"].map(
    (name) => `roms-free/host/entries/${name}.ts`,
  );
  const inward = local.filter(({ from, to }) => !inCore(from) && inCore(to));
  expect(listed(inward.filter(({ to }) => !["index.ts", "workbench/words.ts", ...entries].includes(to)))).toEqual([]);
  expect(linesMatching(/\.(machine|system)\b/, (file) => !inCore(file))).toEqual([]);
});

test("guest software holds no chip", () => {
  const guests = imports.filter(({ from }) => /^(sound-manager|rom-shims)\//.test(from));
  const reachesChips = ({ from, to }: Import) =>
    (to.startsWith("devices/") && to !== "devices/time.ts") ||
    (/^emulator\/(machine|bus\/bus|cpu\/cpu)\.ts/.test(to) && !from.startsWith("rom-shims/kernel/")) ||
    (/kernel\/(kernel|loop)\.ts/.test(to) && !/^rom-shims\/(kernel\/|process\/|toolbox\.ts)/.test(from));
  expect(listed(guests.filter(reachesChips))).toEqual([]);
});

test("only bin/ uses Node's modules, a wall clock or a random source", () => {
  const ofNode = ({ to }: Import) => to.startsWith("node:") || builtinModules.includes(to);
  expect(listed(imports.filter((edge) => inCore(edge.from) && ofNode(edge)))).toEqual([]);
  const hostly = /\bprocess\.\w|\bBuffer\.|Date\.now|new Date\(\)|performance\.now|Math\.random/;
  expect(linesMatching(hostly, inCore)).toEqual([]);
});

/** A comparison with any of these, or a `case` of one. */
const testOf = (literals: string) => new RegExp(`([=!]==|\\bcase) (${literals})|(${literals}) [=!]==`);

describe.each([
  {
    rule: "models differ only by their table",
    pattern: testOf(
      `"(${[...MODEL_NAMES, "sony", "asc", "v8", "sonora", "easc", "680[0-4]0", "6522", "pseudo"].join("|")})"`,
    ),
    example: 'if (model.sound !== "sony")',
    home: /^emulator\/(models|cpu)\//,
  },
  {
    rule: "Sound Manager versions differ only by their profile",
    pattern: new RegExp(
      `${testOf('"\\d\\.\\d(\\.\\d)?"').source}|majorRev\\)? ([<>]=?|[=!]==) |[<>=] [\\w.]*\\.majorRev`,
    ),
    example: "profile.version.majorRev >= 3",
    home: /^sound-manager\/profiles\.ts/,
  },
  {
    rule: "Fixed is spelt out once",
    pattern: /([*/]=? |\bONE = |_ONE = )(0x1_?0000|65_?536|2 \*\* 16)\b(?!_)/,
    example: "const hertz = rate / 0x10000;",
    home: /^emulator\/(media\/fixed\.ts|cpu\/)/,
  },
  {
    rule: "register numbers are declared once",
    pattern: /\bconst [AD][0-7] = \d/,
    example: "const A5 = 13;",
    home: /^emulator\/cpu\/registers\.ts/,
  },
])("$rule", ({ pattern, example, home }) => {
  test("nowhere else", () => {
    expect(example).toMatch(pattern);
    expect(linesMatching(pattern, (file) => !home.test(file))).toEqual([]);
  });
});

describe("the core, bundled for a browser", () => {
  const options = { absWorkingDir: ROOT, entryPoints: ["index.ts"], bundle: true, write: false, globalName: "macsnd" };
  const [{ text }] = buildSync({ ...options, platform: "browser", format: "iife" }).outputFiles ?? [];

  function evaluate(program: string, contextCodeGeneration = {}) {
    const globals = { TextDecoder, TextEncoder, atob };
    return JSON.parse(runInNewContext(`${text}\n${program}`, globals, { contextCodeGeneration }));
  }

  const BEEP = `
    const mac = macsnd.boot({ model: "plus" });
    mac.sound.SysBeep(6);
    const { dac, line } = mac.run({ seconds: 0 });
    JSON.stringify({ dac: [...dac.samples], line: [...line.samples] });`;

  test("plays a sound with no global of Node's in sight", () => {
    expect(evaluate(BEEP).dac.filter((byte) => byte !== 128).length).toBeGreaterThan(2000);
  });

  test("plays the same where WebAssembly is forbidden", () => {
    expect(evaluate(BEEP, { wasm: false })).toEqual(evaluate(BEEP));
  });

  test("writes and copies records where generated code is forbidden", () => {
    const program = `
      const words = [7, 7, 7, 7];
      const memory = {
        read16: (at) => words[at / 2],
        read32: (at) => (words[at / 2] << 16) | words[at / 2 + 1],
        write16: (at, word) => (words[at / 2] = word),
      };
      macsnd.SndCommand.write(memory, 0, { cmd: 3, param1: 5 });
      JSON.stringify(macsnd.SndCommand.copy(memory, 0));`;
    expect(evaluate(program, { strings: false })).toEqual({ cmd: 3, param1: 5, param2: 0x0007_0007 });
  });
});
