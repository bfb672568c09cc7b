import { boot, InputError } from "macsnd";
import { expect, test } from "vitest";
import { image } from "../../../roms-free/68k/delta-decompressor.image.ts";
import { resourcesInImage } from "../../../roms-free/68k/image.ts";
import { variants } from "../../rom-shims/components/probe.image.ts";
import { resource } from "../../rom-shims/fixtures.ts";

const component = resourcesInImage(image);

test.each([
  ["is cut short", component.map((it) => ({ ...it, data: it.data.subarray(0, 43) }))],
  ["is missing", component.filter(({ type }) => type === "thng")],
])("a 'thng' is refused if it or its code %s", (cause, resources) => {
  expect(() => boot({ with: resources })).toThrow(InputError);
  expect(() => boot({ with: resources })).toThrow(new RegExp(`'thng' 128 is damaged: .*${cause}`));
});

test("a component that will not be used is named", () => {
  expect(boot({ with: component }).unused).toEqual([]);
  expect(boot({ model: "plus", with: component }).unused).toEqual([expect.stringMatching(/need Sound Manager 3.0/)]);
  expect(boot({ with: resourcesInImage(variants.declines) }).unused).toEqual([expect.stringMatching(/declined/)]);
});

test("so is a synthesizer that a built-in one comes before", () => {
  const unused = (options, ...ids) =>
    boot({ ...options, with: ids.map((id) => resource("snth", id, new Uint8Array(2))) }).unused;
  expect(unused({ model: "se" }, 5, 300)).toEqual([expect.stringMatching(/'snth' 5 .* \$1005/)]);
  expect(unused({ model: "se" }, 5, 0x1005)).toEqual([]);
  expect(unused({ model: "ii", soundManager: "6.0.2" }, 5)).toEqual([]);
});
