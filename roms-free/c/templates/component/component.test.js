import { readFileSync } from "node:fs";
import { boot, resourcesOfCode } from "macsnd";
import "macsnd/vitest";
import { expect, test } from "vitest";
import scene from "./scene.js";

const resources = resourcesOfCode(readFileSync(new URL("component.elf", import.meta.url)));

test("keeps to the protocol", () => {
  expect(resources).toBeValid({ warnings: false });
});

function play(model) {
  const mac = boot({ model, with: resources });
  scene(mac);
  return mac.run({ seconds: 2 });
}

test.each(["ii", "lc"])("expands the codes to the right samples on the %s", (model) => {
  const heard = play(model);
  const wave = [149, 162, 170, 173, 170, 162, 149, 128, 107, 94, 86, 83, 86, 94, 107, 128];
  expect(heard).toPlayBytes(Uint8Array.from({ length: 8000 }, (_, index) => wave[index % wave.length]));
});

test("sounds as it did", () => {
  expect(play("ii")).toMatchGolden("component");
});
