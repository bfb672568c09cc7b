import { writeFileSync } from "node:fs";
import { relative, resolve } from "node:path";
import { program } from "commander";
import { allSources, build, isCurrent } from "./images.ts";

program
  .name("npm run build:68k --")
  .description("Assembles 68k and WebAssembly sources into the images that are committed beside them.")
  .argument("[sources...]", "the .s and .wat files (default: all of them)")
  .option("--check", "write nothing, and fail if an image differs from what its source gives")
  .parse();

const { check } = program.opts<{ check?: boolean }>();

for (const source of program.args.length > 0 ? program.args.map((path) => resolve(path)) : allSources()) {
  try {
    if (!/\.(s|wat|json|ts)$/.test(source)) throw new Error(`${source} is not a .s or .wat file`);
    for (const file of build(source).filter((built) => !isCurrent(built))) {
      if (check) process.exitCode = 1;
      else writeFileSync(file.path, file.bytes);
      console.log(`${relative(".", file.path)} ${check ? "is out of date" : "written"}`);
    }
  } catch (error) {
    console.error((error as Error).message.trimEnd());
    process.exitCode = 1;
  }
}
