export * from "./constants.ts";
export type { DialogButton, DialogDisplay, DialogScript, DialogStep } from "./dialog.ts";
export type { InputRoutines } from "./library.ts";
export { SPB } from "./records.ts";
