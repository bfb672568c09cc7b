// Sound is mixed ahead of the converter, so handing the hardware on must wait for it.

import * as m from "macsnd";
import { describe, expect, test } from "vitest";
import { image as output } from "../../roms-free/68k/fifo-output.image.ts";
import { resourcesInImage } from "../../roms-free/68k/image.ts";
import { image as sawtooth } from "../../roms-free/68k/sawtooth-synth.image.ts";
import { hexOf } from "../bytes.ts";
import { channelOn, EVERY, noise, ON, RATE, side, sounding, standardHeader, withChannel } from "./fixtures.ts";

const SAWTOOTH = 257;
const samples = noise(3700);

function playAndDispose(mac: m.Mac) {
  const { chan, queue, callbacks } = channelOn(mac, m.sampledSynth);
  queue(m.bufferCmd, 0, mac.newPtr(standardHeader(samples)));
  queue(m.callBackCmd);
  mac.idle({ until: () => callbacks.length > 0 });
  mac.sound.SndDisposeChannel(chan, true);
}

describe.each(EVERY)(ON, (configuration) => {
  const compact = ["plus", "se"].includes(configuration.model);

  test("a sound is heard to its end before the next synthesizer takes the hardware", () => {
    const mac = m.boot({ ...configuration, with: resourcesInImage(sawtooth) });
    for (const next of compact ? [SAWTOOTH] : [SAWTOOTH, m.waveTableSynth]) {
      playAndDispose(mac);
      const { chan } = channelOn(mac, next);
      expect(hexOf(side(mac.run({ seconds: 0.1 })))).toContain(hexOf(samples));
      mac.sound.SndDisposeChannel(chan, true);
    }
  });

  test("once the end of the last channel's sound has been heard, the Sound Manager writes no more samples", () => {
    const mac = m.boot(configuration);
    playAndDispose(mac);
    mac.idle({ seconds: 0.12 });
    const { samplesWritten } = mac.machine.inspect();
    mac.idle({ seconds: 0.1 });
    expect(mac.machine.inspect().samplesWritten).toBe(samplesWritten);
  });

  test.each([false, true])(
    "it is not quiet until somebody else's note has left the hardware (disposed: %s)",
    (disposed) => {
      const { mac, chan, queue } = withChannel({ ...configuration, with: resourcesInImage(sawtooth) }, SAWTOOTH);
      queue(m.noteCmd, 400, 69);
      if (disposed) mac.sound.SndDisposeChannel(chan);
      const heard = mac.run({ until: "quiet" });
      expect(sounding(heard).length / RATE).toBeCloseTo(0.2, 3);
      expect(heard.seconds).toBeLessThan(0.32);
    },
  );

  if (!compact)
    test("SysBeep leaves somebody else's synthesizer alone", () => {
      const [plain, withBeep] = [false, true].map((beeps) => {
        const { mac, queue } = withChannel({ ...configuration, with: resourcesInImage(sawtooth) }, SAWTOOTH);
        queue(m.noteCmd, 600, 69);
        if (beeps) mac.sound.SysBeep(5);
        return hexOf(sounding(mac.run({ seconds: 0.5 })));
      });
      expect(plain.length).toBeGreaterThan(13_000);
      expect(withBeep).toBe(plain);
    });
});

test("the end of a write to the Sound Driver is heard before a synthesizer takes the hardware", () => {
  const mac = m.boot({ model: "ii", soundManager: "2.0" });
  const record = mac.newPtr(Uint8Array.of(0, 0, 0, 1, 0, 0, ...samples));
  mac.soundDriver.StartSound(record, 6 + samples.length, m.SYNCHRONOUS);
  channelOn(mac, m.waveTableSynth);
  expect(hexOf(side(mac.run({ seconds: 0.1 })))).toContain(hexOf(samples));
});

test("it is not quiet while somebody else's output device has samples left", () => {
  const mac = m.boot({ model: "ii", with: resourcesInImage(output) });
  playAndDispose(mac);
  expect(hexOf(side(mac.run({ until: "quiet" })))).toContain(hexOf(samples));
});
