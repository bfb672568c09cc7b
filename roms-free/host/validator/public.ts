export type { Finding, Subject, Timing, Validation } from "../../../sound-manager/validator/report.ts";
export type { RuleID } from "../../../sound-manager/validator/rules.ts";
export type { ValidateOptions } from "./validate.ts";
export { RuleError } from "./watch/watch-all.ts";
