export type { ComponentManagerRoutines } from "./api.ts";
export { ComponentRoutine } from "./callbacks.ts";
export { ComponentDescription, ComponentParameters } from "./records.ts";
