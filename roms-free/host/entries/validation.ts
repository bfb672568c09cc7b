// For the command: the validator.

export {
  describeFinding,
  explain,
  type Finding,
  KINDS,
  type Kind,
  type Subject,
} from "../../../sound-manager/validator/report.ts";
export { RULES, type RuleID } from "../../../sound-manager/validator/rules.ts";
export { bootObserved } from "../validation-boot.ts";
export { materialOf } from "../validator/materials.ts";
export { examine, explainNothing, summarize, type ValidateOptions } from "../validator/validate.ts";
