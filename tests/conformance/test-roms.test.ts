// The test ROMs as `macsnd roms` writes them: held to what the real hardware should give, and run in MAME.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { powerOn } from "macsnd/hardware";
import { expect, test } from "vitest";
import { openKit } from "../../roms-free/test-roms/kit.ts";
import { listingsOf, newProject, shell } from "../docs/manual.ts";

// Debian's own Python has its numpy, and its games are off the path.
const DEBIAN = 'PATH=$PATH:/usr/games; python3() { /usr/bin/python3 "$@"; }\n';

function type(project: string, lines: string, status = 0) {
  const result = shell(project, DEBIAN + lines);
  expect(result.status, `${lines}\n${result.output}`).toBe(status);
  return result.output;
}

test("every ROM meets its figures in macsnd, and a wrong recording or dump does not", () => {
  const project = newProject();
  type(project, "macsnd roms -d .");
  const { files, programs } = openKit();
  const expected = JSON.parse(readFileSync(join(project, "expected.json"), "utf8")).programs;
  expect(programs).toHaveLength(24);
  for (const { name, rom, model, seconds } of programs) {
    const machine = powerOn({ model, rom: files[rom] });
    const { underruns } = machine.run({ seconds });
    if (!name.endsWith("-flags")) expect(underruns, name).toBe(name === "ii-late" ? 1 : 0);
    const dump = new Uint8Array(256).map((_, i) => machine.memory.read8(0x1000 + i));
    writeFileSync(join(project, `${name}.bin`), dump);
    const report = type(project, `python3 check ${name} ${name}.wav ${name}.bin`);
    expect(report.match(/^ok /gm)).toHaveLength(expected[name].checks.length);
  }
  expect(type(project, "python3 check plus-alternate se-alternate.wav", 1)).toMatch(/^FAIL pitch 1.1/m);
  expect(type(project, "python3 check lc3-flags lc3-flags.wav lc-flags.bin", 1)).toMatch(/^FAIL status when idle/m);
});

test("in an empty folder, the manual leads from a ROM through MAME to a comparison", () => {
  const project = newProject();
  const listings = listingsOf("docs/test-roms.md").filter(({ language }) => language === "sh");
  const output = listings.map(({ text }) => type(project, text)).join("");
  expect(output).toMatch(/They agree/);
  expect(output).toMatch(/plus-tone: 7 passed, 0 failed, 0 skipped/);
  expect(readFileSync(join(project, "difference.png")).toString("latin1", 1, 4)).toBe("PNG");

  // The same recording with one fault each, made by SoX.
  const fault = (effects: string) =>
    JSON.parse(type(project, `sox -V1 mame.wav x.wav ${effects}; macsnd compare roms/plus-tone.wav x.wav --json`, 1));
  expect(fault("speed 1.01 rate 44100").speed).toBeCloseTo(1.01, 3);
  expect(fault("highpass 20 pad 0.01@1.5").partsAtSeconds).toBeCloseTo(1.5, 1);
  expect(Math.abs(fault("highpass 20 bend 2,100,0.01").partsAtSeconds - 2)).toBeLessThan(0.1);
});
