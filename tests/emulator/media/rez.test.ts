import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { fromHex } from "../../../emulator/media/bytes.ts";
import { readRez } from "../../../emulator/media/rez.ts";
import { open, snd, text } from "./fixtures.ts";

const data = (id: string | number) => `data 'snd ' (${id}) { $"00" };\n`;

test.each([
  [`#define kBase 8998\n${data("kBase + 2")}`, [9000]],
  [`#define A 1 + \\\n 2 /* c\n */\n${data("A * 3")}${data("(A) * -3")}`, [7, -9]],
  [data("1 << 4 | 7 / 2 ^ ~0 & 1"), [18]],
  [`enum { a = 5, b, c = b * 2 };\n${data("b")}${data("c")}`, [6, 12]],
  [`#if 0\n$"x\n#if 1\n${data(1)}#endif\n#elif defined(REZ) && !other\n${data(2)}#else\n${data(3)}#endif`, [2]],
  [`#define A\n#undef A\n#ifdef A\n${data(1)}#endif\n#ifndef A\n${data(2)}#endif`, [2]],
  [`read 'CODE' (1) "built later";\nresource 'DLOG' (1) { { 0, 0 } };\n${data(4)}`, [4]],
])("%j has the IDs %j", (source, ids) => {
  expect(readRez(source)).toMatchObject({ problems: [], resources: ids.map((id) => ({ id })) });
});

test("a resource statement is laid out as the book's figures are", () => {
  const { resources } = readRez(`
    resource 'snd ' (1) { FormatOne { { sampledSynth, 128 } }, { hasData, bufferCmd { 20 } }, { 2, Rate22K, 0, 0, 0, 60, $"01" $"02" } };
    resource 'snd ' (2) { FormatOne { { squareWaveSynth, 0 } },
      { noData, timbreCmd {90}, noData, freqDurationCmd {480, $45}; nodata, freqCmd {69}, noData, quietCmd {}, }, { }; };
    resource 'snd ' (3) { FormatTwo { 0 }, { }, { } };`);
  expect(resources.map((each) => each.data)).toEqual([
    snd([1, 2]),
    fromHex(
      "0001 0001 0001 00000000 0004  002C 005A 00000000  0028 01E0 00000045  002A 0000 00000045  0003 0000 00000000",
    ),
    fromHex("0002 0000 0000"),
  ]);
});

test("read, $$read and #include find files in the same folder or below", () => {
  const source = `#include "IDs.h"\nread 'snd ' (kPing, "Ping") ":Raw:ping";\ndata 'snd ' (2) { $$read("raw/PING") };\nread 'snd ' (3) "../up";`;
  const { files, problems } = open(
    zipSync({ "a/s.r": text(source), "a/ids.h": text("#define kPing 1"), "a/Raw/ping": text("!"), up: text("?") }),
  );
  expect(files[0].resources).toMatchObject([1, 2].map((id) => ({ id, data: text("!") })));
  expect(problems).toEqual([expect.stringMatching(/line 4.*"..\/up", which is not in its folder/)]);
});

test.each([
  [data("1 / 0"), /divides by zero/],
  [data("kUnknown"), /expected a number.*"kunknown"/],
  [data("(".repeat(999)), /nested more than 64/],
  [`#if 0\n${data(1)}`, /no #endif/],
  [`${Array.from({ length: 40 }, (_, n) => `#define m${n} m${n + 1} m${n + 1}\n`).join("")}m0`, /macros expand/],
])("what cannot be read is reported: %#", (source, message) => {
  expect(readRez(source).problems[0].message).toMatch(message);
});
