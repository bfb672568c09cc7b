import { format } from "node:util";
import type { BootOptions, Heard, Mac, RunOptions } from "../../index.ts";
import { DEFAULT_RATE, gaveUp, TimeUp } from "../../roms-free/host/entries/machine.ts";
import { GuestError, InputError } from "../../roms-free/host/entries/media.ts";
import { fail } from "../failure.ts";
import { openSource } from "../files/source.ts";
import * as library from "../library.ts";
import type { MachineFlags } from "../session/options.ts";
import { Session } from "../session/session.ts";
import { compileScript } from "./compile.ts";
import { inCustody, ScriptExit } from "./custody.ts";
import { LifeSigns, LONGEST_RUN } from "./life-signs.ts";
import type { CompiledScript } from "./plain-script.ts";
import type { Launcher } from "./program.ts";
import { watchForSpinning } from "./watchdog.ts";

/** Seconds of sound that are kept for one `mac.run()`, so that a long script stays within bounded memory. */
const LONGEST_KEPT = 120;

/** Runs a script's default export with the machine. The script has quit when that has returned and its sound is over. */
export function script(path: string): Launcher {
  if (openSource(path).length === 0) throw new InputError(`${path}: the file is empty`);
  return (options, settings) => {
    const session = new Session(options, settings);
    const { desk, mac } = session;

    async function execute(seconds: number | undefined, draw: (line: string) => void): Promise<void> {
      const life = seconds === undefined ? new LifeSigns(desk) : undefined;
      console.log = console.info = (...values: unknown[]): void => draw(format(...values));
      const listener = desk.listener({ rate: options.rate ?? DEFAULT_RATE, longest: LONGEST_KEPT });
      mac.run = (wait: RunOptions): Heard => listener.take(gaveUp(wait, mac.idle(wait)));
      const playOn = async (): Promise<void> => {
        listener.close();
        await session.follow(desk.waitFor(() => !desk.sounding));
        await session.follow(desk.drain());
      };
      const outcome = await desk.within(seconds ?? LONGEST_RUN, () => runScript(path, session, options, playOn));
      if (outcome === "time up") life?.giveUp();
    }
    return { run: session, execute };
  };
}

/** The script's callbacks still run during `afterwards`. */
async function runScript(
  path: string,
  session: Session,
  options: MachineFlags,
  afterwards: () => Promise<void>,
): Promise<void> {
  let booted = false;
  const boot = (wanted: BootOptions = {}): Mac => {
    if (booted) throw new InputError("a run has one machine, and boot() has been called already");
    booted = true;
    checkAgreement(wanted, session, options);
    return session.mac;
  };
  const compiled = await compileScript(path, { ...library, boot });

  const hang = (cause: string): never => fail(new GuestError(`${path}: hang: ${cause}`), options.json ?? false);
  const stranded = (): void => hang("the script awaits something that never comes; only mac.run() lets time pass");
  const endWatch = watchForSpinning(session.desk, (seconds) =>
    hang(`the script has computed for ${seconds} s while the machine stood still; only mac.run() lets time pass`),
  );
  process.once("beforeExit", stranded);
  try {
    await untilExit(async () => {
      const { default: main } = await compiled.load();
      if (typeof main === "function") await main(session.mac);
      else if (!booted) throw new InputError(`${path}: a script needs "export default function (mac) { ... }"`);
    });
    await untilExit(afterwards);
  } catch (error) {
    throw blame(error, compiled);
  } finally {
    process.off("beforeExit", stranded);
    await endWatch();
  }
}

/** `process.exit(0)` is one more way to return. */
function untilExit(work: () => Promise<void>): Promise<void> {
  return inCustody(work).catch((error: unknown) => {
    if (!(error instanceof ScriptExit && error.status === 0)) throw error;
  });
}

/** The machine of a run is chosen by the command line, so a script's `boot()` can only agree with that. */
function checkAgreement(wanted: BootOptions, session: Session, { volume = 7, strict = false }: MachineFlags): void {
  const { model, soundManager } = session.desk.summary();
  const inputCard = session.desk.hasInputCard;
  const running: Record<string, unknown> = { model, soundManager, volume, inputCard, strict, keep: wanted.keep };
  for (const [key, value] of Object.entries(wanted)) {
    if (value === undefined || value === running[key]) continue;
    const flag = `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
    const wayOut = key in running ? `add ${flag}${value === true ? "" : ` ${value}`}` : `leave ${key} out`;
    throw new InputError(`the command line chooses the machine, and boot() asks for another; ${wayOut}`);
  }
}

/** Whatever a script throws is the guest's failure, and is reported with its line. */
function blame(error: unknown, compiled: CompiledScript): unknown {
  if (error instanceof TimeUp || Object(error).code === "EPIPE") return error;
  const place = compiled.locate(error);
  const text = error instanceof Error ? error.message : format(error);
  const message = text.split("\n")[0] + (place === undefined ? "" : ` (at ${place})`);
  if (error instanceof InputError) return Object.assign(error, { message });
  return new GuestError(message, error instanceof GuestError ? error.report : "");
}
