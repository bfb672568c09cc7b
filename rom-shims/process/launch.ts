// _Launch and _Chain: one application hands the machine to another.

import { i16, ptr, str255, u16, u32 } from "../../emulator/media/fields.ts";
import { record, type View } from "../../emulator/media/record.ts";
import type { Resource } from "../../emulator/media/resource-fork.ts";
import type { VolumeFile } from "../files/catalog.ts";
import { FSSpec } from "../files/records.ts";
import { resourcesIn } from "../files/resource-files.ts";
import { osErr, ToolboxError } from "../kernel/os-errors.ts";
import { arg, ref } from "../kernel/parameters.ts";
import { inRegisters } from "../kernel/signature.ts";
import type { Managers } from "../managers.ts";

/** 'LC' */
const EXTENDED_BLOCK = 0x4c43;
/** From this length up, the block is System 7's and names the file by an FSSpec. */
const WITH_SPEC = 32;

const LaunchParams = record({
  name: ptr,
  pageOption: i16,
  launchBlockID: u16,
  launchEPBLength: u32,
  launchFileFlags: u16,
  launchControlFlags: u16,
  launchAppSpec: ptr,
});

const launching = (name: string, trap: number) =>
  inRegisters(name, [arg("params", ref(LaunchParams))], osErr, { params: "a0" }, { trap, interruptSafe: false });

export const launchRoutines = { Launch: launching("Launch", 0xa9f2), Chain: launching("Chain", 0xa9f3) };

export interface Executable {
  readonly file: VolumeFile;
  readonly resources: readonly Resource[];
  /** Positive for the alternate sound buffer, and negative for the alternate screen too. */
  readonly pageOption: number;
}

/** Only a caller with an extended block expects an error back. */
export function executableIn({ guest, files }: Managers, params: View<typeof LaunchParams>): Executable {
  const extended = params.launchBlockID === EXTENDED_BLOCK;
  const bySpec = extended && params.launchEPBLength >= WITH_SPEC;
  const path = bySpec ? FSSpec.at(guest.bus, params.launchAppSpec) : str255.read(guest.bus, params.name);
  try {
    const file = files.volume.get(path);
    return { file, resources: resourcesIn(file.resourceFork), pageOption: bySpec ? 0 : params.pageOption };
  } catch (error) {
    if (extended || !(error instanceof ToolboxError)) throw error;
    throw guest.crash(`system error 26: ${JSON.stringify(path)} could not be launched, for ${error.message}`);
  }
}
