import * as m from "macsnd";
import { describe, expect, test } from "vitest";
import { pascal } from "../../rom-shims/kernel/signature.ts";
import { joined, longs, words } from "../bytes.ts";
import { cents, pitch } from "../kit/measure.ts";
import {
  channelOn,
  during,
  EVERY,
  extendedHeader,
  format1,
  format2,
  noise,
  ON,
  RATE,
  side,
  sine,
  sounding,
  standardHeader,
  swing,
  withChannel,
} from "./fixtures.ts";

const { boot, OSErr } = m;
const quiet = { until: "quiet" } as const;

test.each(EVERY)(`Gestalt and the version calls tell the truth on ${ON}`, (configuration) => {
  const { model, soundManager } = configuration;
  const mac = boot(configuration);
  const versions = { "6.0.2": 0x00010002, "2.0": 0x00020000, "3.0": 0x00030000 };
  expect(mac.sound.SndControl(m.sampledSynth, { cmd: m.versionCmd }).param2).toBe(versions[soundManager]);
  if (soundManager === "6.0.2") {
    expect(() => mac.sound.SndSoundManagerVersion()).toThrow(/SndSoundManagerVersion .* needs Sound Manager 2.0/);
    expect(() => mac.toolbox.Gestalt("snd ")).toThrow("gestaltUndefSelectorErr");
    return;
  }
  expect(mac.sound.SndSoundManagerVersion()).toMatchObject({ majorRev: Number(soundManager), stage: 0x80 });
  const outputBits = mac.toolbox.Gestalt("snd ") & 0x1c83;
  expect(outputBits).toBe((model === "ii" ? 1 : 0) | (soundManager === "3.0" ? 0x1c00 : 0));
  if (soundManager === "2.0")
    expect(() => mac.sound.GetSysBeepVolume()).toThrow(/GetSysBeepVolume .* needs Sound Manager 3.0/);
});

test("a model refuses a version that it never ran", () => {
  expect(() => boot({ model: "plus", soundManager: "3.0" })).toThrow("choose 6.0.2 or 6.0.8 or 2.0");
  expect(() => boot({ model: "lc", soundManager: "6.0.2" })).toThrow("choose 2.0 or 3.0");
});

