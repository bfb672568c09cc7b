export { type AudioSource, sourceOf } from "../../devices/input-jack.ts";
export * from "./constants.ts";
export type { DialogButton, DialogDisplay, DialogScript, DialogStep } from "./dialog.ts";
export type { InputRoutines } from "./library.ts";
export { SPB } from "./records.ts";
