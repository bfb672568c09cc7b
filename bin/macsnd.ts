import { Command } from "commander";
import manifest from "../package.json" with { type: "json" };
import { examples, followHouseRules } from "./command.ts";
import { fail } from "./failure.ts";
import { ledger } from "./files/ledger.ts";
import { onMainThread } from "./main-thread.ts";
import { nextTurn } from "./steps.ts";

const COMMANDS = [
  "play",
  "list",
  "extract",
  "convert",
  "run",
  "record",
  "say",
  "validate",
  "new",
  "compare",
  "roms",
  "workbench",
  "models",
];

async function load(name: string): Promise<Command> {
  const module: { command: Command } = await import(`./commands/${name}.ts`);
  return module.command;
}

async function main(args: string[]): Promise<void> {
  const program = followHouseRules(new Command("macsnd"))
    .description("An emulator of 68k Macintosh sound hardware, with its own Sound Manager and no Apple ROM")
    .version(manifest.version)
    .enablePositionalOptions()
    .hook("preAction", (_, command) => ledger.open({ json: command.opts().json === true }))
    .addHelpText("after", examples(["play", "play Sounds.rsrc --id 128 --model plus", "help play"]));
  // Only help and near misses need every command's code.
  const needed = COMMANDS.includes(args[0]) ? [args[0]] : COMMANDS;
  for (const command of await Promise.all(needed.map(load))) program.addCommand(command);
  await program.parseAsync(args, { from: "user" });
  // A signal that was held off while an output was put in place arrives within two turns.
  await nextTurn();
  await nextTurn();
}

const args = process.argv.slice(2);
const stop = (error: unknown): never => fail(error, args.includes("--json"));
if (onMainThread) {
  process.on("uncaughtException", stop);
  // A timer that a guest script left behind must not keep the command alive.
  main(args).then(() => process.exit(), stop);
} else {
  void import("./pool/pool.ts");
}
