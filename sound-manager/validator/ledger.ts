import type { Configuration, Finding, Kind, Subject, Timing } from "./report.ts";
import { RULES, type RuleID } from "./rules.ts";

/** What is known about each rule for one subject. A finding outranks a check that was not made, and that a pass. */
export class Ledger {
  private readonly findings = new Map<RuleID, Finding>();
  private readonly passed = new Set<RuleID>();
  private readonly unchecked = new Map<RuleID, string>();

  /** Keeps one finding for a rule, the first of the gravest. */
  add(found: Finding): void {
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
    return { name, kind, model, soundManager, findings: [...this.findings.values()], passed, notChecked, timings };
  }
}
