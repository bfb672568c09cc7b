import { readFileSync } from "node:fs";
import { boot, resourcesOfCode } from "macsnd";
import "macsnd/vitest";
import { expect, test } from "vitest";
import scene from "./scene.js";

const resources = resourcesOfCode(readFileSync(new URL("synth.elf", import.meta.url)));

test("keeps to the protocol", () => {
  expect(resources).toBeValid({ warnings: false });
});

function play(model) {
  const mac = boot({ model, with: resources });
  scene(mac);
  return mac.run({ seconds: 2 });
}

test.each(["plus", "ii", "lc", "quadra700"])("plays its notes on the %s", (model) => {
  const heard = play(model);
  expect(heard).toHavePitch(440, { from: 0.1, to: 0.35, cents: 2 });
  expect(heard).toHavePitch(659.26, { from: 0.5, to: 0.75, cents: 2 });
  expect(heard).toHaveDuration(0.8, { within: 0.05 });
});

test("sounds as it did", () => {
  expect(play("ii")).toMatchGolden("synth");
});
