import { OSErr } from "macsnd";
import { describe, expect, test } from "vitest";
import { ZoneHeader } from "../../../rom-shims/memory/records.ts";
import { mayMoveMemory } from "../../../roms-free/host/validator/watch/moving-traps.ts";
import { long, machine, ramp } from "../fixtures.ts";

const ApplZone = 0x2aa;
const MemErr = 0x220;
const SCRATCH = 0xa78;

describe("the records are those of Inside Macintosh", () => {
  test("a zone header has 52 bytes", () => {
    expect(ZoneHeader.size).toBe(52);
    expect(ZoneHeader.offsets).toMatchObject({ hFstFree: 8, zcbFree: 12, gzProc: 16, moreMast: 20, purgeProc: 40 });
  });

  test("a block header holds the kind, the size correction, the physical size and the way back", () => {
    const { toolbox, memory } = machine();
    const zone = memory.read32(ApplZone);
    const pointer = toolbox.NewPtr(10);
    const handle = toolbox.NewHandle(21);
    expect([memory.read32(pointer - 8), memory.read32(pointer - 4)]).toEqual([0x42_000014, zone]);
    const block = memory.read32(handle);
    expect([memory.read32(block - 8), memory.read32(block - 4)]).toEqual([0x83_000020, handle - zone]);
  });

  test.each(["plus", "se", "ii", "lc"] as const)("68k code on a %s can follow a master pointer with flags", (model) => {
    const { mac, toolbox, memory, run } = machine(model);
    const handle = mac.newHandle(Uint8Array.of(1, 2, 3, 4));
    toolbox.HLock(handle);
    toolbox.HPurge(handle);
    expect([memory.read8(handle), toolbox.HGetState(handle)]).toEqual([0xc0, 0xc0]);
    // MOVEA.L handle,A0; MOVE.L (A0),SCRATCH
    run(0x2079, ...long(handle), 0x21d0, SCRATCH);
    expect(memory.read32(SCRATCH)).toBe(0x01020304);
  });
});

test("SYS chooses the system heap, and CLEAR zeroes what another block left", () => {
  const { mac, toolbox, bytesAt } = machine();
  expect(toolbox.PtrZone(toolbox.NewPtrSys(4))).toBe(toolbox.SystemZone());
  expect(toolbox.HandleZone(toolbox.NewHandle(4))).toBe(toolbox.ApplicationZone());
  const dirty = mac.newPtr(ramp(8, 1));
  toolbox.DisposePtr(dirty);
  expect(toolbox.NewPtrClear(8)).toBe(dirty);
  expect(bytesAt(dirty, 8)).toEqual(Array(8).fill(0));
});

test("a failure leaves NIL in A0, and the code in D0, the condition codes and MemErr", () => {
  const { memory, run } = machine();
  // MOVE.L #size,D0; _NewHandle; SMI SCRATCH+8; MOVEM.L D0/A0,SCRATCH
  run(0x203c, ...long(0x200000), 0xa122, 0x5bf8, SCRATCH + 8, 0x48f8, 0x0101, SCRATCH);
  expect([memory.read32(SCRATCH) | 0, memory.read32(SCRATCH + 4), memory.read8(SCRATCH + 8)]).toEqual([-108, 0, 0xff]);
  expect(memory.read16(MemErr)).toBe(0x10000 - 108);
});

test("misuse gets the documented codes", () => {
  const { toolbox } = machine();
  const [handle, pointer, empty] = [toolbox.NewHandle(8), toolbox.NewPtr(8), toolbox.NewEmptyHandle()];
  toolbox.HLock(handle);
  expect([toolbox.MoveHHi(handle), toolbox.EmptyHandle(handle)]).toEqual([OSErr.memLockedErr, OSErr.memPurErr]);
  expect([toolbox.GetHandleSize(empty), toolbox.HLock(0)]).toEqual([OSErr.nilHandleErr, OSErr.nilHandleErr]);
  expect([toolbox.DisposeHandle(handle), toolbox.DisposeHandle(handle)]).toEqual([0, OSErr.memWZErr]);
  expect([toolbox.DisposePtr(pointer), toolbox.DisposePtr(pointer)]).toEqual([0, OSErr.memWZErr]);
  expect(() => toolbox.NewPtr(-1)).toThrow("memFullErr");
});

