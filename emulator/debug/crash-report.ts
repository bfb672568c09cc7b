import { BusError } from "../bus/address-map.ts";
import type { Cpu } from "../cpu/cpu.ts";
import { GAP } from "../cpu/history.ts";
import { registerName } from "../cpu/isa/operand.ts";
import { exceptionName } from "../cpu/vectors.ts";
import { hex } from "../hex.ts";
import { disassemble } from "./disassemble.ts";

export interface Whereabouts {
  /** The guest's own, if the processor's is in a routine of the system. */
  readonly pc?: number;
  /** Says whose code an address is in. */
  readonly placeOf?: (address: number) => string | undefined;
}

/** The latest exception, the registers, and the last `count` instructions as memory now holds them. */
export function describeCrash(cpu: Cpu, { pc = cpu.pc, placeOf }: Whereabouts = {}, count: number = 12): string {
  const addresses = cpu.history.latest(count).filter((address, i, all) => address !== GAP || all[i - 1] !== GAP);
  const instructions = addresses.map((address) => {
    const place = address === GAP ? undefined : placeOf?.(address);
    const text = describeInstruction(cpu, address);
    return place ? `  ${text.padEnd(58)}  ${place}` : `  ${text}`;
  });
  const heading = instructions.length > 0 ? ["Last instructions, oldest first:"] : [];
  return [...describeException(cpu), ...describeRegisters(cpu, pc), ...heading, ...instructions].join("\n");
}

/** By their names: D0 to A7, and SR. */
export function registersOf({ r, sr }: Cpu): Record<string, number> {
  return {
    ...Object.fromEntries([...r].map((value, index) => [registerName(index).toUpperCase(), value >>> 0])),
    SR: sr,
  };
}

function describeException({ lastException }: Cpu): string[] {
  if (!lastException) return [];
  const { vector, address, accessAddress, write } = lastException;
  const access = accessAddress === undefined ? "" : `, ${write ? "writing" : "reading"} ${hex(accessAddress)}`;
  return [`Last exception: ${exceptionName(vector)} at ${hex(address)}${access}`];
}

function describeRegisters(cpu: Cpu, pc: number): string[] {
  const named = Object.entries(registersOf(cpu)).map(([name, value]) => `${name} ${hex(value)}`);
  const row = (first: number): string => named.slice(first, first + 4).join("  ");
  const flags = [..."XNZVC"].map((flag, i) => (cpu.ccr & (0x10 >> i) ? flag : "-")).join("");
  const mode = `${cpu.supervisor ? "supervisor" : "user"}, mask ${cpu.interruptMask}, ${flags}`;
  return [...[0, 4, 8, 12].map(row), `PC ${hex(pc)}  SR ${hex(cpu.sr, 4)} (${mode})`];
}

function describeInstruction(cpu: Cpu, address: number): string {
  if (address === GAP) return "...        (translated code, which keeps no record)";
  const memory = cpu.bus.debug;
  try {
    const { text, length } = disassemble(memory, address, cpu.type);
    const words = Array.from({ length: length / 2 }, (_, i) => hex(memory.read16(address + 2 * i), 4).slice(1));
    return `${hex(address)}  ${words.join(" ").padEnd(19)}  ${text}`;
  } catch (error) {
    if (error instanceof BusError) return `${hex(address)}  (no memory)`;
    throw error;
  }
}
