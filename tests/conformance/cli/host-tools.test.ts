import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { createReadStream, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { sineWav, sndOf } from "../../bin/fixtures.ts";
import { macsnd, scratchFolder, start } from "../../bin/macsnd.ts";
import { noise } from "../../bytes.ts";

/** A folder with an ALSA whose device is the file `heard` in it. */
function withAlsa(files) {
  const config = 'pcm.!default { type file; slave.pcm { type null }; file "heard"; format raw }';
  const cwd = scratchFolder({ ...files, "asound.conf": config });
  return { cwd, env: { ALSA_CONFIG_PATH: join(cwd, "asound.conf"), PATH: cwd } };
}

test("the speaker add-on gives ALSA every sample of the line tap", () => {
  const host = withAlsa({ tone: sineWav([440, 660], 22050, 3) });
  expect(macsnd(["play", "tone"], host)).toMatchObject({
    status: 0,
    stderr: expect.not.stringMatching(/so the sound is in/),
  });
  const samples = macsnd(["play", "tone", "-o", "-"], host).bytes.subarray(44);
  expect(samples.length).toBeGreaterThan(3 * 48_000 * 4);
  expect(readFileSync(join(host.cwd, "heard")).includes(Buffer.from(samples))).toBe(true);
});

test("Ctrl-C ends the add-on's process too, though its device has stalled", async () => {
  const host = withAlsa({ tone: sineWav([440], 22050, 60) });
  execFileSync("mkfifo", [join(host.cwd, "heard")]);
  const child = start(["play", "tone"], host);
  const device = createReadStream(join(host.cwd, "heard"));
  await once(device, "readable");
  const [player] = readFileSync(`/proc/${child.pid}/task/${child.pid}/children`, "utf8").split(" ");
  child.kill("SIGINT");
  expect(await once(child, "exit")).toEqual([null, "SIGINT"]);
  const state = () => execFileSync("sh", ["-c", `cat /proc/${player}/stat 2>/dev/null; true`], { encoding: "utf8" });
  await expect.poll(state, { timeout: 60_000 }).toMatch(/^$|\) Z /);
  device.destroy();
});

test("GTKWave's tools read a VCD back, with the sound at the output", () => {
  const bytes = noise(3000);
  const cwd = scratchFolder({ sound: sndOf(bytes) });
  macsnd(["play", "sound", "-o", "out.wav", "--trace", "out.vcd"], { cwd });
  execFileSync("vcd2fst", ["out.vcd", "out.fst"], { cwd });
  const dump = execFileSync("fst2vcd", ["out.fst"], { cwd, encoding: "utf8", maxBuffer: 1 << 28 });
  const values = (scope, name) => {
    const code = new RegExp(`module ${scope} .*?(\\S+) ${name} `, "s").exec(dump)[1];
    return [...dump.matchAll(/^b([01]+) (\S+)$/gm)].filter((match) => match[2] === code).map((match) => match[1]);
  };
  const changes = bytes.filter((byte, i) => byte !== bytes[i - 1]);
  expect(Buffer.from(values("output", "left").map((bits) => Number.parseInt(bits, 2))).includes(changes)).toBe(true);
  const text = (bits) => Buffer.from(BigInt(`0b${bits}`).toString(16), "hex").toString();
  expect(values("trap", "name").map(text)).toContain("SndPlay");
});

test("a script that spins while the machine stands still ends in a message", () => {
  const cwd = scratchFolder({ "a.js": "export default () => { for (;;); }" });
  const { status, stderr } = macsnd(["run", "a.js", "-o", "a.wav"], { cwd });
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^macsnd: a.js: hang: [^\n]*stood still[^\n]*\n$/)]);
});
