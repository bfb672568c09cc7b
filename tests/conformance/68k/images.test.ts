import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, relative } from "node:path";
import { afterAll, expect, test } from "vitest";
import { readResourceFork } from "../../../emulator/media/resource-fork.ts";
import { assemble } from "../../../scripts/assemble.ts";
import { allSources, build, isCurrent } from "../../../scripts/images.ts";

const folder = mkdtempSync(join(tmpdir(), "macsnd-images-"));
afterAll(() => rmSync(folder, { recursive: true }));

function sourceOf(...lines: string[]) {
  const path = join(folder, "test.s");
  writeFileSync(path, ['.include "mac.i"', ...lines, ""].map((line) => `\t${line}`).join("\n"));
  return path;
}

test.each(allSources().map((path) => relative(".", path)))("the committed images of %s are what it gives", (path) => {
  expect(build(path).flatMap((file) => (isCurrent(file) ? [] : file.path))).toEqual([]);
});

test("the macros make a resource file: types in any order, odd sizes, names and attributes", () => {
  const source = sourceOf(
    'resource "STR ", -5, "First", resPurgeable',
    'pstring "ab"',
    'resource "snth", 256',
    'ostype code, "r@w "',
    ".long code",
    'resource "STR ", 129, "Second"',
    ".byte 7",
  );
  expect(readResourceFork(assemble(source)).map(({ data, ...rest }) => ({ ...rest, data: [...data] }))).toEqual([
    { type: "STR ", id: -5, name: "First", attributes: 0x20, data: [2, 0x61, 0x62] },
    { type: "STR ", id: 129, name: "Second", attributes: 0, data: [7] },
    { type: "snth", id: 256, name: null, attributes: 0, data: [0x72, 0x40, 0x77, 0x20] },
  ]);
});

test("a variant's name is 1 in its own image only", () => {
  const source = sourceOf("variant one", "variant other", 'resource "test", 1', ".byte one, other");
  const data = (variant?: string) => [...readResourceFork(assemble(source, variant))[0].data];
  expect([data(), data("one"), data("other")]).toEqual([
    [0, 0],
    [1, 0],
    [0, 1],
  ]);
});

test.each([
  ["a misspelt name", "move.w #noteCmdd,d0", /undefined, or used by absolute address: noteCmdd/],
  ["an absolute address", "here: jmp here:l", /absolute address/],
  ["a 68020 instruction", "extb.l d0", /68020/],
])("%s is refused", (_, line, message) => {
  expect(() => assemble(sourceOf('resource "snth", 256', line))).toThrow(message);
});

test("an image that differs from its source is found out", () => {
  const [module] = build(sourceOf('resource "test", 1', "nop"));
  writeFileSync(module.path, module.bytes);
  expect(isCurrent(module)).toBe(true);
  expect(isCurrent(build(sourceOf('resource "test", 1', "rts"))[0])).toBe(false);
});
