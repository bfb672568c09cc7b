// The Sound Manager on the IIci, the LC III and the Quadra 700. The other files hold it to the books on the first four.
import * as m from "macsnd";
import "macsnd/vitest";
import { describe, expect, test } from "vitest";
import { versionsFor } from "../../sound-manager/profiles.ts";
import { extendedHeader, format1, noise, sounding, standardHeader, withChannel } from "./fixtures.ts";

const configurations = (["iici", "lc3", "quadra700"] as const).flatMap((model) =>
  versionsFor(model).map((soundManager) => ({ model, soundManager })),
);

function played(configuration: m.BootOptions, header: Uint8Array) {
  const mac = m.boot(configuration);
  expect(mac.sound.SndPlay(0, mac.newHandle(format1(header)), false)).toBe(0);
  return mac.run({ seconds: 0.1 });
}

describe.each(configurations)("$model with $soundManager", (configuration) => {
  test("a mono sound gives the II's bytes on both sides, and none is late or dropped", () => {
    const header = standardHeader(noise(6000));
    const heard = played(configuration, header);
    expect(sounding(heard).length).toBeGreaterThan(5900);
    expect(sounding(heard)).toEqual(sounding(played({ ...configuration, model: "ii" }, header)));
    expect([heard.dac.channels, heard.underruns, heard.droppedWrites]).toEqual([1, 0, 0]);
  });

  test("a stereo sound keeps its sides", () => {
    const data = Uint8Array.from({ length: 4000 }, (_, index) => (index % 2 ? 228 : 28));
    const heard = played(configuration, extendedHeader(data, 2, 8));
    expect([0, 1].map((side) => Math.sign(sounding(heard, side)[1000] - 128))).toEqual([-1, 1]);
  });

  test("a note has its pitch, and the speaker volume reaches the hardware", () => {
    const { mac, queue } = withChannel({ ...configuration, volume: 4 }, m.squareWaveSynth);
    queue(m.freqDurationCmd, 800, 69);
    const heard = mac.run({ seconds: 0.5 });
    expect(heard).toHavePitch(440, { cents: 10 });
    expect([heard.volume, heard.underruns, heard.droppedWrites]).toEqual([4, 0, 0]);
  });
});

test.each(["iici", "lc3", "quadra700"] as const)("the %s starts with 24-bit addresses, and can leave them", (model) => {
  const mac = m.boot({ model });
  const at = mac.newPtr(Uint8Array.of(42));
  expect(mac.memory.read8(0x80000000 + at)).toBe(42);
  mac.toolbox.SwapMMUMode(1);
  expect(() => mac.memory.read8(0x80000000 + at)).toThrow(/bus error/);
});
