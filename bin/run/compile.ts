// Turns a guest script into a module that needs nothing installed beside it.

import { createRequire, SourceMap } from "node:module";
import { dirname, isAbsolute, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { BuildFailure, Plugin } from "esbuild";
import { InputError } from "../../roms-free/host/entries/media.ts";
import { ledger } from "../files/ledger.ts";
import { errorCode } from "../files/system-errors.ts";
import {
  type CompiledScript,
  explainMissing,
  importModule,
  libraryModule,
  plainScript,
  shown,
} from "./plain-script.ts";

/** What stack frames in the script are called. */
const FRAME_NAME = "macsnd-guest-script";

/** Undefined where it has been left out, as `npm install --omit=optional` does. */
function loadEsbuild(): typeof import("esbuild") | undefined {
  try {
    return createRequire(import.meta.url)("esbuild");
  } catch (error) {
    if (errorCode(error) === "MODULE_NOT_FOUND") return undefined;
    throw error;
  }
}

/** The script's imports from `macsnd` get `library`, which is then this very program's. */
export async function compileScript(path: string, library: object): Promise<CompiledScript> {
  const esbuild = loadEsbuild();
  if (esbuild === undefined) return plainScript(path, library);
  const file = resolve(path);
  const url = JSON.stringify(pathToFileURL(file).href);
  const { outputFiles, metafile } = await esbuild
    .build({
      entryPoints: [file],
      outfile: "script.js",
      // Old file systems and archives give names in capitals.
      loader: { ".JS": "js", ".MJS": "js", ".CJS": "js", ".TS": "ts", ".MTS": "ts", ".CTS": "ts" },
      write: false,
      metafile: true,
      bundle: true,
      format: "esm",
      platform: "node",
      target: "node20",
      sourcemap: "external",
      logLevel: "silent",
      plugins: [imports(library)],
      define: {
        "import.meta.url": url,
        "import.meta.filename": JSON.stringify(file),
        "import.meta.dirname": JSON.stringify(dirname(file)),
      },
      banner: { js: `var require = (await import("node:module")).createRequire(${url});` },
    })
    .catch((failure: BuildFailure) => {
      throw explain(failure, path, library);
    });
  for (const source of Object.keys(metafile.inputs)) ledger.read(source);
  const [map, code] = outputFiles.map((output) => output.text);
  return {
    load(): Promise<Record<string, unknown>> {
      const source = Buffer.from(`${code}\n//# sourceURL=${FRAME_NAME}`).toString("base64");
      return importModule(`data:text/javascript;base64,${source}`);
    },
    locate(error: unknown): string | undefined {
      const frame = new RegExp(`${FRAME_NAME}:(\\d+):(\\d+)`).exec(String(Object(error).stack));
      const entry = frame && new SourceMap(JSON.parse(map)).findEntry(Number(frame[1]) - 1, Number(frame[2]) - 1);
      return entry && "originalSource" in entry
        ? `${shown(entry.originalSource)}:${entry.originalLine + 1}`
        : undefined;
    },
  };
}

function imports(library: object): Plugin {
  return {
    name: "macsnd",
    setup(bundler): void {
      bundler.onResolve({ filter: /^macsnd$/ }, () => ({ path: "macsnd", namespace: "library" }));
      bundler.onLoad({ filter: /./, namespace: "library" }, () => ({ contents: libraryModule(library) }));
      // Other packages stay where they are installed, since many look for files beside themselves.
      bundler.onResolve({ filter: /^[^./]/ }, async ({ path, kind, resolveDir, pluginData }) => {
        if (pluginData || kind === "entry-point") return undefined;
        const found = await bundler.resolve(path, { kind, resolveDir, pluginData: true });
        if (!isAbsolute(found.path) || !found.path.includes("node_modules")) return undefined;
        return { path: kind === "require-call" ? found.path : pathToFileURL(found.path).href, external: true };
      });
    },
  };
}

function explain(failure: BuildFailure, path: string, library: object): Error {
  const [first] = failure.errors ?? [];
  if (first === undefined) return failure;
  const place = first.location ? `${shown(first.location.file)}:${first.location.line}` : path;
  const missing = /^No matching export in "library:macsnd" for import "(.*)"/.exec(first.text)?.[1];
  return new InputError(`${place}: ${missing ? explainMissing(missing, library) : first.text}`);
}
