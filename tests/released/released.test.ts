// Programs written against a release, run unedited in a project that has today's package installed.
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import { newProject, shell } from "../docs/manual.ts";

const RELEASE = fileURLToPath(new URL("0.1.0", import.meta.url));

function outputOf(command: string) {
  const project = newProject();
  cpSync(RELEASE, project, { recursive: true });
  const { status, output } = shell(project, command);
  expect(status, output).toBe(0);
  return output;
}

describe.skipIf(process.platform === "win32")("what was written for 0.1.0 still works", () => {
  test("the library's names, constants, records and behaviour", () => {
    expect(outputOf("node library.mjs").match(/^ok /gm)).toHaveLength(11);
  });

  test("the matchers, and the goldens still open", () => {
    expect(outputOf("CI=1 vitest run matchers.test.ts")).toMatch(/Tests +7 passed/);
  });

  // The line golden is not held so: one more bus cycle in start-up moves its rounding.
  test("the dac golden is what plays, to the byte", () => {
    const output = outputOf("macsnd run files/tone.mjs --model plus --expect goldens/tone-dac.wav --json 2>/dev/null");
    expect(JSON.parse(output).golden.result).toBe("same");
  });

  test("every command and flag, and the trace's kinds of line", () => {
    const { length } = JSON.parse(readFileSync(join(RELEASE, "cli.json"), "utf8"));
    expect(outputOf("node cli.mjs node_modules/macsnd/macsnd.cjs")).toContain(`${length} of ${length} calls`);
  });
});
