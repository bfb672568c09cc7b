import fc from "fast-check";
import * as m from "macsnd";
import { expect, test } from "vitest";
import {
  channelOn,
  compressedHeader,
  EVERY,
  extendedHeader,
  format1,
  noise,
  side,
  sine,
  standardHeader,
  swing,
} from "./fixtures.ts";

const NOTES = [m.freqDurationCmd, m.restCmd, m.freqCmd, m.waitCmd, m.ampCmd, m.timbreCmd];
const CONTROLS = [
  m.quietCmd,
  m.flushCmd,
  m.pauseCmd,
  m.resumeCmd,
  m.syncCmd,
  m.callBackCmd,
  m.reInitCmd,
  m.volumeCmd,
  m.rateCmd,
];
const SOUNDS = [m.soundCmd, m.bufferCmd, m.bufferCmd, m.continueCmd, m.waveTableCmd];

const step = fc.record({
  channel: fc.nat(2),
  cmd: fc.constantFrom(...NOTES, ...CONTROLS, ...SOUNDS),
  param1: fc.nat(120),
  param2: fc.nat(127),
  route: fc.constantFrom("queue", "immediate", "callback"),
  pause: fc.constantFrom(0, 0, 0.001, 0.03),
});

test("any commands, sent by any route, leave a machine that falls silent and gives back its memory", () => {
  const synths = fc.array(fc.constantFrom(1, 3, 5, 5), { minLength: 1, maxLength: 3 });
  const property = fc.property(
    fc.constantFrom(...EVERY),
    synths,
    fc.array(step, { minLength: 10, maxLength: 40 }),
    (configuration, ids, steps) => {
      const mac = m.boot(configuration);
      const { memory } = mac.system.toolbox;
      const headers = [
        standardHeader(sine(300, 30), { loop: [30, 59] }),
        standardHeader(noise(1), { rate: m.rate11khz }),
        standardHeader(new Uint8Array()),
        extendedHeader(noise(2000), 2, 16, m.rate44khz),
        compressedHeader(noise(400), 200, 3),
      ].map((header) => mac.newPtr(header));
      // Synthesizer resources and the output device stay, once they have been used.
      for (const id of [1, 3, 5]) mac.sound.SndControl(id, { cmd: m.versionCmd });
      mac.sound.SndPlay(0, mac.newHandle(format1(compressedHeader(noise(2), 1, 3))));
      const free = () => memory.freeMem() + memory.inSystemZone(() => memory.freeMem());
      const before = free();

      const pending: (() => void)[] = [];
      const channels = ids.flatMap((id) => {
        const chan = { value: 0 };
        return mac.sound.SndNewChannel.exact(chan, id, 0, () => pending.shift()?.()) === 0 ? [chan.value] : [];
      });
      if (channels.length === 0) channels.push(channelOn(mac, m.sampledSynth).chan);
      for (const { channel, cmd, param1, param2, route, pause } of steps) {
        const chan = channels[channel % channels.length];
        const scaled = cmd === m.rateCmd ? param2 << 10 : param2;
        const command = { cmd, param1, param2: SOUNDS.includes(cmd) ? headers[param2 % headers.length] : scaled };
        if (route === "immediate") mac.sound.SndDoImmediate(chan, command);
        else mac.sound.SndDoCommand(chan, route === "queue" ? command : { cmd: m.callBackCmd }, true);
        if (route === "callback") pending.push(() => mac.sound.SndDoImmediate(channels[0], command));
        mac.idle({ seconds: pause });
      }
      pending.length = 0;
      for (const chan of channels) expect(mac.sound.SndDisposeChannel(chan, true)).toBe(0);
      expect(mac.idle({ until: "quiet", seconds: 0.2 })).toBe(true);
      mac.run({ seconds: 0.04 });
      expect([swing(side(mac.run({ seconds: 0.02 }))), free()]).toEqual([0, before]);
    },
  );
  fc.assert(property, { seed: 1988, numRuns: 80 });
});
