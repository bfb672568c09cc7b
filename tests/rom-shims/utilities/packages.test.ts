import { OSErr } from "macsnd";
import { expect, test } from "vitest";
import { str255 } from "../../../emulator/media/fields.ts";
import { appleEventRoutines } from "../../../rom-shims/apple-events/apple-events.ts";
import { mungerRoutines } from "../../../rom-shims/utilities/munger.ts";
import { packingRoutines } from "../../../rom-shims/utilities/pack-bits.ts";
import { long, machine } from "../fixtures.ts";

const word = (value) => [0x3f3c, value];
const pushed = (...values) => values.flatMap((value) => [0x2f3c, ...long(value)]);
const SCRATCH = 0x09ce;
const [POP_WORD, POP_LONG, STORE_D0] = [
  [0x31df, SCRATCH],
  [0x21df, SCRATCH],
  [0x21c0, SCRATCH],
];
const ascii = (text) => new TextEncoder().encode(text);

test("Standard File is cancelled, and takes its arguments off the stack", () => {
  const { mac, run, memory } = machine();
  const replies = [1, 2].map(() => mac.newPtr(Uint8Array.of(1, 1)));
  run(...pushed(0, 0, 0), ...word(0), ...pushed(0, 0, replies[0]), ...word(2), 0xa9ea);
  run(...pushed(0, 0, replies[1]), ...word(5), 0xa9ea);
  expect(replies.map((reply) => memory.read8(reply))).toEqual([0, 0]);
  expect(() => run(...word(9), 0xa9ea)).toThrow(/Pack3 \(\$A9EA, selector \$0009\) at \$\w+ is not implemented/);
});

test("Apple event handlers are kept", () => {
  const events = machine().guest.bindAll(appleEventRoutines);
  events.AEInstallEventHandler("aevt", "quit", 0x1000, 7, false);
  expect(events.AEGetEventHandler("aevt", "quit", false)).toEqual({ handler: 0x1000, refcon: 7 });
  expect([1, 2].map(() => events.AERemoveEventHandler("aevt", "quit", 0, false))).toEqual([
    0,
    OSErr.errAEHandlerNotFound,
  ]);
});

test("temporary memory is a real handle, and there is one process", () => {
  const { mac, run, memory, toolbox } = machine();
  const [error, psn] = [mac.newPtr(2), mac.newPtr(8)];
  run(...pushed(0, 5000, error), ...word(0x1d), 0xa88f, ...POP_LONG);
  expect(toolbox.GetHandleSize(memory.read32(SCRATCH))).toBe(5000);
  const next = () => {
    run(...word(0), ...pushed(psn), ...word(0x38), 0xa88f, ...POP_WORD);
    return (memory.read16(SCRATCH) << 16) >> 16;
  };
  expect([next(), next()]).toEqual([0, OSErr.procNotFound]);
});

test("dates and times are written as in the United States", () => {
  const { mac, run, memory } = machine();
  const result = mac.newPtr(256);
  const seconds = (Date.UTC(1985, 1, 1, 23, 5, 9) - Date.UTC(1904, 0, 1)) / 1000;
  const written = ([form, selector]) => {
    run(...pushed(seconds), ...word(form << 8), ...pushed(result), ...word(selector), 0xa9ed);
    return str255.read(memory, result);
  };
  // biome-ignore format: form and selector
  expect([[0, 0], [1, 0], [2, 0], [1, 2]].map(written)).toEqual(["2/1/85", "Friday, February 1, 1985", "Fri, Feb 1, 1985", "11:05:09 PM"]);
  run(
    ...word(0),
    ...pushed(mac.newPtr(ascii("apple")), mac.newPtr(ascii("Bee")), 0x30005),
    ...word(0xa),
    0xa9ed,
    ...POP_WORD,
  );
  expect(memory.read16(SCRATCH)).toBe(0xffff);
  run(...pushed(0), ...word(4), ...pushed(0x84020008), 0xa8b5, ...POP_LONG);
  expect(memory.read32(SCRATCH)).toBe(1);
});

