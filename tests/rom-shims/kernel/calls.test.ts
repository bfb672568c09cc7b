import { boot, ToolboxError } from "macsnd";
import { describe, expect, test } from "vitest";
import { bool, i16, i32, ptr } from "../../../emulator/media/fields.ts";
import { osErr } from "../../../rom-shims/kernel/os-errors.ts";
import { arg, out } from "../../../rom-shims/kernel/parameters.ts";
import { inRegisters, pascal } from "../../../rom-shims/kernel/signature.ts";
import { trapTableEntry } from "../../../rom-shims/kernel/trap-directory.ts";
import { joined, longs, words } from "../../bytes.ts";

const Procedure = pascal("the test's code", []);
const Scale = pascal("Scale", [arg("value", i32), arg("negate", bool), arg("add", i16)], i32, { trap: 0xabf0 });
const Split = inRegisters(
  "Split",
  [arg("value", i32), out("half", ptr)],
  osErr,
  { value: "d0", half: "a0" },
  { trap: 0xa1f0 },
);

const RTS = 0x4e75;
const RESULT = 0x0a78;

describe.each(["plus", "ii"] as const)("on a %s", (model) => {
  function machine() {
    const mac = boot({ model, keep: false });
    const { guest } = mac.system;
    guest.traps.install(Scale, (value, negate, add) => (negate ? -value : value) + add);
    guest.traps.install(Split, (value, half) => {
      if (value % 2) throw new ToolboxError(-50);
      half.value = value / 2;
      return 0;
    });
    const run = (...code: Uint8Array[]) => guest.call(Procedure, mac.newPtr(joined(...code)));
    return { mac, guest, run };
  }

  // SUBQ.L #4,SP; PEA (100).W; MOVE.W #$01FF,-(SP); MOVE.W #7,-(SP); _Scale; MOVE.L (SP)+,RESULT; RTS
  const callScale = words(0x598f, 0x4878, 100, 0x3f3c, 0x01ff, 0x3f3c, 7, 0xabf0, 0x21df, RESULT, RTS);

  test("68k code calls TypeScript by the Pascal convention, with a Boolean in the high byte", () => {
    const { mac, run } = machine();
    run(callScale);
    expect(mac.memory.read32(RESULT) | 0).toBe(-93);
  });

  test("a 68k patch sees callers of both kinds, and chains to TypeScript", () => {
    const { mac, guest, run } = machine();
    const entry = trapTableEntry(0xabf0);
    // ADDQ.W #1,4(SP); JMP original
    mac.memory.write32(entry, mac.newPtr(joined(words(0x526f, 4, 0x4ef9), longs(mac.memory.read32(entry)))));
    run(callScale);
    expect([mac.memory.read32(RESULT) | 0, guest.bind(Scale)(5, false, 0)]).toEqual([-92, 6]);
  });

  test("an OS trap keeps D1, returns A0 if its word says so, and sets the flags from D0", () => {
    const { mac, run } = machine();
    // MOVEQ #n,D0; MOVEQ #9,D1; SUBA.L A0,A0; trap; SMI RESULT; MOVE.B D1,RESULT+1; MOVE.W A0,RESULT+2; RTS
    const after = (value: number, trap: number) => {
      run(words(0x7000 | value, 0x7209, 0x91c8, trap, 0x5bf8, RESULT, 0x11c1, RESULT + 1, 0x31c8, RESULT + 2, RTS));
      return mac.memory.read32(RESULT);
    };
    expect([after(8, 0xa1f0), after(8, 0xa0f0), after(7, 0xa0f0)]).toEqual([0x00090004, 0x00090000, 0xff090000]);
  });

  test("a VAR parameter becomes the result, and a result code an exception, unless the call is exact", () => {
    const split = machine().guest.bind(Split);
    expect(split(8)).toBe(4);
    expect(() => split(7)).toThrow("Split returned paramErr (-50)");
    expect(split.exact(7, { value: 0 })).toBe(-50);
  });

  test("calls nest through both kinds of code, from an interrupt too", () => {
    const { mac, guest, run } = machine();
    const order: string[] = [];
    const inner = guest.addressOf(Procedure, () => {
      order.push(`mask ${guest.mask}, interrupt ${guest.atInterruptTime}`);
      run(callScale);
    });
    const jsrInner = mac.newPtr(joined(words(0x4eb9), longs(inner), words(RTS)));
    mac.system.toolbox.vbl.onTick.push(() => guest.call(Procedure, jsrInner));
    // JSR inner; then spin until the second tick: CMPI.L #2,Ticks; BCS.S *-8; RTS
    run(words(0x4eb9), longs(inner), words(0x0cb8, 0, 2, 0x016a, 0x65f6, RTS));
    expect(order.slice(0, 2)).toEqual(["mask 0, interrupt false", "mask 1, interrupt true"]);
  });

  test("a masked interrupt waits until the mask is lowered", () => {
    const { guest } = machine();
    const ticks = guest.masked(1, () => {
      guest.loop.run(guest.now + 3 * 260480);
      return guest.lowMemory.Ticks;
    });
    expect(guest.lowMemory.Ticks - ticks).toBe(1);
  });

  test.each([
    ["an illegal instruction", words(0x4e71, 0x4afc), /^illegal instruction at \$/],
    ["a division by zero", words(0x80fc, 0), /^division by zero at \$/],
    ["an unknown trap", words(0xabf1), /^trap \$ABF1 at \$\w+ is not implemented/],
    ["an unknown selector", words(0x203c, 0x00fc, 0x0008, 0xa800), /^SoundDispatch \(\$A800, selector \$00FC0008\) at/],
    ["a missing trap with a flag set", words(0xa4dd), /^PPC \(\$A4DD\) at \$\w+ is not implemented/],
    ["an endless loop", words(0x60fe), /^hang: the test's code had not returned after 0.1 s/],
    ["an unbalanced stack", words(0x205f, 0x4267, 0x4ed0), /left 2 bytes on the stack/],
  ])("%s ends in a message", (_, code, message) => {
    const { guest, run } = machine();
    expect(() => guest.patiently(0.1, () => run(code))).toThrow(message);
  });

  test("a crash report has the registers, the last instructions and the last traps", () => {
    const { run } = machine();
    const crash = () => run(callScale.subarray(0, -2), words(0x7e2a, 0x4afc));
    expect(crash).toThrow(
      expect.objectContaining({ report: expect.stringMatching(/D7 \$0000002A.*moveq.*Scale \(\$ABF0\) at/is) }),
    );
  });
});
