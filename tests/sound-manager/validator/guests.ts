import { resourcesInImage } from "../../../roms-free/68k/image.ts";
import { validate } from "../../../roms-free/host/validate.ts";
import type { ValidateOptions } from "../../../roms-free/host/validator/validate.ts";
import type { Validation } from "../../../sound-manager/validator/report.ts";
import type { RuleID } from "../../../sound-manager/validator/rules.ts";

export const check = (image: string, options?: ValidateOptions) => validate(resourcesInImage(image), options);

/** The findings as `"SNTH-2 error"`. */
export const verdicts = ({ findings }: Validation) => findings.map(({ rule, severity }) => `${rule} ${severity}`);

export type Fault<Variants> = readonly [
  variant: keyof Variants & string,
  verdict: `${RuleID} ${"error" | "warning"}`,
  options?: ValidateOptions,
];
