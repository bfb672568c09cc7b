import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { PNG } from "pngjs";
import { expect, test } from "vitest";
import { SAMPLE_RATE } from "../../../devices/time.ts";
import { duration, pitch, signal } from "../../kit/measure.ts";
import { image, variants } from "../../rom-shims/process/console.image.ts";
import { plusRom, signalIn, sineWav } from "../fixtures.ts";
import { macsnd, scratchFolder } from "../macsnd.ts";

function folderWith(files) {
  const cwd = scratchFolder(files);
  return { run: (line) => macsnd(["run", ...line.split(" ")], { cwd }), path: (name) => join(cwd, name), cwd };
}

const tune = (note) => `
  import { boot, freqDurationCmd, quietCmd, squareWaveSynth } from "macsnd";
  const { sound } = boot();
  const channel: number = sound.SndNewChannel(squareWaveSynth);
  for (const param2 of [69, ${note}]) sound.SndDoCommand(channel, { cmd: freqDurationCmd, param1: 400, param2 });
  sound.SndDoCommand(channel, { cmd: quietCmd });
  console.log("queued", 2);`;

test("a ROM runs for the time given, and its memory can be dumped", () => {
  const storeAndLoop = [0x21fc, 0x4d53, 0x4e44, 0x1000, 0x60fe]; // MOVE.L #'MSND',$1000; BRA *
  const { run, path } = folderWith({ "a.rom": plusRom(...storeAndLoop) });
  const summary = run("a.rom --model plus --seconds 0.5 -o a.wav --dump 0x1000:4:a --dump $1002:2:b --json").json();
  expect(summary).toMatchObject({ model: "plus", soundManager: null, cpuLoad: 1, text: "" });
  expect(summary.cycles).toBeCloseTo(7_833_600 / 2, -2);
  expect(summary.silentBecause).toContain("the sound gate is closed");
  expect(["a", "b"].map((name) => readFileSync(path(name), "latin1"))).toEqual(["MSND", "ND"]);
  expect(signalIn(path("a.wav")).samples.length).toBe(24_000);
});

test("a ROM that crashes exits 1, and leaves its trace but no sound", () => {
  const oddStack = [0x3e7c, 1, 0x4afc]; // MOVEA.W #1,SP; ILLEGAL
  const { run, cwd } = folderWith({ "a.rom": plusRom(...oddStack) });
  const { status, stderr } = run("a.rom --model plus --seconds 1 -o a.wav --trace a.log");
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^macsnd: a.rom: .*double/i)]);
  expect(readdirSync(cwd).sort()).toEqual(["a.log", "a.rom"]);
});

test("an application's text goes to standard output, or into the JSON", () => {
  const { run } = folderWith({ app: Buffer.from(image, "base64") });
  const text = "#512\n#16807\n#8\n#6\n";
  expect(run("app --model plus -o a.wav").stdout).toBe(text);
  const silentBecause = ["nothing was queued for the hardware"];
  expect(run("app --model plus -o a.wav --json").json()).toMatchObject({
    text,
    silentBecause,
    unseenCalls: { DrawMenuBar: 1 },
  });
});

test("an application that waits for its user is stopped with a note, or when its time is up", () => {
  const { run } = folderWith({ app: Buffer.from(variants.neverQuits, "base64") });
  expect(run("app -o a.wav")).toMatchObject({ status: 0, stderr: expect.stringMatching(/waiting for a key/) });
  expect(run("app -o a.wav --seconds 7 --json").json().seconds).toBeCloseTo(7, 2);
});

test("a TypeScript script runs in an empty folder, and is heard to the end", () => {
  const { run, path } = folderWith({ "a.ts": tune(69) });
  expect(run("a.ts -o a.wav --json").json().text).toBe("queued 2\n");
  expect(pitch(signalIn(path("a.wav")))).toBeCloseTo(440, 0);
  expect(duration(signalIn(path("a.wav")))).toBeCloseTo(0.4, 1);
});

test("a program that records hears --input", () => {
  const script = `export default (mac) => {
    const [inRefNum, bufferPtr] = [mac.input.SPBOpenDevice("", 1), mac.newPtr(8000)];
    mac.input.SPBRecord({ inRefNum, bufferPtr, count: 8000, bufferLength: 8000 }, false);
    console.log(JSON.stringify(Array.from({ length: 8000 }, (_, i) => mac.memory.read8(bufferPtr + i))));
  }`;
  const { run } = folderWith({ "a.js": script, tone: sineWav([440], 22050, 1) });
  const { stdout, stderr } = run("a.js --model lc --input tone -o a.wav");
  expect(stdout, stderr).not.toBe("");
  expect(pitch(signal(Uint8Array.from(JSON.parse(stdout)), SAMPLE_RATE))).toBeCloseTo(440, 0);
});

test("--seconds ends a script that never returns, and without it a silent one has hung", () => {
  const { run } = folderWith({ "a.js": "export default (mac) => { for (;;) mac.run({ seconds: 0.3 }); }" });
  expect(run("a.js -o a.wav --seconds 1 --json").json().seconds).toBeCloseTo(1, 3);
  expect(run("a.js -o a.wav --tap dac --model plus --rate 8000")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/hang: .*no sound for 300 s/),
  });
});

