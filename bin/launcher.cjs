#!/usr/bin/env node
// What `macsnd` runs. The program is loaded from V8's code cache, which the build leaves beside it: without that, a
// short `play` takes a sixth longer, and its target has no such room. `module.enableCompileCache` would do the same, but
// Node 20 lacks it. V8 ignores a cache that another version made.
const { existsSync, readFileSync, writeFileSync } = require("node:fs");
const { join } = require("node:path");
const { pathToFileURL } = require("node:url");
const { Script } = require("node:vm");

// This file runs both where it is, as the package's command, and as its copy in dist/.
const dist = existsSync(join(__dirname, "program.js")) ? __dirname : join(__dirname, "../dist");
const filename = join(dist, "program.js");
// The commands that need no machine have a smaller cache.
const cache = join(dist, ["extract", "list", "convert"].includes(process.argv[2]) ? "files.cache" : "program.cache");
if (!existsSync(filename)) {
  console.error("note: macsnd was installed without its build script, and builds itself now, once");
  const build = [join(__dirname, "../scripts/build.js"), "--types"];
  const { stderr } = require("node:child_process").spawnSync(process.execPath, build, { encoding: "utf8" });
  const [cause] = /^(macsnd|note|\w*Error|npm error).*/m.exec(stderr) ?? [];
  if (cause) console.error(cause);
  if (!existsSync(filename)) {
    console.error("macsnd: the build failed; install a tarball from npm pack, or allow install scripts");
    process.exit(2);
  }
}
const cachedData = existsSync(cache) ? readFileSync(cache) : undefined;
const script = new Script(readFileSync(filename, "latin1"), { filename, cachedData });
// The build sets this for one run of each kind, so that its cache has the functions that a run needs.
if (process.env.MACSND_SAVE_CODE_CACHE) process.on("exit", () => writeFileSync(cache, script.createCachedData()));

// Few runs use these, and each takes milliseconds to load.
const ON_FIRST_USE = ["fflate", "node:child_process", "node:module", "node:os", "node:tty", "node:worker_threads"];
const load = (name) =>
  ON_FIRST_USE.includes(name) ? new Proxy({}, { get: (_, key) => require(name)[key] }) : require(name);
script.runInThisContext()(load, pathToFileURL(join(dist, "macsnd.cjs")).href, (url) => import(url));
