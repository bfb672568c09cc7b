// The public names are a promise. Adding one means adding it to exports.txt; removing one breaks our users.
import { readFileSync } from "node:fs";
import * as library from "macsnd";
import * as hardware from "macsnd/hardware";
import * as kit from "macsnd/vitest";
import { expect, test } from "vitest";
import * as browser from "../index.ts";

const ROOT = new URL("..", import.meta.url);

/** The types that a module exports by name, and those of the modules that it exports whole. */
function typesOf(file: URL): string[] {
  const source = readFileSync(file, "utf8");
  const declared = [...source.matchAll(/^export (?:type|interface) (\w+)/gm)].map(([, name]) => name);
  const listed = [...source.matchAll(/^export (type )?\{([^}]*)\}/gm)].flatMap(
    ([, all, list]) => list.replace(/\w+ as /g, "").match(all ? /\w+/g : /(?<=type )\w+/g) ?? [],
  );
  const whole = [...source.matchAll(/^export \* from "(.*)"/gm)].flatMap(([, path]) => typesOf(new URL(path, file)));
  return [...declared, ...listed, ...whole];
}

const namesOf = (specifier, values, entry) => [
  ...Object.keys(values).map((name) => `${specifier} ${name}`),
  ...typesOf(new URL(entry, ROOT)).map((name) => `${specifier} type ${name}`),
];

test("the package exports the promised names and no others", () => {
  const names = [
    ...namesOf("macsnd", library, "index.ts"),
    ...namesOf("macsnd/hardware", hardware, "roms-free/host/hardware/index.ts"),
    ...namesOf("macsnd/vitest", kit, "tests/kit/index.ts"),
  ];
  expect(names.sort()).toEqual(readFileSync(new URL("tests/exports.txt", ROOT), "utf8").trim().split(/\r?\n/));
});

test("a browser gets the same names as Node", () => {
  expect(Object.keys(browser).sort()).toEqual(Object.keys(library).sort());
});
