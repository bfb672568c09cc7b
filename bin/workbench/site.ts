import { readdirSync, readFileSync } from "node:fs";
import { createServer, type Server } from "node:http";
import { extname } from "node:path";
import { pronunciationsPath } from "../pronunciations.ts";

const FOLDER = new URL("workbench/", import.meta.url);
const TYPES: Record<string, string> = { ".html": "html", ".css": "css", ".js": "javascript", ".txt": "plain" };

/** Every file of the page, by name. The dictionary is the one that is installed already. */
export function siteFiles(): Map<string, Uint8Array> {
  const built = readdirSync(FOLDER).map((name) => [name, readFileSync(new URL(name, FOLDER))] as const);
  return new Map([...built, ["pronunciations.txt", readFileSync(pronunciationsPath())]]);
}

/** Answers with those files alone, and never looks a request up on disk. */
export function siteServer(): Server {
  const files = siteFiles();
  return createServer(({ url = "/", method }, response) => {
    const name = url.replace(/\?.*/s, "").slice(1) || "index.html";
    const body = files.get(name);
    if (method !== "GET" && method !== "HEAD") response.writeHead(405, { allow: "GET, HEAD" }).end();
    else if (body === undefined) response.writeHead(404).end();
    else
      response
        .writeHead(200, { "content-type": `text/${TYPES[extname(name)]}; charset=utf-8`, "cache-control": "no-cache" })
        .end(body);
  });
}
