// From nothing to a green test, and then to a bug in GDB, for each kind of project.
import { execFile, execSync } from "node:child_process";
import { once } from "node:events";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { macsnd, scratchFolder, start } from "../../bin/macsnd.ts";
import { created } from "./project.ts";

/** For each kind: what is replaced, by what, and the rule that this breaks. */
const BUGS = {
  modifier: ["swing->held = *cmd;", "swing->held = *cmd; NewPtr(8);", "SNTH-5"],
  synth: ["voice.increment = increment;", "voice.increment = *(volatile UInt32 *)NULL = increment;", "CODE-1"],
  driver: ["request->ioActCount += count;", "request->ioActCount += count; NewHandle(8);", "DRVR-23"],
  component: [
    "self->framesLeft -= frames;",
    "self->framesLeft -= frames; ((volatile UInt8 *)(self + 1))[0] = 1;",
    "CODE-4",
  ],
  app: ["{ ended = true; }", "{ ended = true; SndDisposeChannel(chan, true); }", "APP-7"],
};

async function firstStop(cwd: string, elf: string) {
  const child = start(["validate", elf, "--gdb", "0"], { cwd });
  const [address] = /127\.0\.0\.1:\d+/.exec(String((await once(child.stderr, "data"))[0])) ?? [];
  const script = [`target remote ${address}`, "continue", "backtrace 2", "kill"].flatMap((line) => ["-ex", line]);
  return (await promisify(execFile)("gdb-multiarch", ["-nx", "-batch", elf, ...script], { cwd })).stdout;
}

test.each(Object.entries(BUGS))("%s", async (kind, [from, to, rule]) => {
  const { cwd, type, edit } = created(kind);
  const elf = `${kind}.elf`;
  expect(type("make -s")).toEqual({ status: 0, output: "" });
  // Its first test is that the validator finds nothing, not even a warning. In CI, vitest writes no golden.
  expect(type("CI=true npm test")).toEqual({ status: 0, output: expect.stringMatching(/Tests +\d passed/) });

  const place = `${kind}.c:${edit(`${kind}.c`, from, to)}`;
  expect(type("make -s").status).toBe(0);
  const validation = macsnd(["validate", elf, "--json"], { cwd });
  expect(validation.status).toBe(1);
  expect(validation.json().findings).toContainEqual(expect.objectContaining({ rule, line: place }));
  expect(await firstStop(cwd, elf)).toMatch(new RegExp(`SIGTRAP.*#[01] .* at ${place}\\n`, "s"));
});

test("the first golden notices a change that is no fault", () => {
  const { type, edit } = created("modifier");
  edit("modifier.c", "swing->amplitude / 2", "swing->amplitude / 3");
  expect(type("CI=true npm test -- -t 'as it did'")).toEqual({
    status: 1,
    output: expect.stringMatching(/differs from \S*modifier\.wav/),
  });
});

test("npm installs the project's own copy of macsnd, which validates the example and meets its golden", () => {
  const cwd = scratchFolder();
  expect(macsnd(["new", "component", "."], { cwd }).status).toBe(0);
  // What `npm run` and vitest put in the environment would leak this checkout into the project.
  const own = Object.entries(process.env).filter(
    ([name]) => !/^(npm_(?!config_registry)|VITEST|NODE_(ENV|PATH))/.test(name),
  );
  const lines = "npm install --no-audit --prefer-offline && npm test && npx --no macsnd validate component.elf";
  const env = { ...Object.fromEntries(own), CI: "true", NO_COLOR: "1" };
  expect(execSync(lines, { cwd, env, encoding: "utf8", stdio: "pipe" })).toMatch(
    /Tests +4 passed.*0 errors, 0 warnings/s,
  );
});
