import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { chooseApplication } from "../../bin/run/choose-application.ts";
import { writeResourceFork } from "../../emulator/media/resource-fork.ts";
import { application, RTS } from "../rom-shims/process/applications.ts";
import { scratchFolder } from "./macsnd.ts";

const program = writeResourceFork(application([RTS]));
const files = {
  "Old/Game.rsrc": program,
  "New/Game.rsrc": program,
  "New/Gameproject.rsrc": program,
  "New/Art.rsrc": writeResourceFork([{ type: "PICT", id: 1, name: null, attributes: 0, data: new Uint8Array(4) }]),
  "New/Levels/1": Uint8Array.of(1),
};
const archive = () => `${scratchFolder({ "games.zip": zipSync(files) })}/games.zip`;

test("several applications and no choice are listed", () => {
  expect(() => chooseApplication(archive(), undefined)).toThrow(
    'holds 3 applications. Choose with --app: "Old:Game", "New:Game", "Gameproject"',
  );
});

test("only a whole name matches", () => {
  expect(chooseApplication(archive(), "gameproject").name).toBe("Gameproject");
  expect(() => chooseApplication(archive(), "Gam")).toThrow(/no application "Gam".*"?Game/);
});

test("the folder has the application's neighbours, with and without .rsrc, and nobody else's", () => {
  const paths = chooseApplication(archive(), "New:Game").folder.map(({ path }) => path);
  expect(paths.sort()).toEqual(["Art", "Art.rsrc", "Game", "Game.rsrc", "Gameproject", "Gameproject.rsrc", "Levels:1"]);
});

test("with an encoding, people see names in that script, and the program sees them as stored", () => {
  // Bytes $89 $B9, which Mac OS Roman shows as these, are one character of Shift JIS.
  const path = `${scratchFolder({ "ja.zip": zipSync({ âπ: program, Other: program }) })}/ja.zip`;
  expect(() => chooseApplication(path, undefined, "shift_jis")).toThrow('"音", "Other"');
  expect(chooseApplication(path, "音", "shift_jis").name).toBe("âπ");
});
