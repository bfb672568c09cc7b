import { OSErr } from "macsnd";
import { expect, test } from "vitest";
import { i32, osType, str255 } from "../../../emulator/media/fields.ts";
import { osErr } from "../../../rom-shims/kernel/os-errors.ts";
import { arg, out } from "../../../rom-shims/kernel/parameters.ts";
import { pascal } from "../../../rom-shims/kernel/signature.ts";
import { DateTimeRec } from "../../../rom-shims/utilities/calendar.ts";
import { SysEnvRec } from "../../../rom-shims/utilities/gestalt.ts";
import { long, machine } from "../fixtures.ts";

const SCRATCH = 0xa78;
const pushWord = (word: number) => [0x3f3c, word];

test.each([
  // model  'mach' 'proc' has ASC  SysEnvirons' machineType
  ["plus", 4, 1, 0, 2],
  ["se", 5, 1, 0, 3],
  ["ii", 6, 3, 8, 4],
  ["lc", 19, 3, 8, 17],
] as const)("Gestalt and SysEnvirons know a %s", (model, mach, proc, asc, machineType) => {
  const { mac, toolbox, memory } = machine(model);
  expect([toolbox.Gestalt("mach"), toolbox.Gestalt("proc"), toolbox.Gestalt("hdwr") & 8]).toEqual([mach, proc, asc]);
  expect(toolbox.Gestalt("ram ")).toBe(mac.machine.ramSize);
  const world = mac.newPtr(16);
  expect([toolbox.SysEnvirons(2, world), toolbox.SysEnvirons(0, world)]).toEqual([0, OSErr.envBadVers]);
  expect(SysEnvRec.copy(memory, world)).toMatchObject({ machineType, systemVersion: toolbox.Gestalt("sysv") });
});

test("a program can add a Gestalt selector and replace one", () => {
  const { mac, guest, toolbox } = machine();
  const Selector = pascal("selector", [arg("selector", osType), out("response", i32)], osErr);
  const answer = mac.procPtr(Selector, (_, response) => {
    response.value = 77;
    return 0;
  });
  expect(() => toolbox.Gestalt("ours")).toThrow("gestaltUndefSelectorErr");
  expect(toolbox.NewGestalt("ours", mac.newPtr(2))).toBe(OSErr.gestaltLocationErr);
  expect([toolbox.NewGestalt("ours", answer), toolbox.NewGestalt("ours", answer)]).toEqual([0, -5552]);
  const old = toolbox.ReplaceGestalt("mach", answer);
  expect([toolbox.Gestalt("ours"), toolbox.Gestalt("mach"), guest.bind(Selector, old)("mach")]).toEqual([77, 77, 5]);
});

test("a trap can be found and patched, by the old numbering too", () => {
  const { mac, toolbox } = machine();
  const unimplemented = toolbox.GetToolTrapAddress(0xa89f);
  expect([toolbox.GetOSTrapAddress(0xa1ad), toolbox.GetToolTrapAddress(0xa975)]).not.toContain(unimplemented);
  expect(toolbox.GetOSTrapAddress(0xa198)).toBe(unimplemented);
  expect(toolbox.GetTrapAddress(0x175)).toBe(toolbox.GetToolTrapAddress(0xa975));
  expect(toolbox.GetTrapAddress(0x22)).toBe(toolbox.GetOSTrapAddress(0xa122));
  // MOVE.L #7,4(SP); RTS
  toolbox.SetToolTrapAddress(mac.newPtr(Uint8Array.of(0x2f, 0x7c, 0, 0, 0, 7, 0, 4, 0x4e, 0x75)), 0xa975);
  expect(toolbox.TickCount()).toBe(7);
});

test("SwapMMUMode makes the top byte of an address count on a II", () => {
  const { guest, toolbox } = machine("ii");
  expect(guest.bus.read32(0x8000_0108)).toBe(guest.lowMemory.MemTop);
  expect(toolbox.SwapMMUMode(1)).toBe(0);
  expect(() => guest.bus.read32(0x8000_0108)).toThrow();
  expect(toolbox.SwapMMUMode(0)).toBe(1);
});

