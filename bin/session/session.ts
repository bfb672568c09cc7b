import type { BootOptions, Finding, Mac } from "../../index.ts";
import { MacDesk } from "../../roms-free/host/entries/machine.ts";
import { bootWithDictionary } from "../boot.ts";
import { extensionsOf } from "../files/code.ts";
import { note, noteDebugStr } from "../terminal.ts";
import type { MachineFlags } from "./options.ts";
import { Run, type RunSettings } from "./run.ts";

export interface SessionSettings extends RunSettings {
  /** More options for `boot`. */
  boot?: BootOptions;
}

/** A run of a machine that has been started up with its system. */
export class Session extends Run<MacDesk> {
  readonly mac: Mac;

  constructor(options: MachineFlags, settings: SessionSettings) {
    const { model, soundManager, volume, rate } = options;
    const resources = extensionsOf(options);
    const strict = options.strict && (({ rule, message }: Finding): void => note(`${rule}: ${message}`));
    const mac = bootWithDictionary({
      model,
      soundManager,
      volume,
      rate,
      strict,
      with: resources,
      keep: false,
      onDebugStr: noteDebugStr,
      ...settings.boot,
    });
    for (const line of mac.unused) note(line);
    super(new MacDesk(mac), options, settings);

    this.mac = mac;
  }
}

/** Starts a machine up as the options say, calls `work`, and reports. What `work` returns joins the JSON summary. */
export async function runSession(
  options: MachineFlags,
  settings: SessionSettings,
  work: (session: Session) => Promise<object | undefined>,
): Promise<void> {
  const session = new Session(options, settings);
  await session.perform(async () => {
    const extra = await work(session);
    await session.follow(session.desk.drain());
    return extra;
  });
}
