// sox makes what the microphone hears, and ffmpeg and sox read the recording.
import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { macsnd, scratchFolder } from "../../bin/macsnd.ts";
import { cents, pitch, signal } from "../../kit/measure.ts";

const RATE = 22_050;
const READERS = {
  ffmpeg: (name: string) => `-v error -i ${name} -ar ${RATE} -f s16le -`,
  sox: (name: string) => `${name} -r ${RATE} -b 16 -e signed -L -t raw -`,
};

test.each([
  ["ffmpeg", "take.aiff", "best"],
  ["ffmpeg", "take.aifc", "better"],
  ["ffmpeg", "take.aifc", "good"],
  ["ffmpeg", "take.wav", "best"],
  ["sox", "take.aiff", "best"],
  ["sox", "take.aifc", "best"],
  ["sox", "take.wav", "good"],
] as const)("%s finds the pitch and length in %s at %s quality", (reader, name, quality) => {
  const cwd = scratchFolder();
  const input = execFileSync("sox", "-V1 -n -r 48000 -b 24 -c 2 -t wav - synth 2 sine 523.25 vol 0.5".split(" "));
  expect(macsnd(["record", name, "--input", "-", "--quality", quality], { cwd, input }).status).toBe(0);
  const raw = execFileSync(reader, READERS[reader](name).split(" "), { cwd });
  const samples = new Int16Array(Uint8Array.from(raw).buffer);
  expect(Math.abs(cents(pitch(signal(samples, RATE)), 523.25))).toBeLessThan(0.5);
  expect(samples.length / RATE).toBeCloseTo(2, 3);
});