describe.each(EVERY)(ON, (configuration) => {
  const old = configuration.soundManager === "6.0.2";
  const latest = configuration.soundManager === "3.0";
  const compact = configuration.model === "plus" || configuration.model === "se";
  const available = (mac: m.Mac, id: number, param2 = 0) =>
    mac.sound.SndControl(id, { cmd: m.availableCmd, param2 }).param1;
  const instrument = (mac: m.Mac) => mac.newPtr(standardHeader(sine(500, 50), { loop: [0, 500] }));

  test("BUG-1: the II's synthesizers have plain IDs in 6.0.2", () => {
    const ids = boot(configuration)
      .system.toolbox.resources.list("snth")
      .map(({ id }) => id);
    expect(ids).toContain(compact ? 0x1005 : old ? 5 : 0x805);
    expect(ids.filter((id) => (id & 0xff) === 5)).toHaveLength(1);
  });

  test("BUG-2: availableCmd says yes to a synthesizer that is taken, in 6.0.2", () => {
    const { mac } = withChannel(configuration, m.squareWaveSynth);
    expect(available(mac, m.sampledSynth)).toBe(old || latest ? 1 : 0);
    expect(mac.sound.SndNewChannel.exact({ value: 0 }, m.sampledSynth, 0, 0)).toBe(
      latest ? 0 : OSErr.notEnoughHardware,
    );
  });

  test("BUG-3: disposing of one channel unlocks a shared modifier in 6.0.2", () => {
    // ADDA.W #12,SP between taking the return address and CLR.B (SP): a modifier that passes everything.
    const data = words(0x205f, 0xdefc, 12, 0x4217, 0x4ed0);
    const mac = boot({ ...configuration, with: [{ type: "snth", id: 300, name: null, attributes: 0, data }] });
    const locked = () => (mac.toolbox.HGetState(mac.toolbox.GetResource("snth", 300)) & 0x80) !== 0;
    const [first, second] = [mac.sound.SndNewChannel(0), mac.sound.SndNewChannel(0)];
    for (const chan of [first, second]) mac.sound.SndAddModifier(chan, 0, 300);
    mac.sound.SndDisposeChannel(first, true);
    expect(locked()).toBe(!old);
    mac.sound.SndDisposeChannel(second, true);
    expect(locked()).toBe(old);
  });

  test("BUG-4: syncCmd counts 2, 1 release two channels together, and 2, 2 do not; 3.0 made that the rule", () => {
    const released = (counts: number[]) => {
      const mac = boot(configuration);
      const channels = counts.map(() => channelOn(mac, 0));
      for (const { chan } of channels) mac.sound.SndAddModifier(chan, () => false);
      for (const [index, { queue }] of channels.entries()) {
        queue(m.syncCmd, counts[index], 9);
        queue(m.callBackCmd);
      }
      return channels.map(({ callbacks }) => callbacks.length);
    };
    expect([released([2, 1]), released([2, 2])]).toEqual([
      [1, 1],
      [1, 0],
    ]);
  });

  test("BUG-5: bufferCmd resets the rate, in every version", () => {
    const { mac, now } = withChannel(configuration, m.sampledSynth);
    const header = mac.newPtr(standardHeader(sine(7400, 50)));
    const hertz = () => {
      mac.run({ seconds: 0.08 });
      return pitch(during(mac.run({ seconds: 0.1 })));
    };
    now(m.bufferCmd, 0, header);
    now(m.rateCmd, 0, 0x8000);
    expect(hertz()).toBeCloseTo(RATE / 100, 0);
    now(m.bufferCmd, 0, header);
    expect(hertz()).toBeCloseTo(RATE / 50, 0);
  });

  test("BUG-6: a last note on an instrument loops until another command comes, in 6.0.2", () => {
    const { mac, queue } = withChannel(configuration, m.sampledSynth);
    queue(m.soundCmd, 0, instrument(mac));
    queue(m.noteCmd, 100, 60);
    mac.run({ seconds: 0.5 });
    expect(swing(side(mac.run({ seconds: 0.1 })))).toBe(old ? 100 : 0);
    queue(m.callBackCmd);
    mac.run({ seconds: 0.06 });
    expect(swing(side(mac.run({ seconds: 0.1 })))).toBe(0);
  });

  test("BUG-7: a frequency in Hz x 256 never plays, and note 0 only in 3.0", () => {
    const sounds = (param2: number) => {
      const { mac, queue } = withChannel(configuration, m.squareWaveSynth);
      queue(m.noteCmd, 200, param2);
      return swing(side(mac.run(quiet))) > 0;
    };
    expect([440 * 256, 0, 1].map(sounds)).toEqual([false, latest, true]);
  });

  test("BUG-8: a sampled alert purges the channel of a Plus or SE in 6.0.2, and the Simple Beep does not", () => {
    const afterBeep = (alertSound: number) => {
      const { mac, chan, queue } = withChannel({ ...configuration, alertSound }, m.squareWaveSynth);
      mac.sound.SysBeep(5);
      return { play: () => queue(m.noteCmd, 10, 60), dispose: () => mac.sound.SndDisposeChannel(chan) };
    };
    afterBeep(1).play();
    if (old && compact) expect(afterBeep(2).play).toThrow("BUG-8");
    else afterBeep(2).play();
    expect(afterBeep(2).dispose()).toBe(0);
  });

  test("BUG-9: in 6.0.2 only the II's note synthesizer heeds amplitude", () => {
    const heeds = (synth: number) => {
      const { mac, queue } = withChannel(configuration, synth);
      queue(m.soundCmd, 0, instrument(mac));
      queue(m.ampCmd, 0);
      queue(m.noteCmd, 100, 60);
      return swing(side(mac.run({ seconds: 0.1 }))) === 0;
    };
    expect([heeds(m.squareWaveSynth), heeds(m.sampledSynth)]).toEqual([!(old && compact), !old]);
  });

  test("BUG-10: a Plus or SE has no working wave-table synthesizer in 6.0.2", () => {
    const result = boot(configuration).sound.SndNewChannel.exact({ value: 0 }, m.waveTableSynth, 0, 0);
    expect(result).toBe(old && compact ? OSErr.noHardware : 0);
  });

  if (!(old && compact)) {
    const waveChannel = (mac: m.Mac) => {
      const channel = channelOn(mac, m.waveTableSynth);
      channel.now(m.waveTableCmd, 512, mac.newPtr(sine(512, 512, 120)));
      return channel;
    };

    test("BUG-11: a wave table has no one-shot mode, in any version", () => {
      const mac = boot(configuration);
      waveChannel(mac).queue(m.noteCmd, 400, 69);
      const heard = mac.run({ seconds: 0.3 });
      expect(sounding(heard).length / RATE).toBeGreaterThan(0.199);
      expect(Math.abs(cents(pitch(during(heard)), 440))).toBeLessThan(2);
    });

    test("BUG-12: phaseCmd does nothing in 6.0.2; later it can make two waves add or cancel", () => {
      const [together, opposed] = [0, 0x8000].map((shift) => {
        const mac = boot(configuration);
        const [first, second] = [waveChannel(mac), waveChannel(mac)];
        for (const { now } of [first, second]) now(m.freqCmd, 0, 45);
        second.now(m.phaseCmd, shift, first.chan);
        mac.run({ seconds: 0.1 });
        return swing(side(mac.run({ seconds: 0.1 })));
      });
      if (old) expect(together).toBe(opposed);
      else expect([together >= 59, opposed <= 2]).toEqual([true, true]);
    });

    test("a fifth wave-table channel is refused before 3.0", () => {
      const mac = boot(configuration);
      const results = [1, 2, 3, 4, 5].map(() => mac.sound.SndNewChannel.exact({ value: 0 }, m.waveTableSynth, 0, 0));
      expect(results).toEqual([0, 0, 0, 0, latest ? 0 : OSErr.notEnoughHardware]);
    });
  }

  test("BUG-13: continueCmd does nothing in 6.0.2", () => {
    const { mac, queue } = withChannel(configuration, m.sampledSynth);
    for (const cmd of [m.bufferCmd, m.continueCmd]) queue(cmd, 0, mac.newPtr(standardHeader(noise(370))));
    expect(sounding(mac.run(quiet)).length).toBe(old ? 370 : 740);
  });

  test("BUG-14: 6.0.2 has one mono channel of sampled sound", () => {
    const mac = boot(configuration);
    expect(available(mac, m.sampledSynth, m.initStereo)).toBe(old ? 0 : 1);
    expect(mac.sound.SndPlay(0, mac.newHandle(format1(extendedHeader(noise(20), 2, 8))))).toBe(
      old ? OSErr.badFormat : 0,
    );
    mac.sound.SndNewChannel(m.sampledSynth);
    expect(mac.sound.SndNewChannel.exact({ value: 0 }, m.sampledSynth, 0, 0)).toBe(
      old || compact ? OSErr.notEnoughHardware : 0,
    );
  });

  test("BUG-15: the MIDI synthesizer of 6.0.2 takes no midiDataCmd and opens only once; later there is none", () => {
    const open = (mac: m.Mac) => mac.sound.SndNewChannel(m.midiSynthOut);
    if (!old) return expect(() => open(boot(configuration))).toThrow(latest ? "paramErr" : "resProblem");
    const mac = boot(configuration);
    mac.sound.SndDisposeChannel(open(mac));
    expect(() => open(mac)).toThrow("notEnoughHardware");
    expect(() => withChannel(configuration, m.midiSynthOut).now(m.midiDataCmd)).toThrow("BUG-15");
  });

  test.each([m.noteCmd, m.freqCmd])("BUG-16: quitting during a sound crashes only a Plus or SE in 6.0.2", (cmd) => {
    const { mac, queue } = withChannel(configuration, m.squareWaveSynth);
    const jumpTable = joined(longs(40, 0, 8, 32), words(0, 0x3f3c, 1, 0xa9f0));
    const exitToShell = words(0, 1, 0xa9f4);
    const resources = [jumpTable, exitToShell].map((data, id) => ({
      type: "CODE",
      id,
      name: null,
      attributes: 0,
      data,
    }));
    queue(cmd, 4000, 60);
    const launch = () => mac.system.toolbox.processes.launch("Quitter", resources);
    if (old && compact) return expect(launch).toThrow("BUG-16");
    launch();
    expect(mac.system.soundManager.channels.all).toEqual([]);
  });

  test("BUG-17: SndPlay links a second synthesizer to a channel, and crashes, in 6.0.2", () => {
    const { mac, chan } = withChannel(configuration, 0);
    const play = () => mac.sound.SndPlay(chan, mac.newHandle(format2(standardHeader(noise(10)))));
    expect(play()).toBe(0);
    if (old) expect(play).toThrow("BUG-17");
    else expect(play()).toBe(0);
  });

  test("BUG-18: a Plus or SE pads each buffer to a multiple of 370 in 6.0.2", () => {
    const { mac, queue } = withChannel(configuration, m.sampledSynth);
    for (const seed of [1, 2]) queue(m.bufferCmd, 0, mac.newPtr(standardHeader(noise(500, seed))));
    expect(sounding(mac.run(quiet)).length).toBe(old && compact ? 1240 : 1000);
  });

  test("BUG-19: before 3.0 SysBeep is silent while a synthesizer is held, but for the Simple Beep of a 6.0.2 Plus or SE", () => {
    const { mac } = withChannel(configuration, m.sampledSynth);
    mac.sound.SysBeep(5);
    expect(swing(side(mac.run({ seconds: 0.1 }))) > 0).toBe(latest || (old && compact));
  });

  test("BUG-20: timer 1 is taken from whoever had it, in every version", () => {
    const { mac, queue } = withChannel(configuration, m.squareWaveSynth);
    const TIMER_1_HANDLER = 0x1aa;
    mac.memory.write32(TIMER_1_HANDLER, 0x12340);
    queue(m.restCmd, 10);
    expect(mac.run(quiet).interrupts.timer1).toBe(1);
    expect(mac.memory.read32(TIMER_1_HANDLER)).not.toBe(0x12340);
  });
});

test("a program that asks for the MIDI Manager is told that there is none", () => {
  const mac = boot();
  // PEA -1, MOVEQ #4,D0, _SoundDispatch, MOVE.L (SP)+,$9CE (ToolScratch), RTS
  const code = words(0x4878, 0xffff, 0x7004, 0xa800, 0x21df, 0x09ce, 0x4e75);
  mac.memory.write32(0x9ce, 1);
  mac.system.guest.call(pascal("the test's code", []), mac.newPtr(code));
  expect(mac.memory.read32(0x9ce)).toBe(0);
});
