import { expect, test } from "vitest";
import { writeResourceFork } from "../../emulator/media/resource-fork.ts";
import { joined, longs, noise, words } from "../bytes.ts";
import { resource } from "../emulator/media/fixtures.ts";
import { plusRom } from "./fixtures.ts";
import { macsnd, scratchFolder } from "./macsnd.ts";

const JUMP_TABLE = joined(longs(40, 256, 8, 32), words(0, 0x3f3c, 1, 0xa9f0));
/** Named ".R", with every entry at the end of the header. */
const DRIVER_HEADER = words(0x4f00, 0, 0, 0, 22, 22, 22, 22, 22, 0x022e, 0x5200);

/** Each wraps the bytes so that they are reached and run. */
const GUESTS = {
  application: (code) => [resource(0, null, JUMP_TABLE, "CODE"), resource(1, null, joined(words(0, 1), code), "CODE")],
  synthesizer: (code) => [5, 0x1005].map((id) => resource(id, null, code, "snth")),
  driver: (code) => [resource(40, ".R", joined(DRIVER_HEADER, code), "DRVR")],
};

const run = (line, files) => macsnd(`${line} -o out.wav`.split(" "), { cwd: scratchFolder(files) });

test.each([
  ["application", "run a.rsrc --model plus", 1],
  ["application", "run a.rsrc --model ii", 2],
  ["synthesizer", "play --with a.rsrc --model plus --sound-manager 6.0.2", 3],
  ["synthesizer", "play --with a.rsrc --model ii --sound-manager 6.0.2", 4],
  ["driver", "play --with a.rsrc --model se", 5],
  ["driver", "play --with a.rsrc --model lc", 6],
])("a random %s crashes with a report: %s", (kind, line, seed) => {
  const { status, stderr } = run(line, { "a.rsrc": writeResourceFork(GUESTS[kind](noise(4096, seed))) });
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^macsnd: (?!internal error).* at \$[\dA-F]{8}/m)]);
});

test.each([
  ["from its vectors on", "plus", noise(4096, 7)],
  ["from its vectors on", "ii", noise(4096, 8)],
  ["after its start-up", "plus", joined(plusRom(), noise(4096, 9))],
])("a ROM that is random %s crashes a %s or runs out its time", (_, model, rom) => {
  const { status, stderr } = run(`run a.rom --model ${model}`, { "a.rom": rom });
  expect(`${status} ${stderr}`).toMatch(/^(0 note: a ROM never quits|1 macsnd: (?!internal error))/);
});
