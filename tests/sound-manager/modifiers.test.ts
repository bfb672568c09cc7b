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
  const latest = configuration.soundManager === "3.0";

  test("the newest modifier sees a command first; initCmd goes to one stub; it and freeCmd come at task level", () => {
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
    if (latest) expect(seen.slice(-2)).toEqual(["new 2 0", "old 2 0"]);
    else {
      const quieting = ["new 4 0 interrupt", "old 4 0 interrupt", "new 3 0 interrupt", "old 3 0 interrupt"];
      expect(seen).toEqual([
        ...(configuration.soundManager === "6.0.2" ? quieting : []),
        "new 2 0",
        "old 2 0",
        "old 2 0",
      ]);
    }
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

  test("TRUE brings requestNextCmd with a count: at once, or in 3.0 when the note before has had its time", () => {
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
    for (const [index, note] of (latest ? [60, 64, 68] : [68]).entries()) {
      const played = pitch(during(heard, 0.2 * index + 0.08, 0.2 * index + 0.19));
      expect(Math.abs(cents(played, hertzOf(note)))).toBeLessThan(2);
    }
  });

  test.skipIf(latest)("howOftenCmd makes a metronome that keeps time", () => {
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

  test("a stub's count and every are counted down in guest RAM, and obeyed", () => {
    const { mac, chan, now } = withChannel(configuration, m.squareWaveSynth);
    let tickles = 0;
    mac.sound.SndAddModifier(chan, (_, { cmd }) => {
      if (cmd === m.tickleCmd) tickles++;
      return false;
    });
    const stub = m.ModifierStub.at(mac.memory, m.SndChannel.at(mac.memory, chan).firstMod);
    const inASecond = () => {
      tickles = 0;
      mac.idle({ seconds: 1 });
      return tickles;
    };
    now(m.howOftenCmd, 20, stub.address);
    mac.idle({ seconds: 0.003 });
    expect(inASecond()).toBe(100);
    stub.every = 200;
    expect([inASecond(), stub.count]).toEqual([10, 20]);
    stub.count = 4000;
    expect([inASecond(), stub.count]).toEqual([0, 2000]);
  });

  test("a channel's wait is counted down in guest RAM, and obeyed", () => {
    const { mac, chan, queue, callbacks } = withChannel(configuration, m.squareWaveSynth);
    const record = m.SndChannel.at(mac.memory, chan);
    const start = mac.seconds;
    queue(m.waitCmd, 2000);
    queue(m.callBackCmd);
    mac.idle({ seconds: 0.503 });
    expect(record.wait).toBe(1000);
    record.wait = 200;
    mac.idle(quiet);
    expect([callbacks[0].seconds - start, record.wait]).toEqual([expect.closeTo(0.6, 2), 0]);
  });

  test("a synthesizer finds at +$3A of its stub a Time Manager task that tickles it", () => {
    const mac = m.boot(configuration);
    const times: number[] = [];
    const tasks = mac.system.toolbox.time.installed();
    addSnth(mac, 300, (_, cmd, mod) => {
      if (cmd.cmd === m.tickleCmd) cmd.cmd = m.resumeCmd;
      if (cmd.cmd === m.bufferCmd) {
        mac.toolbox.PrimeTime(mac.memory.read32(mod.address + 0x3a), 150);
        times.push(mac.seconds);
        cmd.cmd = m.pauseCmd;
      }
      return false;
    });
    const chan = mac.sound.SndNewChannel(300);
    for (const cmd of [m.bufferCmd, m.bufferCmd]) mac.sound.SndDoCommand(chan, { cmd });
    mac.sound.SndDisposeChannel(chan);
    expect([times[1] - times[0], mac.system.toolbox.time.installed()]).toEqual([expect.closeTo(0.15, 2), tasks]);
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

test.each([
  [0x0e, undefined],
  [0x2e, "offset $2E of the Sound Manager's private globals (ExpandMem + $110) is not implemented"],
])("a synthesizer that reads offset %i of the private globals", (offset, message) => {
  // MOVEA.L ExpandMem,A0; MOVEA.L $110(A0),A0; TST.B offset(A0); and return FALSE.
  const data = words(0x2078, 0x2b6, 0x2068, 0x110, 0x4a28, offset, 0x205f, 0xdefc, 12, 0x4217, 0x4ed0);
  const mac = m.boot({ with: [{ type: "snth", id: 300, name: null, attributes: 0, data }] });
  if (message) expect(() => mac.sound.SndNewChannel(300)).toThrow(message);
  else expect(mac.sound.SndNewChannel(300)).not.toBe(0);
});
