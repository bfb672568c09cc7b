import { expect, test } from "vitest";
import { combine, Ledger } from "../../../sound-manager/validator/ledger.ts";

test("a rule that no model could judge is listed, whichever model met it", () => {
  const [ii, lc] = [new Ledger(), new Ledger()];
  ii.skip(["COMP-23", "COMP-24"], "on the II");
  lc.skip(["COMP-24", "COMP-36"], "on the LC");
  lc.pass(["COMP-23"]);
  const { passed, notChecked } = combine(
    ii.verdict("", "component", { model: "ii", soundManager: "3.0" }),
    lc.verdict("", "component", { model: "lc", soundManager: "3.0" }),
  );
  expect(passed).toEqual(["COMP-23"]);
  expect(notChecked).toEqual([
    { rule: "COMP-24", reason: "on the II" },
    { rule: "COMP-36", reason: "on the LC" },
  ]);
});
