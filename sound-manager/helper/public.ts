export * from "./constants.ts";
export type { HelperRoutines } from "./helper.ts";
