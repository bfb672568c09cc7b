import { BusError } from "../bus/address-map.ts";
import type { Cpu } from "../cpu/cpu.ts";
import { GAP } from "../cpu/history.ts";
import { exceptionName } from "../cpu/vectors.ts";
import { hex } from "../hex.ts";
import { disassemble } from "./disassemble.ts";

/** The latest exception, the registers, and the last `count` instructions as memory now holds them. */
export function describeCrash(cpu: Cpu, count: number = 12): string {
  const addresses = cpu.history.latest(count).filter((address, i, all) => address !== GAP || all[i - 1] !== GAP);
  const instructions = addresses.map((address) => `  ${describeInstruction(cpu, address)}`);
  const heading = instructions.length > 0 ? ["Last instructions, oldest first:"] : [];
  return [...describeException(cpu), ...describeRegisters(cpu), ...heading, ...instructions].join("\n");
}

function describeException({ lastException }: Cpu): string[] {
  if (!lastException) return [];
  const { vector, address, accessAddress, write } = lastException;
  const access = accessAddress === undefined ? "" : `, ${write ? "writing" : "reading"} ${hex(accessAddress)}`;
  return [`Last exception: ${exceptionName(vector)} at ${hex(address)}${access}`];
}

function describeRegisters(cpu: Cpu): string[] {
  const name = (index: number): string => `${index < 8 ? "D" : "A"}${index & 7}`;
  const row = (first: number): string =>
    [0, 1, 2, 3].map((i) => `${name(first + i)} ${hex(cpu.r[first + i])}`).join("  ");
  const flags = [..."XNZVC"].map((flag, i) => (cpu.ccr & (0x10 >> i) ? flag : "-")).join("");
  const mode = `${cpu.supervisor ? "supervisor" : "user"}, mask ${cpu.interruptMask}, ${flags}`;
  return [...[0, 4, 8, 12].map(row), `PC ${hex(cpu.pc)}  SR ${hex(cpu.sr, 4)} (${mode})`];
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
