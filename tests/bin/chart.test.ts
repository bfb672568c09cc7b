import { expect, test } from "vitest";
import { BLUE, Canvas, GREY, RED } from "../../bin/chart/canvas.ts";
import { glyphs } from "../../bin/chart/font.ts";
import { Overview } from "../../bin/chart/overview.ts";
import { PLOT_LEFT, PLOT_WIDTH, roundSteps } from "../../bin/chart/panel.ts";
import { Envelope } from "../../bin/chart/peaks.ts";
import { SPECTROGRAM_RATE, Spectrogram } from "../../bin/chart/spectrogram.ts";
import { boot } from "../../index.ts";
import { MacDesk } from "../../roms-free/host/desk.ts";
import { noise } from "../bytes.ts";
import { sndOf } from "./fixtures.ts";

const colourAt = ({ pixels, width }, x, y) => new DataView(pixels.buffer).getUint32(4 * (y * width + x)) >>> 8;

test("axes are labelled in round steps", () => {
  expect(roundSteps([0.003, 1.66], 12)).toEqual([0.2, 0.4, 0.6, 0.8, 1, 1.2, 1.4, 1.6]);
  expect(roundSteps([0, 1200], 12)).toEqual([0, 200, 400, 600, 800, 1000, 1200]);
});

test("every letter and digit has a glyph of its own", () => {
  const alphabet = "abcdefghijklmnopqrstuvwxyz";
  const shapes = glyphs(`${alphabet}${alphabet.toUpperCase()}0123456789?`).map(({ rows }) =>
    rows.join().replaceAll(" ", ""),
  );
  expect(new Set(shapes).size).toBe(63);
});

test("a spike in the first second is still there after a day", () => {
  const envelope = new Envelope(1e-4);
  envelope.add(0.5, 1);
  envelope.add(86_400, -1);
  expect([envelope.extremes(0, 60), envelope.extremes(86_340, 86_460)]).toEqual([
    [1, 1],
    [-1, -1],
  ]);
});

test("the spectrogram is brightest at each tone's time and frequency", () => {
  const spectrogram = new Spectrogram();
  for (let i = 0; i < SPECTROGRAM_RATE; i++) {
    spectrogram.add(0.5 * Math.sin((2 * Math.PI * (i < SPECTROGRAM_RATE / 2 ? 3000 : 9000) * i) / SPECTROGRAM_RATE));
  }
  const canvas = new Canvas(1600, 256);
  spectrogram.draw(canvas, 0, [0, 1]);
  const brightest = (time) => {
    const column = Array.from({ length: 256 }, (_, y) =>
      colourAt(canvas, Math.round(PLOT_LEFT + time * PLOT_WIDTH), y),
    );
    // The axis runs from 75 Hz to 12 kHz, in 256 bands of 2%.
    return 75 * 160 ** ((255.5 - column.indexOf(Math.max(...column))) / 256);
  };
  const heard = [0.25, 0.75, 0.999].map((time, index) => brightest(time) / [3000, 9000, 9000][index]);
  for (const ratio of heard) expect(Math.abs(ratio - 1)).toBeLessThan(0.02);
});

test("an underrun is marked where the FIFO ran dry", () => {
  const mac = boot({ keep: false });
  const overview = new Overview(new MacDesk(mac));
  const start = mac.seconds;
  mac.sound.SndPlay(mac.sound.SndNewChannel(), mac.newHandle(sndOf(noise(20_000))), true);
  mac.idle({ seconds: 0.5 });
  mac.faults.maskInterrupts({ seconds: 0.1 });
  mac.idle({ seconds: start + 1 - mac.seconds });
  const canvas = overview.draw("title", "subtitle");
  const inBufferPanel = 700;
  const marked = [...Array(PLOT_WIDTH).keys()].filter((x) => colourAt(canvas, PLOT_LEFT + x, inBufferPanel) === RED);
  expect(marked[0] / PLOT_WIDTH).toBeGreaterThan(0.5);
  expect(marked.at(-1) / PLOT_WIDTH).toBeLessThan(0.56);
});

test("a window shows its own stretch of time, with the commands and the boundaries that lie in it", () => {
  const mac = boot({ keep: false });
  const from = mac.seconds + 0.5;
  const overview = new Overview(new MacDesk(mac), { from, to: from + 0.2 });
  const channel = mac.sound.SndNewChannel(1);
  for (const time of [0, from + 0.05, from + 0.3]) {
    mac.idle({ seconds: Math.max(0, time - mac.seconds) });
    mac.sound.SndDoImmediate(channel, { cmd: 3 });
  }
  const canvas = overview.draw("title", "subtitle", [{ name: "Second", time: from + 0.15 }]);
  const shares = (y, colour) =>
    [...Array(PLOT_WIDTH).keys()]
      .filter((x) => colourAt(canvas, PLOT_LEFT + x, y) === colour)
      .map((x) => x / PLOT_WIDTH);
  expect(shares(canvas.height - 80, BLUE)).toEqual([expect.closeTo(0.25, 1)]);
  expect(shares(290, GREY)[0]).toBeCloseTo(0.75, 2);
});
