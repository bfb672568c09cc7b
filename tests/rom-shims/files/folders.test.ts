import { OSErr } from "macsnd";
import { expect, test } from "vitest";
import { fromBytes } from "../../../emulator/media/byte-source.ts";
import { str255 } from "../../../emulator/media/fields.ts";
import { writeResourceFork } from "../../../emulator/media/resource-fork.ts";
import { aliasRoutines } from "../../../rom-shims/files/aliases.ts";
import { CInfoTail, FCBPBRec, FileParam, VolumeParam, WDParam } from "../../../rom-shims/files/records.ts";
import { hierarchicalRoutines } from "../../../rom-shims/files/routines.ts";
import { machine, ramp, resource } from "../fixtures.ts";
import { application } from "../process/applications.ts";

const FOR_EVER = 0x60fe;

function inFolder() {
  const parts = machine();
  const { mac, guest, memory } = parts;
  const scores = ramp(4);
  mac.start("Game", application([FOR_EVER]), {
    folder: [
      { path: "Scores", data: fromBytes(scores) },
      {
        path: "Sounds:Boing",
        type: "sfil",
        resourceFork: fromBytes(writeResourceFork([resource("TEXT", 7, ramp(3))])),
      },
      { path: "Huge", data: { length: 2 ** 27, read: () => expect.fail("it was copied") } },
    ],
  });
  const block = (layout, fields, name = "") => {
    const [pb, ioNamePtr] = [mac.newPtr(128), mac.newPtr(256)];
    str255.write(memory, ioNamePtr, name);
    layout.write(memory, pb, { ioNamePtr, ...fields });
    return layout.at(memory, pb);
  };
  const nameIn = (pb) => str255.read(memory, pb.ioNamePtr);
  return { ...parts, scores, block, nameIn, calls: guest.bindAll({ ...hierarchicalRoutines, ...aliasRoutines }) };
}

test("the blocks have the offsets of Inside Macintosh", () => {
  const { ioVFrBlk, ioVFndrInfo } = VolumeParam.offsets;
  expect([ioVFrBlk, ioVFndrInfo, FCBPBRec.offsets.ioFCBParID]).toEqual([62, 90, 58]);
  expect(FileParam.size + CInfoTail.offsets.ioFlParID).toBe(100);
});

test("an application's neighbours are found by partial and full paths, and by working directory", () => {
  const { toolbox, calls, block } = inFolder();
  const refNum = toolbox.OpenResFile(":sounds:boing");
  expect([toolbox.Count1Resources("TEXT"), toolbox.OpenResFile("macsnd:Sounds:Boing")]).toEqual([1, refNum]);
  expect(() => toolbox.OpenRF("Boing")).toThrow("fnfErr");
  expect(() => toolbox.OpenRF(":Art:Boing")).toThrow("dirNFErr");
  const wd = block(WDParam, {}, ":Sounds");
  calls.PBOpenWD(wd);
  toolbox.PBSetVol({ ioVRefNum: wd.ioVRefNum });
  expect([toolbox.OpenRF("Boing"), toolbox.FSOpen("::Scores")].map(Math.sign)).toEqual([1, 1]);
});

test("what it writes stays in memory, within the disk's room", () => {
  const { mac, toolbox, scores, bytesAt } = inFolder();
  const [refNum, buffer] = [toolbox.FSOpen("Scores"), mac.newPtr(ramp(4, 9))];
  toolbox.FSWrite(refNum, 2, buffer);
  toolbox.SetFPos(refNum, 1, 0);
  toolbox.FSRead(refNum, 4, buffer);
  expect([bytesAt(buffer, 4), scores]).toEqual([[9, 10, 2, 3], ramp(4)]);
  expect(() => toolbox.FSWrite(toolbox.FSOpen("Huge"), 1, buffer)).toThrow("dskFulErr");
});

test("PBGetCatInfo lists a folder by name, and tells folders from files", () => {
  const { calls, block, nameIn } = inFolder();
  const listing = [1, 2, 3, 4, 5, 6, -1].map((ioFDirIndex) => {
    const pb = block(FileParam, { ioFDirIndex });
    return calls.PBGetCatInfo(pb) || nameIn(pb) + (pb.ioFlAttrib & 0x10 ? ":" : "");
  });
  expect(listing).toEqual(["Game", "Huge", "Scores", "Sounds:", "System Folder:", OSErr.fnfErr, "macsnd:"]);
});

test("it finds itself by PBGetFCBInfo, by the control blocks and by TopMapHndl, and can read its own fork", () => {
  const { toolbox, calls, block, nameIn, memory } = inFolder();
  const ioRefNum = toolbox.CurResFile();
  const pb = block(FCBPBRec, { ioRefNum });
  expect([calls.PBGetFCBInfo(pb), nameIn(pb), pb.ioFCBParID]).toEqual([0, "Game", 2]);
  const vcb = memory.read32(memory.read32(0x34e) + ioRefNum + 20);
  expect([memory.read16(vcb + 78), memory.read16(0x3f6)]).toEqual([0xffff, 94]);
  expect(memory.read16(memory.read32(memory.read32(0xa50)) + 20)).toBe(ioRefNum);
  expect(toolbox.GetEOF(toolbox.OpenRF("Game"))).toBe(writeResourceFork(application([FOR_EVER])).length);
});

test("preferences are made in the folder that FindFolder gives, and an alias finds them again", () => {
  const { toolbox, calls, block } = inFolder();
  const { foundVRefNum: vRefNum, foundDirID: parID } = calls.FindFolder(-0x8000, "pref", true);
  const spec = { vRefNum, parID, name: "Game Prefs" };
  expect(toolbox.FSpCreate(spec, "ours", "pref")).toBe(0);
  expect(toolbox.FSMakeFSSpec(0, 0, ":System Folder:Preferences:Game Prefs")).toEqual(spec);
  expect(calls.ResolveAlias(0, calls.NewAlias(0, spec)).target).toEqual(spec);
  toolbox.SetEOF(toolbox.FSpOpenDF(spec, 3), 8192);
  const pb = block(VolumeParam, {});
  expect([calls.PBGetVInfo(pb), (pb.ioVNmAlBlks - pb.ioVFrBlk) * pb.ioVAlBlkSiz]).toEqual([0, 8192]);
});

test("a folder cannot be moved into itself, nor deleted while it holds anything", () => {
  const { toolbox, calls } = inFolder();
  const outer = { vRefNum: 0, parID: 0, name: "Outer" };
  const inner = { vRefNum: 0, parID: calls.FSpDirCreate(outer, 0), name: "Inner" };
  calls.FSpDirCreate(inner, 0);
  expect([calls.FSpCatMove(outer, inner), toolbox.FSpDelete(outer)]).toEqual([OSErr.badMovErr, OSErr.fBsyErr]);
  expect([toolbox.FSpDelete(inner), toolbox.FSpDelete(outer)]).toEqual([0, 0]);
});
