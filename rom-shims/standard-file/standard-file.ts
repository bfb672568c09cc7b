// The Standard File Package, which shows no dialog and calls no hook.

import { bool, i16, osType, pascalString, ptr, u16, u32 } from "../../emulator/media/fields.ts";
import { record } from "../../emulator/media/record.ts";
import type { Desktop } from "../desktop.ts";
import { type CatalogNode, type Folder, isFile, type VolumeFile } from "../files/catalog.ts";
import { FSSpec } from "../files/records.ts";
import { VOLUME_REF_NUM, type Volume } from "../files/volume.ts";
import { costs } from "../kernel/costs.ts";
import type { Guest } from "../kernel/guest.ts";
import { arg, out, text, type Variable } from "../kernel/parameters.ts";
import { pascal } from "../kernel/signature.ts";
import type { Bodies } from "../kernel/traps.ts";
import { NO_TYPE } from "../utilities/names.ts";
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

type Reply = (address: number, folder: Folder, name: string, saving: boolean) => void;

const finderMarks = (node: CatalogNode | undefined): Pick<VolumeFile, "type" | "finderFlags"> =>
  isFile(node) ? node : { type: NO_TYPE, finderFlags: 0 };

const filesBelow = (folder: Folder): VolumeFile[] =>
  folder.listing.nodes.flatMap((node) => (isFile(node) ? node : filesBelow(node)));

export function installStandardFile(guest: Guest, volume: Volume, desktop: Pick<Desktop, "onAlert" | "user">): void {
  const { bus } = guest;

  const oldReply: Reply = (address, folder, fName) =>
    SFReply.write(bus, address, {
      good: true,
      fType: finderMarks(folder.get(fName)).type,
      vRefNum: volume.openWorkingDirectory(folder),
      version: 0,
      fName,
    });

  const standardReply: Reply = (address, folder, name, saving) => {
    const node = folder.get(name);
    const { type, finderFlags } = finderMarks(node);
    StandardFileReply.write(bus, address, {
      sfGood: true,
      sfReplacing: saving && node !== undefined,
      sfType: type,
      sfFile: { vRefNum: VOLUME_REF_NUM, parID: folder.id, name },
      sfScript: 0,
      sfFlags: finderFlags,
      sfIsFolder: false,
      sfIsVolume: false,
    });
  };

  function put(suggested: string, good: Variable<boolean>, reply: Reply): void {
    const name = desktop.user?.nameFile(suggested);
    good.value = false;
    if (name === undefined) desktop.onAlert?.(`Standard File asked where to save "${suggested}", and was cancelled`);
    else reply(good.address, volume.root, name, true);
  }

  function get(count: number, typeList: number, good: Variable<boolean>, reply: Reply): void {
    const length = Math.min(count, MOST_TYPES);
    const wanted = Array.from({ length }, (_, index) => osType.read(bus, typeList + osType.size * index));
    const offered = filesBelow(volume.root).filter(({ type }) => count <= 0 || wanted.includes(type));
    const names = offered.map(({ name }) => name);
    guest.owe(costs.step, offered.length);
    const file = offered[desktop.user?.chooseFile(names, count > 0) ?? -1];
    const listed = names.length > 0 ? `; it had ${names.slice(0, MOST_LISTED).join(" | ")}` : "";
    good.value = false;
    if (file) reply(good.address, file.parent ?? volume.root, file.name, false);
    else desktop.onAlert?.(`Standard File asked for a file to open, and was cancelled${listed}`);
  }

  const plain: Bodies<Pick<typeof routines, `${"SF" | "Standard"}${"Put" | "Get"}File`>> = {
    SFPutFile: (_where, _prompt, name, _hook, good) => put(name, good, oldReply),
    SFGetFile: (_where, _prompt, _filter, count, typeList, _hook, good) => get(count, typeList, good, oldReply),
    StandardPutFile: (_prompt, name, good) => put(name, good, standardReply),
    StandardGetFile: (_filter, count, typeList, good) => get(count, typeList, good, standardReply),
  };
  // The others add only arguments for the dialog.
  installPackage(guest, { name: "Pack3", trap: 0xa9ea }, routines, {
    ...plain,
    SFPPutFile: plain.SFPutFile,
    SFPGetFile: plain.SFGetFile,
    CustomPutFile: plain.StandardPutFile,
    CustomGetFile: plain.StandardGetFile,
  });
}
