import { IOCompletion, IOParam, MemoryFork, OSErr, Permission, PositionMode } from "macsnd";
import { expect, test } from "vitest";
import { fromBytes } from "../../../emulator/media/byte-source.ts";
import { str255 } from "../../../emulator/media/fields.ts";
import { pascalBytes } from "../../../emulator/media/mac-roman.ts";
import { FileParam, FSSpec, WDParam } from "../../../rom-shims/files/records.ts";
import { machine, ramp } from "../fixtures.ts";

const { fsFromStart, fsFromLEOF, fsFromMark } = PositionMode;
const spec = (name: string) => ({ vRefNum: 0, parID: 0, name });

function withFile(bytes = ramp(100)) {
  const parts = machine();
  parts.toolbox.mount("Input", { data: fromBytes(bytes), type: "AIFF" });
  return { ...parts, refNum: parts.toolbox.FSOpen("input"), buffer: parts.mac.newPtr(100_000) };
}

test("the records have the sizes of Apple's interfaces", () => {
  expect([FSSpec.size, FileParam.size, FileParam.offsets.ioFlLgLen, WDParam.offsets.ioWDDirID]).toEqual([
    70, 80, 54, 48,
  ]);
});

test("reading moves the mark, and ends with eofErr and a short count", () => {
  const { mac, toolbox, memory, refNum, buffer, bytesAt } = withFile();
  toolbox.SetFPos(refNum, fsFromStart, 10);
  toolbox.SetFPos(refNum, fsFromMark, 5);
  expect([toolbox.FSRead(refNum, 2, buffer), bytesAt(buffer, 2), toolbox.GetFPos(refNum)]).toEqual([2, [15, 16], 17]);

  const pb = IOParam.at(memory, mac.newPtr(IOParam.size));
  Object.assign(pb, { ioRefNum: refNum, ioBuffer: buffer, ioReqCount: 8, ioPosMode: fsFromLEOF, ioPosOffset: -3 });
  expect([toolbox.PBRead(pb), pb.ioActCount, pb.ioPosOffset]).toEqual([OSErr.eofErr, 3, 100]);
  expect([-1, 101].map((offset) => toolbox.SetFPos(refNum, fsFromStart, offset))).toEqual([OSErr.posErr, OSErr.eofErr]);

  Object.assign(pb, { ioPosMode: (4 << 8) | 0x80 | fsFromStart, ioPosOffset: 0 });
  expect([toolbox.PBRead(pb), pb.ioActCount]).toEqual([0, 5]);
});

test("only the bytes asked for are fetched from the host", () => {
  const { mac, toolbox } = machine();
  const asked: number[][] = [];
  const read = (offset: number, length: number) => new Uint8Array(asked.push([offset, length]) && length);
  toolbox.mount("Huge", { data: { length: 2_000_000_000, read } });
  const refNum = toolbox.FSOpen("Huge");
  toolbox.SetFPos(refNum, fsFromStart, 1_500_000_000);
  toolbox.FSRead(refNum, 512, mac.newPtr(512));
  expect([toolbox.GetEOF(refNum), asked]).toEqual([2_000_000_000, [[1_500_000_000, 512]]]);
});

test("asynchronous reads complete in order, at interrupt time, when the disk has had its time", () => {
  const { mac, guest, managers, toolbox, memory, refNum, buffer, bytesAt } = withFile(ramp(30_000));
  managers.files.disk = { accessSeconds: 0.05, bytesPerSecond: 100_000 };
  const start = mac.seconds;
  const done: unknown[] = [];
  const ioCompletion = mac.procPtr(IOCompletion, (pb, result) => {
    done.push([pb.ioPosOffset, result, guest.atInterruptTime, (mac.seconds - start).toFixed(2)]);
  });
  for (const ioReqCount of [5000, 20_001]) {
    const pb = mac.newPtr(IOParam.size);
    IOParam.write(memory, pb, { ioCompletion, ioRefNum: refNum, ioBuffer: buffer, ioReqCount });
    expect([toolbox.PBReadAsync(pb), IOParam.at(memory, pb).ioResult]).toEqual([0, 1]);
  }
  expect(bytesAt(buffer, 2)).toEqual([0, 0]);
  expect(toolbox.GetFPos(refNum)).toBe(25_001);
  expect(done).toEqual([
    [5000, 0, true, "0.10"],
    [25_001, 0, true, "0.35"],
  ]);
  expect(bytesAt(buffer, 1)).toEqual([5000 % 256]);
});

