import { boot, type ModelName } from "macsnd";
import { pascal } from "../../rom-shims/kernel/signature.ts";
import { trapTableEntry } from "../../rom-shims/kernel/trap-directory.ts";
import { words } from "../bytes.ts";

const Procedure = pascal("the test's code", []);
const RTS = 0x4e75;

/** A machine that collects no sound. `toolbox` calls through the traps; `managers` is what lies behind them. */
export function machine(model: ModelName = "se") {
  const mac = boot({ model, keep: false, ramSize: model === "se" ? 0x100000 : undefined });
  const { guest, toolbox: managers } = mac.system;
  const bytesAt = (address: number, length: number) => [...guest.bus.bytes(address & 0xffffff, length)];
  /** Runs instruction words as a subroutine. */
  const run = (...code: number[]) => guest.call(Procedure, mac.newPtr(words(...code, RTS)));
  return { mac, guest, managers, toolbox: mac.toolbox, memory: mac.memory, bytesAt, run };
}

/** A long as two instruction words. */
export const long = (value: number) => [value >>> 16, value & 0xffff];

export const ramp = (length: number, first = 0) => new Uint8Array(length).map((_, index) => first + index);

export const resource = (type: string, id: number, data: Uint8Array, attributes = 0, name: string | null = null) => ({
  type,
  id,
  name,
  attributes,
  data,
});

/** The plain word of every trap that the machine has. */
export function trapWords({ memory, guest }: ReturnType<typeof machine>) {
  const range = (first: number, length: number) => Array.from({ length }, (_, index) => first + index);
  const all = [...range(0xa000, 0x100), ...range(0xa800, 0x400)];
  return all.filter((word) => memory.read32(trapTableEntry(word)) !== guest.traps.unimplemented);
}
