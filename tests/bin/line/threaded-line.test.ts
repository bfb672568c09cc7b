import { createHash } from "node:crypto";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { ThreadedLine } from "../../../bin/line/threaded-line.ts";
import { TICKS_PER_SECOND } from "../../../devices/time.ts";
import type { ModelName } from "../../../emulator/models/model.ts";
import { ASC, Rig, VIA } from "../../emulator/rig.ts";
import { BUNDLE } from "../macsnd.ts";

const RATE = 44_100;

/** Bursts of noise, on a II in stereo by turns, with the volume and the gate moved between them. */
function perform(rig: Rig, seconds: number) {
  const { clock, model, taps } = rig.machine;
  for (let turn = 0; clock.now < seconds * TICKS_PER_SECOND; turn++) {
    const noise = (index: number) => (index * index * (turn + 1)) % 251;
    if (model.sound === "sony") {
      rig.fillBuffer(noise);
      rig.via1(VIA.ORA, 0x68 + (turn % 8));
      rig.via1(VIA.ORB, turn % 5 === 0 ? 0x80 : 0);
    } else {
      rig.asc(ASC.CONTROL, turn % 3 === 2 ? 2 : 0);
      rig.asc(ASC.VOLUME, (turn % 8) << 5);
      for (let index = 0; index < 1600; index++) rig.asc(index % 2 ? ASC.B : ASC.A, noise(index));
    }
    if (turn % 7 === 0) taps.flush();
    if (turn === 3) taps.settle();
    rig.waitUntil(clock.now + TICKS_PER_SECOND / 2);
  }
}

function compare(model: ModelName, seconds: number, script: string, beforeFinish = (_: ThreadedLine) => {}) {
  const rig = new Rig(model).start();
  const { taps } = rig.machine;
  const [direct, threaded] = [createHash("sha1"), createHash("sha1")];
  const tap = taps.line(RATE, (samples) => direct.update(samples));
  const recorder = taps.reels((reel) => line.add(reel));
  const sink = (samples: Int16Array) => threaded.update(samples);
  const line = new ThreadedLine(recorder.leader, RATE, sink, pathToFileURL(join(BUNDLE, script)));
  perform(rig, seconds);
  tap.close();
  recorder.close();
  beforeFinish(line);
  line.finish();
  expect(tap.frames).toBeGreaterThan((seconds - 1) * RATE);
  expect(threaded.digest("hex")).toBe(direct.digest("hex"));
  return line;
}

test.skipIf(availableParallelism() < 2).each(["plus", "ii"] as const)(
  "on a %s, the other thread gives the tap's own samples",
  (model) => {
    const waitForThread = (line: ThreadedLine) => {
      for (let naps = 0; naps < 6000 && line.thread?.ring.state === "starting"; naps++) {
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
      }
    };
    expect(compare(model, 60, "line-worker.cjs", waitForThread).where).toBe("there");
  },
);

test("so does this one, for a short run", () => {
  expect(compare("ii", 5, "line-worker.cjs").thread).toBeUndefined();
});

test("and for a long one whose thread never starts", () => {
  expect(compare("ii", 400, "missing.cjs").where).toBe("here");
});
