import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { SAMPLE_RATE } from "../../devices/time.ts";
import { boot } from "../../index.ts";
import { sndOf } from "../bin/fixtures.ts";
import { scratchFolder } from "../bin/macsnd.ts";
import { toMatchGolden } from "./golden-matcher.ts";
import "./index.ts";

/** Half a second at half of full scale. */
const sine = (hz) => new Uint8Array(11_127).map((_, i) => 128.5 + 64 * Math.sin((2 * Math.PI * hz * i) / SAMPLE_RATE));

function hear(bytes, { seconds = 0.7, ...options } = {}) {
  const mac = boot(options);
  mac.sound.SndPlay(mac.sound.SndNewChannel(), mac.newHandle(sndOf(bytes)), true);
  return mac.run({ seconds });
}

const heard = hear(sine(440));
const changed = sine(440).with(5000, 0);

test.each([
  ["toHavePitch", [440, { cents: 0.1 }], [446], /440.00 Hz, 23.4 cents flat/],
  ["toHaveDuration", [0.5, { within: 0.001, tap: "dac" }], [0.4], /it lasts 0.50/],
  ["toHaveLevel", [-6.02, { within: 0.1, tap: "dac" }], [-3, { tap: "dac" }], /it is at -6.0/],
  ["toBeSilent", [{ from: 0.6 }], [], /sounds from 0.0\d+ to 0.5/],
  ["toHaveUnderruns", [0], [], /it has 0/],
  ["toPlayBytes", [sine(440), { within: 0.1 }], [changed], /byte 5000, at 0.2\d+ s, is \$\w\w and should be \$00/],
  ["toPlayBytes", [sine(440)], [sine(440), { within: 0.001 }], /they start at 0.0/],
  ["toHaveWritten", ["ASC", "FIFO A", [...sine(440).subarray(0, 50)]], ["ASC", "MODE", 2], /saw ASC MODE <- \$01/],
  ["toHaveRead", ["asc", "status"], ["ASC", "FIFO A"], /saw reads of .*ASC STATUS/],
])("%s passes, fails with the finding, and can be negated", (matcher, right, wrong, finding) => {
  expect(heard)[matcher](...right);
  expect(heard).not[matcher](...wrong);
  expect(() => expect(heard)[matcher](...wrong)).toThrow(finding);
  expect(() => expect(heard).not[matcher](...right)).toThrow(/expected (the sound not|no)/);
});

test("silence is explained", () => {
  expect(() => expect(hear(sine(440), { model: "lc", volume: 0 })).toHavePitch(440)).toThrow(/silent: the volume is 0/);
});

test("a slip fails even when negated", () => {
  expect(() => expect(boot()).not.toHavePitch(440)).toThrow(/what mac.run\(\) returns/);
  expect(() => expect(heard).toBeSilent({ from: 5 })).toThrow(/empty/);
});

function goldenJudge() {
  const folder = scratchFolder();
  const judge = (policy, sound, options = {}) => {
    const state = { isNot: false, testPath: join(folder, "a.test.ts"), snapshotState: { _updateSnapshot: policy } };
    const { pass, message } = toMatchGolden.call(state, sound, "tone", options);
    return pass || message();
  };
  return { folder, judge };
}

test("a golden is written when missing except in CI, and rewritten only on request", () => {
  const { judge } = goldenJudge();
  expect(() => judge("none", heard)).toThrow(/vitest -u/);
  expect([judge("new", heard), judge("none", heard)]).toEqual([true, true]);
  const start = Buffer.from(heard.dac.samples).indexOf(sine(440));
  expect(judge("new", hear(changed))).toContain(`sample ${start + 5000}, at`);
  expect([judge("all", hear(changed)), judge("none", hear(changed))]).toEqual([true, true]);
});

test.each(["dac", "line"])("at the %s tap more silence at the end is the same, and a sound cut short is not", (tap) => {
  const { judge } = goldenJudge();
  judge("new", heard, { tap });
  expect(judge("none", hear(sine(440), { seconds: 1 }))).toBe(true);
  expect(judge("none", hear(sine(440), { seconds: 0.4 }))).toMatch(/got the end/);
  expect(judge("none", hear(sine(440), { volume: 6 }))).toMatch(/made with volume 7/);
});

test("a damaged golden is an error that names it", () => {
  const { folder, judge } = goldenJudge();
  judge("new", heard);
  writeFileSync(join(folder, "goldens/tone.json"), "{");
  expect(() => judge("none", heard)).toThrow(/tone.json: /);
});
