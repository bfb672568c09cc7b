// Prints the milliseconds that a short test takes in a warm process, with the package in the folder that is named.
import { join } from "node:path";
import { pathToFileURL } from "node:url";

const { boot, freqDurationCmd, squareWaveSynth } = await import(
  pathToFileURL(join(process.argv[2], "dist/library.js"))
);
const MODELS = ["plus", "se", "ii", "lc"];
const TESTS = 400;

function timeTests() {
  const start = performance.now();
  for (let index = 0; index < TESTS; index++) {
    const mac = boot({ model: MODELS[index % MODELS.length] });
    mac.sound.SndDoCommand(mac.sound.SndNewChannel(squareWaveSynth), { cmd: freqDurationCmd, param1: 100, param2: 69 });
    mac.run({ seconds: 0.1 });
  }
  return (performance.now() - start) / TESTS;
}

timeTests();
console.log(timeTests());
