// Drives the built page in Chromium, served by the installed package.
import { type ChildProcess, execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { makeSnd, makeWav, soundsOf, writeResourceFork } from "macsnd";
import { cents, channelOf, pitch } from "macsnd/vitest";
import { type Browser, chromium, type Page } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { ROOT } from "../../sources.ts";

const project = mkdtempSync(join(tmpdir(), "macsnd-workbench-"));
const env = { ...process.env, PATH: `${join(project, "node_modules/.bin")}:${process.env.PATH}` };
const shell = (command: string) => spawnSync("sh", ["-c", command], { cwd: project, env, encoding: "utf8" });
const HOSTILE = `<img src=x onerror="document.title='run'"> it's`;

const sine = (hertz: number, rate: number, seconds: number) =>
  Int16Array.from({ length: rate * seconds }, (_, i) => 16_000 * Math.sin((2 * Math.PI * hertz * i) / rate));
const resource = (type: string, id: number, name: string, data: Uint8Array) => ({
  type,
  id,
  name,
  attributes: 0,
  data,
});
const looped = makeSnd({ samples: sine(500, 22_000, 1), rate: 22_000, loop: { start: 0, end: 22_000 } });

let server: ChildProcess;
let url: string;
let browser: Browser;

beforeAll(async () => {
  writeFileSync(join(project, "package.json"), "{}");
  writeFileSync(
    join(project, "Two sounds.rsrc"),
    writeResourceFork([resource("snd ", 128, HOSTILE, looped), resource("snd ", 129, "Flute", looped)]),
  );
  // BRA.S to itself.
  writeFileSync(
    join(project, "hangs.rsrc"),
    writeResourceFork([resource("snth", 300, "Hangs", Uint8Array.of(0x60, 0xfe))]),
  );
  writeFileSync(join(project, "long.wav"), makeWav({ samples: sine(300, 22_050, 500), rate: 22_050, channels: 1 }));
  writeFileSync(join(project, "microphone.wav"), makeWav({ samples: sine(700, 48_000, 8), rate: 48_000, channels: 1 }));
  writeFileSync(join(project, "letter.txt"), "Dear Sir");
  copyFileSync(join(ROOT, "tests/released/0.1.0/files/bad-modifier.rsrc"), join(project, "bad.rsrc"));
  execFileSync("npm", ["pack", "--silent", "--pack-destination", project], { cwd: ROOT });
  const installed = shell(
    "npm install --ignore-scripts --no-audit --no-fund --prefer-offline --prefix . ./macsnd-*.tgz",
  );
  expect(installed.status, installed.stderr).toBe(0);

  const started = spawn("macsnd", ["workbench"], { cwd: project, env });
  server = started;
  url = String((await once(started.stdout, "data"))[0]).trim();
  browser = await chromium.launch({
    executablePath: shell("command -v chromium").stdout.trim(),
    args: [
      "--disable-background-networking",
      "--disable-component-update",
      "--use-fake-ui-for-media-stream",
      "--use-fake-device-for-media-stream",
      `--use-file-for-fake-audio-capture=${join(project, "microphone.wav")}`,
    ],
  });
}, 600_000);

afterAll(async () => {
  await browser?.close();
  server?.kill();
  rmSync(project, { recursive: true, force: true });
});

const status = (page: Page, text: RegExp) => page.locator("#status", { hasText: text }).waitFor();
const finished = (page: Page) => status(page, /^[\d.]+ s, \d+ underrun/);
const command = (page: Page) => page.locator("#command").innerText();
const press = (page: Page, name: string) => page.getByRole("button", { name }).first().click();

async function open(options = {}) {
  const page = await browser.newPage(options);
  const trouble: string[] = [];
  page.setDefaultTimeout(90_000);
  page.on("pageerror", ({ message }) => trouble.push(message));
  page.on("request", (request) => {
    if (request.method() !== "GET" || !/^(data|blob):/.test(request.url()) !== request.url().startsWith(url))
      trouble.push(request.url());
  });
  onTestFinished(async () => {
    await page.close();
    expect(trouble).toEqual([]);
  });
  await page.goto(url);
  await finished(page);
  return page;
}

const choose = (page: Page, name: string) => page.locator("#file").setInputFiles(join(project, name));

async function saved(page: Page) {
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, "Save WAV")]);
  return readFileSync(await download.path());
}

function expectPitch(wav: Uint8Array, hertz: number) {
  expect(Math.abs(cents(pitch(channelOf(soundsOf(wav)[0].decode(), 0)), hertz))).toBeLessThan(10);
}

/** Types what the page shows into a shell. */
async function expectTheCommandsWav(page: Page) {
  await finished(page);
  const typed = shell(`${await command(page)} -o command.wav`);
  expect(typed.status, typed.stderr).toBe(0);
  expect((await saved(page)).equals(readFileSync(join(project, "command.wav")))).toBe(true);
}

test("it is served on the loopback address, and serves nothing but itself", async () => {
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
  expect((await fetch(`${url}..%2fmacsnd.cjs`)).status).toBe(404);
  expect(shell(`macsnd workbench --port ${new URL(url).port}`)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/in use/),
  });
  expect(shell("macsnd workbench -d site").status).toBe(0);
  for (const name of readdirSync(join(project, "site"))) {
    expect(await (await fetch(url + name)).text()).toBe(readFileSync(join(project, "site", name), "utf8"));
  }
});

test("a built-in sound is heard, and its WAV is the command's on both machines and at any volume", async () => {
  const page = await open();
  await press(page, "Bar");
  await page.locator("#playhead").waitFor();
  await expectTheCommandsWav(page);
  await page.getByRole("radio", { name: "B" }).check();
  await page.getByLabel("Sound Manager of machine B").selectOption("6.0.2");
  await page.getByLabel("Volume").fill("3");
  expect(await command(page)).toBe("macsnd play --id 2 --model plus --sound-manager 6.0.2 --volume 3");
  await expectTheCommandsWav(page);
});

