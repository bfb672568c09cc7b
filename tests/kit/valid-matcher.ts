import { validate } from "../../roms-free/host/validate.ts";
import type { ValidateOptions } from "../../roms-free/host/validator/validate.ts";
import { describeFinding } from "../../sound-manager/validator/report.ts";
import type { Verdict } from "./matchers.ts";

export function toBeValid(
  received: unknown,
  { warnings = true, ...options }: ValidateOptions & { warnings?: boolean } = {},
): Verdict {
  if (!(received instanceof Uint8Array || Array.isArray(received))) {
    throw new TypeError("this matcher needs a list of resources, or the bytes of a file");
  }
  const { findings, subjects } = validate(received, options);
  const faults = findings.filter(({ severity }) => severity === "error" || !warnings);
  const names = subjects.map(({ name }) => name).join(", ");
  const lines = faults.flatMap((found) => [`${found.subject}:`, ...describeFinding(found)]);
  return {
    pass: faults.length === 0,
    message: () =>
      faults.length === 0
        ? `expected a rule to be broken by ${names}`
        : ["expected no rule to be broken", ...lines].join("\n"),
  };
}
