// What a user's editor shows for the library. That the types are right is agreement.ts's to say.
import { join } from "node:path";
import { API, SymbolFlags } from "typescript/sync";
import { expect, test } from "vitest";
import * as library from "../../index.ts";
import { Mac } from "../../roms-free/host/mac.ts";
import { ROOT, scratchFolder } from "../bin/macsnd.ts";
import { read } from "../docs/manual.ts";

const DECLARED_IN = {
  sound: ["sound-manager/manager/api.ts"],
  soundDriver: ["sound-manager/sound-driver/glue.ts"],
  speech: ["sound-manager/speech/api.ts"],
  input: ["sound-manager/input/api.ts", "sound-manager/input/library.ts"],
  helper: ["sound-manager/helper/api.ts"],
  components: ["rom-shims/components/api.ts"],
  toolbox: ["rom-shims/api.ts", "rom-shims/glue.ts", "rom-shims/library.ts"],
};
const CALLBACK_FOLDERS = ["sound-manager/manager", "sound-manager/speech", "rom-shims", "rom-shims/components"];

const mac = new Mac({});
const routines = Object.keys(DECLARED_IN).flatMap((member) =>
  Object.entries(mac[member])
    .filter(([, routine]) => typeof routine === "function")
    .map(([name, routine]) => ({ member, name, routine, path: `mac.${member}.${name}` })),
);
const callbacks = Object.entries(library).filter(([, value]) => Object(value).parameters);

const helped = (files) =>
  files.flatMap((file) => read(file).match(/(?<=\w.{9,}\s+\*\/\n(?: {2}|export const ))\w+/g) ?? []);

test("every routine and callback has a line of help", () => {
  expect(routines.length).toBeGreaterThan(350);
  const help = Object.fromEntries(Object.entries(DECLARED_IN).map(([member, files]) => [member, helped(files)]));
  expect(routines.filter(({ member, name }) => !help[member].includes(name)).map(({ path }) => path)).toEqual([]);
  expect(helped(CALLBACK_FOLDERS.map((folder) => `${folder}/callbacks.ts`)).sort()).toEqual(
    callbacks.map(([name]) => name).sort(),
  );
});

function withProject(tsconfig, use) {
  const api = new API({ cwd: ROOT });
  try {
    return use(api.createSnapshot({ openProjects: [tsconfig] }).getProjects()[0]);
  } finally {
    api.close();
  }
}

test("every export has a line of help", () => {
  const entries = ["index.ts", "roms-free/host/hardware/index.ts", "tests/kit/index.ts"].map((name) =>
    join(ROOT, name),
  );
  withProject(join(ROOT, "tsconfig.types.json"), ({ checker }) => {
    const symbols = entries
      .flatMap((entry) => checker.getExportsOfModule(checker.getSymbolOfSourceFile(entry)))
      .map((symbol) => (symbol.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol));
    expect(symbols.length).toBe(read("tests/exports.txt").trim().split("\n").length);
    expect(
      symbols.filter((symbol) => !checker.getDocumentationCommentOfSymbol(symbol)).map(({ name }) => name),
    ).toEqual([]);
  });
});

/** The compiler prints a type when it refuses it. */
function printedTypes(expressions) {
  const lines = [
    `import * as library from ${JSON.stringify(join(ROOT, "index.ts"))};`,
    "declare const mac: library.Mac;",
    ...expressions.map((expression) => `${expression} satisfies never;`),
  ];
  const compilerOptions = {
    noErrorTruncation: true,
    allowImportingTsExtensions: true,
    typeRoots: [join(ROOT, "node_modules/@types")],
  };
  const cwd = scratchFolder({
    "use.mts": lines.join("\n"),
    "tsconfig.json": JSON.stringify({ extends: join(ROOT, "tsconfig.json"), compilerOptions, files: ["use.mts"] }),
  });
  // Unlike tsc, this checks only the one file.
  const messages = withProject(join(cwd, "tsconfig.json"), ({ program }) =>
    program.getSemanticDiagnostics(join(cwd, "use.mts")).map(({ text }) => text),
  );
  const types = messages.flatMap((text) => /^Type '(.*)' does not satisfy/.exec(text)?.[1] ?? []);
  expect(types.length, messages.join("\n").slice(0, 2000)).toBe(expressions.length);
  return types;
}

/** Of the first function in a printed type. */
function parameterNames(type) {
  const names = [];
  let depth = 0;
  for (const [token, name] of type.slice(type.search(/\((?!\()/)).matchAll(/(\w+)\??:|[(){}]/g)) {
    if (name === undefined) depth += "({".includes(token) ? 1 : -1;
    else if (depth === 1) names.push(name);
    if (depth === 0) break;
  }
  return names;
}

test("parameters have their signatures' names, and no derived type shows", () => {
  const namesOf = (signature, shown = () => true) => signature?.parameters.filter(shown).map(({ name }) => name);
  const cases = [
    ...routines.map(({ path, routine }) => [path, namesOf(routine.signature, ({ mode }) => mode !== "out")]),
    ...routines.flatMap(({ path, routine: { exact } }) => (exact ? [[`${path}.exact`, namesOf(exact.signature)]] : [])),
    ...callbacks.map(([name, signature]) => [`library.${name}`, namesOf(signature)]),
  ];
  const types = printedTypes(cases.map(([expression]) => expression));
  for (const [index, [expression, names]] of cases.entries()) {
    // A selector's result is looked up in a table of fields, and shows as itself once the selector is given.
    if (!/\.(GetSpeechInfo|[gs]etInfo)$/.test(expression))
      expect(types[index], expression).not.toMatch(
        /\b(Signature|Parameter|Routine|Implementation|Scalar|Field|Layout)<|\w_\d/,
      );
    if (names) expect(parameterNames(types[index]), expression).toEqual(names);
  }
});

test("records, their views and what they take go by name", () => {
  const records = Object.entries(library).flatMap(([name, value]) => (Object(value).offsets ? [name] : []));
  expect(records.length).toBeGreaterThan(40);
  const channel = "library.SndChannel.at(mac.memory, 0)";
  const cases = [
    ...records.flatMap((name) => [
      [`library.${name}`, `RecordLayout<"${name}">`],
      [`library.${name}.at(mac.memory, 0)`, `LiveRecord<"${name}">`],
      [`library.${name}.copy(mac.memory, 0)`, `RecordCopy<"${name}">`],
    ]),
    [`${channel}.qLength`, "number"],
    [`${channel}.cmdInProgress`, 'LiveRecord<"SndCommand">'],
    [`${channel}.queue(0)`, 'LiveRecord<"SndCommand">'],
    [
      "library.SoundHeader.write",
      '(memory: Memory, address: number, fields: LiveRecord<"SoundHeader"> | RecordFields<"SoundHeader">) => void',
    ],
  ];
  expect(printedTypes(cases.map(([expression]) => expression))).toEqual(cases.map(([, type]) => type));
});
