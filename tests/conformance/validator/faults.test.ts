// Every faulty driver, component and application goes through all the checks, which is too slow for `npm test`.
import { describe, expect, test } from "vitest";
import { resourcesInImage } from "../../../roms-free/68k/image.ts";
import { validate } from "../../../roms-free/host/validate.ts";
import * as application from "../../sound-manager/validator/application.image.ts";
import * as driver from "../../sound-manager/validator/driver.image.ts";
import {
  APPLICATION_FAULTS,
  DRIVER_FAULTS,
  OUTPUT_FAULTS,
  UTILITY_FAULTS,
} from "../../sound-manager/validator/faults.ts";
import { check, verdicts } from "../../sound-manager/validator/guests.ts";
import * as output from "../../sound-manager/validator/output.image.ts";
import * as utility from "../../sound-manager/validator/utility.image.ts";

const UNHEARD = ["DRVR-30", "DRVR-32", "DRVR-35"];
const II = { model: "ii" } as const;

describe("drivers", () => {
  test.for(DRIVER_FAULTS)("%s: %s", ([variant, verdict]) => {
    expect(verdicts(check(driver.variants[variant], { model: "lc" }))).toEqual([verdict]);
  });

  test.each([
    ["its own signal", driver.image, UNHEARD],
    ["a twelfth of its rate", driver.variants.slow, UNHEARD],
    ["a buffer that it clears first", driver.variants.clearsFirst, UNHEARD],
    ["a copy that runs backwards", driver.variants.copiesBackwards, UNHEARD],
    ["no interrupts", driver.variants.synchronous, UNHEARD.slice(1)],
    ["the card", driver.variants.card, []],
  ])("one with %s passes, but for what cannot be heard", (_, image, unheard) => {
    const notChecked = unheard.map((rule) => ({ rule, reason: "the device hears a signal of its own" }));
    for (const model of ["se", "lc"] as const)
      expect(check(image, { model }).subjects).toMatchObject([{ findings: [], notChecked }]);
  });
});

describe("components", () => {
  test.for(UTILITY_FAULTS)("%s: %s", ([variant, verdict]) => {
    expect(verdicts(check(utility.variants[variant], II))).toEqual([verdict]);
  });

  test.for(OUTPUT_FAULTS)("%s: %s", ([variant, verdict]) => {
    expect(verdicts(check(output.variants[variant], II))).toEqual([verdict]);
  });

  test.each([
    ["an output", output.image, "COMP-11", []],
    ["an output whose CanDo affirms everything", output.variants.canDoAnything, "COMP-11", ["COMP-5 warning"]],
    ["an output whose CanDo denies everything", output.variants.canDoNothing, "COMP-11", ["COMP-5 warning"]],
    ["an audio component", output.variants.audio, "COMP-31", []],
    ["a decompressor", utility.image, "COMP-26", []],
    ["a decompressor whose CanDo affirms everything", utility.variants.canDoAnything, "COMP-26", ["COMP-5 warning"]],
  ])("the bare code of %s is known for what it is", (_, image, ownRule, expected) => {
    const [{ data }] = resourcesInImage(image).filter(({ type }) => type === "sift");
    const validation = validate(data, { as: "component", ...II });
    expect(verdicts(validation)).toEqual(expected);
    expect(validation.subjects[0].passed).toContain(ownRule);
  });

  test("a decompressor that converts the rate may give nothing for a lone packet", () => {
    const [{ findings, passed }] = check(utility.variants.holdsLonePacket, II).subjects;
    expect([findings, passed]).toEqual([[], expect.arrayContaining(["COMP-33"])]);
  });

  test.each([utility.image, output.image, output.variants.audio])("correct one %# passes", (image) => {
    expect(check(image).subjects).toMatchObject([{ findings: [], notChecked: [] }]);
  });
});

describe("applications", () => {
  test.for(APPLICATION_FAULTS)("%s: %s", ([variant, verdict, options]) => {
    expect(verdicts(check(application.variants[variant], { as: "app", ...II, ...options }))).toEqual([verdict]);
  });

  test.each(["6.0.2", "2.0", "3.0"] as const)("a correct one passes under %s", (soundManager) => {
    expect(check(application.image, { as: "app", ...II, soundManager }).subjects).toMatchObject([
      { findings: [], notChecked: [] },
    ]);
  });

  test("one that waits for the user is not judged on how it quits", () => {
    const [{ findings, notChecked }] = check(application.variants.waitsForUser, { as: "app", ...II }).subjects;
    expect([findings, notChecked.map(({ rule }) => rule)]).toEqual([[], ["APP-13", "APP-24", "APP-30"]]);
  });
});
