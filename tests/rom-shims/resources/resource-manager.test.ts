import { MemoryFork, OSErr } from "macsnd";
import { expect, test } from "vitest";
import { fromBytes } from "../../../emulator/media/byte-source.ts";
import { readResourceFork, writeResourceFork } from "../../../emulator/media/resource-fork.ts";
import { machine, ramp, resource } from "../fixtures.ts";

const [resSysHeap, resPurgeable, resLocked] = [0x40, 0x20, 0x10];

function twoFiles() {
  const parts = machine();
  const { resources, memory } = parts.managers;
  const older = resources.open("Older", [
    resource("TEST", 1, ramp(2, 10)),
    resource("TEST", 2, ramp(2, 20), 0, "Café"),
  ]);
  const newer = resources.open("Newer", [resource("TEST", 1, ramp(2, 30)), resource("MORE", 128, ramp(4))]);
  return { ...parts, older, newer, contents: (handle: number) => [...memory.bytesOf(handle)] };
}

test("a search starts at the current file and goes on through older ones", () => {
  const { toolbox, older, contents } = twoFiles();
  expect(contents(toolbox.GetResource("TEST", 1))).toEqual([30, 31]);
  expect(toolbox.HomeResFile(toolbox.GetResource("TEST", 2))).toBe(older);
  expect([toolbox.Get1Resource("TEST", 2), toolbox.ResError()]).toEqual([0, OSErr.resNotFound]);
  toolbox.UseResFile(older);
  expect(contents(toolbox.GetResource("TEST", 1))).toEqual([10, 11]);
  expect(toolbox.GetResource("MORE", 128)).toBe(0);
  expect(toolbox.HomeResFile(toolbox.GetResource("snd ", 1))).toBe(0);
});

test("resources are counted, indexed and named", () => {
  const { toolbox } = twoFiles();
  expect([toolbox.CountResources("TEST"), toolbox.Count1Resources("TEST"), toolbox.Count1Types()]).toEqual([3, 1, 2]);
  expect(toolbox.GetResInfo(toolbox.GetIndResource("TEST", 3))).toEqual({ theID: 2, theType: "TEST", name: "Café" });
  expect([toolbox.GetIndResource("TEST", 4), toolbox.ResError()]).toEqual([0, OSErr.resNotFound]);
  expect(toolbox.GetNamedResource("TEST", "CAFÉ")).toBe(toolbox.GetResource("TEST", 2));
  expect([toolbox.GetNamedResource("TEST", "Cafe"), toolbox.Get1IndType(2), toolbox.UniqueID("MORE")]).toEqual([
    0,
    "MORE",
    129,
  ]);
});

test("attributes choose the heap and the handle's state, and a purged resource comes back", () => {
  const { managers, toolbox, memory } = machine();
  managers.resources.open("File", [
    resource("TEST", 1, ramp(3), resSysHeap | resLocked),
    resource("TEST", 2, ramp(3), resPurgeable),
  ]);
  const [fixed, loose] = [1, 2].map((id) => toolbox.GetResource("TEST", id));
  expect([toolbox.HandleZone(fixed), toolbox.HGetState(fixed)]).toEqual([toolbox.SystemZone(), 0xa0]);
  memory.write8(memory.read32(loose), 99);
  toolbox.MaxMem();
  expect(memory.read32(loose)).toBe(0);
  toolbox.LoadResource(loose);
  expect([[...managers.memory.bytesOf(loose)], toolbox.HGetState(loose)]).toEqual([[0, 1, 2], 0x60]);
});

test("a resource can be read in parts without being loaded", () => {
  const { mac, toolbox, memory, bytesAt } = twoFiles();
  const buffer = mac.newPtr(2);
  toolbox.SetResLoad(false);
  const handle = toolbox.GetResource("MORE", 128);
  toolbox.ReadPartialResource(handle, 2, buffer, 2);
  expect([memory.read32(handle), toolbox.GetResourceSizeOnDisk(handle), bytesAt(buffer, 2)]).toEqual([0, 4, [2, 3]]);
  toolbox.ReadPartialResource(handle, 3, buffer, 2);
  expect(toolbox.ResError()).toBe(OSErr.inputOutOfBounds);
});

