// The bare-metal programs that also run in MAME, held to what the real hardware should give.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { macsnd, ROOT, scratchFolder } from "../../bin/macsnd.ts";

const PEER = join(ROOT, "../shared/peer");

interface Program {
  rom: string;
  model: string;
  seconds: number;
  checks: unknown[];
}

const programs: Record<string, Program> = JSON.parse(readFileSync(join(PEER, "expected.json"), "utf8")).programs;

test("all twelve programs are there", () => {
  expect(Object.keys(programs)).toHaveLength(12);
});

test.each(Object.entries(programs))("%s meets theory, with no underrun", (name, { rom, model, seconds, checks }) => {
  const cwd = scratchFolder();
  const outputs = ["-o", "out.wav", "--dump", "0x1000:256:ram.bin", "--json"];
  const run = macsnd(["run", join(PEER, rom), "--model", model, "--seconds", `${seconds}`, ...outputs], { cwd });
  expect(run.status, run.stderr).toBe(0);
  expect(run.json().underruns).toBe(0);

  const compare = [join(PEER, "compare"), name, "out.wav", "ram.bin", "--against", "theory"];
  const { status, stdout, stderr } = spawnSync("/usr/bin/python3", compare, { cwd, encoding: "utf8" });
  expect(status, stdout + stderr).toBe(0);
  expect(stdout.match(/^ok /gm)).toHaveLength(checks.length);
});
