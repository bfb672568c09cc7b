import type { ModelName } from "macsnd";
import { GrafPort, QDGlobals, Rect } from "../../../rom-shims/quickdraw/records.ts";
import { words } from "../../bytes.ts";
import { machine, resource } from "../fixtures.ts";
import { type Argument, type Trap, trapCaller } from "../trap-caller.ts";

/** A long argument. A plain number is a word. */
export const L = BigInt;

/** A machine with QuickDraw started and a port open. */
export function quickDraw(model: ModelName = "se") {
  const parts = machine(model);
  const { mac, memory, managers } = parts;
  const caller = trapCaller(parts);
  const { call, word } = caller;
  const bool = (trap: Trap, ...values: Argument[]) => word(trap, ...values) >> 8 !== 0;
  const block = (...values: number[]) => mac.newPtr(words(...values));
  const wordsAt = (address: number, length: number) =>
    Array.from({ length }, (_, index) => memory.read16(address + 2 * index));
  const rectAt = (address: number) => Object.values(Rect.copy(memory, address));
  const add = (type: string, id: number, values: number[]) =>
    managers.resources.open(type, [resource(type, id, words(...values))]);
  const seconds = (work: () => void) => {
    const start = mac.seconds;
    work();
    return mac.seconds - start;
  };

  const globals = QDGlobals.at(memory, mac.newPtr(QDGlobals.size));
  const port = GrafPort.at(memory, mac.newPtr(GrafPort.size));
  call(0xa86e, L(globals.address + QDGlobals.offsets.thePort)); // InitGraf
  call(0xa86f, L(port.address)); // OpenPort
  return { ...parts, ...caller, bool, block, wordsAt, rectAt, add, seconds, globals, port };
}
