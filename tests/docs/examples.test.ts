// Follows the manual as a new user would: saves its listings in a new project, and types its commands.

import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { transformSync } from "esbuild";
import { expect, test } from "vitest";
import { writeBinHex } from "../../emulator/media/binhex.ts";
import { writeResourceFork } from "../../emulator/media/resource-fork.ts";
import { resourcesInImage } from "../../roms-free/68k/image.ts";
import { sineWav } from "../bin/fixtures.ts";
import { noise } from "../bytes.ts";
import { hfsVolume, macFile, resource, snd } from "../emulator/media/fixtures.ts";
import * as shareware from "../rom-shims/desktop/game.image.ts";
import * as driver from "../sound-manager/input/counter-driver.image.ts";
import { addProgram, listingsOf, newProject, PAGES, shell } from "./manual.ts";

const game = macFile("Game", [resource(128, "Zap", snd(noise(1000)))]);
const application = writeBinHex(macFile("Game", resourcesInImage(shareware.image)));
const wav = sineWav([440], 22050, 0.5);

/** The files that a page takes its reader to have. */
const GIVEN = {
  "docs/drivers.md": { "MyDriver.rsrc": writeResourceFork(resourcesInImage(driver.image)) },
  "docs/formats.md": { "Disk.dsk": hfsVolume([game]), "Game.hqx": writeBinHex(game), "boing.wav": wav },
  "docs/programs.md": { "Game.hqx": application },
  "docs/recording.md": { "tune.wav": wav, "speech.wav": wav },
  "docs/regression-tests.md": { "Game.hqx": application },
  "docs/speech.md": { "story.txt": "Once upon a time." },
};

/** Some of the files that its commands leave. */
const MADE = {
  "README.md": ["chime.png", "Chime.rsrc", "sounds", "heard.aiff", "hello.wav"],
  "docs/command-line.md": ["bytes.aiff", "heard", "chime.png", "chime.vcd", "chime.log"],
  "docs/drivers.md": ["test.wav"],
  "docs/formats.md": ["sounds", "Boing.bin"],
  "docs/programs.md": ["tune.wav", "game.wav", "found.wav", "globals.bin"],
  "docs/recording.md": ["take.aiff", "memo.aifc", "live.wav", "cd.wav"],
  "docs/speech.md": ["story.wav"],
  "docs/validating.md": ["report.xml"],
};

function follow(page) {
  const project = newProject(GIVEN[page]);
  // No microphone and no loudspeaker.
  addProgram(project, "sox", "cat tune.wav");
  for (const player of ["paplay", "aplay", "play", "afplay"]) addProgram(project, player, "cat > /dev/null");
  const type = (lines) => {
    const { status, output } = shell(project, lines);
    expect(status, `${lines}\n${output}`).toBe(0);
    return output;
  };

  for (const { language, text, name } of listingsOf(page)) {
    if (language === "text") continue; // needs a compiler, a debugger or the reader's own files
    if (language === "sh")
      type(text.replace(/^npm .*\n/gm, "")); // conformance/package tries a fresh clone
    else if (name) writeFileSync(join(project, name), text);
    else {
      // A whole program, with what it prints in comments.
      writeFileSync(join(project, "example.mjs"), transformSync(text, { loader: language }).code);
      const printed = [...text.matchAll(/console\.log\(.*\); \/\/ (.*\n)/g)].map(([, line]) => line);
      expect(type("node example.mjs"), text).toBe(printed.join(""));
    }
  }
  return project;
}

const withShell = test.skipIf(process.platform === "win32");
// The assembler's page needs binutils: see conformance/validator/first-run.test.ts.
// The test ROMs' page needs MAME: see conformance/test-roms.test.ts.
// The workbench's needs its bundle: see conformance/workbench.
const apart = ["docs/test-roms.md", "docs/assembler.md", "docs/workbench.md", "docs/regression-tests.md"];
const hasExamples = (page) => listingsOf(page).some(({ language }) => language !== "text");

withShell.each(PAGES.filter((page) => hasExamples(page) && !apart.includes(page)))(
  "the examples of %s work",
  (page) => {
    expect(readdirSync(follow(page))).toEqual(expect.arrayContaining(MADE[page] ?? []));
  },
);

withShell("the examples of docs/regression-tests.md work, and the golden fails when the code changes", () => {
  const project = follow("docs/regression-tests.md");
  const file = join(project, "tone.test.ts");
  writeFileSync(file, readFileSync(file, "utf8").replace("param1: 1000", "param1: 990"));
  expect(shell(project, "vitest run tone")).toEqual({
    status: 1,
    output: expect.stringMatching(/differs from \S+a440.wav: sample \d+, at 0\.51\d+ s/), // 495 ms, and 19 to be heard
  });
  expect(readdirSync(join(project, "goldens"))).toContain("a440.diff.png");
});
