import { once } from "node:events";
import { writeFileSync } from "node:fs";
import type { AddressInfo } from "node:net";
import { extname, join, parse } from "node:path";
import { InputError } from "../../roms-free/host/entries/media.ts";
import { aPort, type CommonOptions, LOOPBACK, newCommand } from "../command.ts";
import { DraftFolder } from "../files/draft-folder.ts";
import { print, printAside, printable, printJson } from "../terminal.ts";
import { siteFiles, siteServer } from "../workbench/site.ts";

interface WorkbenchOptions extends CommonOptions {
  port?: number;
  dir?: string;
  force?: boolean;
}

async function writeSite(dir: string, { force = false, json }: WorkbenchOptions): Promise<void> {
  const files: string[] = [];
  await DraftFolder.use(dir, { force }, async (folder) => {
    for (const [name, bytes] of siteFiles()) {
      const path = join(folder.path, name);
      writeFileSync(path, bytes);
      const placed = folder.place([{ path, stem: parse(name).name }], extname(name));
      if (placed.failures.length > 0) throw new InputError(printable(placed.failures[0]));
      files.push(placed.files[0].file);
    }
  });
  if (json) printJson({ files });
  else print(`the page is in ${printable(dir)}; any web host can serve it, over HTTPS`);
}

async function serve({ port = 0, json }: WorkbenchOptions): Promise<void> {
  const server = siteServer();
  try {
    await once(server.listen(port, LOOPBACK), "listening");
  } catch (error) {
    const cause = (error as NodeJS.ErrnoException).code === "EADDRINUSE" ? "is in use" : "cannot be opened";
    throw new InputError(`port ${port} ${cause}; choose another, or leave --port out for a free one`);
  }
  const url = `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`;
  if (json) printJson({ url });
  else print(url);
  printAside("Open that address in a browser. Ctrl-C stops.");
  await once(server, "close");
}

export const command = newCommand("workbench", "hear and see sounds in a browser", [
  "workbench",
  "workbench --port 8068",
  "workbench -d site",
])
  .option("--port <number>", `the port on ${LOOPBACK} (default: a free one)`, aPort)
  .option("-d, --dir <dir>", "write the page into a folder, for any web host, and serve nothing")
  .option("-f, --force", "replace files that are already there")
  .action((options: WorkbenchOptions) =>
    options.dir === undefined ? serve(options) : writeSite(options.dir, options),
  );