test("fixed-point arithmetic rounds to the nearest and pins what overflows", () => {
  const { toolbox: t } = machine();
  expect([t.FixRatio(1, 3), t.FixRatio(-7, 4), t.FixRatio(1, 0)]).toEqual([0x5555, -0x1c000, 0x7fffffff]);
  expect([t.FixMul(0x18000, -0x28000), t.FixMul(1, 0x8000), t.FixMul(0x7fff0000, 0x20000)]).toEqual([
    -0x3c000, 1, 0x7fffffff,
  ]);
  expect([t.FixDiv(0x20000, 0x30000), t.FixDiv(0x56ee8ba3, 0x20000), t.FixDiv(-1, 0)]).toEqual([
    0xaaab,
    0x2b7745d2,
    -(2 ** 31),
  ]);
  expect([t.Long2Fix(440), t.Long2Fix(40_000), t.Fix2Long(0x1c000), t.FixRound(0x18000)]).toEqual([
    440 << 16,
    0x7fffffff,
    2,
    2,
  ]);
  expect([t.FracMul(0x20000000, 0x20000000), t.FracDiv(1, 2), t.FracSqrt(0x10000000)]).toEqual([
    2 ** 28,
    2 ** 29,
    2 ** 29,
  ]);
  expect([t.Fix2Frac(0x1c000), t.Frac2Fix(0x70000000), t.FixATan2(1, 1)]).toEqual([0x70000000, 0x1c000, 0xc910]);
  expect([t.HiWord(0x12348000), t.LoWord(0x12348000)]).toEqual([0x1234, -0x8000]);
  expect(t.LongMul(-0x10000, 0x10001)).toEqual({ hiLong: -2, loLong: 0xffff0000 });
});

test("bit 0 is the top of the first byte, and shifts are logical", () => {
  const { mac, toolbox: t, bytesAt } = machine();
  const bits = mac.newPtr(2);
  for (const bit of [0, 1, 15]) t.BitSet(bits, bit);
  t.BitClr(bits, 1);
  expect([bytesAt(bits, 2), t.BitTst(bits, 15), t.BitTst(bits + 1, -8)]).toEqual([[0x80, 0x01], true, true]);
  expect([t.BitShift(-1, -28), t.BitShift(3, 4), t.BitAnd(6, 3), t.BitOr(6, 3), t.BitXor(6, 3)]).toEqual([
    15, 48, 2, 7, 5,
  ]);
});

test("NumToString and StringToNum work in A0 and D0", () => {
  const { mac, memory, run } = machine();
  const string = mac.newPtr(256);
  const lea = [0x41f9, ...long(string)];
  run(...lea, 0x203c, ...long(-22254), ...pushWord(0), 0xa9ee);
  expect(str255.read(memory, string)).toBe("-22254");
  run(...lea, ...pushWord(1), 0xa9ee, 0x21c0, SCRATCH);
  expect(memory.read32(SCRATCH) | 0).toBe(-22254);
  expect(() => run(...pushWord(5), 0xa9ee)).toThrow(/Pack7 \(\$A9EE, selector \$0005\) at \$\w+ is not implemented/);
});

test("strings compare without regard to case, but with regard to accents", () => {
  const { mac, toolbox } = machine();
  const [lower, upper, accented] = [0x65, 0x45, 0x8e].map((code) => mac.newPtr(Uint8Array.of(code)));
  expect([upper, accented].map((other) => toolbox.CmpString(lower, other, 0x10001))).toEqual([0, 1]);
});

test("dates count from 1904", () => {
  const { mac, toolbox, memory } = machine();
  const date = mac.newPtr(DateTimeRec.size);
  const UNIX_EPOCH = 2_082_844_800;
  toolbox.SecondsToDate(UNIX_EPOCH + 3661, date);
  expect(Object.values(DateTimeRec.copy(memory, date))).toEqual([1970, 1, 1, 1, 1, 1, 5]);
  expect(toolbox.DateToSeconds(date)).toBe(UNIX_EPOCH + 3661);
});

test("DebugStr is passed on, and SysError is a crash", () => {
  const { managers, toolbox, run } = machine();
  const said: string[] = [];
  managers.onDebugStr = (text) => said.push(text);
  toolbox.DebugStr("here");
  expect(said).toEqual(["here"]);
  expect(() => run(0x7019, 0xa9c9)).toThrow(/SysError with ID 25 at \$/);
});
