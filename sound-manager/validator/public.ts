export type { Finding, Subject, Timing, Validation } from "./report.ts";
export type { RuleID } from "./rules.ts";
export type { ValidateOptions } from "./validate.ts";
export { RuleError } from "./watch/watch-all.ts";
