// Follows "A first run" of the manual, block by block, in an empty folder.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { listingsOf, newProject, shell } from "../../docs/manual.ts";

test("a new user assembles the example, plants a bug, sees it named, and writes a golden that notices a change", () => {
  const project = newProject();
  const [assemble, plant, finding, testFile, pin, change] = listingsOf("docs/assembler.md").map(({ text }) => text);
  const build = /^build\(\) \{.*?^\}$/ms.exec(assemble)?.[0];
  const run = (lines: string) => shell(project, `${build}\n${lines}`);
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