test("compaction closes a hole below an unlocked block, and not below a locked one", () => {
  const { toolbox, memory } = machine();
  const [a, b, c, d] = [100, 100, 100, 100].map((size) => toolbox.NewHandle(size));
  const before = [a, b, c, d].map((handle) => memory.read32(handle));
  toolbox.HLock(d);
  toolbox.DisposeHandle(a);
  toolbox.DisposeHandle(c);
  toolbox.CompactMem(0x7fffff);
  expect([memory.read32(b), toolbox.StripAddress(memory.read32(d))]).toEqual([before[0], before[3]]);
});

test("MoveHHi takes a block to the top of the heap, and a pointer goes below the handles", () => {
  const { toolbox, memory } = machine();
  const [handle, other] = [toolbox.NewHandle(400), toolbox.NewHandle(400)];
  const lowest = memory.read32(handle);
  expect(toolbox.NewPtr(40)).toBe(lowest);
  toolbox.MoveHHi(handle);
  expect(memory.read32(handle) + 400).toBe(memory.read32(toolbox.ApplicationZone()));
  expect(toolbox.RecoverHandle(memory.read32(other))).toBe(other);
});

test("a full heap purges first, and then asks the grow-zone function", () => {
  const { toolbox, memory } = machine();
  const [purgeable, reserve] = [toolbox.NewHandle(10_000), toolbox.NewHandle(10_000)];
  toolbox.HPurge(purgeable);
  toolbox.NewHandle(toolbox.MaxBlock());
  const asked: number[] = [];
  toolbox.SetGrowZone((needed) => {
    asked.push(needed);
    return asked.length === 1 && toolbox.EmptyHandle(reserve) === 0 ? 10_000 : 0;
  });
  toolbox.NewHandle(10_000);
  expect([memory.read32(purgeable), asked]).toEqual([0, []]);
  toolbox.NewHandle(10_000);
  expect([memory.read32(reserve), asked]).toEqual([0, [10_008]]);
  expect(() => toolbox.NewHandle(10_000)).toThrow("memFullErr");
});

test("a grow-zone function that only claims to help is not asked for ever", () => {
  const { toolbox } = machine();
  toolbox.NewHandle(toolbox.MaxBlock());
  toolbox.SetGrowZone(() => 1000);
  expect(() => toolbox.NewHandle(500)).toThrow("memFullErr");
});

test("a handle can grow into all the free space, without room for a second copy", () => {
  const { toolbox } = machine();
  const handle = toolbox.NewHandle(500_000);
  toolbox.NewHandle(1000);
  expect(toolbox.SetHandleSize(handle, 500_000 + toolbox.FreeMem())).toBe(0);
  expect(toolbox.FreeMem()).toBe(0);
});

test("the copying utilities work although their source moves", () => {
  const { mac, managers, toolbox, memory } = machine();
  managers.memory.scramble = true;
  const first = toolbox.PtrToHand(mac.newPtr(ramp(3, 1)), 3);
  const second = toolbox.HandToHand(first);
  toolbox.HandAndHand(first, second);
  toolbox.PtrAndHand(memory.read32(second) + 1, second, 2);
  expect([...managers.memory.bytesOf(second)]).toEqual([1, 2, 3, 1, 2, 3, 2, 3]);
  toolbox.PtrToXHand(memory.read32(second) + 2, first, 2);
  expect([...managers.memory.bytesOf(first)]).toEqual([3, 1]);
});

test("BlockMove allows overlap both ways, and reaches a chip over the bus", () => {
  const { mac, guest, toolbox, bytesAt } = machine("ii");
  const block = mac.newPtr(ramp(6));
  toolbox.BlockMove(block, block + 2, 4);
  toolbox.BlockMove(block + 1, block, 3);
  expect(bytesAt(block, 6)).toEqual([1, 0, 1, 1, 2, 3]);
  const written: number[] = [];
  guest.trace.listen((event) => event.kind === "register" && event.device === "ASC" && written.push(event.value));
  toolbox.BlockMove(block + 3, guest.lowMemory.ASCBase + 0x811, 3);
  expect(written).toEqual([1, 2, 3]);
});

