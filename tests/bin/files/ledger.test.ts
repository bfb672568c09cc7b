import { spawnSync } from "node:child_process";
import { closeSync, mkdirSync, openSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { makeWav } from "../../../index.ts";
import { noise } from "../../bytes.ts";
import { COMMAND, macsnd, scratchFolder } from "../macsnd.ts";

const WAV = makeWav({ samples: noise(2000), rate: 22050, channels: 1 });
const PLAY = ["play", "--seconds", "0.02"];

function folderOfInputs() {
  const cwd = scratchFolder({
    "part.mjs": "export const seconds = 0.01;",
    "imports.mjs": 'import { seconds } from "./part.mjs"; export default (mac) => mac.idle({ seconds });',
    "reads.mjs": 'import { readFileSync } from "node:fs"; export default () => readFileSync("in/a.wav");',
  });
  mkdirSync(join(cwd, "in"));
  writeFileSync(join(cwd, "in/a.wav"), WAV);
  symlinkSync("in", join(cwd, "link"));
  return cwd;
}

/** Runs the command with one of its descriptors appending to a file. */
function appending(cwd: string, descriptor: 1 | 2, name: string, args: string[]) {
  const file = openSync(join(cwd, name), "a");
  const stdio = ["ignore" as const, descriptor === 1 ? file : "pipe", descriptor === 2 ? file : "pipe"] as const;
  const { status } = spawnSync(process.execPath, [COMMAND, ...args], { cwd, stdio: [...stdio] });
  closeSync(file);
  return status;
}

test.each([
  ["in/a.wav", "convert in in/a.wav --codec ulaw"],
  ["in/a.wav", "play in -o link/a.wav"],
  ["in/a.wav", "record in/a.wav --input in"],
  ["in/a.wav", "validate in --junit in/a.wav"],
  ["in/a.wav", "run reads.mjs -o in/a.wav"],
  ["part.mjs", "run imports.mjs -o /dev/null --dump 0:16:part.mjs"],
])("%s survives %s", (name, line) => {
  const cwd = folderOfInputs();
  const before = readFileSync(join(cwd, name));
  const { status, stderr } = macsnd(line.split(" "), { cwd });
  expect([status, stderr]).toEqual([2, expect.stringContaining("also an input")]);
  expect(readFileSync(join(cwd, name)).equals(before)).toBe(true);
});

test("a sidecar's partner is an input", () => {
  const cwd = scratchFolder({ "a.wav": WAV, b: "the data fork" });
  macsnd(["convert", "a.wav", "._b", "--format", "appledouble"], { cwd });
  expect(macsnd(["convert", "._b", "b", "--format", "wav"], { cwd }).stderr).toMatch(/also an input/);
  expect(readFileSync(join(cwd, "b"), "utf8")).toBe("the data fork");
});

test("an input that the shell appends standard output to stays as it is", () => {
  const cwd = scratchFolder({ "a.wav": WAV });
  expect(appending(cwd, 1, "a.wav", ["convert", "a.wav", "-"])).toBe(2);
  expect(readFileSync(join(cwd, "a.wav")).equals(WAV)).toBe(true);
});

test.each([
  ["/dev/stderr", 0],
  ["/dev/fd/2", 0],
  ["log", 2],
])("--trace %s keeps the log that standard error is appended to", (name, status) => {
  const cwd = scratchFolder({ log: "earlier\n" });
  expect(appending(cwd, 2, "log", [...PLAY, "-o", "a.wav", "--trace", name, "--trace-only", "command"])).toBe(status);
  expect(readFileSync(join(cwd, "log"), "utf8")).toMatch(status === 0 ? /^earlier\n.*Cmd/s : /^earlier\nmacsnd: /);
});

test.each([
  ["-o in/b.wav --png link/b.wav", /two outputs/],
  ["-o in/b.wav --png dangling", /two outputs/],
  ["-o - --trace /dev/stdout", /two outputs/],
  ["-o /dev/stdout --json", /standard output to itself/],
  ["-o in/b.flac", /writes WAV or AIFF.*ffmpeg/],
  ["-o in/b.rsrc", /writes WAV or AIFF.*macsnd convert/],
])("play %s is refused, and writes nothing", (line, message) => {
  const cwd = folderOfInputs();
  symlinkSync("in/b.wav", join(cwd, "dangling"));
  const { status, stderr, stdout } = macsnd([...PLAY, ...line.split(" ")], { cwd });
  expect([status, stderr, stdout.includes("RIFF")]).toEqual([2, expect.stringMatching(message), false]);
  expect(readdirSync(join(cwd, "in"))).toEqual(["a.wav"]);
});

/** Runs the command with `patch` applied to node:fs. */
function patched(cwd: string, patch: string, args: string[]) {
  writeFileSync(join(cwd, "patch.cjs"), `const fs = require("node:fs"); ${patch}`);
  return spawnSync(process.execPath, ["-r", "./patch.cjs", COMMAND, ...args], { cwd });
}

test("Ctrl-C while an output is put in place leaves it whole, and still ends the command", () => {
  const cwd = scratchFolder({ "a.wav": WAV });
  const patch = `const { renameSync } = fs;
    fs.renameSync = (...names) => { process.kill(process.pid, "SIGINT"); renameSync(...names); };`;
  expect(patched(cwd, patch, ["convert", "a.wav", "b.wav"]).signal).toBe("SIGINT");
  expect(readdirSync(cwd)).toEqual(["a.wav", "b.wav", "patch.cjs"]);
  expect(readFileSync(join(cwd, "b.wav")).equals(WAV)).toBe(true);
});

test("files numbered 2^53 and 2^53 + 1 are two files", () => {
  const cwd = scratchFolder({ "a.wav": WAV, "b.wav": "old" });
  const patch = `const { statSync } = fs;
    fs.statSync = (path, options) => {
      const stats = statSync(path, options);
      const ino = { a: 2n ** 53n, b: 2n ** 53n + 1n }[/(\\w)\\.wav$/.exec(path)?.[1]];
      return stats && ino ? Object.assign(stats, { ino: options?.bigint ? ino : Number(ino) }) : stats;
    };`;
  expect(patched(cwd, patch, ["convert", "a.wav", "b.wav"]).status).toBe(0);
});
