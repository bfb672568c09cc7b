import fc from "fast-check";
import { expect, test } from "vitest";
import { validate } from "../../../roms-free/host/validate.ts";
import { ALERT_SOUNDS } from "../../../roms-free/system/alert-sounds.ts";
import { verdicts } from "./guests.ts";
import { GOOD_SOUNDS, SOUND_FAULTS, sound } from "./sound-faults.ts";

test.each(Object.entries(GOOD_SOUNDS))("%s is valid", (_, bytes) => {
  expect(validate([sound(bytes)]).subjects).toMatchObject([{ findings: [], notChecked: [] }]);
});

test.each(SOUND_FAULTS)("%s: %s", (_, expected, resource, soundManager) => {
  expect(verdicts(validate([resource], { soundManager })).join()).toBe(expected);
});

test("the built-in alert sounds break no rule but that their IDs are the system's", () => {
  expect(new Set(verdicts(validate([...ALERT_SOUNDS])))).toEqual(new Set(["SND-20 warning"]));
});

test("a damaged sound gets a verdict, never an exception", () => {
  const edits = fc.array(fc.tuple(fc.nat(90), fc.nat(255)), { maxLength: 4 });
  const property = fc.property(
    fc.constantFrom(...Object.values(GOOD_SOUNDS)),
    edits,
    fc.nat(200),
    (good, changes, length) => {
      const bytes = good.map((byte, at) => changes.find(([where]) => where === at)?.[1] ?? byte).slice(0, length);
      expect(validate([sound(bytes)]).subjects).toHaveLength(1);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 2000 });
});
