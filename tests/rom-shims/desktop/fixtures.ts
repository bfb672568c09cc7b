import type { ModelName } from "macsnd";
import { str255 } from "../../../emulator/media/fields.ts";
import { pascalBytes } from "../../../emulator/media/mac-roman.ts";
import { EventRecord } from "../../../rom-shims/events/records.ts";
import { words } from "../../bytes.ts";
import { long, machine } from "../fixtures.ts";

const SCRATCH = 0xa78;
export const TRUE = 0x100;

export const at = (h: number, v: number) => BigInt((v << 16) | h);

/** A number is pushed as a word and a bigint as a long; a string goes by address as a Str255, and an array as words. */
type Argument = number | bigint | string | number[];

/** Calls traps from 68k code, by the numbers and argument lists of Inside Macintosh and not by our own tables. */
export function desktop(model?: ModelName) {
  const parts = machine(model);
  const { mac, memory, run } = parts;
  // Whatever keeps the address of a relocatable block for too long shows at once.
  parts.managers.memory.scramble = true;
  function push(value: Argument): number[] {
    if (typeof value === "number") return [0x3f3c, value & 0xffff];
    if (typeof value === "bigint") return [0x2f3c, ...long(Number(value))];
    return push(BigInt(mac.newPtr(typeof value === "string" ? pascalBytes(value) : words(...value))));
  }
  const call = (trap: number, ...values: Argument[]) => run(...values.flatMap(push), trap);
  function word(trap: number, ...values: Argument[]) {
    run(...[0, ...values].flatMap(push), trap, 0x31df, SCRATCH);
    return (memory.read16(SCRATCH) << 16) >> 16;
  }
  function pointer(trap: number, ...values: Argument[]) {
    run(...[0n, ...values].flatMap(push), trap, 0x21df, SCRATCH);
    return BigInt(memory.read32(SCRATCH));
  }
  /** Room for a VAR parameter. */
  function variable(size = 256) {
    const address = mac.newPtr(size);
    return {
      address: BigInt(address),
      word: () => memory.read16(address),
      long: () => BigInt(memory.read32(address)),
      text: () => str255.read(memory, address),
    };
  }
  const event = EventRecord.at(memory, mac.newPtr(EventRecord.size));
  function nextEvent(mask = -1) {
    word(0xa970, mask, BigInt(event.address));
    return [event.what, event.message];
  }
  const newWindow = (bounds = [50, 20, 250, 320], trap = 0xa913) =>
    pointer(trap, 0n, bounds, "Title", TRUE, 0, -1n, TRUE, 0n);
  const deref = (handle: bigint | number) => memory.read32(Number(handle)) & 0xffffff;
  const wordsAt = (address: number, length: number) =>
    Array.from({ length }, (_, index) => (memory.read16(address + 2 * index) << 16) >> 16);
  const { queue } = parts.managers.desktop.ui().events;
  function click(h: number, v: number) {
    queue.moveMouse({ h, v });
    for (const down of [true, false]) queue.setButton(down);
  }
  function strike(...codes: number[]) {
    for (const code of codes) for (const down of [true, false]) queue.setKey(code, down);
  }
  return { ...parts, call, word, pointer, variable, event, nextEvent, newWindow, deref, wordsAt, queue, click, strike };
}
