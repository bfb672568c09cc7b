// A new project's golden has to come from its user's own compiler, since other code takes other time.
import { execFile } from "node:child_process";
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import type { Heard, Mac } from "../../index.ts";
import type { CodeKind } from "../../roms-free/host/entries/media.ts";
import { goldenFiles, writeGolden } from "../goldens/golden.ts";
import * as library from "../library.ts";
import { compileScript } from "../run/compile.ts";

/** What `play("ii")` does in the project's test. */
async function play(folder: string, kind: CodeKind): Promise<Heard> {
  const resources = library.resourcesOfCode(readFileSync(join(folder, `${kind}.elf`)));
  const mac = library.boot({ model: "ii", with: kind === "app" ? [] : resources, inputCard: kind === "driver" });
  if (kind === "app") mac.start("app", resources);
  else {
    const { default: scene } = await (await compileScript(join(folder, "scene.js"), library)).load();
    (scene as (mac: Mac) => void)(mac);
  }
  return mac.run({ seconds: 2 });
}

/** Returns the reason if the project could not be built. The build is removed, since it names the draft folder. */
export async function recordGolden(folder: string, kind: CodeKind, signal: AbortSignal): Promise<string | undefined> {
  const failure = await promisify(execFile)("make", [], { cwd: folder, signal }).then(
    () => undefined,
    ({ code, stderr, message }) => (code === "ENOENT" ? "make is not installed" : (stderr || message).split("\n")[0]),
  );
  if (failure === undefined) writeGolden(goldenFiles(join(folder, "goldens", kind)), await play(folder, kind), "dac");
  for (const made of [`${kind}.elf`, `${kind}.map`]) rmSync(join(folder, made), { force: true });
  return failure;
}
