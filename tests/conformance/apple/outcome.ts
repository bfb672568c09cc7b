// From what the probe did to a fact. Times are in milliseconds, and a swing is peak to peak, of 255.
import { longs } from "../../bytes.ts";
import { COMMANDS, STEPS, samples } from "./application.ts";

export const RATE = 244800 / 11;
const EVENTS: Record<string, number> = { callback: 0x1000, modifier: 0x1001, doubleBack: 0x1002, completion: 0x1003 };

/** What the probe drew for a step or an event, and when that happened. */
export interface Line {
  seconds: number;
  tag: number;
  values: number[];
}

class Absent extends Error {}

function present<T>(value: T | undefined) {
  if (value === undefined) throw new Absent();
  return value;
}

const rounded = (value: number, digits: number) => Number(value.toFixed(digits));
const milliseconds = (seconds: number) => rounded(1000 * seconds, 1);

function range(sound: Uint8Array) {
  present(sound[0]);
  const [low, high] = [sound.reduce((a, b) => Math.min(a, b)), sound.reduce((a, b) => Math.max(a, b))];
  return { low, swing: high - low, centre: (low + high) / 2 };
}

/** Each public method but `measure` is one that a case can name. */
export class Outcome {
  /** `sound` has the converter's bytes, the first of them at 0 seconds. */
  constructor(
    private readonly steps: string[],
    private readonly lines: Line[],
    private readonly sound: Uint8Array,
  ) {}

  /** Null if what is to be measured never happened. */
  measure(text: string): unknown {
    const [name, ...args] = text.split(" ");
    const method = this[name as keyof Outcome] as (...args: unknown[]) => unknown;
    try {
      return method.apply(
        this,
        name === "contains"
          ? [+args[0], +args[1], args.slice(2).join(" ")]
          : args.map((arg) => (/^-?\d+$/.test(arg) ? +arg : arg)),
      );
    } catch (error) {
      if (error instanceof Absent) return null;
      throw error;
    }
  }

  result(step: number, field: string) {
    return present(this.line(step).values[STEPS[this.steps[step].split(" ")[0]].split(" ").indexOf(field)]);
  }

  major(step: number) {
    return this.result(step, "version") >> 24;
  }

  opened(first: number, last: number) {
    return this.steps.filter((_, step) => step >= first && step <= last && this.result(step, "err") === 0).length;
  }

  output(step: number) {
    return Buffer.from(longs(...this.line(step).values.slice(2))).toString("hex");
  }

  took(step: number) {
    return milliseconds(this.line(step).seconds - this.line(step - 1).seconds);
  }

  count(event: string) {
    return this.events(event).length;
  }

  argument(event: string, index: number) {
    return this.events(event).map(({ values }) => values[index]);
  }

  when(event: string, nth: number, step: number) {
    return milliseconds(this.timeOf(event, nth) - this.line(step).seconds);
  }

  interval(event: string, a: number, b: number) {
    return milliseconds(this.timeOf(event, b) - this.timeOf(event, a));
  }

  /** The modifiers' calls between the returns of two steps, as which:command. Notes and counts have their values. */
  calls(first: number, last: number) {
    const [from, to] = [first, last].map((step) => this.lines.indexOf(this.line(step)));
    const calls = this.lines.slice(from, to).filter(({ tag }) => tag === EVENTS.modifier);
    return calls
      .map(({ values: [which, cmd, param1, param2] }) => {
        const name = Object.keys(COMMANDS).find((key) => COMMANDS[key] === cmd) ?? cmd;
        return `${which}:${name}${{ noteCmd: `(${param2})`, requestNextCmd: `(${param1})` }[name] ?? ""}`;
      })
      .join(" ");
  }

  tickles() {
    return this.argument("modifier", 1).filter((cmd) => cmd === COMMANDS.tickleCmd).length;
  }

  sounds(first: number, last: number) {
    return this.burst(first, last).sound.length > 0;
  }

  length(first: number, last: number) {
    return milliseconds(this.burst(first, last).sound.length / RATE);
  }

  latency(first: number, last: number) {
    const { sound, at } = this.burst(first, last);
    present(sound[0]);
    return milliseconds(at - this.line(first).seconds);
  }

