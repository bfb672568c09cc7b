import type { ModelName } from "macsnd";
import { GrafPort, QDGlobals, Rect } from "../../../rom-shims/quickdraw/records.ts";
import { words } from "../../bytes.ts";
import { long, machine, resource } from "../fixtures.ts";

/** A long argument. A plain number is a word. */
export const L = long;
type Argument = number | number[];
/** A trap word, or a selector and a trap word. */
type Trap = number | [selector: number, trap: number];

/** Calls traps from 68k code by their numbers in Inside Macintosh, with QuickDraw started and a port open. */
export function quickDraw(model: ModelName = "se") {
  const parts = machine(model);
  const { mac, memory, managers, run } = parts;
  const scratch = mac.newPtr(8);

  /** Returns the top of the stack after the call, and fails unless the trap took exactly its arguments. */
  function invoke(size: 0 | 2 | 4, trap: Trap, values: Argument[]) {
    const pushes = values.flatMap((value) => (Array.isArray(value) ? [0x2f3c, ...value] : [0x3f3c, value & 0xffff]));
    const [reserve, pop] = { 0: [[], []], 2: [[0x4267], [0x33df]], 4: [[0x42a7], [0x23df]] }[size];
    const dispatch = Array.isArray(trap) ? [0x203c, ...long(trap[0]), trap[1]] : [trap];
    run(...reserve, ...pushes, ...dispatch, ...pop, ...(size ? long(scratch) : []));
    return size === 2 ? (memory.read16(scratch) << 16) >> 16 : memory.read32(scratch);
  }
  const call = (trap: Trap, ...values: Argument[]) => void invoke(0, trap, values);
  const word = (trap: Trap, ...values: Argument[]) => invoke(2, trap, values);
  const bool = (trap: Trap, ...values: Argument[]) => word(trap, ...values) >> 8 !== 0;
  const pointer = (trap: Trap, ...values: Argument[]) => invoke(4, trap, values);
  const block = (...values: number[]) => mac.newPtr(words(...values));
  const wordsAt = (address: number, length: number) =>
    Array.from({ length }, (_, index) => memory.read16(address + 2 * index));
  const deref = (handle: number) => memory.read32(handle) & 0xffffff;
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
  return { ...parts, call, word, bool, pointer, block, wordsAt, deref, rectAt, add, seconds, globals, port };
}
