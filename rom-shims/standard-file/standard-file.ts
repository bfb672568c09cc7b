// The Standard File Package, whose user always cancels, and the Disk Initialization Package that it brings along.

import { bool, i16, ptr, u32 } from "../../emulator/media/fields.ts";
import type { Guest } from "../kernel/guest.ts";
import { arg, out, text } from "../kernel/parameters.ts";
import { pascal, pascalTraps } from "../kernel/signature.ts";
import { installPackage } from "../utilities/packages.ts";

const where = arg("where", u32);
const prompt = arg("prompt", text);
const name = arg("defaultName", text);
const types = [arg("fileFilter", ptr), arg("numTypes", i16), arg("typeList", ptr)] as const;
const [dlgHook, dlgID, filterProc] = [arg("dlgHook", ptr), arg("dlgID", i16), arg("filterProc", ptr)];
const custom = [
  dlgID,
  where,
  dlgHook,
  filterProc,
  arg("activeList", ptr),
  arg("activate", ptr),
  arg("data", ptr),
] as const;
/** The first field of either kind of reply. */
const good = out("good", bool);

// biome-ignore format: one line for each routine
const routines = {
  SFPutFile: pascal("SFPutFile", [where, prompt, name, dlgHook, good], undefined, { selector: 1 }),
  SFGetFile: pascal("SFGetFile", [where, prompt, ...types, dlgHook, good], undefined, { selector: 2 }),
  SFPPutFile: pascal("SFPPutFile", [where, prompt, name, dlgHook, good, dlgID, filterProc], undefined, { selector: 3 }),
  SFPGetFile: pascal("SFPGetFile", [where, prompt, ...types, dlgHook, good, dlgID, filterProc], undefined, { selector: 4 }),
  StandardPutFile: pascal("StandardPutFile", [prompt, name, good], undefined, { selector: 5 }),
  StandardGetFile: pascal("StandardGetFile", [...types, good], undefined, { selector: 6 }),
  CustomPutFile: pascal("CustomPutFile", [prompt, name, good, ...custom], undefined, { selector: 7 }),
  CustomGetFile: pascal("CustomGetFile", [...types, good, ...custom], undefined, { selector: 8 }),
};

// Every package is in the ROM, so there is nothing to load.
const diskRoutines = {
  DILoad: pascal("DILoad", [], undefined, { selector: 2 }),
  DIUnload: pascal("DIUnload", [], undefined, { selector: 4 }),
};
const packageRoutines = pascalTraps({ InitPack: [0xa9e5, [arg("packID", i16)]], InitAllPacks: [0xa9e6, []] });
const loaded = (): void => {};

export function installStandardFile(guest: Guest, tell: (text: string) => void): void {
  const cancel = (reply: { value: boolean }, saved?: string): void => {
    reply.value = false;
    tell(
      `Standard File asked ${saved === undefined ? "for a file to open" : `where to save "${saved}"`}, and was cancelled`,
    );
  };
  installPackage(guest, { name: "Pack3", trap: 0xa9ea }, routines, {
    SFPutFile: (...all) => cancel(all[4], all[2]),
    SFGetFile: (...all) => cancel(all[6]),
    SFPPutFile: (...all) => cancel(all[4], all[2]),
    SFPGetFile: (...all) => cancel(all[6]),
    StandardPutFile: (...all) => cancel(all[2], all[1]),
    StandardGetFile: (...all) => cancel(all[3]),
    CustomPutFile: (...all) => cancel(all[2], all[1]),
    CustomGetFile: (...all) => cancel(all[3]),
  });
  installPackage(guest, { name: "Pack2", trap: 0xa9e9 }, diskRoutines, { DILoad: loaded, DIUnload: loaded });
  guest.traps.installTable(packageRoutines, () => ({ InitPack: loaded, InitAllPacks: loaded }));
}
