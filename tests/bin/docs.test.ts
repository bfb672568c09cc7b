// Follows the manual as a new user would: saves its listings in an empty folder, and types its commands.
import { spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { BUNDLE, macsnd, ROOT, scratchFolder } from "./macsnd.ts";

function vitest(folder, args) {
  const modules = join(folder, "node_modules");
  if (!readdirSync(folder).includes("node_modules")) {
    mkdirSync(modules);
    symlinkSync(BUNDLE, join(modules, "macsnd"), "junction");
    symlinkSync(join(ROOT, "node_modules/vitest"), join(modules, "vitest"), "junction");
  }
  const env = { PATH: process.env.PATH, CI: "1", NO_COLOR: "1" };
  return spawnSync(process.execPath, [join(modules, "vitest/vitest.mjs"), ...args], {
    cwd: folder,
    env,
    encoding: "utf8",
  });
}

function follow(page) {
  const folder = scratchFolder();
  const blocks = readFileSync(join(ROOT, "docs", page), "utf8").matchAll(/^```(\w*)\n(.*?)^```/gms);
  for (const [, language, text] of blocks) {
    if (language !== "sh") {
      writeFileSync(join(folder, /^\/\/ (\S+)/.exec(text)[1]), text);
      continue;
    }
    for (const line of text.trim().split("\n")) {
      const [program, ...args] = line.match(/"[^"]*"|\S+/g).map((word) => word.replaceAll('"', ""));
      const result = program === "macsnd" ? macsnd(args, { cwd: folder }) : vitest(folder, args.slice(1));
      expect(result.status, `${line}\n${result.stdout}${result.stderr}`).toBe(0);
    }
  }
  return folder;
}

test("the examples of the command line's page work", () => {
  const made = readdirSync(follow("command-line.md"));
  expect(made).toEqual(expect.arrayContaining(["bytes.aiff", "globals.bin", "scale.png", "scale.vcd", "scale.log"]));
});

test("the examples of the regression tests' page work, and the golden fails when the code changes", () => {
  const folder = follow("regression-tests.md");
  const file = join(folder, "tone.test.ts");
  writeFileSync(file, readFileSync(file, "utf8").replace("param1: 1000", "param1: 990"));
  const { status, stderr } = vitest(folder, ["run"]);
  expect(status).toBe(1);
  expect(stderr).toMatch(/differs from \S+a440.wav: sample \d+, at 0\.5[45]\d+ s/);
  expect(readdirSync(join(folder, "goldens"))).toContain("a440.diff.png");
});