  /** How long before the sound's end an event came, or step `nth` returned. */
  early(first: number, last: number, event: string, nth: number) {
    const { sound, at } = this.burst(first, last);
    present(sound[0]);
    return milliseconds(at + sound.length / RATE - this.timeOf(event, nth));
  }

  swing(first: number, last: number) {
    const sound = this.middle(first, last);
    return sound.length === 0 ? 0 : range(sound).swing;
  }

  /** RMS over peak: 0.58 for a saw or triangle, 0.71 for a sine, 1 for a square. */
  squareness(first: number, last: number) {
    const sound = this.middle(first, last);
    const { centre, swing } = range(sound);
    return rounded(
      Math.sqrt(sound.reduce((sum, x) => sum + (x - centre) ** 2, 0) / sound.length) / (swing / 2 || 1),
      2,
    );
  }

  /** The share of the time that the wave is in the upper half of its swing. */
  duty(first: number, last: number) {
    const sound = this.middle(first, last);
    const { centre } = range(sound);
    return rounded(sound.filter((x) => x > centre).length / sound.length, 2);
  }

  pitch(first: number, last: number) {
    const sound = this.middle(first, last);
    if (sound.length === 0) return 0;
    const { low, swing } = range(sound);
    const rises: number[] = [];
    let below = false;
    for (const [index, x] of sound.entries()) {
      if (below && x > low + 0.65 * swing) rises.push(index);
      below = x < low + 0.35 * swing || (below && x <= low + 0.65 * swing);
    }
    return rises.length > 1 ? rounded((RATE * (rises.length - 1)) / (rises[rises.length - 1] - rises[0]), 1) : 0;
  }

  /** The largest step from one byte to the next: a square wave's whole swing unless it was interpolated. */
  jump(first: number, last: number) {
    const sound = this.middle(first, last);
    present(sound[1]);
    return sound.subarray(1).reduce((most, x, index) => Math.max(most, Math.abs(x - sound[index])), 0);
  }

  /** Whether these samples reached the converter unchanged. */
  contains(first: number, last: number, text: string) {
    return Buffer.from(this.between(first, last).sound).includes(Buffer.from(samples(text)));
  }

  /** The longest stretch of one level inside the sound. */
  gap(first: number, last: number) {
    const { sound } = this.burst(first, last);
    let [longest, since] = [0, 0];
    for (let index = 1; index < sound.length; index++) {
      if (sound[index] !== sound[index - 1]) since = index;
      longest = Math.max(longest, index - since);
    }
    return milliseconds(longest / RATE);
  }

  private line(step: number) {
    return present(this.lines.find(({ tag }) => tag === step));
  }

  private events(name: string) {
    return this.lines.filter(({ tag }) => tag === EVENTS[name]);
  }

  private timeOf(event: string, nth: number) {
    return (event === "step" ? this.line(nth) : present(this.events(event).at(nth))).seconds;
  }

  /** The sound from the return of one step to that of another, and the time of its first byte. */
  private between(first: number, last: number) {
    const [from, to] = [first, last].map((step) => Math.max(0, Math.round(this.line(step).seconds * RATE)));
    return { sound: this.sound.subarray(from, to), at: from / RATE };
  }

  /** The same, less the silence at both ends. Silence is any level that holds, or drifts a step at a time. */
  private burst(first: number, last: number) {
    const { sound, at } = this.between(first, last);
    const moves = [...sound.keys()].filter((index) => index >= 3 && Math.abs(sound[index] - sound[index - 3]) > 3);
    // A lone click is not a sound.
    const dense = (move: number, index: number) => moves[index + 7] - move < 600;
    const start = moves.find(dense);
    if (start === undefined) return { sound: sound.subarray(0, 0), at };
    return { sound: sound.subarray(start, moves[moves.findLastIndex(dense) + 7] - 2), at: at + start / RATE };
  }

  private middle(first: number, last: number) {
    const { sound } = this.burst(first, last);
    return sound.subarray(Math.floor(sound.length / 4), Math.floor((sound.length * 3) / 4));
  }
}
