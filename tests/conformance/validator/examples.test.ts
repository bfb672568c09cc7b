import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { resourcesOf, validate } from "../../../index.ts";
import "../../kit/index.ts";
import { resourcesInImage } from "../../../roms-free/68k/image.ts";
import { verdicts } from "../../sound-manager/validator/guests.ts";
import { variants } from "../../sound-manager/validator/modifier.image.ts";

const FOLDER = new URL("../../../roms-free/68k/", import.meta.url);
const example = (name: string) => readFileSync(new URL(name, FOLDER));

/** The warnings that tell where an example does not play. */
const LIMITS: Record<string, string[]> = {
  "double-buffer-app.rsrc": ["APP-33 plus"],
  "fifo-output.rsrc": ["COMP-36 lc3,quadra700"],
  "sawtooth-synth.rsrc": ["SNTH-31 lc3,quadra700"],
};

test.each(readdirSync(FOLDER).filter((name) => name.endsWith(".rsrc")))("%s passes every rule that applies", (name) => {
  const [{ findings, notChecked }] = validate(example(name)).subjects;
  const found = findings.map(({ rule, model, alsoOn = [] }) => `${rule} ${[model, ...alsoOn]}`);
  expect([found, notChecked]).toEqual([LIMITS[name] ?? [], []]);
});

test.each([
  ["delta-decompressor.rsrc", "COMP-26"],
  ["fifo-output.rsrc", "COMP-11"],
])("the bare code of %s is recognised by what it can do", (name, rule) => {
  const code = resourcesOf(example(name)).find(({ type }) => type === "sift")?.data ?? new Uint8Array();
  const validation = validate(code, { as: "component", model: "ii" });
  expect(verdicts(validation)).toEqual([]);
  expect(validation.subjects[0].passed).toContain(rule);
});

test("toBeValid fails on an error, and on a warning if told to", () => {
  expect(example("arpeggio-modifier.rsrc")).toBeValid({ model: "plus", warnings: false });
  expect(() => expect(resourcesInImage(variants.changesD3)).toBeValid()).toThrow(/error SNTH-2: .*D3/);
  expect(resourcesInImage(variants.writesChannel)).toBeValid();
  expect(resourcesInImage(variants.writesChannel)).not.toBeValid({ warnings: false });
  expect(() => expect("a path").not.toBeValid()).toThrow(TypeError);
});

test("an output device that is silent on the only model asked for gets a warning", () => {
  const { findings } = validate(example("fifo-output.rsrc"), { model: "lc3" });
  expect(findings).toMatchObject([{ rule: "COMP-36", severity: "warning" }]);
});
