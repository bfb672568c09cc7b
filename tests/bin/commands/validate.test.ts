import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { writeResourceFork } from "../../../emulator/media/resource-fork.ts";
import { bytesOf, resourcesInImage } from "../../../roms-free/68k/image.ts";
import * as application from "../../sound-manager/validator/application.image.ts";
import { image, variants } from "../../sound-manager/validator/modifier.image.ts";
import { GOOD_SOUNDS, sound } from "../../sound-manager/validator/sound-faults.ts";
import { macsnd, scratchFolder } from "../macsnd.ts";

const good = sound(GOOD_SOUNDS.standard);

test("an error is explained, and makes the status 1", () => {
  const cwd = scratchFolder({ "bad.rsrc": bytesOf(variants.trustsA5) });
  const { status, stdout } = macsnd(["validate", "bad.rsrc", "--model", "se"], { cwd });
  expect(status).toBe(1);
  expect(stdout).toContain(`bad.rsrc: 'snth' 300 "Subject": modifier on a Macintosh SE`);
  expect(stdout).toMatch(/error SNTH-8: .*-2\(A5\).*\n +expected .*\n +at +'snth' 300 \+ \$\w{4}/);
  expect(stdout).toMatch(/> \$\w{4} +addq\.w +#1,-\$2\(a5\)/);
  expect(stdout).toMatch(/not checked SNTH-1, .*: SNTH-8 stopped the check/);
  expect(stdout).toMatch(/% of 130240\n/);
});

test("--json gives the findings of all files, in order, and a warning is no failure", () => {
  const cwd = scratchFolder({
    a: bytesOf(variants.writesChannel),
    b: Uint8Array.from(GOOD_SOUNDS.MACE),
    c: bytesOf(image),
  });
  const result = macsnd(["validate", "a", "b", "c", "--json"], { cwd });
  expect(result.status).toBe(0);
  expect(result.json()).toMatchObject({
    ok: true,
    findings: [
      { file: "a", rule: "SNTH-16", severity: "warning", message: expect.any(String), pc: expect.any(Number) },
    ],
    subjects: [{ kind: "modifier" }, { kind: "snd" }, { kind: "modifier" }],
  });
});

test("--as and --id choose among resources, and --as names bare code", () => {
  const [code] = resourcesInImage(variants.popsNothing);
  const cwd = scratchFolder({ both: writeResourceFork([code, good]), bare: code.data });
  const status = (...args: string[]) => macsnd(["validate", ...args], { cwd }).status;
  expect([status("both"), status("both", "--as", "snd"), status("both", "--id", "9000")]).toEqual([1, 0, 0]);
  expect(status("bare", "--as", "modifier")).toBe(1);
  expect(macsnd(["validate", "bare"], { cwd })).toMatchObject({ status: 2, stderr: expect.stringContaining("--as") });
  expect(macsnd(["validate", "both", "--as", "driver"], { cwd }).stderr).toContain("holds no 'DRVR' resource");
});

test("a file that cannot be read does not cost the others, and does not pass", () => {
  const cwd = scratchFolder({ here: writeResourceFork([good]) });
  const result = macsnd(["validate", "gone", "here", "--json"], { cwd });
  expect(result.status).toBe(2);
  expect(result.json()).toMatchObject({
    ok: false,
    subjects: [{ file: "here" }],
    failures: [expect.stringContaining("gone")],
  });
});

test("--junit has a case for each rule, and names stay text", () => {
  const cwd = scratchFolder({ in: writeResourceFork([sound([0, 3], { name: '<a b="&">\x1b[2J' })]) });
  const { stdout } = macsnd(["validate", "in", "--junit", "out.xml"], { cwd });
  const xml = readFileSync(join(cwd, "out.xml"), "utf8");
  expect(xml).toContain('tests="20" failures="1" errors="0" skipped="18"');
  expect(xml).toContain('<failure type="SND-1"');
  expect(xml).toContain("&#60;a b=&#34;&#38;&#34;&#62;\\x1b[2J");
  expect(xml + stdout).not.toContain("\x1b");
  expect(macsnd(["validate", "in", "--junit", "in"], { cwd }).status).toBe(2);
});

test("--encoding gives the script of a resource's name", () => {
  const cwd = scratchFolder({ in: writeResourceFork([sound(GOOD_SOUNDS.standard, { name: "âπ" })]) });
  expect(macsnd(["validate", "in", "--encoding", "shift_jis"], { cwd }).stdout).toContain(`'snd ' 9000 "音"`);
});

test("--strict stops a run at an error, and notes a warning", () => {
  const cwd = scratchFolder({
    error: bytesOf(application.variants.changesD4),
    warning: bytesOf(application.variants.writesRecord),
  });
  const run = (...args: string[]) => macsnd(["run", ...args, "--model", "lc", "-o", "out.wav"], { cwd });
  expect(run("error").status).toBe(0);
  expect(run("error", "--strict")).toMatchObject({ status: 1, stderr: expect.stringMatching(/APP-6: .*D4.*moveq/s) });
  expect(run("warning", "--strict")).toMatchObject({ status: 0, stderr: expect.stringContaining("note: APP-12") });
});
