import type { ModelName } from "macsnd";
import { str255 } from "../../../emulator/media/fields.ts";
import { EventRecord } from "../../../rom-shims/events/records.ts";
import { machine } from "../fixtures.ts";
import { type Argument, type Trap, trapCaller } from "../trap-caller.ts";

export const TRUE = 0x100;

export { at } from "../trap-caller.ts";

/** A machine with a mouse and a keyboard to work. Its addresses are bigints, ready to be arguments. */
export function desktop(model?: ModelName) {
  const parts = machine(model);
  const { mac, memory } = parts;
  // Whatever keeps the address of a relocatable block for too long shows at once.
  parts.managers.memory.scramble = true;
  const caller = trapCaller(parts);
  const { word } = caller;
  const pointer = (trap: Trap, ...values: Argument[]) => BigInt(caller.pointer(trap, ...values));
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
  return { ...parts, ...caller, pointer, variable, event, nextEvent, newWindow, wordsAt, queue, click, strike };
}
