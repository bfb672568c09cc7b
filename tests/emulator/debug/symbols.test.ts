import { expect, test } from "vitest";
import { macsBugSymbols } from "../../../emulator/debug/symbols.ts";

const [NOP, RTS, JMP_A0] = ["\x4e\x71", "\x4e\x75", "\x4e\xd0"];

test("MacsBug names are read in their variable and fixed forms, past a routine's constants", () => {
  const routines = [
    `${NOP}${RTS}\x84Main\0\0\x04${RTS}ab`,
    `${NOP}${RTS}${NOP}${JMP_A0}\xc4OUBLE  `,
    `${NOP}${RTS}\x80\x22${"x".repeat(34)}\0\0`,
    `${NOP}${RTS}`,
  ];
  const symbols = macsBugSymbols(Buffer.from(routines.join(""), "latin1"));
  const names = routines.map((_, index) => symbols(routines.slice(0, index).join("").length + 2).function);
  expect(names).toEqual(["Main", "DOUBLE", "x".repeat(34), undefined]);
});
