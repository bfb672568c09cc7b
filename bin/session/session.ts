import { TICKS_PER_SECOND } from "../../devices/time.ts";
import { InputError } from "../../emulator/errors.ts";
import type { Resource } from "../../emulator/media/resource-fork.ts";
import { TimeUp } from "../../rom-shims/kernel/guest.ts";
import { boot } from "../boot.ts";
import { openInput } from "../files/input.ts";
import type { BootOptions, Finding, Mac } from "../library.ts";
import { note } from "../terminal.ts";
import { DEFAULT_RATE, type MachineOptions } from "./options.ts";
import { Run, type RunSettings } from "./run.ts";

/** Seconds for what has been mixed to leave the chip, at most. */
const DRAIN = 0.25;

export interface SessionSettings extends RunSettings {
  /** More options for `boot`. */
  boot?: BootOptions;
}

/** A run of a machine that has been started up with its system. */
export class Session extends Run {
  readonly mac: Mac;

  constructor(options: MachineOptions, settings: SessionSettings) {
    const { model, soundManager, volume, rate = DEFAULT_RATE } = options;
    const resources = (options.with ?? []).map(resourcesIn);
    const strict = options.strict && (({ rule, message }: Finding): void => note(`${rule}: ${message}`));
    const mac = boot({ model, soundManager, volume, rate, strict, with: resources, keep: false, ...settings.boot });
    for (const line of mac.unused) note(line);
    const { samplesWritten } = mac.machine.inspect();
    const silentBecause = (): string | undefined =>
      mac.machine.inspect().samplesWritten === samplesWritten ? "nothing was queued for the hardware" : undefined;
    const idleUntil = (tick: number): void => void mac.system.guest.idleUntil(tick);
    super(mac.machine, mac.soundManager, idleUntil, options, { silentBecause, ...settings });
    this.mac = mac;
  }

  /** Calls `work`, and stops the machine for good, wherever it is, when `seconds` have passed. */
  async within(seconds: number, work: () => Promise<void>): Promise<"done" | "time up"> {
    const { guest } = this.mac.system;
    guest.stopAt = guest.now + Math.round(seconds * TICKS_PER_SECOND);
    try {
      await work();
      guest.stopAt = Number.POSITIVE_INFINITY;
      return "done";
    } catch (error) {
      if (error instanceof TimeUp) return "time up";
      throw error;
    }
  }

  /** Lets the last samples out. */
  async drain(): Promise<void> {
    const { guest, soundManager } = this.mac.system;
    if (guest.now < guest.stopAt) await this.runUntil(() => !soundManager.busy, { seconds: DRAIN });
  }
}

/** Starts a machine up as the options say, calls `work`, and reports. What `work` returns joins the JSON summary. */
export async function runSession(
  options: MachineOptions,
  settings: SessionSettings,
  work: (session: Session) => Promise<object | undefined>,
): Promise<void> {
  const session = new Session(options, settings);
  await session.perform(async () => {
    const extra = await work(session);
    await session.drain();
    return extra;
  });
}

/** All the resources of a file given with `--with`. */
export function resourcesIn(path: string): Resource[] {
  const { files, problems } = openInput(path);
  const resources = files.flatMap((file) => file.resources);
  if (resources.length === 0) {
    throw new InputError(problems[0] ?? `${path}: holds no resources; --with takes a resource file, in any container`);
  }
  for (const problem of problems) note(problem);
  return resources;
}
