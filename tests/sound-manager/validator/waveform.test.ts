import { expect, test } from "vitest";
import { flawOf } from "../../../sound-manager/validator/waveform.ts";

const RATE = 22_254.545;
const SHAPES: Record<string, (turn: number) => number> = {
  sine: (turn) => Math.sin(2 * Math.PI * turn),
  triangle: (turn) => 4 * Math.abs(turn - 0.5) - 1,
  sawtooth: (turn) => 2 * turn - 1,
  square: (turn) => (turn < 0.5 ? 1 : -1),
  pulse: (turn) => (turn < 0.125 ? 1 : -1),
};

function wave(shape: string, hz: number, level: (at: number) => number = () => 127.5, time = (at: number) => at) {
  return Array.from({ length: 3000 }, (_, at) =>
    Math.round(127.5 + level(at) * SHAPES[shape](((time(at) * hz) / RATE) % 1)),
  );
}
const kindOf = (samples: number[], hz: number = 440) => flawOf({ samples, rate: RATE }, hz)?.kind;

test.each(Object.keys(SHAPES))("a %s passes at any pitch, loud, soft or dying away", (shape) => {
  for (const hz of [82.4, 261.6, 440, 1046.5, 3136]) {
    for (const level of [() => 127.5, () => 10, (at: number) => 127.5 - at / 40])
      expect(kindOf(wave(shape, hz, level), hz), `${hz} Hz`).toBeUndefined();
  }
});

test.each(Object.keys(SHAPES))("a %s that is off pitch, or skips at each buffer, does not", (shape) => {
  for (const hz of [220, 880, (440 * 22_254) / 22_050]) expect(kindOf(wave(shape, hz))).toBe("pitch");
  expect(kindOf(wave(shape, 440, undefined, (at) => at + 14 * Math.floor(at / 370)))).toBe("torn");
});

test.each(["sine", "triangle", "sawtooth"])("a signed %s is known for that", (shape) => {
  expect(kindOf(wave(shape, 440, () => 60).map((sample) => sample ^ 0x80))).toBe("signed");
});

test("one click is found, silence is named, and noise is let be", () => {
  expect(kindOf(wave("sine", 440, () => 60).with(1500, 255))).toBe("torn");
  expect(kindOf(new Array(3000).fill(128))).toBe("silent");
  let seed = 1;
  const next = () => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return seed >>> 24;
  };
  expect(kindOf(Array.from({ length: 3000 }, next))).toBeUndefined();
});
