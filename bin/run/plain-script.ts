// A guest script that Node loads by itself, for want of esbuild; and what the two ways of loading share.

import { realpathSync } from "node:fs";
import { register } from "node:module";
import { relative, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { InputError } from "../../roms-free/host/entries/media.ts";
import { didYouMean } from "../command.ts";

const LIBRARY = "macsnd.library";

type Import = (url: string) => Promise<Record<string, unknown>>;

/** `import()` does not work in code that came from a code cache, so the bundle's launcher lends its own. */
declare const launcherImport: Import | undefined;
export const importModule: Import = typeof launcherImport === "function" ? launcherImport : (url) => import(url);

export interface CompiledScript {
  /** Runs its top level, and returns its exports. */
  load(): Promise<Record<string, unknown>>;
  /** Where in the script's source an error came from, as `file:line`. */
  locate(error: unknown): string | undefined;
}

/** The source of the module that a script gets for `macsnd`. */
export function libraryModule(library: object): string {
  Object.assign(globalThis, { [Symbol.for(LIBRARY)]: library });
  return `export const { ${Object.keys(library).join(", ")} } = globalThis[Symbol.for("${LIBRARY}")];`;
}

export function explainMissing(name: string, library: object): string {
  return `macsnd exports no ${name}.${didYouMean(name, Object.keys(library))}`;
}

export function shown(source: string): string {
  const near = relative(".", source);
  return near.startsWith("..") ? resolve(source) : near;
}

const asUrl = (source: string): string => `data:text/javascript,${encodeURIComponent(source)}`;

export function plainScript(path: string, library: object): CompiledScript {
  // Node has had `register` since 20.6.
  if (!/\.m?js$/i.test(path) || register === undefined) {
    const wayOut = "add it with npm install esbuild, or use a .js or .mjs script and Node 20.6 or later";
    throw new InputError(`${path}: running it takes esbuild, which is not installed; ${wayOut}`);
  }
  const url = pathToFileURL(realpathSync(path)).href;
  // The script is a module, whatever the nearest package.json says.
  const known = { macsnd: asUrl(libraryModule(library)), [url]: url };
  const hooks = `const known = new Map(${JSON.stringify(Object.entries(known))});
    export const resolve = (name, context, next) =>
      known.has(name) ? { url: known.get(name), format: "module", shortCircuit: true } : next(name, context);`;
  register(asUrl(hooks));
  return {
    load: () =>
      importModule(url).catch((error: unknown) => {
        if (!(error instanceof SyntaxError)) throw error;
        const missing = /'macsnd' does not provide an export named '(.*)'/.exec(error.message)?.[1];
        throw new InputError(`${path}: ${missing ? explainMissing(missing, library) : error.message}`);
      }),
    locate(error: unknown): string | undefined {
      const line = /^:(\d+):/.exec(String(Object(error).stack).split(url)[1] ?? "")?.[1];
      return line && `${shown(fileURLToPath(url))}:${line}`;
    },
  };
}
