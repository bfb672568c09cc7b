// A result code that is thrown in a trap which has no result to put it in.
import { expect, test } from "vitest";
import { hex } from "../../../emulator/hex.ts";
import { OSErr, ToolboxError } from "../../../rom-shims/kernel/os-errors.ts";
import { pascal } from "../../../rom-shims/kernel/signature.ts";
import { sleeping } from "../../../rom-shims/kernel/waiting.ts";
import { words } from "../../bytes.ts";
import { long, machine } from "../fixtures.ts";

const [Outer, Inner] = [
  pascal("Outer", [], undefined, { trap: 0xabf0 }),
  pascal("Inner", [], undefined, { trap: 0xabf1 }),
];
const Code = pascal("the test's code", []);
const [NOP, RTS] = [0x4e71, 0x4e75];

function refuse(): never {
  throw new ToolboxError(OSErr.paramErr, "the test");
}

function failure(work: () => unknown) {
  try {
    work();
  } catch (error) {
    if (error instanceof ToolboxError) return error;
    throw error;
  }
  throw new Error("nothing was thrown");
}

test("SaveEntries with a bad handle is named with its PC, and is still a ToolboxError", () => {
  const { mac, guest } = machine("ii");
  const push = (value: number) => [0x2f3c, ...long(value)];
  const code = mac.newPtr(words(...push(0), ...push(0), ...push(mac.newPtr(4)), 0xaa49, RTS));
  expect(failure(() => guest.call(Code, code))).toMatchObject({
    code: OSErr.nilHandleErr,
    message: `the Memory Manager returned nilHandleErr (-109), in SaveEntries ($AA49) at ${hex(code + 18)}`,
  });
});

test.each(["plain", "waiting", "raw", "nested"])("so is a %s routine, whoever calls it", (kind) => {
  const { mac, guest } = machine();
  function* waiting() {
    yield* sleeping(guest.now + 1e6);
    refuse();
  }
  guest.traps.install(Inner, refuse);
  if (kind === "raw") guest.traps.installRaw(Outer, refuse);
  else guest.traps.install(Outer, { plain: refuse, waiting, nested: guest.bind(Inner) }[kind]);
  const code = mac.newPtr(words(NOP, 0xabf0, RTS));
  const message = "the test returned paramErr (-50), in Outer ($ABF0)";
  expect(failure(guest.bind(Outer)).message).toBe(message);
  expect(failure(() => guest.call(Code, code)).message).toBe(`${message} at ${hex(code + 2)}`);
});

test("a trap that only led to the 68k caller does not take its place", () => {
  const { mac, guest } = machine();
  const code = mac.newPtr(words(0xabf1, RTS));
  guest.traps.install(Inner, refuse);
  guest.traps.install(Outer, guest.bind(Code, code));
  expect(failure(guest.bind(Outer)).message).toContain(`in Inner ($ABF1) at ${hex(code)}`);
});
