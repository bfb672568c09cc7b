// A workbench for single chips: probes, and the proof that a lazy chip loses nothing by being lazy.
import fc from "fast-check";
import { expect } from "vitest";
import type { BufferProbe, Chip } from "../../devices/chip.ts";
import type { Converter } from "../../devices/converter.ts";

/** Ticks in one sample at 22254.545 Hz, and in one E cycle. */
export const SAMPLE = 704;
export const E = 20;

export class Probe implements BufferProbe {
  tracing = true;
  levels: [tick: number, level: number][] = [];
  underruns: number[] = [];
  overruns: number[] = [];
  drops = 0;
  kept: number[] = [];
  lost: number[] = [];

  level(level: number, _capacity: number, tick: number) {
    if (level !== this.levels.at(-1)?.[1]) this.levels.push([tick, level]);
  }
  underrun(tick: number) {
    this.underruns.push(tick);
  }
  overrun(tick: number) {
    this.overruns.push(tick);
  }
  dropped() {
    this.drops++;
  }
  recorded(byte: number, kept: boolean) {
    (kept ? this.kept : this.lost).push(byte);
  }
}

/** Returns a function that gives all that has entered the converter. */
export function listenTo(converter: Converter) {
  const left: number[] = [];
  const right: number[] = [];
  converter.listener = ({ lefts, rights, length }) => {
    left.push(...lefts.subarray(0, length));
    right.push(...rights.subarray(0, length));
  };
  return () => {
    converter.flush();
    return { left, right };
  };
}

export const ramp = (length: number, first = 0) => Array.from({ length }, (_, i) => (first + i) & 0xff);

export function sine(hz: number, rate: number, seconds: number, amplitude = 0.5) {
  const length = Math.round(rate * seconds);
  return Float32Array.from({ length }, (_, i) => amplitude * Math.sin((2 * Math.PI * hz * i) / rate));
}

/** After `wait` ticks, `times` accesses to an address: reads if there is no value. */
export interface Access {
  wait: number;
  address: number;
  value: number | undefined;
  times: number;
}

type Build = (pin: (level: unknown, tick: number) => void) => { chip: Chip; output?: () => unknown };

/**
 * Drives one chip that is woken only at its `nextEvent`, and one that is also woken every `step` ticks. Both must give
 * the same reads, pins and output, and the lazy one must never report a pin late.
 */
export function expectLazinessToBeInvisible(build: Build, access: fc.Arbitrary<Access>, step: number, numRuns: number) {
  const run = (accesses: Access[], stride: number) => {
    const log: unknown[] = [];
    let now = 0;
    const { chip, output } = build((level, tick) => {
      if (stride === Infinity) expect(tick).toBe(now);
      log.push([tick, level]);
    });
    for (const { wait, address, value, times } of accesses) {
      const end = now + wait;
      for (;;) {
        const next = Math.min(chip.nextEvent, stride === Infinity ? stride : (Math.floor(now / stride) + 1) * stride);
        if (next > end) break;
        now = next;
        chip.catchUp(now);
      }
      now = end;
      for (let i = 0; i < times; i++) {
        if (value === undefined) log.push(chip.read(address, now));
        else chip.write(address, (value + i) & 0xff, now);
      }
    }
    chip.catchUp(now);
    return JSON.stringify({ log, output: output?.() });
  };
  const property = fc.property(fc.array(access, { minLength: 20, maxLength: 60 }), (accesses) => {
    expect(run(accesses, Infinity)).toBe(run(accesses, step));
  });
  fc.assert(property, { seed: 1984, numRuns });
}
