import { boot } from "macsnd";
import "macsnd/vitest";
import { expect, test } from "vitest";
import { words } from "../../bytes.ts";
import { application } from "../../rom-shims/process/applications.ts";

test.each(["plus", "ii", "lc"] as const)("what an application leaves at SoundBase is heard on a %s", (model) => {
  const mac = boot({ model });
  // Ten periods of 37 samples fill the buffer.
  const wave = mac.newPtr(Uint8Array.from({ length: 740 }, (_, byte) => ((byte >> 1) % 37 < 18 ? 0xc0 : 0x40)));
  const fill = [0x41f9, wave >> 16, wave, 0x2278, 0x0266, 0x203c, 0, 740, 0xa02e]; // BlockMove
  const openGate = [0x2078, 0x01d4, 0x0890, 7]; // BCLR #7,vBufB
  mac.start("Buffer", application([...fill, ...openGate, 0x60fe]));
  mac.run({ seconds: 0.2 });
  expect(mac.run({ seconds: 0.4 })).toHavePitch(22254.5 / 37, { cents: 5 });
});

test("a mixer that starts at line 26 and wraps around is heard in its own order on a II", () => {
  const mac = boot({ model: "ii" });
  const store = (lines: number) => [0x323c, lines - 1, 0x1080, 0x5200, 0x5448, 0x51c9, 0xfff8]; // D0 counts up
  const waitForTick = [0x2438, 0x016a, 0xb4b8, 0x016a, 0x67fa];
  const base = [0x2078, 0x0266];
  const loop = [...waitForTick, ...base, 0xd0fc, 52, ...store(344), ...base, ...store(26)];
  mac.start("Ramp", application([...loop, 0x6000, -2 * loop.length - 2]));
  const samples = mac.run({ seconds: 0.5 }).dac;
  const left = samples.samples.filter((_, index) => index % samples.channels === 0).slice(-3000);
  expect(new Set(left.slice(1).map((sample, index) => sample - left[index]))).toEqual(new Set([1]));
});

test.each(["plus", "ii"] as const)("a square-wave write of two bytes plays to the tone of zeros on a %s", (model) => {
  const mac = boot({ model });
  mac.soundDriver.StartSound(mac.newPtr(words(-1, 890, 200, 12, 0, 0, 0)), 2);
  expect(mac.run({ seconds: 0.2 })).toHavePitch(391_680 / 892, { cents: 5 });
  mac.run({ seconds: 0.4 });
  expect(mac.soundDriver.SoundDone()).toBe(true);
});
