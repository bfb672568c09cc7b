export * from "./constants.ts";
export type { DialogDisplay, DialogScript, DialogStep } from "./dialog.ts";
export type { DialogButton } from "./dialog-box.ts";
export type { InputRoutines } from "./library.ts";
