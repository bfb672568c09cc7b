// Installs the package as its users do, in empty folders outside the checkout.
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, test } from "vitest";

const ROOT = fileURLToPath(new URL("../../..", import.meta.url));
const work = mkdtempSync(join(tmpdir(), "macsnd-install-"));
const clone = join(work, "clone");
let tarball = "";
/** A current Node's program. .ci/run provides one. */
const { CURRENT_NODE = "" } = process.env;
if (!CURRENT_NODE) console.warn("skipped, since CURRENT_NODE is not set: installing with npm 12 beside vitest 5");
const current = () => ({
  PATH: [join(work, "npm/node_modules/.bin"), dirname(CURRENT_NODE), process.env.PATH].join(delimiter),
});

/** What `npm run` and vitest put in the environment would leak this checkout into the new project. */
const environment = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) =>
      !/^(npm_(package|lifecycle|execpath|node_execpath|config_(local_)?prefix)|VITEST|NODE_(ENV|PATH))/.test(name),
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
  tarball = join(work, JSON.parse(run(clone, `npm pack --json --pack-destination ${work}`, withoutAlsa()))[0].filename);
  if (CURRENT_NODE) run(work, "npm install --no-audit --no-fund --prefix npm npm@12", current());
}, 600_000);

afterAll(() => rmSync(work, { recursive: true, force: true }));

test("npm start plays, and leaves the types", () => {
  run(clone, "npm start -- -o chime.wav");
  expect(existsSync(join(clone, "dist/types/index.d.ts"))).toBe(true);
  expect(readFileSync(join(clone, "chime.wav")).length).toBeGreaterThan(48000);
});

test("the package holds its notice, but no tests and no test data", () => {
  const files = execFileSync("tar", ["tzf", tarball], { encoding: "utf8" }).trim().split("\n");
  expect(files).toEqual(expect.arrayContaining(["package/dist/macsnd.cjs", "package/NOTICE"]));
  expect(files.filter((file) => /\.test\.ts$|\.(wav|aiff?|aifc|gz|dsk)$|^package\/tests\/(?!kit)/.test(file))).toEqual(
    [],
  );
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
  expect(() => boot({ model: "lisa" })).toThrow();
});
`;

// Each way of installing meets each Node, and install scripts both on and off.
describe.each([
  { from: "a tarball", scripts: true, vitest: 4 },
  { from: "a git URL", scripts: false, vitest: 4 },
  { from: "a tarball", scripts: false, vitest: 5 },
  { from: "a git URL", scripts: true, vitest: 5 },
])("installed from $from beside vitest $vitest, install scripts $scripts", ({ from, scripts, vitest }) => {
  const isCurrent = vitest === 5;
  const options = { timeout: 600_000, skip: isCurrent && !CURRENT_NODE };
  test("the command, the library and the test kit work, with their types", options, () => {
    const project = mkdtempSync(join(work, "project-"));
    const env = isCurrent ? current() : {};
    writeFileSync(join(project, "package.json"), '{ "private": true, "type": "module" }');
    const source = from === "a tarball" ? tarball : `git+${pathToFileURL(clone).href}`;
    const flags = `--no-audit --no-fund --prefer-offline --ignore-scripts=${!scripts} ${isCurrent ? "--allow-git=all" : ""}`;
    run(project, `npm install ${flags} ${source} vitest@${vitest} typescript@5 @types/node@22`, env);
    // npm 12 compiles nothing that has not been approved.
    const compiled = scripts && !isCurrent;
    expect(existsSync(join(project, "node_modules/speaker/build/Release/binding.node"))).toBe(compiled);

    const played = JSON.parse(run(project, "node_modules/.bin/macsnd play -o out.wav --json", env));
    expect(played).toMatchObject({ model: "ii", underruns: 0 });
    expect(readFileSync(join(project, "out.wav")).length).toBeGreaterThan(48000);
    if (!compiled) {
      const withoutPlayers = `PATH= ${CURRENT_NODE || process.execPath} node_modules/.bin/macsnd play --seconds 0.1 2>&1`;
      expect(run(project, withoutPlayers)).toMatch(/add-on was never compiled.*npm rebuild speaker/);
    }
    writeFileSync(join(project, "note.test.ts"), USER_TEST);
    // Declarations are checked too, since that is where two versions of vitest's matchers would clash.
    run(project, "node_modules/.bin/tsc --strict --noEmit --module nodenext --target esnext note.test.ts", env);
    run(project, "node_modules/.bin/vitest run", env);
  });
});
