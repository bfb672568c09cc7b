import type { Finding, Validation } from "../../index.ts";
import { plural } from "../words.ts";
import { element } from "./dom.ts";

function describe({ rule, severity, message, expected, code, source }: Finding): HTMLElement {
  return element(
    "details",
    { className: severity },
    element("summary", {}, element("b", {}, `${severity} ${rule}`), ` ${message}`),
    element("p", {}, `Expected: ${expected}`),
    ...(code.length > 0 ? [element("pre", { className: "listing" }, code.join("\n"))] : []),
    element("p", {}, source),
  );
}

/** A verdict on each subject, and its findings. */
export function describeValidation({ subjects }: Validation): HTMLElement[] {
  return subjects
    .filter(({ kind, findings }) => kind !== "snd" || findings.length > 0)
    .flatMap(({ name, kind, findings, passed }) => {
      const errors = findings.filter(({ severity }) => severity === "error").length;
      const verdict = `${plural(errors, "error")}, ${plural(findings.length - errors, "warning")}, ${plural(passed.length, "rule")} passed`;
      return [element("p", {}, element("b", {}, name), ` (${kind}): ${verdict}`), ...findings.map(describe)];
    });
}
