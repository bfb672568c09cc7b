import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { didYouMean, parseNumber } from "../../bin/command.ts";
import { printable } from "../../bin/terminal.ts";
import { noise } from "../bytes.ts";
import { forkOf, plusRom, sndOf } from "./fixtures.ts";
import { macsnd, ROOT, scratchFolder } from "./macsnd.ts";

const fork = forkOf(sndOf(noise(1000)));
const files = { "a.rsrc": fork, empty: "", "cut.rsrc": fork.subarray(0, 600), "a.txt": "Dear Sir", "a.rom": plusRom() };

test.each([
  ["plya", /unknown command 'plya'. Did you mean play\?/],
  ["play --model pluss", /Choose from plus, se, ii, lc, iici, lc3, quadra700. Did you mean plus\?/],
  ["play --volume 8", /whole number from 0 to 7/],
  ["play --model plus --sound-manager 3", /did not run Sound Manager 3.0/],
  ["play missing", /missing: no such file/],
  ["play empty", /empty: .*empty/],
  ["play cut.rsrc", /cut.rsrc: .*cut off/],
  ["play a.txt", /a.txt: /],
  ["play a.rsrc --id 5", /no sound has ID 5; it has 128/],
  ["play --name Chine", /Did you mean Chime\?/],
  ["play a.rsrc -o a.rsrc", /also an input/],
  ["play -o nowhere/a.wav", /no folder nowhere/],
  ["play -o a.wav --png a.wav", /two outputs/],
  ["play --with a.txt", /holds no resources/],
  ["run a.rsrc", /holds sound but no program/],
  ["run a.rom --dump 0x1000:ram.bin", /0x1000:256:ram.bin/],
  ["run a.rom --volume 3", /leave --volume out/],
  ["run a.rom --expect golden.wav", /--update writes it/],
])("macsnd %s exits 2 with one line, and changes nothing", (line, message) => {
  const cwd = scratchFolder(files);
  const { status, stdout, stderr } = macsnd(line.split(" "), { cwd });
  expect(stderr).toMatch(message);
  expect([status, stdout, stderr.split("\n").length]).toEqual([2, "", 2]);
  expect(readdirSync(cwd).sort()).toEqual(Object.keys(files).sort());
  expect(readFileSync(join(cwd, "a.rsrc")).equals(fork)).toBe(true);
});

test("with --json a failure is JSON too, and sound cannot share standard output", () => {
  expect(macsnd(["play", "-o", "-", "--json"]).json()).toEqual({ ok: false, error: expect.stringMatching(/--json/) });
});

test("the help lists every command that there is", () => {
  const { status, stdout } = macsnd(["--help"]);
  expect(status).toBe(0);
  for (const file of readdirSync(join(ROOT, "bin/commands"))) expect(stdout).toContain(`\n  ${file.slice(0, -3)} `);
});

test.each(readdirSync(join(ROOT, "bin/commands")).map((file) => file.slice(0, -3)))(
  "%s --help has examples",
  (name) => {
    expect(macsnd([name, "--help"]).stdout).toMatch(new RegExp(`\\nExamples?:\\n.*macsnd ${name}\\b`));
  },
);

test("models gives each machine's Sound Managers", () => {
  const { models } = macsnd(["models", "--json"]).json();
  expect(models.map(({ name, clock, soundManagers }) => [name, clock, soundManagers.join()])).toEqual([
    ["plus", 7_833_600, "6.0.2,6.0.8,2.0"],
    ["se", 7_833_600, "6.0.2,6.0.8,2.0"],
    ["ii", 15_667_200, "6.0.2,6.0.8,2.0,3.0,3.1"],
    ["lc", 15_667_200, "2.0,3.0,3.1"],
    ["iici", 25_000_000, "2.0,3.0,3.1"],
    ["lc3", 25_000_000, "2.0,3.0,3.1"],
    ["quadra700", 25_000_000, "2.0,3.0,3.1"],
  ]);
});

test("numbers are decimal or hexadecimal, and nothing else", () => {
  expect(["16", "0x10", "$10", "1.6e1"].map(parseNumber)).toEqual([16, 16, 16, 16]);
  expect(["", " ", "16s", "Infinity", "0x"].map(parseNumber)).toEqual(Array(5).fill(Number.NaN));
});

test("a far miss gets no suggestion", () => {
  expect(didYouMean("quadra", ["plus", "se", "ii", "lc"])).toBe("");
});

test("a name cannot drive the terminal", () => {
  expect(printable("a\x1b[2J\n\u202eé")).toBe("a\\x1b[2J\\x0a\\u202eé");
});
