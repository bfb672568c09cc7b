// For the command: the test ROMs, and a machine to run them on.
export { openKit } from "../../test-roms/kit.ts";
export { powerOn } from "../hardware/power-on.ts";
export { makeWav } from "../wav.ts";
