import { type CompareOptions, describeComparison } from "../../roms-free/host/compare/compare.ts";
import { type Comparable, compare } from "../../roms-free/host/compare/sounds.ts";
import { type Verdict, verdict } from "./matchers.ts";

/** The reference is A, and the sound under test is B. */
export function toSoundLike(received: Comparable, reference: Comparable, options?: CompareOptions): Verdict {
  const comparison = compare(reference, received, options);
  const found = comparison.differences.map(({ seconds, message }) => `at ${seconds.toFixed(3)} s ${message}`);
  return verdict(comparison.ok, "be like the reference (A)", () =>
    [...found, `it (B) has ${describeComparison(comparison)}`].join("; "),
  );
}
