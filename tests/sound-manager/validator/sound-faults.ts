// Resources with one fault each, laid out from the books' offsets.
import type { Resource } from "../../../emulator/media/resource-fork.ts";

const word = (value: number) => [(value >> 8) & 0xff, value & 0xff];
const long = (value: number) => [...word(value >>> 16), ...word(value)];
const zeros = (count: number) => new Array<number>(count).fill(0);
/** 22,254.545 Hz in both forms. */
const [FIXED_RATE, EXTENDED_RATE] = [0x56ee8ba3, [0x40, 0x0d, 0xad, 0xdd, 0x17, 0x46, 0, 0, 0, 0]];

const command = (cmd: number, param1: number, param2: number) => [...word(cmd), ...word(param1), ...long(param2)];
const format1 = (synths: number[], commands: number[][], ...data: number[][]) =>
  [
    word(1),
    word(synths.length),
    ...synths.map((id) => [...word(id), ...long(0)]),
    word(commands.length),
    ...commands,
    ...data,
  ].flat();
const format2 = (commands: number[][], ...data: number[][]) =>
  [word(2), word(0), word(commands.length), ...commands, ...data].flat();

const standard = ({ samplePtr = 0, length = 60, rate = FIXED_RATE, loop = [0, 0], encode = 0, base = 60 } = {}) => [
  ...[samplePtr, length, rate, ...loop].flatMap(long),
  ...[encode, base, ...new Array<number>(60).fill(0x80)],
];
const longHeader = (encode: number, channels: number, frames: number, marker: number) => [
  ...[0, channels, FIXED_RATE, 0, 0].flatMap(long),
  ...[encode, 60, ...long(frames), ...EXTENDED_RATE, ...long(marker)],
];
const extended = ({ channels = 1, bits = 8, marker = 0 } = {}) => [
  ...longHeader(0xff, channels, 10, marker),
  ...zeros(8),
  ...word(bits),
  ...zeros(14 + 60),
];
const compressed = ({ id = 3, packetSize = 16 } = {}) => [
  ...longHeader(0xfe, 1, 30, 0),
  ...zeros(16),
  ...[id, packetSize, 0, 8].flatMap(word),
  ...zeros(60),
];

const playing = (header: number[], cmd = 0x8051, offset = 20) => format1([5], [command(cmd, 0, offset)], header);
const notes = (header: number[]) => format1([5], [command(0x8050, 0, 28), command(40, 100, 60)], header);

export const sound = (bytes: number[], more: Partial<Resource> = {}): Resource => {
  return { type: "snd ", id: 9000, name: null, attributes: 0x20, data: Uint8Array.from(bytes), ...more };
};

export const GOOD_SOUNDS = {
  "a loop of two frames just past the end": playing(standard({ loop: [60, 62] })),
  standard: playing(standard()),
  "a loop over all of it": playing(standard({ loop: [0, 60] })),
  "16-bit stereo": playing(extended({ channels: 2, bits: 16 })),
  MACE: playing(compressed()),
  "a voice": notes(standard({ loop: [10, 59] })),
  "a wave table": format1([3], [command(0x803c, 4, 28), command(40, 100, 60)], [0, 64, 128, 192]),
  "notes for the default synthesizer": format1([], [command(44, 254, 0), command(40, 100, 0xff000045 | 0)]),
};

export const SOUND_FAULTS: [what: string, verdicts: string, resource: Resource, soundManager?: "6.0.2" | "2.0"][] = [
  ["format 3", "SND-1 error", sound(playing(standard()).with(1, 3))],
  ["nothing at all", "SND-2 error", sound([])],
  ["a cut-off command", "SND-2 error", sound(playing(standard()).slice(0, 18))],
  ["$0051", "SND-3 error", sound(playing(standard(), 0x0051))],
  ["$8028", "SND-4 warning", sound(format1([1], [command(0x8028, 100, 60)]))],
  ["the offset 18", "SND-5 error", sound(playing(standard(), 0x8051, 18))],
  ["an odd offset", "SND-5 error", sound(playing([0, ...standard()], 0x8051, 21))],
  ["an offset past the end", "SND-5 error", sound(playing(standard(), 0x8051, 90))],
  ["format 2 with the offset 20", "SND-18 warning,SND-5 error", sound(format2([command(0x8051, 0, 20)], standard()))],
  ["encode 1", "SND-6 error", sound(playing(standard({ encode: 1 })))],
  ["encode 64", "SND-6 warning", sound(playing(standard({ encode: 64 })))],
  ["a length one too great", "SND-7 error", sound(playing(standard({ length: 61 })))],
  ["a short wave table", "SND-7 error", sound(format1([3], [command(0x803c, 5, 20)], [0, 64, 128, 192]))],
  ["a samplePtr", "SND-8 warning", sound(playing(standard({ samplePtr: 0x12340 })))],
  ["swapped loop points", "SND-9 error", sound(playing(standard({ loop: [50, 10] })))],
  ["a loop past the end", "SND-9 error", sound(playing(standard({ loop: [0, 61] })))],
  ["a short loop far past the end", "SND-9 error", sound(playing(standard({ loop: [70, 72] })))],
  ["a voice without a loop", "SND-10 warning", sound(notes(standard()))],
  ["a voice without a pitch", "SND-10 warning", sound(notes(standard({ loop: [0, 59], base: 0 })))],
  ["the rate 0", "SND-11 error", sound(playing(standard({ rate: 0 })))],
  ["no channels", "SND-11 error", sound(playing(extended({ channels: 0 })))],
  ["16 bits under 2.0", "SND-11 error", sound(playing(extended({ bits: 16 }))), "2.0"],
  ["variable compression", "SND-12 error", sound(playing(compressed({ id: -2 })))],
  ["3:1 in packets of 8 bits", "SND-12 error", sound(playing(compressed({ packetSize: 8 })))],
  ["MACE under 6.0.2", "SND-12 error", sound(playing(compressed())), "6.0.2"],
  ["a compressed voice", "SND-13 error", sound(playing(compressed(), 0x8050))],
  ["a markerChunk", "SND-14 warning", sound(playing(extended({ marker: 4 })))],
  ["samples and no synthesizer", "SND-15 error", sound(format1([], [command(0x8051, 0, 14)], standard()))],
  ["synthesizer 2", "SND-16 warning", sound(format1([2], [command(40, 100, 60)]))],
  ["two data types", "SND-16 warning", sound(format1([1, 3], [command(40, 100, 60)]))],
  ["format 2 with a note", "SND-18 warning,SND-17 error", sound(format2([command(40, 100, 60)]))],
  ["format 2", "SND-18 warning", sound(format2([command(0x8050, 0, 14)], standard()))],
  [
    "format 2 called 1",
    "SND-18 warning",
    sound(
      format2([command(0x8050, 0, 14)], standard())
        .with(1, 1)
        .with(3, 1),
    ),
  ],
  ["timbre 255", "SND-19 warning", sound(format1([1], [command(44, 255, 0)]))],
  ["note 0 under 6.0.2", "SND-19 warning", sound(format1([1], [command(40, 100, 0)])), "6.0.2"],
  ["ID 128", "SND-20 warning", sound(playing(standard()), { id: 128 })],
  ["no purging", "SND-20 warning", sound(playing(standard()), { attributes: 0 })],
];
