// Follows "A first run" of the manual, block by block, in an empty folder.
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { BUNDLE, ROOT, scratchFolder } from "../../bin/macsnd.ts";

const manual = readFileSync(join(ROOT, "docs/validating.md"), "utf8");
const blocks = [...manual.matchAll(/^```\w+\n(.*?)^```$/gms)].map(([, text]) => text);

/** What `npm install macsnd vitest` leaves, made from this checkout. */
function install(project: string) {
  const modules = join(project, "node_modules");
  cpSync(BUNDLE, join(modules, "macsnd"), { recursive: true });
  cpSync(join(ROOT, "roms-free/68k"), join(modules, "macsnd/roms-free/68k"), { recursive: true });
  const { dependencies } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  for (const name of [...Object.keys(dependencies), "vitest"])
    symlinkSync(join(ROOT, "node_modules", name), join(modules, name));
  mkdirSync(join(modules, ".bin"));
  for (const [name, script] of Object.entries({ macsnd: "macsnd/macsnd.js", vitest: "vitest/vitest.mjs" })) {
    writeFileSync(join(modules, ".bin", name), `#!/bin/sh\nexec node "${join(modules, script)}" "$@"\n`, {
      mode: 0o755,
    });
  }
}

test("a new user assembles the example, plants a bug, sees it named, and writes a golden that notices a change", () => {
  const project = scratchFolder({ "package.json": '{ "private": true, "type": "module" }' });
  install(project);
  const [assemble, plant, finding, testFile, pin, change] = blocks;
  const build = /^build\(\) \{.*?^\}$/ms.exec(assemble)?.[0];
  const env = { PATH: process.env.PATH, HOME: project, NO_COLOR: "1", npm_config_offline: "true" };
  const run = (lines: string) => {
    const { status, stdout, stderr } = spawnSync("sh", ["-ec", `${build}\n${lines}`], {
      cwd: project,
      env,
      encoding: "utf8",
    });
    return { status, output: stdout + stderr };
  };
  const withoutAddresses = (text: string) => text.replace(/PC \$\w+/g, "");

  expect(run(assemble)).toEqual({ status: 0, output: expect.stringContaining("0 errors, 0 warnings") });
  const planted = run(plant);
  expect(planted.status).toBe(1);
  expect(finding).toContain("error SNTH-2");
  expect(withoutAddresses(planted.output)).toContain(withoutAddresses(finding));

  writeFileSync(join(project, "mine.test.ts"), testFile);
  expect(run(`${pin}npx vitest run`)).toEqual({ status: 0, output: expect.stringContaining("2 passed") });
  expect(run(change)).toEqual({
    status: 1,
    output: expect.stringMatching(/1 failed \| 1 passed.*differs from \S*triad\.wav/s),
  });
});
