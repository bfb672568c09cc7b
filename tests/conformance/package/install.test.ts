// Installs the package as its users do, in empty folders outside the checkout.
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, test } from "vitest";

const ROOT = fileURLToPath(new URL("../../..", import.meta.url));
const work = mkdtempSync(join(tmpdir(), "macsnd-install-"));
const clone = join(work, "clone");
let tarball = "";

/** What `npm run` and vitest put in the environment would leak this checkout into the new project. */
const environment = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_(local_)?prefix)|VITEST|NODE_(ENV|PATH))/.test(name),
  ),
);

function run(cwd: string, command: string, more: Record<string, string> = {}) {
  const { status, stdout, stderr } = spawnSync(command, {
    cwd,
    shell: true,
    encoding: "utf8",
    env: { ...environment, ...more },
  });
  expect(status, `${command}\n${stdout}${stderr}`).toBe(0);
  return stdout;
}

/** A header that is found first and refuses to compile does to the add-on what a missing one does. */
function withoutAlsa() {
  mkdirSync(join(work, "include/alsa"), { recursive: true });
  writeFileSync(join(work, "include/alsa/asoundlib.h"), "#error no ALSA\n");
  return { CPATH: join(work, "include") };
}

beforeAll(() => {
  execFileSync("git", ["clone", "-q", ROOT, clone]);
  // The clone has no test data beside it, and nothing installed.
  run(clone, "npm start -- -o chime.wav", withoutAlsa());
  tarball = join(work, run(clone, `npm pack --silent --pack-destination ${work}`).trim().split("\n").at(-1) ?? "");
}, 600_000);

afterAll(() => rmSync(work, { recursive: true, force: true }));

test("npm start installs and plays on a fresh clone", () => {
  expect(readFileSync(join(clone, "chime.wav")).length).toBeGreaterThan(48000);
});

test("the package holds no tests and no test data", () => {
  const files = execFileSync("tar", ["tzf", tarball], { encoding: "utf8" }).trim().split("\n");
  expect(files).toContain("package/dist/macsnd.cjs");
  expect(files.filter((file) => /\.test\.|\.(wav|aiff?|aifc|rom|gz|dsk)$|^package\/tests\//.test(file))).toEqual([]);
});

const USER_TEST = `
import { boot, freqDurationCmd, squareWaveSynth } from "macsnd";
import "macsnd/vitest";
import { expect, test } from "vitest";

test("A above middle C", () => {
  const mac = boot({ model: "plus" });
  const channel: number = mac.sound.SndNewChannel(squareWaveSynth);
  mac.sound.SndDoCommand(channel, { cmd: freqDurationCmd, param1: 1000, param2: 69 });
  expect(mac.run({ seconds: 1 })).toHavePitch(440, { cents: 5 });
  // @ts-expect-error The types are real ones.
  expect(() => boot({ model: "quadra" })).toThrow();
});
`;

describe.each([
  { from: "a tarball", alsa: true },
  { from: "a tarball", alsa: false },
  { from: "a git URL", alsa: true },
  { from: "a git URL", alsa: false },
])("installed from $from, ALSA's headers $alsa", ({ from, alsa }) => {
  test("the command, the library and the test kit work, with their types", { timeout: 600_000 }, () => {
    const project = mkdtempSync(join(work, "project-"));
    writeFileSync(join(project, "package.json"), '{ "private": true, "type": "module" }');
    const source = from === "a tarball" ? tarball : `git+${pathToFileURL(clone).href}`;
    run(
      project,
      `npm install --no-audit --no-fund ${source} vitest@4 typescript@5 @types/node@20`,
      alsa ? {} : withoutAlsa(),
    );
    expect(existsSync(join(project, "node_modules/speaker/build/Release/binding.node"))).toBe(alsa);

    expect(JSON.parse(run(project, "npx macsnd play -o out.wav --json"))).toMatchObject({ model: "ii", underruns: 0 });
    expect(readdirSync(project)).toContain("out.wav");
    writeFileSync(join(project, "note.test.ts"), USER_TEST);
    run(project, "npx tsc --strict --noEmit --skipLibCheck --module nodenext --target es2022 note.test.ts");
    run(project, "npx vitest run");
  });
});