test("IUGetIntl's records have their fields where Inside Macintosh puts them", () => {
  const { run, memory, managers } = machine();
  const [intl0, intl1] = [0, 1].map((id) => {
    run(...pushed(0), ...word(id), ...word(6), 0xa9ed, ...POP_LONG);
    return Buffer.from(managers.memory.bytesOf(memory.read32(SCRATCH))).toString("latin1");
  });
  // dateSep, eveStr and timeSep; then months[12], abbrLen and st1.
  expect([intl0.length, intl0[9], intl0.slice(16, 19), intl0[20]]).toEqual([32, "/", " PM", ":"]);
  expect([intl1.length, intl1.slice(288, 297), intl1[307], intl1.slice(312, 314)]).toEqual([
    332,
    "\bDecember",
    "\x03",
    ", ",
  ]);
});

test("the Roman script's system font is Chicago, and its application font Geneva", () => {
  const { run, memory } = machine();
  const [smScriptSysFond, smScriptAppFond] = [12, 14];
  const getScript = (verb) => {
    run(...pushed(0), ...word(0), ...word(verb), ...pushed(0x8404000c), 0xa8b5, ...POP_LONG);
    return memory.read32(SCRATCH);
  };
  expect([smScriptSysFond, smScriptAppFond].map(getScript)).toEqual([0, 3]);
});

test("Munger finds, replaces, inserts and deletes", () => {
  const { mac, guest, managers } = machine();
  const { Munger } = guest.bindAll(mungerRoutines);
  const h = mac.newHandle(ascii("there's the apple"));
  const part = (text) => (text === null ? [0, 0] : [mac.newPtr(ascii(text)), text.length]);
  const munge = (offset, from, to) => [
    Munger(h, offset, ...part(from), ...part(to)),
    new TextDecoder().decode(managers.memory.bytesOf(h)),
  ];
  expect(munge(4, "the", null)).toEqual([8, "there's the apple"]);
  expect(munge(4, "the", "an")).toEqual([10, "there's an apple"]);
  expect(munge(11, null, "old ")).toEqual([15, "there's an old apple"]);
  expect(munge(0, "there's ", "")).toEqual([0, "an old apple"]);
  expect(munge(0, "pear", "")[0]).toBeLessThan(0);
});

test("PackBits gives the bytes of Technical Note 1023, and UnpackBits undoes it", () => {
  const { mac, guest, bytesAt } = machine();
  const { PackBits, UnpackBits } = guest.bindAll(packingRoutines);
  const plain = Buffer.from("AAAAAA80002AAAAAAAAA80002A22AAAAAAAAAAAAAAAAAAAA", "hex");
  const [packed, again] = [mac.newPtr(40), mac.newPtr(40)];
  const length = PackBits(mac.newPtr(plain), packed, plain.length).dstPtr - packed;
  expect(bytesAt(packed, length)).toEqual([...Buffer.from("FEAA0280002AFDAA0380002A22F7AA", "hex")]);
  expect(UnpackBits(packed, again, plain.length)).toEqual({ srcPtr: packed + length, dstPtr: again + plain.length });
  expect(bytesAt(again, plain.length)).toEqual([...plain]);
});

test("parameter RAM keeps what WriteParam gave it", () => {
  const { run, memory } = machine();
  memory.write8(0x208, 5);
  run(0xa038);
  memory.write8(0x208, 1);
  run(0xa03f);
  expect([memory.read8(0x1f8), memory.read8(0x208)]).toEqual([0xa8, 5]);
});

test("an SE has a keyboard and a mouse on its bus, and a Plus has no bus", () => {
  const { run, memory } = machine();
  run(0xa077, ...STORE_D0);
  expect(memory.read16(SCRATCH + 2)).toBe(2);
  expect(() => machine("plus").run(0xa077)).toThrow(/^CountADBs .* needs an Apple Desktop Bus/);
});

test.each([
  ["HSL", 6, 5, [0x5555, 0xffff, 0x4000]],
  ["HSV", 8, 7, [0x5555, 0xffff, 0x8000]],
  ["CMY", 4, 3, [0xffff, 0x7fff, 0xffff]],
])("dark green goes to %s and back", (_, there, back, expected) => {
  const { mac, run, memory } = machine("ii");
  const color = mac.newPtr(Uint8Array.of(0, 0, 0x80, 0, 0, 0));
  const convert = (selector) => {
    run(...pushed(color, color), ...word(selector), 0xa82e);
    return [0, 2, 4].map((offset) => memory.read16(color + offset));
  };
  expect([convert(there), convert(back)]).toEqual([expected, [0, 0x8000, 0]]);
});
