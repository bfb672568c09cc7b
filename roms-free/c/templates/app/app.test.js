import { readFileSync } from "node:fs";
import { boot, resourcesOfCode } from "macsnd";
import "macsnd/vitest";
import { expect, test } from "vitest";

const resources = resourcesOfCode(readFileSync(new URL("app.elf", import.meta.url)));

test("keeps to the protocol", () => {
  expect(resources).toBeValid({ warnings: false });
});

function play(model) {
  const mac = boot({ model });
  mac.start("app", resources);
  return mac.run({ seconds: 2 });
}

test.each(["plus", "ii"])("plucks a string of 50 samples, in tune on the %s", (model) => {
  const heard = play(model);
  expect(heard).toHavePitch(22254.5 / 50.5, { from: 0.3, to: 0.6 });
});

test("sounds as it did", () => {
  expect(play("ii")).toMatchGolden("app");
});
