import type { Configuration, Finding, Kind, Subject, Timing, Violation } from "./report.ts";
import { RULES, type RuleID } from "./rules.ts";

/** What is known about each rule for one subject. A finding outranks a check that was not made, and that a pass. */
export class Ledger {
  private readonly findings = new Map<RuleID, Violation>();
  private readonly passed = new Set<RuleID>();
  private readonly unchecked = new Map<RuleID, string>();

  /** Keeps one finding for a rule, the first of the gravest. */
  add(found: Violation): void {
    const earlier = this.findings.get(found.rule);
    if (!earlier || (earlier.severity === "warning" && found.severity === "error"))
      this.findings.set(found.rule, found);
  }

  pass(judged: readonly RuleID[]): void {
    for (const rule of judged) this.passed.add(rule);
  }

  skip(judged: readonly RuleID[], reason: string): undefined {
    for (const rule of judged) if (!this.unchecked.has(rule)) this.unchecked.set(rule, reason);
  }

  has(rule: RuleID): boolean {
    return this.findings.has(rule);
  }

  hasError(rule: RuleID): boolean {
    return this.findings.get(rule)?.severity === "error";
  }

  verdict(name: string, kind: Kind, { model, soundManager }: Configuration, timings: readonly Timing[] = []): Subject {
    const open = (Object.keys(RULES) as RuleID[]).filter((rule) => !this.findings.has(rule));
    const notChecked = open.flatMap((rule) => {
      const reason = this.unchecked.get(rule);
      return reason === undefined ? [] : { rule, reason };
    });
    const passed = open.filter((rule) => this.passed.has(rule) && !this.unchecked.has(rule));
    const findings = [...this.findings.values()].map((found) => ({ ...found, model }));
    return { name, kind, model, soundManager, models: [model], findings, passed, notChecked, timings };
  }
}

function withOtherModels(found: Finding, all: readonly Finding[]): Finding {
  const models = all.filter(({ rule }) => rule === found.rule).flatMap(({ model, alsoOn = [] }) => [model, ...alsoOn]);
  const alsoOn = models.filter((model) => model !== found.model);
  return alsoOn.length > 0 ? { ...found, alsoOn } : found;
}

/** One subject's verdicts on two models as one. A rule that could be checked on either has been checked. */
export function combine(earlier: Subject, later: Subject): Subject {
  const all = [...earlier.findings, ...later.findings];
  const gravest = (rule: RuleID): Violation | undefined =>
    all.find((found) => found.rule === rule && found.severity === "error") ?? all.find((found) => found.rule === rule);
  const findings = all.filter((found) => found === gravest(found.rule)).map((found) => withOtherModels(found, all));
  const passes = [...earlier.passed, ...later.passed];
  const passed = (Object.keys(RULES) as RuleID[]).filter((rule) => passes.includes(rule) && !gravest(rule));
  const news = later.notChecked.filter(({ rule }) => !earlier.notChecked.some((known) => known.rule === rule));
  const notChecked = [...earlier.notChecked, ...news].filter(({ rule }) => !passed.includes(rule) && !gravest(rule));
  return { ...earlier, models: [...earlier.models, ...later.models], findings, passed, notChecked };
}