test("a zone can be made inside a block", () => {
  const { toolbox } = machine();
  const startPtr = toolbox.NewPtr(2000);
  toolbox.InitZone({ startPtr, limitPtr: startPtr + 2000, cMoreMasters: 4 });
  expect(toolbox.HandleZone(toolbox.NewHandle(100))).toBe(startPtr);
  expect(() => toolbox.NewHandle(2000)).toThrow("memFullErr");
  toolbox.SetZone(toolbox.ApplicationZone());
  expect(toolbox.DisposePtr(startPtr)).toBe(0);
});

test("SetApplLimit gives the stack what it takes from the heap", () => {
  const { toolbox } = machine();
  const [free, stack] = [toolbox.FreeMem(), toolbox.StackSpace()];
  toolbox.SetApplLimit(toolbox.GetApplLimit() - 8192);
  expect([toolbox.FreeMem(), toolbox.StackSpace()]).toEqual([free - 8192, stack + 8192]);
});

test("scrambling moves or purges all that it may, at any allocation", () => {
  const { mac, managers, toolbox, memory, bytesAt } = machine();
  const [loose, locked, purgeable] = [1, 2, 3].map((first) => mac.newHandle(ramp(4, first)));
  toolbox.HLock(locked);
  toolbox.HPurge(purgeable);
  const before = [loose, locked].map((handle) => memory.read32(handle));
  managers.memory.scramble = true;
  toolbox.NewPtrSys(2);
  expect(bytesAt(before[0], 4)).toEqual([255, 255, 255, 255]);
  expect(bytesAt(memory.read32(loose), 4)).toEqual([1, 2, 3, 4]);
  expect([memory.read32(locked), memory.read32(purgeable)]).toEqual([before[1], 0]);
  expect(managers.memory.blockAt(before[1] + 3)).toMatchObject({
    kind: "handle",
    handle: locked,
    size: 4,
    state: 0x80,
  });
});

test("a write past the end of a block is reported with the address of the damage", () => {
  const { toolbox, memory } = machine();
  const pointer = toolbox.NewPtr(16);
  memory.write32(pointer + 16, 0);
  expect(() => toolbox.NewPtr(16)).toThrow(new RegExp(`heap .* is damaged.*${(pointer + 16).toString(16)}`, "i"));
});

test("the host's data costs no time, and an allocation under half a millisecond", () => {
  const { mac, toolbox } = machine("plus");
  const start = mac.seconds;
  mac.newHandle(new Uint8Array(1_000_000));
  expect(mac.seconds).toBe(start);
  toolbox.NewHandle(1_000_000);
  toolbox.NewPtr(1000);
  expect(mac.seconds - start).toBeLessThan(0.001);
});

test("traps that move memory are known whatever their flag bits", () => {
  const { traps } = machine().guest;
  const moves = (word: number) => mayMoveMemory(traps.entryOf({ word, pc: undefined, d0: 0 }));
  expect([0xa122, 0xa722, 0xa01f, 0xa9a0, 0xada0, 0xa9e3, 0xa884, 0xa8ec].map(moves)).not.toContain(false);
  expect([0xa029, 0xa02e, 0xa22e, 0xa025, 0xa402, 0xa975, 0xa893].map(moves)).not.toContain(true);
});

test.each([
  ["succeeds", 4],
  ["fails", 3_000_000],
])("a call that %s takes the longer, the more blocks it has to pass", (_, size) => {
  const { mac, toolbox } = machine("plus");
  toolbox.NewPtr(1_500_000);
  const secondsAfter = (blocks) => {
    for (let count = 0; count < blocks; count++) toolbox.NewPtr(4);
    const start = mac.seconds;
    toolbox.NewPtr.exact(size);
    return mac.seconds - start;
  };
  const [few, many] = [secondsAfter(10), secondsAfter(1500)];
  expect(many).toBeGreaterThan(10 * few);
});
