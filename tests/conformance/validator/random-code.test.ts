import fc from "fast-check";
import { expect, test } from "vitest";
import { resourcesInImage } from "../../../roms-free/68k/image.ts";
import { validate } from "../../../roms-free/host/validate.ts";
import { KINDS } from "../../../sound-manager/validator/report.ts";
import * as application from "../../sound-manager/validator/application.image.ts";
import * as driver from "../../sound-manager/validator/driver.image.ts";
import * as modifier from "../../sound-manager/validator/modifier.image.ts";
import * as output from "../../sound-manager/validator/output.image.ts";
import * as utility from "../../sound-manager/validator/utility.image.ts";

const byte = fc.noBias(fc.nat(255));

test.each(KINDS)("random bytes are no valid %s", (as) => {
  const property = fc.property(fc.array(byte, { minLength: 400, maxLength: 400 }), (bytes) => {
    // A trap that this system lacks would leave the code unchecked, and one with the auto-pop bit can end it in good order.
    const withoutTraps = Uint8Array.from(bytes, (value) => (value >> 4 === 0xa ? value ^ 0x10 : value));
    expect(validate(withoutTraps, { as }).ok).toBe(false);
  });
  fc.assert(property, { seed: 1, numRuns: 12, endOnFailure: true });
});

test.each(Object.entries({ modifier, driver, utility, output, application }))(
  "a damaged %s gets a verdict, never an exception",
  (_, { image }) => {
    const property = fc.property(
      fc.array(fc.tuple(fc.noBias(fc.nat(9999)), byte), { minLength: 1, maxLength: 3 }),
      (edits) => {
        const resources = resourcesInImage(image).map((resource) => ({ ...resource, data: resource.data.slice() }));
        const { data } = resources[resources.length - 1];
        for (const [at, value] of edits) data[at % data.length] = value;
        expect(validate(resources, { model: "ii" }).subjects).not.toEqual([]);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 10, endOnFailure: true });
  },
);