test("a dropped file lists its sounds, whose names stay text", async () => {
  const page = await open();
  const dataTransfer = await page.evaluateHandle(
    (bytes) => {
      const dropped = new DataTransfer();
      dropped.items.add(new File([Uint8Array.from(bytes)], "Two sounds.rsrc"));
      return dropped;
    },
    [...readFileSync(join(project, "Two sounds.rsrc"))],
  );
  await page.dispatchEvent("body", "drop", { dataTransfer });
  await status(page, /2 sounds/);
  await press(page, HOSTILE);
  await expectTheCommandsWav(page);
  expect([await page.locator("#title").innerText(), await page.locator("img").count()]).toEqual([HOSTILE, 0]);
});

test("a file that cannot be read gets the command's message", async () => {
  const page = await open();
  await choose(page, "letter.txt");
  const message = await page.locator("#status .error").innerText();
  expect(shell(await command(page)).stderr).toBe(`macsnd: ${message}\n`);
});

test("a fault is heard as an underrun, and its script does the same", async () => {
  const page = await open();
  await press(page, "Mask interrupts");
  await status(page, /s, [1-9]\d* underrun/);
  await expectTheCommandsWav(page);
});

test("keys alone play a sound, move the cursor and zoom, and the registers follow", async () => {
  const page = await open();
  const tabTo = async (selector: string) => {
    for (let tabs = 0; tabs < 40 && (await page.locator(`${selector}:focus`).count()) === 0; tabs++)
      await page.keyboard.press("Tab");
  };
  await tabTo("#sounds button");
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("Enter");
  await finished(page);
  expect(await page.locator("#title").innerText()).toBe("Bar");
  await tabTo("#timeline");
  const seconds = async () => Number.parseFloat(await page.locator("#time").innerText());
  const picture = () => page.locator("#lanes").evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL());
  await page.keyboard.press("Shift+ArrowRight");
  const step = await seconds();
  // Mode 1 is the FIFO.
  expect(await page.locator("#registers").innerText()).toMatch(/ASC MODE\s+\$01/);
  const whole = await picture();
  await page.keyboard.press("ArrowUp");
  await expect.poll(picture).not.toBe(whole);
  await page.keyboard.press("Shift+ArrowRight");
  expect(await seconds()).toBeCloseTo(1.5 * step, 3);
});

test.each([
  ["square", 440],
  ["wave", 440],
  ["sampled", 500 * 2 ** (9 / 12)],
])("the keyboard plays A on the %s synthesizer, as its command does", async (instrument, hertz) => {
  const page = await open();
  await choose(page, "Two sounds.rsrc");
  await press(page, "Flute");
  await finished(page);
  await page.getByLabel("Instrument").selectOption(instrument);
  await page.keyboard.down("h");
  await page.locator("#dropouts", { hasText: /^[2-9] s live/ }).waitFor();
  await page.keyboard.up("h");
  await page.keyboard.press("Escape");
  expectPitch(await saved(page), hertz);
  expect(shell(`${await command(page)} -o note.wav`).status).toBe(0);
  expectPitch(readFileSync(join(project, "note.wav")), hertz);
});

test("text is spoken as the command speaks it", async () => {
  const page = await open();
  await page.getByLabel("Text to speak").fill("The colonel's yacht");
  await page.keyboard.press("Enter");
  expect(await command(page)).toMatch(/^macsnd say /);
  await expectTheCommandsWav(page);
});

test("the microphone records through the LC", async () => {
  const page = await open();
  await press(page, "Record through the LC");
  await page.locator("#title", { hasText: "Recording" }).waitFor();
  await finished(page);
  expectPitch(await saved(page), 700);
  expect(shell(await command(page)).status).toBe(0);
});

test("dropped code gets the command's findings, and code that hangs ends in one", async () => {
  const page = await open();
  for (const name of ["bad.rsrc", "hangs.rsrc"]) {
    await choose(page, name);
    await status(page, new RegExp(`${name}: errors were found`));
    const { findings } = JSON.parse(shell(`${await command(page)} --json`).stdout);
    const lines = findings.map(({ severity, rule, message }) => `${severity} ${rule} ${message}`);
    expect(await page.locator("#findings summary").allTextContents()).toEqual(lines);
  }
});

test("long work shows progress and can be stopped, and the page then goes on", async () => {
  const page = await open();
  await choose(page, "long.wav");
  await press(page, "long");
  await page.locator("progress[value]").waitFor();
  await press(page, "Stop");
  await status(page, /Stopped/);
  await press(page, "Bar");
  await finished(page);
});

test("it fits a phone, and follows the choice of light or dark", async () => {
  const page = await open({ viewport: { width: 360, height: 740 }, colorScheme: "dark" });
  await press(page, "Mask interrupts");
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  const paper = () =>
    page.evaluate(() => Number(getComputedStyle(document.documentElement).backgroundColor.match(/\d+/)[0]));
  expect(await paper()).toBeLessThan(50);
  await page.emulateMedia({ colorScheme: "light" });
  expect(await paper()).toBeGreaterThan(200);
});

// The host can always stall for longer than the lead, and that says nothing of the page.
test("a minute of live play has no dropout", { retry: 2 }, async () => {
  const page = await open();
  const meter = page.locator("#dropouts");
  for (let note = 0; !/^6\d s/.test(await meter.innerText()); note++) {
    await page.keyboard.press("asdfghjk"[note % 8], { delay: 250 });
  }
  expect(await meter.innerText()).toMatch(/ 0 dropouts$/);
});
