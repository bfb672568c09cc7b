import { symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../bin/macsnd.ts";
import { listingsOf, newProject, PAGES, read, shell } from "./manual.ts";

const INTERNALS = `
import { boot } from "macsnd";
// @ts-expect-error
boot().machine;
// @ts-expect-error
boot().system;
`;

test.skipIf(process.platform === "win32")(
  "the published types take the manual's listings, and hide the internals",
  () => {
    const listings = PAGES.flatMap(listingsOf).filter(({ language }) => language === "ts");
    const files = Object.fromEntries(listings.map(({ text, name }, i) => [name ?? `listing-${i}.ts`, text]));
    const project = newProject({ ...files, "internals.ts": INTERNALS });
    const installed = join(project, "node_modules/macsnd");
    writeFileSync(join(installed, "package.json"), read("package.json"));
    symlinkSync(join(ROOT, "node_modules/@types"), join(project, "node_modules/@types"));

    // Each further thread would check the shared types again.
    const tsc = (args) => shell(project, `"${ROOT}/node_modules/.bin/tsc" --singleThreaded ${args}`);
    const clean = { status: 0, output: "" };
    expect(tsc(`-p "${ROOT}/tsconfig.types.json" --outDir "${installed}/dist/types"`)).toEqual(clean);
    expect(tsc("--strict --noEmit --module nodenext --target es2022 --types node *.ts")).toEqual(clean);
  },
);
