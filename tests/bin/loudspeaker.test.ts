import { chmodSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { pitch, signal } from "../kit/measure.ts";
import { signalIn, sineWav } from "./fixtures.ts";
import { macsnd, scratchFolder } from "./macsnd.ts";

// Only ALSA can be told by its environment that there is no device, so elsewhere these would be heard.
const onLinux = test.runIf(process.platform === "linux");

/** Plays a tone on a host that has no device for the add-on, and no player but the `aplay` given. */
function playWith(aplay, files = {}) {
  const host = scratchFolder({ "asound.conf": "", aplay: `#!/bin/sh\n${aplay}\n` });
  chmodSync(join(host, "aplay"), 0o755);
  const cwd = scratchFolder({ tone: sineWav([440], 22050, 5), ...files });
  const env = { PATH: host, ALSA_CONFIG_PATH: join(host, "asound.conf") };
  return { cwd, ...macsnd(["play", "tone", "--model", "se"], { cwd, env }) };
}

onLinux("without the add-on's device, the system's player gets the sound", () => {
  const { cwd, status } = playWith('echo "$@" > arguments; exec /bin/cat > heard');
  const heard = new Int16Array(Uint8Array.from(readFileSync(join(cwd, "heard"))).buffer);
  expect([status, readFileSync(join(cwd, "arguments"), "utf8")]).toEqual([0, "-q -t raw -f S16_LE -r 48000 -c 1\n"]);
  expect(pitch(signal(heard, 48_000))).toBeCloseTo(440, 1);
});

onLinux("without any device, a WAV is written that replaces nothing", () => {
  const { cwd, status, stderr } = playWith("exit 1", { "macsnd.wav": "mine" });
  expect([status, stderr]).toEqual([0, expect.stringMatching(/, so the sound is in macsnd-2.wav/)]);
  expect(readdirSync(cwd).sort()).toEqual(["macsnd-2.wav", "macsnd.wav", "tone"]);
  expect(pitch(signalIn(join(cwd, "macsnd-2.wav")))).toBeCloseTo(440, 1);
});

onLinux("a device that goes away ends in a message", () => {
  const { status, stderr } = playWith("read -r line; exit 1");
  expect([status, stderr]).toEqual([2, expect.stringMatching(/device went away/)]);
});
