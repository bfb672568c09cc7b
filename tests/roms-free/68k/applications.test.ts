import { boot, type Mac } from "macsnd";
import { describe, expect, test } from "vitest";
import { image as doubleBufferApp } from "../../../roms-free/68k/double-buffer-app.image.ts";
import { resourcesInImage } from "../../../roms-free/68k/image.ts";
import { image as soundDriverApp } from "../../../roms-free/68k/sound-driver-app.image.ts";
import { image as tuneApp } from "../../../roms-free/68k/tune-app.image.ts";
import { hexOf } from "../../bytes.ts";
import { cents, channelOf, excerpt, pitch, sounds, tones } from "../../kit/measure.ts";
import { during, EVERY, hertzOf, ON, RATE, sounding } from "../../sound-manager/fixtures.ts";

function launch(mac: Mac, image: string) {
  const { console, processes } = mac.system.toolbox;
  const lines: string[] = [];
  console.onLine = (line) => lines.push(line);
  processes.launch("Example", resourcesInImage(image));
  console.flush();
  const heard = mac.run({ seconds: 0.15 });
  expect(heard.underruns).toBe(0);
  return { heard, lines };
}

describe.each(EVERY)(ON, (configuration) => {
  test("the tune application plays its notes and hears of each by callback", () => {
    const { heard, lines } = launch(boot(configuration), tuneApp);
    expect(lines).toEqual(["do re mi fa sol"]);
    for (const [index, note] of [60, 62, 64, 65, 67].entries()) {
      const played = pitch(during(heard, 0.25 * index + 0.08, 0.25 * index + 0.24));
      expect(Math.abs(cents(played, hertzOf(note)))).toBeLessThan(2);
    }
    const slack = configuration.soundManager === "3.0" ? 0.07 : 0.001;
    expect(Math.abs(sounding(heard).length / RATE - 1.25)).toBeLessThan(slack);
  });

  test("the double-buffer application is heard byte for byte, where the version can do it", () => {
    const { heard, lines } = launch(boot(configuration), doubleBufferApp);
    const made = Uint8Array.from({ length: 20_000 }, (_, index) => ((index + 1) * 4) | ((index + 1) >> 5));
    const expected =
      configuration.soundManager === "6.0.2" ? [["This needs Sound Manager 2.0."], ""] : [[], hexOf(made)];
    expect([lines, hexOf(sounding(heard))]).toEqual(expected);
  });

  test("the Sound Driver application plays a square wave, a chord and a free-form sawtooth", () => {
    const { heard, lines } = launch(boot(configuration), soundDriverApp);
    const line = channelOf(heard.line);
    const first = sounds(line)[0].from;
    // Where a chip plays samples, each of the two tones lasts twice its quarter of a second.
    const late = ["plus", "se"].includes(configuration.model) ? 0 : 0.5;
    const part = (from: number, to: number) => excerpt(line, { from: first + late + from, to: first + late + to });
    const played = [
      pitch(part(0.02 - late, 0.23 - late)),
      pitch(part(0.27, 0.48)),
      ...tones(part(0.6, 0.98), 4)
        .map(({ hz }) => hz)
        .sort((a, b) => a - b),
      pitch(part(1.15, 1.48)),
    ];
    const wanted = [391680 / 890, 391680 / 594, ...[57, 61, 64, 69].map(hertzOf), RATE / 64];
    expect(played.map((hz, index) => Math.abs(cents(hz, wanted[index])) < 2)).toEqual(wanted.map(() => true));
    expect(lines).toEqual([]);
  });
});

test.each([0, 2, 4, 6, 8, 10, 12, 14, 16])(
  "a Plus keeps up with the double-buffer application, launched after %i ms",
  (ms) => {
    const mac = boot({ model: "plus", soundManager: "2.0" });
    mac.idle({ seconds: ms / 1000 });
    expect(sounding(launch(mac, doubleBufferApp).heard).length).toBe(20_000);
  },
);
