export type { ComponentManagerRoutines } from "./component-manager.ts";
export { ComponentDescription, ComponentParameters, ComponentRoutine } from "./records.ts";
