import { readFileSync } from "node:fs";
import { boot, resourcesOfCode } from "macsnd";
import "macsnd/vitest";
import { expect, test } from "vitest";
import scene from "./scene.js";

const resources = resourcesOfCode(readFileSync(new URL("driver.elf", import.meta.url)));

test("keeps to the protocol", () => {
  expect(resources).toBeValid({ warnings: false });
});

function play(model) {
  const mac = boot({ model, with: resources, inputCard: true });
  scene(mac);
  return mac.run({ seconds: 2 });
}

test.each(["plus", "ii"])("records what the microphone hears on the %s", (model) => {
  const heard = play(model);
  expect(heard).toHavePitch(440, { cents: 2 });
  expect(heard).toHaveDuration(0.5);
});

test("sounds as it did", () => {
  expect(play("ii")).toMatchGolden("driver");
});
