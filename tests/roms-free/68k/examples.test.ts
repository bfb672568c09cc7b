import {
  ampCmd,
  availableCmd,
  boot,
  callBackCmd,
  freqCmd,
  type Mac,
  noteCmd,
  quietCmd,
  restCmd,
  versionCmd,
} from "macsnd";
import { describe, expect, test } from "vitest";
import { describeEvent } from "../../../emulator/trace/text.ts";
import { image as arpeggio } from "../../../roms-free/68k/arpeggio-modifier.image.ts";
import { resourcesInImage } from "../../../roms-free/68k/image.ts";
import { image as sawtooth } from "../../../roms-free/68k/sawtooth-synth.image.ts";
import { cents, pitch } from "../../kit/measure.ts";
import { channelOn, during, EVERY, hertzOf, ON, RATE, sounding, swing } from "../../sound-manager/fixtures.ts";

const [ARPEGGIO, SAWTOOTH, NOTE_SYNTH] = [256, 257, 1];

const blocksInUse = ({ system }: Mac) =>
  [...system.toolbox.memory.blocks()].filter(({ kind }) => kind === "pointer").length;

test("a trace shows the three notes that the modifier makes of one", () => {
  const mac = boot({ soundManager: "2.0", with: resourcesInImage(arpeggio) });
  const { chan, queue } = channelOn(mac, NOTE_SYNTH);
  mac.sound.SndAddModifier(chan, 0, ARPEGGIO, 0);
  const lines: string[] = [];
  mac.machine.trace.listen((event) => event.kind === "modifier" && lines.push(describeEvent(event)));
  queue(noteCmd, 300, 60);
  mac.idle({ seconds: 0.2 });
  expect(lines[0]).toMatch(/^freqDurationCmd\(300, \$0000003C\) -> .*, by stub \$\w+ of channel \$\w+$/);
  const sent = lines.flatMap((line) => /-> (freq.*?\))/.exec(line)?.[1] ?? []);
  expect(sent).toEqual(["freqDurationCmd(300, $0000003C)", "freqCmd(0, $00000040)", "freqCmd(0, $00000043)"]);
});

describe.each(EVERY)(ON, (configuration) => {
  const withCode = () =>
    boot({ ...configuration, with: [...resourcesInImage(arpeggio), ...resourcesInImage(sawtooth)] });

  test.each([NOTE_SYNTH, SAWTOOTH])(
    "the modifier turns notes into triads of the same length, on synthesizer %d",
    (synth) => {
      const mac = withCode();
      const { chan, queue, callbacks } = channelOn(mac, synth);
      expect(mac.sound.SndAddModifier(chan, 0, ARPEGGIO, 0)).toBe(0);
      for (const note of [60, 69]) queue(noteCmd, 901, note);
      queue(callBackCmd);
      mac.idle({ until: () => callbacks.length > 0 });
      const heard = mac.run({ seconds: 0.1 });
      for (const [index, note] of [60, 64, 67, 69, 73, 76].entries()) {
        const played = pitch(during(heard, 0.15 * index + 0.07, 0.15 * index + 0.14));
        expect(Math.abs(cents(played, hertzOf(note)))).toBeLessThan(2);
      }
      expect(Math.abs(sounding(heard).length / RATE - 0.901)).toBeLessThan(
        // 3.0 has mixed up to a block and a half ahead, and makes one more.
        synth !== SAWTOOTH && configuration.soundManager === "3.0" ? 0.12 : 0.001,
      );
    },
  );

  test("the synthesizer's notes are exact to the sample, and its ramp is the one that arithmetic gives", () => {
    const mac = withCode();
    const { queue, callbacks } = channelOn(mac, SAWTOOTH);
    queue(restCmd, 200);
    for (let count = 0; count < 40; count++) queue(noteCmd, 25, 69);
    queue(callBackCmd);
    mac.idle({ until: () => callbacks.length > 0 });
    const heard = mac.run({ seconds: 0.1 });
    const bytes = sounding(heard);
    // The first sample of a note is silence, and the last is cut off at a whole sample.
    expect(Math.abs(bytes.length + 1 - 0.5 * RATE)).toBeLessThan(1);
    const ramp = (n: number) =>
      Math.floor(128 + (((Math.floor(128 + (256 * 440 * n) / RATE) % 256) - 128) * 255) / 256);
    expect(bytes.subarray(0, 270).every((byte, index) => Math.abs(byte - ramp(index + 1)) <= 1)).toBe(true);
    expect(heard.underruns).toBe(0);
  });

  test("the synthesizer obeys freqCmd, ampCmd and quietCmd, and leaves nothing behind", () => {
    const mac = withCode();
    const before = blocksInUse(mac);
    const available = () => mac.sound.SndControl(SAWTOOTH, { cmd: availableCmd, param1: 7, param2: 0 }).param1;
    expect(available()).toBe(1);
    const { chan, now } = channelOn(mac, SAWTOOTH);
    expect(available()).toBe(0);
    now(ampCmd, 64);
    now(freqCmd, 0, 57);
    const heard = mac.run({ seconds: 0.4 });
    expect(Math.abs(cents(pitch(during(heard)), 220))).toBeLessThan(1);
    expect(swing(sounding(heard))).toBe(32);
    now(quietCmd);
    mac.run({ seconds: 0.06 });
    expect(sounding(mac.run({ seconds: 0.05 }))).toHaveLength(0);

    now(freqCmd, 0, 57);
    mac.idle({ seconds: 0.1 });
    expect(mac.sound.SndDisposeChannel(chan, true)).toBe(0);
    mac.run({ seconds: 0.06 });
    expect(sounding(mac.run({ seconds: 0.05 }))).toHaveLength(0);
    expect([available(), blocksInUse(mac)]).toEqual([1, before]);
    expect(mac.sound.SndControl(ARPEGGIO, { cmd: versionCmd, param1: 0, param2: 0 }).param2).toBe(0x10000);
  });
});
