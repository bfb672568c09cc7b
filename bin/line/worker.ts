// The thread that filters a long run's line tap. It is a bundle of its own, so that it starts quickly.
import { parentPort, workerData } from "node:worker_threads";
import { type Leader, type LineReel, ReelPlayer } from "../../roms-free/host/entries/line.ts";
import { SampleRing } from "./sample-ring.ts";

const { leader, rate, shared }: { leader: Leader; rate: number; shared: SharedArrayBuffer } = workerData;
const ring = new SampleRing(shared);
const player = new ReelPlayer(leader, rate, (samples) => ring.write(samples));

process.on("exit", () => {
  ring.state = "failed";
});
parentPort?.on("message", (reel: LineReel) => {
  player.play(reel);
  ring.countReel();
});
ring.state = "ready";
