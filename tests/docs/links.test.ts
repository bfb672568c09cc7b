import { existsSync } from "node:fs";
import { join, posix } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../bin/macsnd.ts";
import { LISTING, PAGES, read } from "./manual.ts";

const prose = (page) => read(page).replace(LISTING, "");

/** GitHub's anchors: a heading in lower case, without punctuation, with hyphens for spaces. */
const anchorsOf = (page) =>
  [...prose(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, "")
      .replaceAll(" ", "-"),
  );

const linksOf = (page) =>
  [...prose(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].map(([, path, anchor]) => ({
    path: path ? posix.join(posix.dirname(page), path) : page,
    anchor,
  }));

test.each(PAGES)("the links of %s lead somewhere", (page) => {
  const works = ({ path, anchor }) => existsSync(join(ROOT, path)) && (!anchor || anchorsOf(path).includes(anchor));
  expect(linksOf(page).filter((link) => !works(link))).toEqual([]);
});

const sourcePathsOf = (page) =>
  prose(page).match(
    /(?<=[` ]|\.\.\/)(bin|devices|emulator|rom-shims|roms-free|scripts|sound-manager|tests)\/[\w./-]*/g,
  ) ?? [];

test("only the architecture's page names source files, and those exist", () => {
  expect(PAGES.filter((page) => sourcePathsOf(page).length > 0)).toEqual(["docs/architecture.md"]);
  expect(sourcePathsOf("docs/architecture.md").filter((path) => !existsSync(join(ROOT, path)))).toEqual([]);
});

test("the README leads to every page", () => {
  expect(linksOf("README.md").map(({ path }) => path)).toEqual(expect.arrayContaining(PAGES.slice(1)));
});
