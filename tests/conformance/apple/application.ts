// From a run in expected.json to the application that carries it out.
import { readFileSync } from "node:fs";
import type { Resource } from "../../../emulator/media/resource-fork.ts";
import * as c from "../../../sound-manager/constants.ts";
import { joined, longs, words } from "../../bytes.ts";

type Word = string | number;

interface SoundSpec {
  samples: string;
  channels?: number;
  mace?: number;
  rate?: Word;
  loop?: [number, number];
  base?: number;
  encode?: number;
  bits?: number;
}

interface SndSpec {
  format?: number;
  synths?: [Word, number][];
  commands: string[];
  data?: SoundSpec;
}

export interface Case {
  name: string;
  /** A method of `Outcome`, and its arguments. */
  measure: string;
  apple: unknown;
  within?: number;
  /** Who else gave that value. */
  also?: string;
}

export interface Run {
  name: string;
  model: "plus" | "ii";
  soundManager: "2.0" | "3.0";
  system: string;
  tap?: "line";
  steps: string[];
  blobs?: (string | SoundSpec)[];
  snds?: SndSpec[];
  cases: Case[];
}

/** In the order of probe.c. After each name, the values that the step reports. */
// biome-ignore format: a table
export const STEPS: Record<string, string> = {
  end: "", new: "err chan", newOwn: "err chan", dispose: "err", do: "err", try: "err", now: "err",
  get: "err value", control: "err param1 param2 cmd", play: "err",
  status: "err scStartTime scEndTime scCurrentTime scChannelBusy scChannelDisposed scChannelPaused scChannelAttributes scCPULoad",
  manager: "err smMaxCPULoad smNumChannels smCurCPULoad",
  record: "nextChan stubs callBack userInfo wait cmdInProgress flags qLength qHead qTail",
  ticks: "", beep: "", getBeep: "state", setBeep: "err", version: "version", gestalt: "err value",
  mace: "crc32 written", modifier: "err", add: "err", write: "err ioResult", kill: "err ioResult",
  peek: "value", double: "err", fill: "err queued", timer: "latch acr", filePlay: "err", spy: "", poke: "",
};

export const COMMANDS = Object.fromEntries(
  Object.entries(c).filter(([name]) => name.endsWith("Cmd") && name !== "freqDurationCmd"),
) as Record<string, number>;

// biome-ignore format: a table
const WORDS: Record<string, number> = {
  ...COMMANDS, nil: -1, square: 1, table: 3, sampled: 5,
  watch: 0, transpose: 1, swallow: 2, echo: 3, howOften: 4, wakeUp: 5, hold: 6, pause: 7,
  Comp3to1: 0x40010, Exp1to3: 0x80010, Comp6to1: 0xc0010, Exp1to6: 0x100010,
  SndSoundManagerVersion: 0xc0008, MACEVersion: 0x10, SPBVersion: 0x14,
  rate22k: 0x56ee8ba3, rate11k: 0x2b7745d1, rate7k: 0x1cfa2e8b,
};

/** A name, a number, @n for the address of blob n, or 'code. */
function number(word: Word) {
  if (typeof word === "number") return word;
  if (word[0] === "@") return 0xda7a0000 + Number(word.slice(1));
  if (word[0] === "'") return Buffer.from(word.slice(1).padEnd(4)).readUInt32BE();
  const value = WORDS[word] ?? Number(word);
  if (Number.isNaN(value)) throw new Error(`a step names ${word}, which is unknown`);
  return value;
}

const SHAPES: Record<string, (turn: number) => number> = {
  sine: (turn) => Math.sin(2 * Math.PI * turn),
  square: (turn) => (turn < 0.5 ? 1 : -1),
  saw: (turn) => 1 - 2 * turn,
};

/**
 * Parts joined by +. Each is `hex BYTES`, `noise COUNT SEED`, `sine|square|saw COUNT PERIOD PEAK`, or
 * `stereo left|right COUNT PERIOD PEAK`: a square wave on that side.
 */
