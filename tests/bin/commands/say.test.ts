import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { foreignWords } from "../../../bin/say/text.ts";
import { macsnd, scratchFolder } from "../macsnd.ts";

const DAC = ["--tap", "dac", "-o", "-"];
const TEXT = "“Café” costs £5.\nReally?";

test("say reports the run, and --wpm sets its length", () => {
  const cwd = scratchFolder();
  const text = "one two three four five six seven eight nine ten";
  const summary = macsnd(["say", text, "--wpm", "300", "--model", "plus", "-o", "out.wav", "--json"], { cwd }).json();
  expect(summary).toMatchObject({ model: "plus", underruns: 0, words: 10, voice: "Walter" });
  expect(summary.seconds).toSatisfy((seconds) => seconds > 2 && seconds < 2.3);
  expect(summary.cpuLoad).toSatisfy((load) => load > 0.3 && load < 0.9);
});

test("standard input says the same in any encoding", () => {
  const expected = macsnd(["say", TEXT, ...DAC]).bytes;
  expect(expected.length).toBeGreaterThan(40_000);
  for (const input of [
    Buffer.from(`\ufeff${TEXT.replace("\n", "\r\n")}\r\n`),
    Buffer.from(`\ufeff${TEXT}`, "utf16le"),
  ]) {
    expect(Buffer.compare(macsnd(["say", ...DAC], { input }).bytes, expected)).toBe(0);
  }
});

test.each([
  ["Windows-1252", "the caf\xe9\x92s"],
  ["Mac OS Roman", "the caf\x8e\xd5s"],
])("text in %s is recognized, with a note", (name, bytes) => {
  const { stderr } = macsnd(["say", "--phonemes", ...DAC], { input: Buffer.from(bytes, "latin1") });
  expect(stderr).toMatch(new RegExp(`read as ${name}\n~DAX _kAXf1EYz\n`));
});

test("--phonemes prints the phonemes of English, and speaks them when they are given back", () => {
  const cwd = scratchFolder();
  const { stdout } = macsnd(["say", "Hello, world!", "--phonemes", "-o", "out.wav"], { cwd });
  expect(stdout).toBe("_hAXl1OW , _w1UXrld !\n");
  const [phonemic, english] = [[stdout.trim(), "--phonemes"], ["Hello, world!"]].map((words) =>
    macsnd(["say", ...words, ...DAC]),
  );
  expect(Buffer.compare(phonemic.bytes, english.bytes)).toBe(0);
});

test("a bad command is noted with its line, and the rest is spoken", () => {
  const { status, stderr } = macsnd(["say", "one\n[[rate fast]] two", ...DAC]);
  expect([status, stderr]).toEqual([0, expect.stringMatching(/line 2, at "rate fast.*value is not valid/)]);
});

test.each([
  [["hi", "--voice", "Norah"], "", /Did you mean Nora/],
  [["hi", "--wpm", "5"], "", /50 to 500/],
  [["h1EHq", "--phonemes"], "", /"q".*no such command or phoneme/],
  [[], " \n", /nothing to say/],
  [[], "RIFF\0\0\0\0\0", /not text/],
])("say %j with input %j is refused, and writes nothing", (words, input, message) => {
  const cwd = scratchFolder();
  const { status, stderr } = macsnd(["say", ...words, "-o", "out.wav"], { cwd, input });
  expect([status, stderr, existsSync(join(cwd, "out.wav"))]).toEqual([2, expect.stringMatching(message), false]);
});

test("say names the words that it cannot read", () => {
  expect(foreignWords("Hello мир, café Łódź 世界 π 5 µs")).toEqual(["мир", "世界"]);
  expect(macsnd(["say", "hi мир", "-o", "/dev/null"]).stderr).toMatch(/skips 1 word: мир/);
});

test("say stops reading at its limit", () => {
  const { status, stderr } = macsnd(["say", "-o", "/dev/null"], { input: "a ".repeat(1 << 20) });
  expect([status, stderr]).toEqual([2, expect.stringMatching(/text on standard input.*1 MB/)]);
});