test.each([
  ["export default () => {\n  null.x;\n}", 1, /a.js: Cannot read .* \(at a.js:2\)/],
  ["export default (mac) => mac.sound.SndNewChannel(77);", 1, /paramErr .* \(at a.js:1\)/],
  [
    `export default ({ sound }) => { const channel = sound.SndNewChannel(1, 0, () => { throw new Error("late"); });
     for (const cmd of [10, 13]) sound.SndDoCommand(channel, { cmd, param1: 100 }); }`,
    1,
    /a.js: late \(at a.js:1\)/,
  ],
  ["export default () => new Promise(() => {});", 1, /hang: the script awaits/],
  ["\nexport default (", 2, /a.js:2: Unexpected end of file/],
  ['import { quietcmd } from "macsnd"; quietcmd();', 2, /exports no quietcmd. Did you mean quietCmd\?/],
  ['import { boot } from "macsnd"; boot({ model: "se" });', 2, /add --model se/],
  ["export const a = 1;", 2, /export default/],
])("the script %j exits %d with one line", (source, expected, message) => {
  const { status, stderr } = folderWith({ "a.js": source }).run("a.js -o a.wav");
  expect(stderr).toMatch(message);
  expect([status, stderr.split("\n").length]).toEqual([expected, 2]);
});

test("a golden passes until the program changes, and then tells where and after what", () => {
  const { run, path } = folderWith({ "a.ts": tune(69) });
  expect(run("a.ts --expect g --update").status).toBe(0);
  expect(run("a.ts --expect g.wav --json").json().golden.result).toBe("same");
  expect(run("a.ts --expect g --model se")).toMatchObject({ status: 1, stderr: expect.stringMatching(/model ii/) });

  writeFileSync(path("a.ts"), tune(70));
  const { status, stderr } = run("a.ts --expect g");
  expect(status).toBe(1);
  // The second note starts 0.2 s after the first, and is heard with the next block of 46 ms.
  expect(stderr).toMatch(/sample \d+, at 0\.2[0-6]\d+ s: expected \$\w\w, got \$\w\w/);
  expect(stderr).toMatch(
    /command before it: +freqDurationCmd\(400, \$00000046\).*\n +trap before it: +SndDoCommand.*\n +interrupt before/,
  );
  expect(PNG.sync.read(readFileSync(path("g.diff.png"))).width).toBe(1600);

  expect(stderr).not.toContain("upgrading");

  const { macsnd: madeBy, ...ofFirstRelease } = JSON.parse(readFileSync(path("g.json"), "utf8"));
  expect(`${madeBy}\n`).toBe(macsnd(["--version"]).stdout);
  writeFileSync(path("g.json"), JSON.stringify(ofFirstRelease));
  expect(run("a.ts --expect g").stderr).toMatch(
    /made by macsnd 0\.1\.0, and the emulation was corrected.*docs\/upgrading\.md/,
  );

  expect(run("a.ts --expect g --update").status).toBe(0);
  expect(existsSync(path("g.diff.png"))).toBe(false);
});

test("--update does not replace a JSON file that is no golden's, and a later version is refused", () => {
  const { run, path } = folderWith({ "a.ts": tune(69), "package.json": "{}" });
  expect(run("a.ts --expect package --update").status).toBe(2);
  expect(readFileSync(path("package.json"), "utf8")).toBe("{}");
  run("a.ts --expect g --update");
  writeFileSync(path("g.json"), '{ "macsndGolden": 2 }');
  expect(run("a.ts --expect g")).toMatchObject({ status: 2, stderr: expect.stringMatching(/version 2/) });
});

test("a script that catches the end of its time gets no more", () => {
  const script = "export default (mac) => { for (const _ of 'abc') try { mac.idle({ seconds: 2 }); } catch {} }";
  expect(folderWith({ "a.js": script }).run("a.js -o a.wav --seconds 1 --json").json().seconds).toBeCloseTo(1, 3);
});

test("without esbuild, JavaScript runs as it is and TypeScript says what it needs", () => {
  const cwd = scratchFolder({
    "hide.cjs": `const Module = require("node:module");
      const resolve = Module._resolveFilename;
      Module._resolveFilename = (name, ...rest) => resolve.call(Module, name === "esbuild" ? "./absent" : name, ...rest);`,
    "package.json": '{ "type": "commonjs" }',
    "a.js": tune(69).replace(": number", ""),
    "a.ts": tune(69),
    "b.mjs": "export default () => {\n  null.x;\n}",
    "c.js": 'import { quietcmd } from "macsnd";',
  });
  const run = (name) => macsnd(["run", name, "-o", "a.wav"], { cwd, env: { NODE_OPTIONS: "--require ./hide.cjs" } });
  expect(run("a.js")).toMatchObject({ status: 0, stdout: "queued 2\n" });
  expect(pitch(signalIn(join(cwd, "a.wav")))).toBeCloseTo(440, 0);
  expect(run("a.ts")).toMatchObject({ status: 2, stderr: expect.stringMatching(/a.ts: .*npm install esbuild/) });
  expect(run("b.mjs")).toMatchObject({ status: 1, stderr: expect.stringMatching(/\(at b.mjs:2\)/) });
  expect(run("c.js")).toMatchObject({ status: 2, stderr: expect.stringMatching(/Did you mean quietCmd/) });
});

test("a run plays out what a guest's synthesizer has left in the FIFO", () => {
  const { run } = folderWith({
    "saw.rsrc": readFileSync("roms-free/68k/sawtooth-synth.rsrc"),
    "a.js": `export default ({ sound }) => {
      sound.SndDoCommand(sound.SndNewChannel(257), { cmd: 40, param1: 400, param2: 69 });
    };`,
  });
  // The note's 0.2 s, and at least half a FIFO.
  const { seconds } = run("a.js --with saw.rsrc --sound-manager 2.0 -o a.wav --json").json();
  expect(seconds).toBeGreaterThan(0.2 + 512 / 22254);
});
