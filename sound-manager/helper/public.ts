export * from "./constants.ts";
export type { HelperRoutines } from "./helper.ts";
export { SHRecordStatusRec } from "./records.ts";
