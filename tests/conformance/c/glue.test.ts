// The generated header, the runtime and the linker script, on a 68000.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { boot, resourcesOfCode } from "macsnd";
import { expect, test } from "vitest";
import { created } from "./project.ts";

const OPERANDS = [1, -2, 7, 0xffff, 0x10000, 0x12345, -0x654321, 0x7fffffff, -0x80000000];
const ARITHMETIC = OPERANDS.flatMap((a) =>
  OPERANDS.flatMap((b) => [Math.imul(a, b), a / b, a % b, (a >>> 0) / (b >>> 0), (a >>> 0) % (b >>> 0)]),
);
const BYTES = [0x0304, 0xee010102, 0x01020304, 0x01010203, 0xee78797a, 1];
/** A format 1 'snd ' with one synthesizer and one command has 20 bytes before its header of 22. */
const CALLS = [-0x4000, 100, -108, 0, 42, 1234, 0x56ee8ba3, 61, 1, 2, -3, 4, 995];

test("arithmetic, traps and callbacks give the right values at every level of optimization", () => {
  const { cwd, type, read } = created("app");
  const source = readFileSync(new URL("glue.c", import.meta.url), "utf8");
  writeFileSync(join(cwd, "app.c"), source.replace("OPERANDS", OPERANDS.join()));
  for (const level of ["-O0", "-Og", "-Os", "-O2", "-O3"]) {
    expect(type(`make -sB CFLAGS=${level}`)).toEqual({ status: 0, output: "" });
    const reported: number[] = [];
    const mac = boot({ model: "plus" });
    const onDebugStr = (text: string) => reported.push(Number.parseInt(text, 16) | 0);
    const app = mac.start("glue", resourcesOfCode(read("app.elf")), { onDebugStr });
    mac.idle({ until: () => app.hasQuit });
    expect(reported, level).toEqual([...ARITHMETIC, ...BYTES, ...CALLS].map((value) => value | 0));
  }
});

test("what would crash at run time does not build, and every function of the header does", () => {
  const { cwd, type, read } = created("app");
  const built = (body: string, before = "") => {
    writeFileSync(
      join(cwd, "app.c"),
      `#include "macsnd.h"\n${before}\nvoid run(void) { ${body} }\nAPPLICATION(run);\n`,
    );
    return type("make -sB");
  };
  const refused = (reason: RegExp) => ({ status: 2, output: expect.stringMatching(reason) });
  const callback = "void done(SndChannel *chan, SndCommand *cmd) {}";

  expect(built("DebugStr(names[LMTicks & 1]);", 'const void *const names[] = {"\\1a", "\\1b"};')).toEqual(
    refused(/nothing relocates a resource/),
  );
  expect(read("app.map").toString()).toMatch(/^\.pointers.*\.data\.rel\.ro\S*\.names/ms);
  expect(built("SndNewChannel(NULL, 0, 0, done);", callback)).toEqual(refused(/incompatible pointer type/));
  expect(built("", `${callback} VBLEntry(glue, done);`)).toEqual(refused(/done is no VBLFunction/));
  expect(built("SysBeep(LMTicks * 1.5);")).toEqual(refused(/undefined reference to `__muldf3'/));

  const functions = [
    ...read("macsnd.h")
      .toString()
      .matchAll(/^MACSND_INLINE .*?(\w+)\(.*\) \{$/gm),
  ];
  expect(functions.length).toBeGreaterThan(200);
  expect(built(functions.map(([, name]) => `__asm__("" : : "a"(${name}));`).join(""))).toEqual({
    status: 0,
    output: "",
  });
});