test("closing a file releases its resources, but not a detached one", () => {
  const { toolbox, older, newer, contents } = twoFiles();
  const free = toolbox.FreeMem();
  const kept = toolbox.GetResource("TEST", 1);
  toolbox.DetachResource(kept);
  expect(toolbox.GetResource("TEST", 1)).not.toBe(kept);
  toolbox.CloseResFile(newer);
  expect([toolbox.CurResFile(), contents(kept), toolbox.FreeMem()]).toEqual([older, [30, 31], free - 12]);
  toolbox.ReleaseResource(kept);
  expect(toolbox.ResError()).toBe(OSErr.resNotFound);
});

test("a resource that does not fit gives NIL and memFullErr", () => {
  const { managers, toolbox } = machine();
  managers.resources.open("File", [resource("TEST", 1, new Uint8Array(2_000_000))]);
  expect([toolbox.GetResource("TEST", 1), toolbox.ResError()]).toEqual([0, OSErr.memFullErr]);
});

test("what a program adds, changes and removes reaches the file", () => {
  const { mac, toolbox, memory } = machine();
  const resourceFork = new MemoryFork();
  toolbox.mount("Sounds", { resourceFork });
  toolbox.CreateResFile("Sounds");
  let refNum = toolbox.OpenResFile("Sounds");
  for (const id of [1, 2]) toolbox.AddResource(mac.newHandle(ramp(2, id)), "TEST", id, `No. ${id}`);
  toolbox.CloseResFile(refNum);

  refNum = toolbox.OpenResFile("Sounds");
  toolbox.RemoveResource(toolbox.GetResource("TEST", 1));
  const second = toolbox.GetResource("TEST", 2);
  memory.write8(memory.read32(second), 9);
  toolbox.ChangedResource(second);
  toolbox.CloseResFile(refNum);
  expect(readResourceFork(resourceFork.bytes)).toEqual([resource("TEST", 2, Uint8Array.of(9, 3), 0, "No. 2")]);
});

test("a locked, missing, empty or damaged file says so", () => {
  const { mac, toolbox } = machine();
  toolbox.mount("Locked", { resourceFork: fromBytes(writeResourceFork([resource("TEST", 1, ramp(2))])) });
  toolbox.mount("Empty", {});
  toolbox.mount("Damaged", { resourceFork: fromBytes(ramp(300)) });
  const opening = (name: string) => [toolbox.OpenResFile(name), toolbox.ResError()];
  expect(["Missing", "Empty", "Damaged"].map(opening)).toEqual([-43, -39, -199].map((code) => [-1, code]));
  const refNum = toolbox.OpenResFile("Locked");
  toolbox.AddResource(mac.newHandle(ramp(1)), "TEST", 2, "");
  toolbox.UpdateResFile(refNum);
  expect(toolbox.ResError()).toBe(OSErr.wrPermErr);
});

test("GetIndString counts from 1", () => {
  const { managers, toolbox } = machine();
  managers.resources.open("File", [resource("STR#", 1, Uint8Array.of(0, 2, 1, 65, 2, 66, 67))]);
  expect([0, 1, 2, 3].map((index) => toolbox.GetIndString(1, index))).toEqual(["", "A", "BC", ""]);
});

test("after SetResPurge, a changed resource is written before it is purged", () => {
  const { managers, toolbox, memory, run } = machine();
  managers.resources.open("File", [resource("DATA", 1, Uint8Array.of(1, 2), 0x20)]);
  run(0x3f3c, 0x0100, 0xa993);
  const handle = toolbox.GetResource("DATA", 1);
  memory.write8(managers.memory.deref(handle), 9);
  toolbox.ChangedResource(handle);
  managers.memory.purgeMem(0x7fffff);
  expect(managers.memory.deref(handle)).toBe(0);
  expect([...managers.memory.bytesOf(toolbox.GetResource("DATA", 1))]).toEqual([9, 2]);
});
