import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { macsnd, scratchFolder } from "../macsnd.ts";

const withoutTools = { PATH: "" };

test("without a compiler it writes the project beside what is there, and says that it has no golden", () => {
  const cwd = scratchFolder({ "notes.txt": "mine" });
  const { status, stderr, json } = macsnd(["new", "synth", ".", "--json"], { cwd, env: withoutTools });
  expect([status, json().golden, stderr]).toEqual([0, false, expect.stringContaining("make is not installed")]);
  expect(readdirSync(cwd).sort()).toEqual([...json().files, "notes.txt"].sort());
  expect(json().files).toEqual(expect.arrayContaining([".gitignore", "Makefile", "synth.c", "synth.test.js"]));

  // From Inside Macintosh: Sound.
  const header = readFileSync(join(cwd, "macsnd.h"), "utf8");
  expect(header).toContain("MACSND_SIZE(SndChannel, 1060);");
  expect(header).toContain("enum { siSampleRate = 'srat' };");
  expect(header).toMatch(/OSErr SndDoCommand\(SndChannel \*chan, SndCommand \*cmd, Boolean noWait\) \{\n.*0xA803/);
});

test.each([
  ["a folder", "goldens", (path: string) => mkdirSync(path)],
  ["a link to nowhere", "Makefile", (path: string) => symlinkSync("nowhere", path)],
])("%s in the way stops all of it", (_, name, make) => {
  const cwd = scratchFolder();
  make(join(cwd, name));
  const { status, stderr } = macsnd(["new", "app", "."], { cwd, env: withoutTools });
  expect([status, stderr, readdirSync(cwd)]).toEqual([2, expect.stringContaining(`has ${name} already`), [name]]);
});

test("a misspelt kind makes no folder", () => {
  const cwd = scratchFolder();
  expect(macsnd(["new", "synt", "mine"], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("synth?"),
  });
  expect(existsSync(join(cwd, "mine"))).toBe(false);
});