test("a file that the host gave for reading cannot be changed in any way", () => {
  const bytes = ramp(100);
  const { toolbox, refNum, buffer } = withFile(bytes);
  expect(() => toolbox.FSWrite(refNum, 1, buffer)).toThrow("wrPermErr");
  expect(() => toolbox.FSpOpenDF(spec("Input"), Permission.fsRdWrPerm)).toThrow("permErr");
  expect([toolbox.SetEOF(refNum, 0), toolbox.FSDelete("Input")]).toEqual([OSErr.wrPermErr, OSErr.fBsyErr]);
  expect([toolbox.FSClose(refNum), toolbox.FSClose(refNum)]).toEqual([0, OSErr.fnOpnErr]);
  expect([toolbox.FSDelete("Input"), toolbox.Create("Input", 0, "ours", "TEXT")]).toEqual([-45, -48]);
  expect(bytes).toEqual(ramp(100));
});

test("a name is only a name on the guest's volume", () => {
  const { toolbox } = machine();
  for (const name of ["package.json", "../package.json", `${process.cwd()}/package.json`]) {
    expect(() => toolbox.FSOpen(name)).toThrow("fnfErr");
  }
  expect(() => toolbox.FSOpen("Input", 7)).toThrow("nsvErr");
});

test("writes reach the host's sink, and a fork that is cut and grown has zeros", () => {
  const { mac, toolbox } = machine();
  const data = new MemoryFork();
  toolbox.mount("Output", { data });
  const refNum = toolbox.FSOpen("macsnd:Output");
  toolbox.FSWrite(refNum, 8, mac.newPtr(ramp(8, 1)));
  toolbox.SetEOF(refNum, 6);
  toolbox.SetEOF(refNum, 7);
  expect([[...data.bytes], toolbox.GetFPos(refNum)]).toEqual([[1, 2, 3, 4, 5, 6, 0], 6]);
  expect(() => toolbox.FSpOpenDF(spec("Output"), Permission.fsWrPerm)).toThrow("opWrErr");
});

test("scratch files can be made, described and deleted, and fill the disk at 64 MB", () => {
  const { toolbox } = machine();
  const made = { value: undefined };
  expect([toolbox.FSMakeFSSpec.exact(0, 0, ":Take 1", made), made.value]).toEqual([
    -43,
    { vRefNum: -1, parID: 2, name: "Take 1" },
  ]);
  toolbox.FSpCreate(spec("Take 1"), "ours", "AIFC");
  expect(toolbox.FSpGetFInfo(spec("Take 1"))).toMatchObject({ fdType: "AIFC", fdCreator: "ours" });
  const [data, resources] = [toolbox.FSOpen("Take 1"), toolbox.OpenRF("Take 1")];
  expect([toolbox.SetEOF(data, 1), toolbox.SetEOF(resources, 2 ** 26)]).toEqual([0, OSErr.dskFulErr]);
  for (const refNum of [data, resources]) toolbox.FSClose(refNum);
  expect([toolbox.FSpDelete(spec("Take 1")), toolbox.FSpDelete(spec("Take 1"))]).toEqual([0, OSErr.fnfErr]);
});

test("a renamed file is found by its index, with its type and length", () => {
  const { mac, toolbox, memory } = withFile();
  const name = (text: string) => mac.newPtr(pascalBytes(text.padEnd(32)).with(0, text.length));
  toolbox.Create("Old", 0, "ours", "TEXT");
  expect(toolbox.PBRename({ ioNamePtr: name("Old"), ioMisc: name("New") })).toBe(0);
  const pb = FileParam.at(memory, mac.newPtr(FileParam.size));
  const listing = [1, 2, 3].map((ioFDirIndex) => {
    Object.assign(pb, { ioFDirIndex, ioNamePtr: name("") });
    return toolbox.PBGetFInfo(pb) || [str255.read(memory, pb.ioNamePtr), pb.ioFlFndrInfo.fdType, pb.ioFlLgLen];
  });
  expect(listing).toEqual([["Input", "AIFF", 100], ["New", "TEXT", 0], OSErr.fnfErr]);
});
