import { expect, test } from "vitest";
import { MODEL_NAMES } from "../../../emulator/models/models.ts";
import { resourcesInImage } from "../../../roms-free/68k/image.ts";
import { validate } from "../../../roms-free/host/validate.ts";
import { MODIFIER_FAULTS } from "./faults.ts";
import { check, verdicts } from "./guests.ts";
import { image, variants } from "./modifier.image.ts";

test.for(MODIFIER_FAULTS)("%s: %s", ([variant, verdict, options]) => {
  expect(verdicts(check(variants[variant], { model: "plus", ...options }))).toEqual([verdict]);
});

test("a modifier and a synthesizer are told apart by what they do", () => {
  const subjects = [image, variants.synth].flatMap((code) => check(code, { model: "plus" }).subjects);
  expect(subjects).toMatchObject([
    { kind: "modifier", findings: [], notChecked: [] },
    { kind: "synth", findings: [], notChecked: [] },
  ]);
});

test("one that holds its channel by a timer and pauseCmd is a synthesizer, though it makes no sound", () => {
  expect(check(variants.pausingSynth, { model: "plus" }).subjects).toMatchObject([{ kind: "synth", findings: [] }]);
});

test.each([5, 0x805, 0x1005])("ID %d is Apple's, and it is still this code that is examined", (id) => {
  const resources = resourcesInImage(variants.changesD3).map((resource) => ({ ...resource, id }));
  const validation = validate(resources);
  expect(verdicts(validation)).toEqual(["SNTH-22 warning", "SNTH-2 error"]);
  expect(validation.subjects[0].model).toBe(id === 0x1005 ? "plus" : "ii");
});

test("a finding names the instruction, the resource and the book", () => {
  const [{ data }] = resourcesInImage(variants.changesD3);
  const moveq = data.findIndex((byte, at) => byte === 0x76 && data[at + 1] === 1);
  const [found] = check(variants.changesD3).findings;
  expect(found).toMatchObject({
    doing: "sending each command, in freqDurationCmd",
    actual: "D3 went in as $D3D3D3D3 and came back as $00000001",
    resource: "'snth' 300",
    offset: moveq,
    source: 'The Sound Manager (System 6.0.2), "User Routines"',
  });
  expect(found.code).toContainEqual(expect.stringMatching(/^> .*moveq +#1,d3/));
});

test("rules that a crash put out of reach are not checked, and the others go on from a fresh machine", () => {
  const [{ passed, notChecked }] = check(variants.crashesInNote).subjects;
  expect(notChecked).toContainEqual({ rule: "SNTH-9", reason: "the code crashed" });
  expect(passed).toContain("SNTH-18");
  expect(passed).not.toContain("SNTH-9");
});

test("cycles are counted against the time between refills", () => {
  const [{ timings }] = check(variants.dawdles, { model: "se" }).subjects;
  const note = timings.find(({ call }) => call === "freqDurationCmd");
  // 65,536 turns of NOP and DBRA take 14 cycles each, and an SE's video adds under a third. A frame is 370 lines of 352.
  expect(note?.mean).toBeGreaterThan(65536 * 14);
  expect(note?.worst).toBeLessThan(65536 * 14 * 1.33);
  expect(note?.deadline).toBe(370 * 352);
  expect(timings.find(({ call }) => call === "initCmd")?.deadline).toBeNull();
});

test("every model that the code could meet is tried, or those that are listed, and a finding says which", () => {
  expect(check(image).subjects[0].models).toEqual(expect.arrayContaining([...MODEL_NAMES]));
  const { findings, subjects } = check(variants.synth, { model: ["plus", "ii"] });
  expect(subjects).toMatchObject([{ model: "plus", models: ["plus", "ii"] }]);
  expect(findings).toMatchObject([{ rule: "SNTH-26", model: "ii" }]);
});

test("an overrun names the block that was overrun", () => {
  // The storage is a VBL task of 14 bytes, a long and a word, and the write is a long at the word.
  expect(check(variants.overrunsStorage).findings[0].actual).toMatch(/2 bytes past the end of the block of 20 bytes/);
  expect(check(variants.overrunsIntoHeader).findings[0].actual).toMatch(/past the end of the block of 20 bytes/);
});

test.each([
  ["needsUnsetGlobal", /global at \$02B6/],
  ["needsMissingTrap", /is not implemented/],
] as const)("what this system lacks is not held against the code: %s", (variant, reason) => {
  const [{ findings, notChecked }] = check(variants[variant], { model: "ii" }).subjects;
  expect(findings).toEqual([]);
  expect(notChecked).toContainEqual({ rule: "SNTH-9", reason: expect.stringMatching(reason) });
});

test("a finding has registers only if the code was running", () => {
  const registersOf = (variant: string) => check(variant, { model: "ii" }).findings[0].registers;
  expect(registersOf(variants.changesD3)).toMatchObject({ D4: 0xd4d4d4d4 });
  expect(registersOf(variants.leaks)).toBeNull();
});

test("bare code is examined as the kind that it is said to be", () => {
  const [{ data }] = resourcesInImage(variants.popsNothing);
  expect(verdicts(validate(data, { as: "modifier" }))).toEqual(["SNTH-1 error"]);
  expect(() => validate(data)).toThrow(/bare code/);
});
