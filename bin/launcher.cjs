#!/usr/bin/env node
// What `macsnd` runs. The program is loaded from V8's code cache, which the build leaves beside it: without that, a
// short `play` takes a sixth longer, and its target has no such room. `module.enableCompileCache` would do the same, but
// Node 20 lacks it. V8 ignores a cache that another version made.
const { existsSync, readFileSync, writeFileSync } = require("node:fs");
const { join } = require("node:path");
const { pathToFileURL } = require("node:url");
const { Script } = require("node:vm");

const filename = join(__dirname, "program.js");
const cache = join(__dirname, "program.cache");
const cachedData = existsSync(cache) ? readFileSync(cache) : undefined;
const script = new Script(readFileSync(filename, "utf8"), { filename, cachedData });
// The build sets this for one run, so that the cache has the functions that a run needs.
if (process.env.MACSND_SAVE_CODE_CACHE) process.on("exit", () => writeFileSync(cache, script.createCachedData()));
script.runInThisContext()(require, pathToFileURL(__filename).href, (url) => import(url));
