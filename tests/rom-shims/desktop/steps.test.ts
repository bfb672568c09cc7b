import { boot, InputError } from "macsnd";
import "macsnd/vitest";
import { describe, expect, test } from "vitest";
import { str255 } from "../../../emulator/media/fields.ts";
import { resourcesInImage } from "../../../roms-free/68k/image.ts";
import { macsnd, scratchFolder } from "../../bin/macsnd.ts";
import { desktop } from "./fixtures.ts";
import { image, variants } from "./game.image.ts";

function start(program = image) {
  const mac = boot({ model: "plus" });
  const alerts: string[] = [];
  return { mac, alerts, app: mac.start("Game", resourcesInImage(program), { onAlert: (text) => alerts.push(text) }) };
}

test.each([
  ["menu new game...", 440],
  ["menu File > New Game", 440],
  ["key cmd-N", 440],
  ["button Fire", 880],
  ["click 40,70", 880],
])("after the alert, %s plays %d Hz", (step, pitch) => {
  const { mac, app, alerts } = start();
  app.do("button Not Yet", "wait 0.2");
  expect(mac.run({ seconds: 0.6 })).toBeSilent();
  app.do(step);
  expect(mac.run({ seconds: 1 })).toHavePitch(pitch, { cents: 10 });
  expect(alerts).toEqual(["Please pay for Game."]);
});

test("it all works under strict rules, in a heap that moves at every chance", () => {
  const mac = boot({ model: "ii", strict: true });
  mac.system.toolbox.memory.scramble = true;
  const app = mac.start("Game", resourcesInImage(image));
  app.do("button Not Yet", "button Fire", "menu Quit");
  expect(mac.run({ until: () => app.hasQuit, seconds: 4 })).toHavePitch(880, { cents: 10 });
  expect(app.hasQuit).toBe(true);
});

test("a key reaches a program that only reads low memory", () => {
  const { mac, app } = start(variants.watchesLowMemory);
  app.do("wait 0.1", "key space");
  expect(mac.run({ seconds: 1 })).toHavePitch(440, { cents: 10 });
  expect(app.hasQuit).toBe(true);
});

test.each([
  [
    "menu Nwe Game",
    /matches nothing. Did you mean New Game…\?\n.*"Game" at 20,50 to 420,300; buttons: Fire\n.*File: New Game… \| \(Pause\) \| Quit$/,
  ],
  ["menu Pause", /Pause is disabled/],
  ["menu Fire", /Did you mean button Fire\?/],
])("%s says what there is instead, and the program goes on", (step, message) => {
  const { mac, app } = start();
  app.do("button Not Yet", step);
  expect(() => mac.idle({ seconds: 4 })).toThrow(message);
  app.do("menu Quit");
  expect(mac.idle({ until: () => app.hasQuit, seconds: 2 })).toBe(true);
});

test.each(["", "press OK", "wait", "wait -1", "key retrun", "click 5", "click 512,0", "type é"])(
  "%j is refused at once",
  (step) => {
    expect(() => start().app.do(step)).toThrow(InputError);
  },
);

test("exploring gets past the alert, does not quit, and its steps repeat the run to the byte", () => {
  const first = start();
  const { steps } = first.app.explore();
  const heard = first.mac.run({ seconds: 5 });
  expect(steps.filter((step) => /^(menu|button)/.test(step))).toEqual(["button Not Yet", "menu New Game…"]);
  expect(heard).not.toBeSilent();
  const second = start();
  second.app.do(...steps);
  expect(Buffer.compare(second.mac.run({ seconds: 5 }).dac.samples, heard.dac.samples)).toBe(0);
});

test("a file step answers Standard File, once, with a file of the types asked for", () => {
  const { mac, call, variable, memory } = desktop();
  const folder = ["LEVL", "TEXT"].map((type) => ({ path: `Levels:A ${type}`, type }));
  const alerts: string[] = [];
  mac
    .start("Game", resourcesInImage(variants.watchesLowMemory), { folder, onAlert: (text) => alerts.push(text) })
    .do("file a levl");
  mac.idle({ seconds: 0.1 });
  const reply = Number(variable().address);
  const open = () => {
    call(0xa9ea, 0n, "", 0n, 1, [0x4c45, 0x564c], 0n, BigInt(reply), 2); // SFGetFile
    return memory.read8(reply);
  };
  expect([open(), str255.read(memory, reply + 10), open()]).toEqual([1, "A LEVL", 0]);
  expect(alerts).toEqual([expect.stringMatching(/cancelled; it had A LEVL$/)]);
});

test("an application starts at the depth that it is given", () => {
  const { mac, deref, memory } = desktop("ii");
  mac.start("Game", resourcesInImage(image), { depth: 4 });
  const pixMap = deref(memory.read32(deref(memory.read32(0x8a4)) + 22)); // MainDevice's gdPMap
  expect(memory.read16(pixMap + 32)).toBe(4);
  expect(() => desktop("plus").mac.start("Game", resourcesInImage(image), { depth: 4 })).toThrow(/no depth of 4/);
});

test("steps press the buttons of the recording dialog", () => {
  const { mac, toolbox } = desktop("lc");
  mac.start("Game", resourcesInImage(variants.watchesLowMemory)).do("button Record", "wait 0.3", "button Save");
  // The clicks act when the button comes up, so a pause and a press of six ticks each come on top.
  expect(toolbox.GetHandleSize(mac.input.SndRecord(0, 0, "best", 0)) / 22_254).toBeCloseTo(0.5, 1);
});

describe("the command", () => {
  const run = (...options: string[]) =>
    macsnd(["run", "Game", "--model", "plus", "-o", "a.wav", ...options], {
      cwd: scratchFolder({ Game: Buffer.from(image, "base64") }),
    });

  test("prints the alert at which a program waits, with its buttons", () => {
    const { status, stderr } = run("--seconds", "1");
    expect(status).toBe(0);
    expect(stderr).toMatch(
      /alert: Please pay for Game.\n.*waiting for a key or a click.*\n.*buttons: Register… \| Not Yet/,
    );
  });

  test("fails when a step has matched nothing by the end", () => {
    expect(run("--seconds", "1", "--do", "button Not Yt")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("Did you mean Not Yet?"),
    });
  });

  test("prints the steps of an exploration as options", () => {
    expect(run("--seconds", "2", "--explore").stdout).toMatch(/^--do 'wait [\d.]+' --do 'button Not Yet' /);
  });
});
