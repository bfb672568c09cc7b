// A folder that `macsnd new` has written, and a shell in it.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { macsnd } from "../../bin/macsnd.ts";
import { newProject, shell } from "../../docs/manual.ts";

/** Its node_modules is made of links into this checkout. */
export function created(kind: string) {
  const modules = newProject();
  const cwd = join(modules, "mine");
  expect(macsnd(["new", kind, cwd, "--json"]).json()).toMatchObject({ kind, golden: true });
  return {
    cwd,
    type: (lines: string) => shell(modules, `cd mine\n${lines}`),
    read: (name: string) => readFileSync(join(cwd, name)),
    /** Returns the number of the line that it changed. */
    edit(name: string, from: string, to: string) {
      const [before, ...after] = readFileSync(join(cwd, name), "utf8").split(from);
      expect(after).toHaveLength(1);
      writeFileSync(join(cwd, name), before + to + after[0]);
      return before.split("\n").length;
    },
  };
}
