import * as m from "macsnd";
import { describe, expect, test } from "vitest";
import { joined, longs, words } from "../bytes.ts";
import { cents, onsets, pitch, signal } from "../kit/measure.ts";
import { during, hertzOf, ON, RATE, sounding, withChannel } from "./fixtures.ts";

const quiet = { until: "quiet" } as const;
type Routine = Exclude<Parameters<m.Mac["sound"]["SndAddModifier"]>[1], number>;

/** A 'snth' resource that jumps to a function. */
function addSnth(mac: m.Mac, id: number, routine: Routine) {
  const data = joined(words(0x4ef9), longs(mac.procPtr(m.Modifier, routine)));
  mac.system.toolbox.resources.open("Test", [{ type: "snth", id, name: null, attributes: 0, data }]);
}

describe.each([
  { model: "plus", soundManager: "6.0.2" },
  { model: "ii", soundManager: "2.0" },
  { model: "lc", soundManager: "3.0" },
] as const)(ON, (configuration) => {
  test("the newest modifier sees a command first; initCmd and freeCmd go to one stub, at task level", () => {
    const { mac, chan, now } = withChannel(configuration, m.squareWaveSynth);
    const seen: string[] = [];
    for (const name of ["old", "new"]) {
      mac.sound.SndAddModifier(
        chan,
        (_, { cmd, param2 }) => {
          seen.push(`${name} ${cmd} ${param2}${mac.system.guest.atInterruptTime ? " interrupt" : ""}`);
          return false;
        },
        0,
        7,
      );
    }
    now(m.ampCmd);
    now(m.nullCmd);
    expect(seen.splice(0)).toEqual(["old 1 7", "new 1 7", "new 43 0 interrupt", "old 43 0 interrupt"]);
    mac.sound.SndDisposeChannel(chan, true);
    expect(seen.slice(-2)).toEqual(["new 2 0", "old 2 0"]);
  });

  test("a modifier transposes notes and swallows rests", () => {
    const { mac, chan, queue } = withChannel(configuration, m.squareWaveSynth);
    mac.sound.SndAddModifier(chan, (_, cmd) => {
      if (cmd.cmd === m.noteCmd) cmd.param2 += 12;
      if (cmd.cmd === m.restCmd) cmd.cmd = m.nullCmd;
      return false;
    });
    queue(m.restCmd, 4000);
    queue(m.noteCmd, 400, 57);
    expect(Math.abs(cents(pitch(during(mac.run({ seconds: 0.3 }))), 440))).toBeLessThan(2);
  });

  test("TRUE brings requestNextCmd with a count, once the note before has had its time", () => {
    const { mac, chan, queue } = withChannel(configuration, m.squareWaveSynth);
    const counts: number[] = [];
    mac.sound.SndAddModifier(chan, (_, cmd) => {
      if (cmd.cmd !== m.requestNextCmd) return cmd.cmd === m.noteCmd;
      const count = counts.push(cmd.param1);
      Object.assign(cmd, { cmd: m.noteCmd, param1: 400, param2: 60 + 4 * count });
      return count < 2;
    });
    queue(m.noteCmd, 400, 60);
    const heard = mac.run(quiet);
    expect(counts).toEqual([1, 2]);
    for (const [index, note] of [60, 64, 68].entries()) {
      expect(Math.abs(cents(pitch(during(heard, 0.2 * index + 0.01, 0.2 * index + 0.19)), hertzOf(note)))).toBeLessThan(
        2,
      );
    }
  });

  test("howOftenCmd makes a metronome that keeps time", () => {
    const { mac, chan } = withChannel(configuration, m.squareWaveSynth);
    mac.sound.SndAddModifier(chan, (_, cmd, mod) => {
      if (cmd.cmd === m.initCmd) Object.assign(cmd, { cmd: m.howOftenCmd, param1: 250, param2: mod.address });
      if (cmd.cmd === m.tickleCmd) Object.assign(cmd, { cmd: m.noteCmd, param1: 40, param2: 84 });
      return false;
    });
    const clicks = onsets(signal(sounding(mac.run({ seconds: 1.1 })), RATE), { gap: 0.02 });
    expect(clicks).toHaveLength(8);
    for (const [index, time] of clicks.entries()) expect(Math.abs(time - index * 0.125)).toBeLessThan(0.001);
  });

  test("wakeUpCmd cancels howOftenCmd, tickles once, and ends a pause", () => {
    const { mac, chan, queue, now, callbacks } = withChannel(configuration, m.squareWaveSynth);
    let tickles = 0;
    mac.sound.SndAddModifier(chan, (_, { cmd }) => {
      if (cmd === m.tickleCmd) tickles++;
      return false;
    });
    const stub = m.SndChannel.at(mac.memory, chan).firstMod;
    now(m.howOftenCmd, 100, stub);
    now(m.wakeUpCmd, 600, stub);
    const start = mac.seconds;
    queue(m.pauseCmd);
    queue(m.callBackCmd);
    mac.idle({ seconds: 1 });
    expect(tickles).toBe(1);
    expect(callbacks[0].seconds - start).toBeCloseTo(0.3, 2);
  });

  test("a synthesizer under the hardware's ID takes the built-in one's place, and holds its channel until resumeCmd", () => {
    const mac = m.boot(configuration);
    const seen: number[] = [];
    addSnth(mac, m.squareWaveSynth + (configuration.model === "plus" ? 0x1000 : 0x800), (_, cmd) => {
      seen.push(cmd.cmd);
      if (cmd.cmd === m.noteCmd) cmd.cmd = m.pauseCmd;
      return false;
    });
    const chan = mac.sound.SndNewChannel(m.squareWaveSynth);
    for (const cmd of [m.noteCmd, m.noteCmd]) mac.sound.SndDoCommand(chan, { cmd, param1: 1, param2: 60 });
    mac.idle({ seconds: 0.1 });
    expect(seen.splice(0)).toEqual([m.initCmd, m.noteCmd]);
    for (const cmd of [m.resumeCmd, m.resumeCmd]) mac.sound.SndDoImmediate(chan, { cmd });
    expect(seen).toEqual([m.resumeCmd, m.noteCmd, m.resumeCmd, m.emptyCmd]);
  });

  test("SndControl reaches a resource by its plain ID, with no channel", () => {
    const mac = m.boot(configuration);
    addSnth(mac, 300, (chan, cmd) => {
      cmd.param2 = chan === 0 ? 0x00040005 : -1;
      return false;
    });
    expect(mac.sound.SndControl(300, { cmd: m.versionCmd }).param2).toBe(0x00040005);
  });

  test("a resource's further IDs are linked as modifiers", () => {
    const mac = m.boot(configuration);
    addSnth(mac, 300, (_, cmd, mod) => {
      if (cmd.cmd === m.initCmd) mod.userInfo = cmd.param2;
      if (cmd.cmd === m.noteCmd) cmd.param2 += mod.userInfo;
      return false;
    });
    const resource = joined(words(1, 2, 1), longs(0), words(300), longs(9), words(1, m.noteCmd, 400), longs(60));
    expect(mac.sound.SndPlay(0, mac.newHandle(resource))).toBe(0);
    expect(Math.abs(cents(pitch(during(mac.run({ seconds: 0 }))), 440))).toBeLessThan(2);
  });
});

test("a modifier that never stops returning TRUE ends in a message", () => {
  const { mac, chan } = withChannel({ keep: false }, m.squareWaveSynth);
  expect(() => mac.sound.SndAddModifier(chan, () => true)).toThrow("a modifier keeps returning TRUE");
});
