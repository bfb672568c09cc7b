// Each routine as 68k code calls it, with the selectors and argument sizes of the book's assembly-language summary.

import { expect, test } from "vitest";
import * as m from "../../../bin/library.ts";
import { ByteWriter, concat } from "../../../emulator/media/bytes.ts";
import { i32 } from "../../../emulator/media/fields.ts";
import { fourCC, pascalBytes } from "../../../emulator/media/mac-roman.ts";
import { inRegisters } from "../../../rom-shims/kernel/signature.ts";
import { words } from "../../bytes.ts";
import { ONE } from "./fixtures.ts";

const Glue = inRegisters("glue", [], i32, {});

/** Arguments are longs, or words if given in brackets. A wrong argument count unbalances the stack and crashes. */
function trap(mac, selector, parameters = [], longResult = false) {
  const code = new ByteWriter().u16(longResult ? 0x42a7 : 0x4267); // CLR -(SP)
  for (const value of parameters) {
    if (Array.isArray(value)) code.u16(0x3f3c).u16(value[0]);
    else code.u16(0x2f3c).u32(value);
  }
  code.u16(0x203c).u32(selector).u16(0xa800);
  if (longResult) code.u16(0x201f);
  else code.u16(0x301f).u16(0x48c0); // MOVE.W (SP)+,D0; EXT.L D0
  return mac.system.guest.call(Glue, mac.newPtr(code.u16(0x4e75).finish()));
}

test.each(["plus", "ii"])("all 25 routines answer through _SoundDispatch on %s", (model) => {
  const mac = m.boot({ model, keep: false });
  const { memory } = mac;
  const [spec, info, out] = [8, 400, 8].map((size) => mac.newPtr(size));
  const text = mac.newPtr(pascalBytes("one two"));
  const ok = (selector, ...parameters) => expect(trap(mac, selector, parameters), selector.toString(16)).toBe(0);

  expect(trap(mac, 0x0000000c, [], true)).toBe(0x01008000);
  ok(0x0108000c, out);
  expect(memory.read16(out)).toBe(4);
  ok(0x030c000c, [2], spec);
  expect([memory.read32(spec), memory.read32(spec + 4)]).toEqual([fourCC("Frmt"), 2]);
  ok(0x0604000c, fourCC("Frmt"), 3, spec);
  ok(0x0610000c, spec, info, 338);
  expect([memory.read32(info), memory.read16(info + 336), memory.read16(info + 338)]).toEqual([338, m.kMale, 0]);
  memory.write32(info, 400);
  ok(0x0614000c, spec, fourCC("info"), info);
  expect([memory.read32(info), memory.read16(info + 338)]).toEqual([362, 9]);
  ok(0x0614000c, spec, fourCC("fref"), info);
  expect(mac.toolbox.GetResource("ttvd", memory.read16(info + 70))).not.toBe(0);

  ok(0x0418000c, spec, out);
  const chan = memory.read32(out);
  for (const [set, get, value] of [
    [0x0444000c, 0x0448000c, 222 * ONE],
    [0x044c000c, 0x0450000c, 50.5 * ONE],
  ]) {
    ok(set, chan, value);
    ok(get, chan, out);
    expect(memory.read32(out)).toBe(value);
  }
  ok(0x0654000c, chan, fourCC("rate"), out);
  ok(0x0658000c, chan, fourCC("vers"), info);
  expect([memory.read32(info), memory.read32(info + 8)]).toEqual([fourCC("ttsc"), fourCC("Frmt")]);
  ok(0x0460000c, chan, mac.newHandle(m.makeDictionary({ one: "AA" })));
  ok(0x0a5c000c, chan, text + 1, 7, mac.newHandle(new Uint8Array(1)), out);
  expect(memory.read32(out)).toBe("_AA _t1UW".length);

  ok(0x0624000c, chan, text + 1, 7);
  ok(0x0434000c, chan, m.kImmediate);
  ok(0x0658000c, chan, fourCC("stat"), info);
  expect([memory.read8(info), memory.read8(info + 1), memory.read32(info + 2)]).toEqual([1, 1, 4]);
  ok(0x0238000c, chan);
  expect(trap(mac, 0x0828000c, [chan, text + 1, 7, m.kNoSpeechInterrupt])).toBe(-242);
  ok(0x0430000c, chan, m.kEndOfWord);
  expect(trap(mac, 0x003c000c)).toBe(1);
  ok(0x022c000c, chan);
  expect(trap(mac, 0x0040000c)).toBe(0);
  ok(0x021c000c, chan);
  expect(trap(mac, 0x022c000c, [chan])).toBe(-3000);
  ok(0x0220000c, text);
  expect(trap(mac, 0x003c000c)).toBe(1);
});

test("System 6.0.2 has no _SoundDispatch, so only the library can speak there", () => {
  const mac = m.boot({ soundManager: "6.0.2", keep: false });
  expect(mac.toolbox.GetToolTrapAddress(0xa800)).toBe(mac.toolbox.GetToolTrapAddress(0xa89f));
  expect(() => trap(mac, 0x003c000c)).toThrow(/SpeechBusy.*System 6.0.2/);
  expect([mac.speech.SpeakString("hello"), mac.speech.SpeechBusy()]).toEqual([0, 1]);
});

test("an application's speech ends when it quits, and the next one can speak", () => {
  const mac = m.boot({ model: "plus", rate: 8000 });
  const code = (id, data) => ({ type: "CODE", id, name: "", attributes: 0, data });
  const jumpTable = code(0, words(0, 40, 0, 0, 0, 8, 0, 32, 0, 0x3f3c, 1, 0xa9f0));
  // CLR.W -(SP); PEA string; SpeakString; ExitToShell
  const main = code(
    1,
    concat([words(0, 1, 0x4267, 0x487a, 12, 0x203c, 0x0220, 0x000c, 0xa800, 0xa9f4), pascalBytes("a long goodbye")]),
  );
  mac.system.toolbox.processes.launch("Talker", [jumpTable, main]);
  expect(mac.speech.SpeechBusy()).toBe(0);
  expect(mac.run({ until: "quiet" }).events.filter(({ name }) => name === "SndPlayDoubleBuffer")).toHaveLength(1);
  mac.speech.SpeakString("again");
  expect(mac.run({ until: "quiet" }).seconds).toBeCloseTo(0.5, 0);
});

test("records have the book's sizes", () => {
  const layouts = [m.VoiceSpec, m.VoiceDescription, m.VoiceFileInfo, m.SpeechStatusInfo, m.SpeechErrorInfo];
  const more = [m.SpeechVersionInfo, m.PhonemeInfo, m.DelimiterInfo];
  expect([...layouts, ...more].map(({ size }) => size)).toEqual([8, 362, 72, 8, 14, 20, 54, 4]);
});