export function samples(text: string): Uint8Array {
  const part = ([kind, ...args]: string[]) => {
    if (kind === "hex") return Buffer.from(args.join(""), "hex");
    if (kind === "stereo") {
      const side = [...samples(`square ${args.slice(1).join(" ")}`)];
      return Uint8Array.from(side.flatMap((byte) => (args[0] === "left" ? [byte, 128] : [128, byte])));
    }
    const [length, period, peak] = args.map(Number);
    let seed = period;
    return Uint8Array.from({ length }, (_, index) => {
      if (kind !== "noise")
        return Math.min(255, 128 + Math.round(peak * SHAPES[kind]((index % period) / period) + 1e-6));
      seed = (Math.imul(seed, 1103515245) + 12345) & 0x7fffffff;
      return seed >> 16;
    });
  };
  return joined(...text.split("+").map((one) => part(one.trim().split(/\s+/))));
}

/** Bare samples for a string, and a sound header with its samples for an object. */
function blob(spec: string | SoundSpec) {
  if (typeof spec === "string") return samples(spec);
  const { channels = 1, mace, rate = "rate22k", loop = [0, 0], base = 60, bits } = spec;
  const data = samples(spec.samples);
  const encode = spec.encode ?? (mace ? 0xfe : channels > 1 || bits ? 0xff : 0);
  const parts = [longs(0, encode >= 0xfe ? channels : data.length, number(rate), ...loop), words((encode << 8) | base)];
  const frames = (size: number) => longs(Math.floor(data.length / channels / size));
  if (encode === 0xff) parts.push(frames((bits ?? 8) / 8), new Uint8Array(22), words(bits ?? 8), new Uint8Array(14));
  if (encode === 0xfe) {
    const fields = mace === 3 ? [3, 16, 11] : mace === 6 ? [4, 8, 13] : [mace ?? 0, 8, 0];
    parts.push(frames(fields[1] / 8), new Uint8Array(30), words(...fields, 8));
  }
  return joined(...parts, data);
}

/** A command whose param2 is `data` points at the sound. */
function snd({ format = 1, synths = [], commands, data }: SndSpec) {
  const named = synths.flatMap(([id, init]) => [words(number(id)), longs(init)]);
  const head = joined(words(format, synths.length), ...named, words(commands.length));
  const list = commands.flatMap((command) => {
    const [cmd, param1, param2] = command.split(" ");
    const offset = param2 === "data" ? head.length + 8 * commands.length : undefined;
    return [words(number(cmd) | (offset ? 0x8000 : 0), number(param1)), longs(offset ?? number(param2))];
  });
  return joined(head, ...list, data ? blob(data) : new Uint8Array());
}

export function application({ steps, blobs = [], snds = [] }: Pick<Run, "steps" | "blobs" | "snds">): Resource[] {
  const encoded = [...steps, "end"].map((step) => {
    const [name, ...args] = step.split(" ");
    return longs(Object.keys(STEPS).indexOf(name), ...args.map(number), ...Array(7 - args.length).fill(0));
  });
  const resource = (type: string, id: number, data: Uint8Array) => ({ type, id, name: null, attributes: 0, data });
  return [
    resource("CODE", 0, joined(longs(40, 512, 8, 32), words(0, 0x3f3c, 1, 0xa9f0))),
    resource("CODE", 1, joined(words(0, 1), readFileSync(new URL("probe.code", import.meta.url)))),
    resource("SIZE", -1, joined(words(0), longs(1 << 20, 1 << 19))),
    resource("step", 128, joined(...encoded)),
    ...[100, 101, 102].map((id) => resource("snth", id, words(0x4ef9, 0, 0))),
    ...blobs.map((spec, index) => resource("blob", index, blob(spec))),
    ...snds.map((spec, index) => resource("snd ", 1000 + index, snd(spec))),
  ];
}
