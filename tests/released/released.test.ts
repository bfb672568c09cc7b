// Programs written against a release, run unedited in a project that has today's package installed.
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import { boot, soundsOf } from "../../index.ts";
import { newProject, shell } from "../docs/manual.ts";
import { cents, pitch, signal } from "../kit/measure.ts";
import playTone from "./0.1.0/files/tone.mjs";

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

  // Its wave and its start were not Apple's, and have been corrected.
  test("the dac golden's note has the same pitch and length", () => {
    const [{ samples }] = soundsOf(readFileSync(join(RELEASE, "goldens/tone-dac.wav"))).flatMap(
      (s) => s.decode() ?? [],
    );
    const golden = Uint8Array.from(samples, (sample) => (sample >> 8) + 128);
    const sounding = (byte: number) => byte !== 128;
    const start = golden.findIndex(sounding);
    const note = golden.subarray(start, golden.findLastIndex(sounding) + 1);

    const mac = boot({ model: "plus" });
    playTone(mac);
    const { samples: played, rate } = mac.run({ seconds: 0.2 }).dac;
    const now = played.subarray(played.findIndex(sounding), played.findLastIndex(sounding) + 1);
    expect(note.length).toBeGreaterThan(2000);
    expect(Math.abs(now.length - note.length) / rate).toBeLessThan(0.0005);
    expect(Math.abs(cents(pitch(signal(now, rate)), pitch(signal(note, rate))))).toBeLessThan(1);
  });

  test("every command and flag, and the trace's kinds of line", () => {
    const { length } = JSON.parse(readFileSync(join(RELEASE, "cli.json"), "utf8"));
    expect(outputOf("node cli.mjs node_modules/macsnd/macsnd.cjs")).toContain(`${length} of ${length} calls`);
  });
});
