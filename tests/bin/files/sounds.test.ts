import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { openSounds } from "../../../bin/files/sounds.ts";
import { writeAppleDouble } from "../../../emulator/media/apple-double.ts";
import { concat, fromHex } from "../../../emulator/media/bytes.ts";
import { writeMacBinary } from "../../../emulator/media/macbinary.ts";
import { writeResourceFork } from "../../../emulator/media/resource-fork.ts";
import { RAW8 } from "../../../sound-manager/codecs/codecs.ts";
import { sampledSound } from "../../../sound-manager/files/sound.ts";
import { audioFileBytes } from "../../audio-file.ts";
import { noise } from "../../bytes.ts";
import { macFile, resource, snd, text } from "../../emulator/media/fixtures.ts";
import { scratchFolder } from "../macsnd.ts";

const RESOURCES = [resource(128, "Boing", snd([1, 2, 3])), resource(-5, "Café", snd([4]))];
const FORK = writeResourceFork(RESOURCES);
const DOUBLE = writeAppleDouble(macFile("x", RESOURCES));
const FINDER_ONLY = writeAppleDouble(macFile("x", []));
const ICON_ONLY = writeAppleDouble(macFile("x", [resource(1, null, noise(999), "icns")]));
const AIFF = audioFileBytes("aiff", sampledSound({ codec: RAW8, channels: 1, rate: 8000 }, noise(9)));
const STACK = concat([fromHex("00000800"), text("STAK"), new Uint8Array(2040)]);
const NOTHING = new Uint8Array(0);

function tree(files: Record<string, Uint8Array>): string {
  const folder = scratchFolder();
  for (const [path, bytes] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), bytes);
  }
  return folder;
}

const ids = (path: string, choice = {}) => openSounds(path, choice).sounds.map(({ id }) => id);

test.each([
  ["a .rsrc that is AppleDouble", { "a.rsrc": DOUBLE }, "a.rsrc"],
  ["a fork under a WAV's name", { "a.wav": FORK }, "a.wav"],
  ["a stack with ._Name", { a: STACK, "._a": DOUBLE }, "a"],
  ["._Name itself", { a: NOTHING, "._a": DOUBLE }, "._a"],
  ["%Name", { a: NOTHING, "%a": DOUBLE }, "a"],
  ["an unpacked __MACOSX", { "x/y/a": NOTHING, "__MACOSX/x/y/._a": DOUBLE }, "x/y/a"],
  ["a fork beside a ._ file with only Finder information", { a: FORK, "._a": FINDER_ONLY }, "a"],
  ["the same, named by the ._ file", { a: FORK, "._a": FINDER_ONLY }, "._a"],
  ["Name.rsrc beside a ._ file with only an icon", { a: NOTHING, "._a": ICON_ONLY, "a.rsrc": FORK }, "a"],
])("finds the sounds of %s, once, by name and in its folder", (_, files, path) => {
  const folder = tree(files);
  expect([ids(join(folder, path)), ids(folder)]).toEqual([
    [128, -5],
    [128, -5],
  ]);
});

test("a folder loses no file that only has a sidecar's name", () => {
  expect(
    ids(tree({ a: FORK, "a.rsrc": FORK, b: text("notes"), "b.rsrc": writeMacBinary(macFile("b", RESOURCES)) })),
  ).toHaveLength(6);
});

test("an AIFF inside MacBinary and a bare 'snd ' have no ID", () => {
  const folder = tree({ a: writeMacBinary(macFile("a", RESOURCES, AIFF)), b: snd(noise(200)) });
  expect(ids(folder)).toEqual([null, 128, -5, null]);
});

test("a ZIP larger than is kept in memory is unpacked to disk", () => {
  const large = writeMacBinary(macFile("large", RESOURCES, new Uint8Array(5 << 20)));
  expect(ids(join(tree({ zip: zipSync({ small: FORK, large }, { level: 1 }) }), "zip"))).toEqual([128, -5, 128, -5]);
});

test("one bad sound does not cost the others", () => {
  const path = join(tree({ a: writeResourceFork([resource(1, "Bad", fromHex("0009 0000")), ...RESOURCES]) }), "a");
  expect(openSounds(path)).toMatchObject({
    sounds: { length: 2 },
    problems: [expect.stringMatching(/#1 "Bad": .*format 9/)],
  });
  expect(() => openSounds(path, { id: [1] })).toThrow(/format 9/);
});

test("--id and --name choose, and suggest the near miss", () => {
  const path = join(tree({ a: FORK }), "a");
  expect([ids(path, { id: [-5] }), ids(path, { name: ["boing"] }), ids(path, { name: ["Cafe\u0301"] })]).toEqual([
    [-5],
    [128],
    [-5],
  ]);
  expect(() => ids(path, { id: [129] })).toThrow(/no sound has ID 129; it has -5, 128/);
  expect(() => ids(path, { name: ["Bong"] })).toThrow(/Did you mean Boing\?/);
  expect(() => ids(`${path}b`)).toThrow(/no such file.*Did you mean a\?/);
});

test.each([
  ["an empty file", NOTHING, /empty.*resource fork.*lost in copying/],
  ["a stack's data fork", STACK, /HyperCard stack.*resource fork.*lost in copying/],
  ["a fork that is cut off", FORK.subarray(0, 300), /cut off/],
  ["a fork without sounds", ICON_ONLY, /no 'snd ' resources, only 'icns'/],
  ["anything else", text("Dear diary"), /not a format that macsnd knows/],
])("%s is refused with its name, the cause and the way out", (_, bytes, message) => {
  const path = join(tree({ a: bytes }), "a");
  expect(() => openSounds(path)).toThrow(message);
  expect(() => openSounds(path)).toThrow(`${path}: `);
});
