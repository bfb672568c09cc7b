import { expect, test } from "vitest";
import { GrafPort, QDGlobals } from "../../../rom-shims/quickdraw/records.ts";
import { WindowRecord } from "../../../rom-shims/windows/records.ts";
import { resourcesInImage } from "../../../roms-free/68k/image.ts";
import { words } from "../../bytes.ts";
import { machine, resource } from "../fixtures.ts";
import { application, RTS } from "./applications.ts";
import { image, variants } from "./console.image.ts";

const drawChar = (character: string) => [0x3f3c, character.charCodeAt(0), 0xa883];

test("the records have the sizes of Inside Macintosh", () => {
  expect([GrafPort.size, GrafPort.offsets.pnLoc, WindowRecord.size, QDGlobals.size]).toEqual([108, 48, 156, 206]);
  expect(QDGlobals.offsets.thePort - QDGlobals.offsets.randSeed).toBe(126);
});

test.each([
  ["plus", 512],
  ["lc", 640],
] as const)(
  "a console program on a %s gets a screen, a first random number, and its window's events",
  (model, width) => {
    const { mac, toolbox } = machine(model);
    const [activateEvt, updateEvt] = [8, 6];
    const lines = toolbox.launch("Console", resourcesInImage(image));
    expect(lines).toEqual([width, 16807, activateEvt, updateEvt].map((number) => `#${number}`));
    expect(mac.seconds).toBeCloseTo(1.5, 1);
    expect(mac.machine.statistics.idleTicks / mac.machine.clock.now).toBeGreaterThan(0.95);
  },
);

test("it runs the same in a heap that moves at every chance", () => {
  const { managers, toolbox } = machine();
  managers.memory.scramble = true;
  expect(toolbox.launch("Console", resourcesInImage(image))).toEqual(["#512", "#16807", "#8", "#6"]);
});

test("quitting calls the hooks and takes away the program's tasks, patches and resources", () => {
  const { guest, managers, toolbox } = machine();
  const state = () => [managers.vbl.installed(), toolbox.GetToolTrapAddress(0xa975), toolbox.CurResFile(), guest.sp];
  const before = state();
  const segmentsAtExit: number[] = [];
  managers.processes.onExit.push(() => segmentsAtExit.push(toolbox.CountResources("CODE")));
  const runs = [1, 2].map(() => toolbox.launch("Console", resourcesInImage(image)));
  expect([state(), segmentsAtExit, runs[1]]).toEqual([before, [3, 3], runs[0]]);
});

test("an application can be run in slices, and is seen to wait for the user", () => {
  const { mac } = machine();
  const program = mac.start("Console", resourcesInImage(variants.neverQuits));
  mac.idle({ seconds: 0.0001 });
  expect([program.hasQuit, program.waitingForUser]).toEqual([false, false]);
  mac.idle({ seconds: 1 });
  expect([program.hasQuit, program.waitingForUser]).toEqual([false, true]);
});

test("a program that sets nothing up can draw, end lines with returns, and quit by RTS", () => {
  const { toolbox } = machine();
  expect(toolbox.launch("Bare", application([..."a\r\ra\rb"].flatMap(drawChar).concat(RTS)))).toEqual([
    "a",
    "",
    "a",
    "b",
  ]);
});

test("large globals lie between A5 and CurStackBase, clear of the heap", () => {
  const { managers, toolbox, memory } = machine();
  const seen: number[] = [];
  managers.processes.onExit.push(() => seen.push(memory.read32(0x904) - memory.read32(0x908), toolbox.StackSpace()));
  toolbox.launch("Large", application([RTS], 300_000));
  expect(seen[0]).toBe(300_000);
  expect(seen[1]).toBeGreaterThan(60_000);
});

test.each([
  ["no jump table", [resource("CODE", 1, words(0, 1, RTS))], "no 'CODE' 0"],
  ["a cut-off jump table", [resource("CODE", 0, words(0, 40))], "too short"],
  ["too many globals", application([RTS], 5_000_000), "do not fit"],
  ["a missing segment", application([]).slice(0, 1), "no 'CODE' 1"],
  ["an endless loop", application([0x60fe]), 'hang: "Bad" had not quit after 1 s'],
  ["a trap that is not here", application([0xa8f7]), /trap \$A8F7 at \$\w+ is not implemented/],
])("%s ends in a message", (_, resources, message) => {
  expect(() => machine().toolbox.launch("Bad", resources, { seconds: 1 })).toThrow(message);
});

test("shutting down ends the application", () => {
  const code = [...drawChar("a"), 0x3f3c, 1, 0xa895, ...drawChar("b"), RTS];
  expect(machine().toolbox.launch("Last", application(code))).toEqual(["a"]);
});
