import { createHash } from "node:crypto";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { SAMPLE_RATE } from "../../../devices/time.ts";
import { signalIn } from "../../bin/fixtures.ts";
import { macsnd, scratchFolder } from "../../bin/macsnd.ts";
import { CORPUS, readManifest, withShared } from "../shared.ts";

const isNative = ({ codec, channels, rate }) =>
  codec === "raw" && channels === 1 && Math.abs(rate - SAMPLE_RATE) < 0.01;

/** Whether some run of samples that starts within 0.1 s of `start` has the manifest's hash. */
function isHeard(pcm, start, { frames, pcmSha256 }) {
  const first = Math.floor(start * SAMPLE_RATE);
  for (let at = first; at < first + 0.1 * SAMPLE_RATE; at++) {
    if (
      createHash("sha256")
        .update(pcm.subarray(at, at + frames))
        .digest("hex") === pcmSha256
    )
      return true;
  }
  return false;
}

withShared("playing the corpus", () => {
  const { files } = readManifest();
  const folders = [...new Set(files.map(({ path }) => path.split("/")[0]))];
  const soundsIn = (folder) =>
    files.filter(({ path }) => path.startsWith(`${folder}/`)).flatMap(({ sounds }) => sounds);

  describe.each(["plus", "se", "ii", "lc"])("on a %s", (model) => {
    test.each(folders)("all of %s plays to its end without an underrun, and native sounds byte for byte", (folder) => {
      const out = join(scratchFolder(), "out.wav");
      const result = macsnd(["play", join(CORPUS, folder), "--model", model, "--tap", "dac", "-o", out, "--json"]);
      expect(result.status, result.stderr).toBe(0);
      const { underruns, sounds: played, seconds } = result.json();
      const sounds = soundsIn(folder);
      expect([underruns, played.length]).toEqual([0, sounds.length]);

      const lengths = sounds.reduce((sum, { frames, rate }) => sum + (rate ? frames / rate : 0), 0);
      expect(seconds).toBeGreaterThan(lengths);
      expect(seconds).toBeLessThan(lengths + 0.1 * sounds.length + 1);

      const pcm = Int16Array.from(signalIn(out).samples, (sample) => sample * 32768);
      const missed = sounds
        .filter((sound) => sound.id !== null && isNative(sound))
        .filter((sound) => !played.some(({ id, start }) => id === sound.id && isHeard(pcm, start, sound)));
      expect(missed).toEqual([]);
    });
  });
});
