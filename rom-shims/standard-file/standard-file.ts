// The Standard File Package, which shows no dialog and calls no hook, and the Disk Initialization Package that it brings along.

import { bool, i16, osType, pascalString, ptr, u16, u32 } from "../../emulator/media/fields.ts";
import { record } from "../../emulator/media/record.ts";
import type { Desktop } from "../desktop.ts";
import { type Folder, isFile, type VolumeFile } from "../files/catalog.ts";
import { FSSpec } from "../files/records.ts";
import { VOLUME_REF_NUM, type Volume } from "../files/volume.ts";
import { costs } from "../kernel/costs.ts";
import type { Guest } from "../kernel/guest.ts";
import { arg, out, text, type Variable } from "../kernel/parameters.ts";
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

const SFReply = record({ good: bool, copy: bool, fType: osType, vRefNum: i16, version: i16, fName: pascalString(64) });
const StandardFileReply = record({
  sfGood: bool,
  sfReplacing: bool,
  sfType: osType,
  sfFile: FSSpec,
  sfScript: i16,
  sfFlags: u16,
  sfIsFolder: bool,
  sfIsVolume: bool,
});
const [MOST_TYPES, MOST_LISTED] = [64, 20];

const filesBelow = (folder: Folder): VolumeFile[] =>
  folder.listing.nodes.flatMap((node) => (isFile(node) ? node : filesBelow(node)));

export function installStandardFile(guest: Guest, volume: Volume, desktop: Pick<Desktop, "onAlert" | "user">): void {
  const { bus } = guest;

  function answer(reply: Variable<boolean>, standard: boolean, folder: Folder, name: string, saving: boolean): void {
    const node = folder.get(name);
    const { type = "\0\0\0\0", finderFlags: sfFlags = 0 } = isFile(node) ? node : {};
    const sfFile = { vRefNum: VOLUME_REF_NUM, parID: folder.id, name };
    if (standard)
      StandardFileReply.write(bus, reply.address, {
        sfGood: true,
        sfReplacing: saving && node !== undefined,
        sfType: type,
        sfFile,
        sfScript: 0,
        sfFlags,
        sfIsFolder: false,
        sfIsVolume: false,
      });
    else
      SFReply.write(bus, reply.address, {
        good: true,
        fType: type,
        vRefNum: volume.openWorkingDirectory(folder),
        version: 0,
        fName: name,
      });
  }

  function put(reply: Variable<boolean>, suggested: string, standard: boolean): void {
    const name = desktop.user?.nameFile(suggested);
    reply.value = false;
    if (name === undefined) desktop.onAlert(`Standard File asked where to save "${suggested}", and was cancelled`);
    else answer(reply, standard, volume.root, name, true);
  }

  function get(count: number, typeList: number, reply: Variable<boolean>, standard: boolean): void {
    const wanted = Array.from({ length: Math.min(count, MOST_TYPES) }, (_, index) =>
      osType.read(bus, typeList + 4 * index),
    );
    const offered = filesBelow(volume.root).filter(({ type }) => count <= 0 || wanted.includes(type));
    const names = offered.map(({ name }) => name);
    guest.owe(costs.step, offered.length);
    const file = offered[desktop.user?.chooseFile(names, count > 0) ?? -1];
    const listed = names.length > 0 ? `; it had ${names.slice(0, MOST_LISTED).join(" | ")}` : "";
    reply.value = false;
    if (file) answer(reply, standard, file.parent ?? volume.root, file.name, false);
    else desktop.onAlert(`Standard File asked for a file to open, and was cancelled${listed}`);
  }

  installPackage(guest, { name: "Pack3", trap: 0xa9ea }, routines, {
    SFPutFile: (...all) => put(all[4], all[2], false),
    SFGetFile: (...all) => get(all[3], all[4], all[6], false),
    SFPPutFile: (...all) => put(all[4], all[2], false),
    SFPGetFile: (...all) => get(all[3], all[4], all[6], false),
    StandardPutFile: (...all) => put(all[2], all[1], true),
    StandardGetFile: (...all) => get(all[1], all[2], all[3], true),
    CustomPutFile: (...all) => put(all[2], all[1], true),
    CustomGetFile: (...all) => get(all[1], all[2], all[3], true),
  });
  installPackage(guest, { name: "Pack2", trap: 0xa9e9 }, diskRoutines, { DILoad: loaded, DIUnload: loaded });
  guest.traps.installTable(packageRoutines, () => ({ InitPack: loaded, InitAllPacks: loaded }));
}
