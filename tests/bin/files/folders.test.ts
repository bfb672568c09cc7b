import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { makeFolders } from "../../../bin/files/folders.ts";
import { scratchFolder } from "../macsnd.ts";

test("makes the missing folders, and names the topmost", () => {
  const folder = scratchFolder();
  expect([makeFolders(join(folder, "a/b/c")), makeFolders(join(folder, "a/b"))]).toEqual([
    join(folder, "a"),
    undefined,
  ]);
  expect(readdirSync(join(folder, "a/b"))).toEqual(["c"]);
});

test("fails where a file is in the way", () => {
  const folder = scratchFolder({ file: "" });
  for (const path of ["file", "file/a/b"])
    expect(() => makeFolders(join(folder, path))).toThrow(/EEXIST|ENOTDIR|ENOENT/);
});

test.runIf(process.platform === "linux")(
  "gives up where the system says that the parent is missing, though it is not",
  () => {
    expect(() => makeFolders("/proc/a/b")).toThrow(/ENOENT|EROFS/);
  },
);
