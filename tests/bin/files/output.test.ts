import { chmodSync, linkSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { createOutput, writeOutput } from "../../../bin/files/output.ts";
import { createSoundOutput } from "../../../bin/files/sound-stream.ts";
import { openSounds } from "../../../bin/files/sounds.ts";
import { openSource } from "../../../bin/files/source.ts";
import { Spool } from "../../../bin/files/spool.ts";
import { decodeAll } from "../../../sound-manager/files/convert.ts";
import { noise } from "../../bytes.ts";
import { text } from "../../emulator/media/fixtures.ts";
import { scratchFolder } from "../macsnd.ts";

test.each([100, 5 << 20, 17 << 20])("%d bytes have no name in the folder until they are committed", (size) => {
  const folder = scratchFolder({ out: "old" });
  const path = join(folder, "out");
  const output = createOutput(path);
  const bytes = noise(size);
  output.write(bytes.subarray(0, 50));
  output.write(bytes.subarray(50));
  output.rewriteStart(text("new"));
  expect([readdirSync(folder), readFileSync(path, "latin1")]).toEqual([["out"], "old"]);
  output.commit();
  bytes.set(text("new"));
  expect([readdirSync(folder), readFileSync(path).equals(bytes)]).toEqual([["out"], true]);
});

test("a spool gives back what it was given in small writes, from its file and from its memory", () => {
  const spool = new Spool(scratchFolder());
  const bytes = noise(5 << 20);
  for (let at = 0; at < bytes.length; at += 10_000) spool.write(bytes.subarray(at, at + 10_000));
  for (const from of [0, bytes.length - 300_000, bytes.length - 5])
    expect(Buffer.compare(spool.read(from, bytes.length), bytes.subarray(from))).toBe(0);
  spool.close();
});

test("a failure half way leaves the old file", () => {
  const folder = scratchFolder({ out: "old" });
  function* failing() {
    yield text("half");
    throw new Error("no more");
  }
  expect(() => writeOutput(join(folder, "out"), failing())).toThrow("no more");
  expect([readdirSync(folder), readFileSync(join(folder, "out"), "latin1")]).toEqual([["out"], "old"]);
});

test("an input is never replaced, by any link, nor is the file with its fork", () => {
  const folder = scratchFolder({ in: "data", "in.rsrc": "fork" });
  symlinkSync("in", join(folder, "soft"));
  linkSync(join(folder, "in"), join(folder, "hard"));
  openSource(join(folder, "in"));
  for (const name of ["in", "soft", "hard", "in.rsrc"]) {
    expect(() => createOutput(join(folder, name))).toThrow(/also an input/);
  }
});

test.each([3, 17 << 20])("replacing a file with %d bytes keeps its permissions and the link to it", (size) => {
  const folder = scratchFolder({ real: "old" });
  const [real, link] = [join(folder, "real"), join(folder, "link")];
  chmodSync(real, 0o640);
  symlinkSync("real", link);
  writeOutput(link, new Uint8Array(size));
  expect([statSync(real).size, statSync(real).mode & 0o777, lstatSync(link).isSymbolicLink()]).toEqual([
    size,
    0o640,
    true,
  ]);
});

test("a path that cannot be written fails before any work", () => {
  const folder = scratchFolder();
  expect(() => createOutput(folder)).toThrow(/a folder/);
  expect(() => createOutput(join(folder, "missing", "out"))).toThrow(/no folder .*missing/);
});

test.each([
  ["out.wav", 8],
  ["out.wav", 16],
  ["out.aiff", 8],
  ["out.aiff", 16],
] as const)("%s in %d bits learns its length at the end", (name, sampleSize) => {
  const path = join(scratchFolder(), name);
  const output = createSoundOutput(path, { channels: 1, rate: 8000, sampleSize });
  const bytes = noise(300_001);
  output.write(bytes.subarray(0, 7));
  output.write(bytes.subarray(7));
  output.write(Int16Array.of(256, -256));
  output.commit();
  const [{ sampled, warnings }] = openSounds(path).sounds;
  const expected = Int16Array.from([...bytes, 129, 127], (byte) => (byte - 128) * 256);
  expect([sampled?.frames, warnings]).toEqual([300_003, []]);
  expect(sampled && decodeAll(sampled).every((sample, i) => sample === expected[i])).toBe(true);
});
