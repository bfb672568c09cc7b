export { makeInstrument } from "./instrument.ts";
export { makeSnd, resourcesOf, type Samples, type SoundInFile, soundsOf } from "./library.ts";
