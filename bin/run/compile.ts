// Turns a guest script into a module that needs nothing installed beside it.
import { SourceMap } from "node:module";
import { dirname, isAbsolute, relative, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { type BuildFailure, build, type Plugin } from "esbuild";
import { InputError } from "../../emulator/errors.ts";
import { didYouMean } from "../command.ts";

const LIBRARY = "macsnd.library";
/** What stack frames in the script are called. */
const FRAME_NAME = "macsnd-guest-script";

type Import = (url: string) => Promise<Record<string, unknown>>;

/** `import()` does not work in code that came from a code cache, so the bundle's launcher lends its own. */
declare const launcherImport: Import | undefined;
const importModule: Import = typeof launcherImport === "function" ? launcherImport : (url) => import(url);

export interface CompiledScript {
  /** Runs its top level, and returns its exports. */
  load(): Promise<Record<string, unknown>>;
  /** Where in the script's source an error came from, as `file:line`. */
  locate(error: unknown): string | undefined;
}

/** The script's imports from `macsnd` get `library`, which is then this very program's. */
export async function compileScript(path: string, library: object): Promise<CompiledScript> {
  const file = resolve(path);
  const url = JSON.stringify(pathToFileURL(file).href);
  const { outputFiles } = await build({
    entryPoints: [file],
    outfile: "script.js",
    write: false,
    bundle: true,
    format: "esm",
    platform: "node",
    target: "node20",
    sourcemap: "external",
    logLevel: "silent",
    plugins: [imports(Object.keys(library))],
    define: {
      "import.meta.url": url,
      "import.meta.filename": JSON.stringify(file),
      "import.meta.dirname": JSON.stringify(dirname(file)),
    },
    banner: { js: `var require = (await import("node:module")).createRequire(${url});` },
  }).catch((failure: BuildFailure) => {
    throw explain(failure, path, Object.keys(library));
  });
  const [map, code] = outputFiles.map((output) => output.text);
  return {
    load(): Promise<Record<string, unknown>> {
      Object.assign(globalThis, { [Symbol.for(LIBRARY)]: library });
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

function shown(source: string): string {
  const near = relative(".", source);
  return near.startsWith("..") ? resolve(source) : near;
}

function imports(names: readonly string[]): Plugin {
  return {
    name: "macsnd",
    setup(bundler): void {
      bundler.onResolve({ filter: /^macsnd$/ }, () => ({ path: "macsnd", namespace: "library" }));
      bundler.onLoad({ filter: /./, namespace: "library" }, () => ({
        contents: `export const { ${names.join(", ")} } = globalThis[Symbol.for("${LIBRARY}")];`,
      }));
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

function explain(failure: BuildFailure, path: string, names: readonly string[]): Error {
  const [first] = failure.errors ?? [];
  if (first === undefined) return failure;
  const place = first.location ? `${shown(first.location.file)}:${first.location.line}` : path;
  const missing = /^No matching export in "library:macsnd" for import "(.*)"/.exec(first.text)?.[1];
  return new InputError(
    `${place}: ${missing ? `macsnd exports no ${missing}.${didYouMean(missing, names)}` : first.text}`,
  );
}
