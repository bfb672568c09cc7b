import { expect, test } from "vitest";
import { Canvas, RED } from "../../bin/chart/canvas.ts";
import { glyphs } from "../../bin/chart/font.ts";
import { Overview } from "../../bin/chart/overview.ts";
import { PLOT_LEFT, PLOT_WIDTH, roundSteps } from "../../bin/chart/panel.ts";
import { Envelope } from "../../bin/chart/peaks.ts";
import { SPECTROGRAM_RATE, Spectrogram } from "../../bin/chart/spectrogram.ts";
import { boot } from "../../index.ts";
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
    return ((255 - column.indexOf(Math.max(...column))) * 12_000) / 256;
  };
  expect([0.25, 0.75, 0.999].map(brightest)).toEqual([3000, 9000, 9000]);
});

test("an underrun is marked where the FIFO ran dry", () => {
  const mac = boot({ keep: false });
  const overview = new Overview(mac.machine);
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
