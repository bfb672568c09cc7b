import { readFileSync } from "node:fs";
import { boot, resourcesOfCode } from "macsnd";
import "macsnd/vitest";
import { expect, test } from "vitest";
import scene from "./scene.js";

const resources = resourcesOfCode(readFileSync(new URL("modifier.elf", import.meta.url)));

test("keeps to the protocol", () => {
  expect(resources).toBeValid({ warnings: false });
});

function play(model) {
  const mac = boot({ model, with: resources });
  scene(mac);
  return mac.run({ seconds: 2 });
}

test.each(["plus", "ii"])("turns two notes of 0.3 s into 0.4 s and 0.2 s on the %s", (model) => {
  const heard = play(model);
  expect(heard).toHavePitch(220, { from: 0.37, to: 0.4 });
  expect(heard).toHavePitch(440, { from: 0.48, to: 0.58 });
  expect(heard).toHaveDuration(1.2, { within: 0.05 });
});

test("sounds as it did", () => {
  expect(play("ii")).toMatchGolden("modifier");
});
